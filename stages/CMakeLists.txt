file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
bubblecover_add_library(bubblecover_stages ${sources})
bubblecover_expose_headers(bubblecover_stages bubblecover/stages)
target_link_libraries(bubblecover_stages
  PUBLIC bubblecover bubblecover_baseline nlohmann_json::nlohmann_json
  PRIVATE fmt::fmt HDF5::HDF5 OpenSSL::Crypto)
bubblecover_link_optional(bubblecover_stages matio)
target_compile_options(bubblecover_stages PRIVATE ${BUBBLECOVER_LIGHT_OPTIMIZATION})
