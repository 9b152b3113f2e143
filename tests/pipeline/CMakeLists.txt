bubblecover_add_tests(pipeline
  SOURCES compaction_test.cpp config_test.cpp experiment_test.cpp storage_test.cpp store_test.cpp
  LIBRARIES bubblecover_pipeline)
