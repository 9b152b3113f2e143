target_sources(bubblecover PRIVATE
  detail/candidates.cpp
  detail/outline_index.cpp
  detail/shape_distance.cpp
  detail/shape_grid.cpp
  detail/shape_tree.cpp
  exact_field.cpp
  grid_field.cpp
  reachability/blocked.cpp
  reachability/cell_hierarchy.cpp
  reachability/coarse_fill.cpp
  reachability/refined_fill.cpp
  reachability/undecided_cells.cpp
  free_region.cpp)
