bubblecover_add_tests(cover SOURCES bubble_index_test.cpp guided_search_test.cpp guided_test.cpp
  samplers_test.cpp tight_spot_test.cpp tree_search_test.cpp
  LIBRARIES bubblecover_stages)
