bubblecover_add_tests(field SOURCES field_test.cpp free_region_test.cpp shape_grid_test.cpp LIBRARIES bubblecover)
