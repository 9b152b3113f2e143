bubblecover_add_tests(map SOURCES free_space_test.cpp readers_test.cpp shaping_test.cpp shells_test.cpp
  LIBRARIES bubblecover_stages fmt::fmt)
