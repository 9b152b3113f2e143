bubblecover_add_library(bubblecover)
bubblecover_expose_headers(bubblecover bubblecover)
target_link_libraries(bubblecover
  PUBLIC $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  PRIVATE fmt::fmt Library::libhwy)

# The scans keep vectors in structs, which targets of unknown width do not allow. The x86 targets
# left out add nothing for doubles.
target_compile_definitions(bubblecover PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

foreach(folder geometry io budget map field lidar log_gpis cover search trajectory flight baseline
               metrics explore robot plan)
  add_subdirectory(${folder})
endforeach()
