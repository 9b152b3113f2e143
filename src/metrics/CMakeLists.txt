target_sources(bubblecover PRIVATE
  clearance.cpp
  field_error.cpp
  reachable_area.cpp)
