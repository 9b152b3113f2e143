robot_state:
  joint_state: {name: [left_slide], position: [0.01]}
  multi_dof_joint_state: {joint_names: [mount], transforms: [{translation: [0, 0, 1], rotation: [0, 0, 0, 1]}]}
allowed_collision_matrix:
  entry_names: [base, palm]
  entry_values: [{enabled: [false, true]}, {enabled: [true, false]}]
link_padding: [{link_name: palm, padding: 0.01}]
world:
  collision_objects:
  - id: a
    header: {frame_id: world}
    pose: &p {position: {x: 1.0, y: 0.0, z: 0.5}, orientation: {x: 0.0, y: 0.0, z: 0.6, w: 0.8}}
    primitives: [{type: 1, dimensions: [1, 2, 3]}, {type: 4, dimensions: [1, 0.5]}]
    primitive_poses: [*p, *p]
    meshes: [{vertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0]], triangles: [{vertex_indices: [0, 1, 2]}]}]
    mesh_poses: [*p]
    operation: "\0"
---
