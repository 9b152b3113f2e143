bubblecover_link_optional(bubblecover urdfdom)

set(reading
  detail/checked_pairs.cpp
  detail/joint_limits.cpp
  detail/moveit_setup.cpp
  detail/planned_joints.cpp
  detail/robot_tree.cpp
  detail/srdf.cpp
  detail/urdf.cpp
  detail/urdf_check.cpp
  moveit_problem.cpp
  read_robot.cpp
  robot_model.cpp)
if(BUBBLECOVER_WITH_URDFDOM)
  list(APPEND reading detail/urdfdom.cpp)
endif()
set(spheres
  detail/closed_mesh.cpp
  detail/point_cover.cpp
  detail/solid.cpp
  detail/solid_octree.cpp
  enclosing_spheres.cpp)
foreach(group reading spheres)
  target_sources(bubblecover PRIVATE ${${group}})
  bubblecover_compile_together(bubblecover robot_${group} ${${group}})
endforeach()
