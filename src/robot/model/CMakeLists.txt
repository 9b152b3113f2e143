set(reading
  detail/checked_pairs.cpp
  detail/joint_limits.cpp
  detail/moveit_setup.cpp
  detail/planned_joints.cpp
  detail/robot_tree.cpp
  detail/srdf.cpp
  detail/urdf_check.cpp
  moveit_problem.cpp
  read_robot.cpp
  robot_model.cpp)
if(BUBBLECOVER_WITH_URDFDOM)
  target_link_libraries(bubblecover PRIVATE Library::urdfdom)
  list(APPEND reading detail/urdf.cpp detail/urdfdom.cpp)
else()
  list(APPEND reading detail/without_urdfdom.cpp)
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
