bubblecover_add_tests(log_gpis
  SOURCES log_gpis_test.cpp stage_test.cpp
  LIBRARIES bubblecover_stages TBB::tbb)
