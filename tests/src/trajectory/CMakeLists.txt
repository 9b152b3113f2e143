bubblecover_add_tests(trajectory
  SOURCES audit.cpp corridors.cpp durations_test.cpp limits_test.cpp optimize_test.cpp
          random_corridors_test.cpp trajectory_test.cpp
  LIBRARIES bubblecover nlohmann_json::nlohmann_json Threads::Threads)
