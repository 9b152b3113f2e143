bubblecover_add_tests(map SOURCES free_space_test.cpp preprocess_test.cpp readers_test.cpp
  shells_test.cpp
  LIBRARIES bubblecover_stages fmt::fmt)
