bubblecover_add_tests(field SOURCES field_test.cpp shape_grid_test.cpp LIBRARIES bubblecover)
