include(GoogleTest)

# One test program per folder, so that a change rebuilds and links only what it touches.
function(bubblecover_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name}_tests ${arg_SOURCES})
  target_link_libraries(${name}_tests PRIVATE ${arg_LIBRARIES} GTest::gtest_main)
  target_include_directories(${name}_tests PRIVATE "${PROJECT_SOURCE_DIR}/tests")
  target_compile_definitions(${name}_tests PRIVATE BUBBLECOVER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name}_tests PRIVATE ${BUBBLECOVER_LIGHT_OPTIMIZATION})
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST)
endfunction()

foreach(folder geometry budget io map field lidar log_gpis cover search trajectory flight baseline metrics
               explore robot plan)
  add_subdirectory(src/${folder})
endforeach()
add_subdirectory(stages)
add_subdirectory(pipeline)
add_subdirectory(fuzz)
