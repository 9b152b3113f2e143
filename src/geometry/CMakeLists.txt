target_sources(bubblecover PRIVATE
  detail/huge_pages.cpp
  detail/packed_tree.cpp
  cell_runs.cpp
  components.cpp
  grid.cpp
  placement.cpp
  portable_math.cpp
  random.cpp
  simd.cpp)
bubblecover_link_optional(bubblecover sleef)
