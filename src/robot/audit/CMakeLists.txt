set(sources
  acceleration_bound.cpp
  clearance.cpp
  joint_curve.cpp
  limits.cpp
  link_distance.cpp
  sphere_tree.cpp)
target_sources(bubblecover PRIVATE ${sources})
bubblecover_compile_together(bubblecover robot_audit ${sources})
