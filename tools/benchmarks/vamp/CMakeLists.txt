# Our side of the race does not include VAMP, so it is built and linted without it.
add_library(vamp_race OBJECT ball_models.cpp race.cpp trials.cpp)
add_library(vamp_arm_race OBJECT arm_problems.cpp arm_race.cpp)
target_link_libraries(vamp_race PUBLIC bubblecover fmt::fmt)
target_link_libraries(vamp_arm_race PUBLIC bubblecover fmt::fmt)
target_compile_definitions(vamp_race PRIVATE BUBBLECOVER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

set(BUBBLECOVER_VAMP_DIR "" CACHE PATH "VAMP's sources, as tools/benchmarks/vamp/fetch unpacks them")
if(NOT EXISTS "${BUBBLECOVER_VAMP_DIR}/src/impl/vamp")
  return()
endif()
find_path(PDQSORT_INCLUDE_DIR pdqsort.h REQUIRED)

# A library of sources that include VAMP. It gets the flags of VAMP's own release build, and is
# hidden from the linter.
function(bubblecover_add_vamp_library target)
  add_library(${target} STATIC ${ARGN})
  set_target_properties(${target} PROPERTIES CXX_STANDARD 17 EXPORT_COMPILE_COMMANDS OFF)
  # Our vamp/planning/nn.hh comes first.
  target_include_directories(${target} SYSTEM PRIVATE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/include"
    "${BUBBLECOVER_VAMP_DIR}/src/impl" "${PDQSORT_INCLUDE_DIR}")
  target_link_libraries(${target} PRIVATE Eigen3::Eigen)
  target_compile_options(${target} PRIVATE -O3 -fno-signed-zeros -fno-trapping-math
    -ffp-contract=fast -Wno-ignored-attributes "SHELL:-include functional")
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    target_compile_options(${target} PRIVATE -march=native -mavx2 -fassociative-math)
  else()
    target_compile_options(${target} PRIVATE -mcpu=native -flax-vector-conversions)
  endif()
endfunction()

bubblecover_add_vamp_library(vamp_ball_planner ball_planner.cpp)
add_executable(benchmark_vamp)
target_link_libraries(benchmark_vamp PRIVATE vamp_race vamp_ball_planner)

bubblecover_add_vamp_library(vamp_arm_planner arm_planner.cpp)
add_executable(benchmark_vamp_arms)
target_link_libraries(benchmark_vamp_arms PRIVATE vamp_arm_race vamp_arm_planner)
