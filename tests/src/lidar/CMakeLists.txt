bubblecover_add_tests(lidar
  SOURCES lidar_test.cpp pose_table_test.cpp
  LIBRARIES bubblecover TBB::tbb)
