target_sources(bubblecover PRIVATE
  detail/gp_scans.cpp
  detail/leaf_grid.cpp
  detail/local_gps.cpp
  detail/mask_faces.cpp
  detail/surface_patches.cpp
  detail/whittle.cpp
  log_gpis.cpp
  training_set.cpp)
target_link_libraries(bubblecover PRIVATE TBB::tbb)
