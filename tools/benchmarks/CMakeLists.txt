find_package(benchmark REQUIRED)

# Each source file is one program, build/bin/benchmark_NAME.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  get_filename_component(name "${source}" NAME_WE)
  add_executable(benchmark_${name} "${source}")
  target_link_libraries(benchmark_${name} PRIVATE bubblecover_stages fmt::fmt benchmark::benchmark)
  target_compile_definitions(benchmark_${name} PRIVATE
    BUBBLECOVER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endforeach()

set(corridors "${PROJECT_SOURCE_DIR}/tests/src/trajectory")
target_sources(benchmark_solver PRIVATE "${corridors}/corridors.cpp")
target_include_directories(benchmark_solver PRIVATE "${corridors}")

target_link_libraries(benchmark_parts PRIVATE bubblecover_pipeline)
add_dependencies(benchmark_parts bubblecover_program)

add_subdirectory(vamp)
