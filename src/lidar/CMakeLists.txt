target_sources(bubblecover PRIVATE
  detail/ray_caster.cpp
  lidar.cpp
  pose_table.cpp
  survey.cpp)
target_link_libraries(bubblecover PRIVATE TBB::tbb)
