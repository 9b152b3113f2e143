# The build folder gets the package as links, so that the extension can lie among its files.
set(package "${PROJECT_BINARY_DIR}/share/bubblecover/python/bubblecover")
file(MAKE_DIRECTORY "${package}")
file(GLOB entries CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/bubblecover"
  bubblecover/*.py bubblecover/*.pyi)
foreach(entry ${entries} py.typed report)
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/bubblecover/${entry}" "${package}/${entry}" SYMBOLIC)
endforeach()

if(NOT BUBBLECOVER_BUILD_PYTHON)
  return()
endif()

execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS extension/*.cpp)
# The domain keeps nanobind's state apart from that of other modules, such as OMPL's.
set(options NB_SUPPRESS_WARNINGS NB_DOMAIN bubblecover)
if(SKBUILD_SABI_COMPONENT)
  list(APPEND options STABLE_ABI)
endif()
nanobind_add_module(bubblecover_extension ${options} ${sources})
get_property(targets DIRECTORY PROPERTY BUILDSYSTEM_TARGETS)
list(FILTER targets INCLUDE REGEX "^nanobind-")
target_compile_options(${targets} PRIVATE -w)
bubblecover_compile_together(bubblecover_extension extension ${sources})
target_link_libraries(bubblecover_extension PRIVATE bubblecover_pipeline fmt::fmt)
set_target_properties(bubblecover_extension PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}")
