target_sources(bubblecover PRIVATE
  arm_clearance.cpp
  detail/collision_model.cpp
  detail/motion_prover.cpp
  detail/obstacles.cpp
  detail/pose_batch.cpp
  detail/sphere_tree.cpp
  joined_query.cpp
  joint_space.cpp
  lipschitz_field.cpp
  planar_arm.cpp)

add_subdirectory(audit)
add_subdirectory(model)
add_subdirectory(trajectory)
