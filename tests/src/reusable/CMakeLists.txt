bubblecover_add_tests(reusable SOURCES cover_cache_test.cpp reusable_cover_test.cpp
  LIBRARIES bubblecover_stages)
