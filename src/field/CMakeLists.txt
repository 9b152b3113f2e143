target_sources(bubblecover PRIVATE
  detail/candidates.cpp
  detail/outline_index.cpp
  detail/shape_distance.cpp
  detail/shape_grid.cpp
  detail/shape_tree.cpp
  exact_field.cpp
  grid_field.cpp
  free_region.cpp)
