set(sources audit_test.cpp timed_trajectory_test.cpp)
bubblecover_add_tests(robot_trajectory SOURCES ${sources} LIBRARIES bubblecover)
bubblecover_compile_together(robot_trajectory_tests all ${sources})
