cmake_minimum_required(VERSION 3.22)
project(bubblecover VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "Motion planning on distance fields with safe bubbles")

option(BUBBLECOVER_WITH_MATIO "Read laser scans from MATLAB files" ON)
option(BUBBLECOVER_WITH_ASSIMP "Read DAE meshes, and glTF 1 and Draco files" ON)
option(BUBBLECOVER_WITH_OCTOMAP "Read OctoMap files" ON)
option(BUBBLECOVER_WITH_URDFDOM "Read robots from URDF files" ON)
option(BUBBLECOVER_WITH_OMPL "Build the baseline planners" ON)
option(BUBBLECOVER_WITH_SLEEF "Compute sin, exp and the like alike on every processor" ON)
option(BUBBLECOVER_BUILD_PYTHON "Build the Python package's extension, with nanobind" OFF)
option(BUBBLECOVER_BUILD_TESTS "Build the tests" OFF)
option(BUBBLECOVER_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(BUBBLECOVER_BUILD_FUZZERS "Build the libFuzzer targets, with Clang" OFF)
option(BUBBLECOVER_WARNINGS_AS_ERRORS "Stop at the first compiler warning" OFF)

include(cmake/settings.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(src)
add_subdirectory(stages)
add_subdirectory(pipeline)
add_subdirectory(tools/python)

# What a user runs, without the tests and the benchmarks.
add_custom_target(product)
add_dependencies(product bubblecover_program)
if(BUBBLECOVER_BUILD_PYTHON)
  add_dependencies(product bubblecover_extension)
endif()

include(cmake/install.cmake)

if(BUBBLECOVER_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  # Only for the linters' list. The tests build the examples against an installation.
  add_library(examples OBJECT EXCLUDE_FROM_ALL examples/cpp/my_benchmark.cpp examples/cpp/plan_once.cpp)
  target_link_libraries(examples PRIVATE bubblecover::pipeline)
elseif(BUBBLECOVER_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()

if(BUBBLECOVER_BUILD_BENCHMARKS)
  add_subdirectory(tools/benchmarks)
endif()
