set(build_info "${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp")
add_custom_target(bubblecover_build_info
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${build_info}"
          "-DVERSION=${PROJECT_VERSION}"
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} ($<CONFIG>)"
          -P "${PROJECT_SOURCE_DIR}/cmake/build_info.cmake"
  BYPRODUCTS "${build_info}"
  VERBATIM)

bubblecover_add_library(bubblecover_pipeline "${build_info}")
bubblecover_expose_headers(bubblecover_pipeline bubblecover/pipeline)
foreach(folder config experiment store output cluster cli)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/cli/command_line\\.cpp$")
  target_sources(bubblecover_pipeline PRIVATE ${sources})
  bubblecover_compile_together(bubblecover_pipeline ${folder} ${sources})
endforeach()
# It only parses the command line, and CLI11 is slow to optimise.
target_sources(bubblecover_pipeline PRIVATE cli/command_line.cpp)
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(bubblecover_pipeline
  PUBLIC bubblecover_stages
  PRIVATE fmt::fmt TBB::tbb HDF5::HDF5 CLI11::CLI11 ${CMAKE_DL_LIBS})
target_compile_options(bubblecover_pipeline PRIVATE ${BUBBLECOVER_LIGHT_OPTIMIZATION})

add_executable(bubblecover_program main.cpp)
set_target_properties(bubblecover_program PROPERTIES OUTPUT_NAME bubblecover)
target_link_libraries(bubblecover_program PRIVATE bubblecover_pipeline)
