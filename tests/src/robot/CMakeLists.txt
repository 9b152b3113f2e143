bubblecover_add_tests(robot SOURCES robot_test.cpp LIBRARIES bubblecover)
bubblecover_add_tests(joint_space SOURCES joint_planner_test.cpp joint_space_test.cpp
  LIBRARIES bubblecover)
