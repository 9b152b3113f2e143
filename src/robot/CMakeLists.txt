target_sources(bubblecover PRIVATE
  arm_clearance.cpp
  joined_query.cpp
  joint_space.cpp
  lipschitz_field.cpp
  planar_arm.cpp)

add_subdirectory(audit)
add_subdirectory(model)
add_subdirectory(trajectory)
