bubblecover_add_library(bubblecover_stages
  arm.cpp
  baseline.cpp
  budget.cpp
  cover.cpp
  digest.cpp
  explore.cpp
  fit.cpp
  geometry_options.cpp
  guided.cpp
  ingest.cpp
  lidar.cpp
  log_gpis.cpp
  metrics.cpp
  optimize.cpp
  options.cpp
  queries.cpp
  readers.cpp
  readers/hdf5_array.cpp
  readers/mat_scans.cpp
  registry.cpp)
bubblecover_expose_headers(bubblecover_stages bubblecover/stages)
target_link_libraries(bubblecover_stages
  PUBLIC bubblecover bubblecover_baseline nlohmann_json::nlohmann_json
  PRIVATE fmt::fmt HDF5::HDF5 OpenSSL::Crypto)
bubblecover_link_optional(bubblecover_stages matio)
target_compile_options(bubblecover_stages PRIVATE ${BUBBLECOVER_LIGHT_OPTIMIZATION})
