bubblecover_add_tests(robot SOURCES robot_test.cpp LIBRARIES bubblecover)
