target_sources(bubblecover PRIVATE
  detail/hausdorff_search.cpp
  detail/neighbor_scan.cpp
  detail/neighbor_tree.cpp
  flight_chain.cpp
  fly_along.cpp
  search.cpp
  taut_path.cpp
  trajectory_along.cpp)
