# A MoveIt planning scene for small_arm.urdf.
name: cell
robot_model_name: small_arm
world:
  collision_objects:
    - id: table
      header: {frame_id: world}
      primitives:
        - {type: box, dimensions: [1.6, 1.6, 0.04]}
      primitive_poses:
        - {position: [0.1, 0, -0.03], orientation: [0, 0, 0, 1]}
    - id: divider
      header: {frame_id: world}
      primitives:
        - {type: box, dimensions: [0.5, 0.03, 0.6]}
      primitive_poses:
        - {position: [0.55, 0, 0.29], orientation: [0, 0, 0, 1]}
    - id: shelf
      header: {frame_id: world}
      primitives:
        - {type: box, dimensions: [0.3, 0.5, 0.02]}
      primitive_poses:
        - {position: [0.65, 0.27, 0.48], orientation: [0, 0, 0, 1]}
    - id: post
      header: {frame_id: world}
      primitives:
        - {type: cylinder, dimensions: [0.9, 0.04]}
      primitive_poses:
        - {position: [0.1, -0.45, 0.44], orientation: [0, 0, 0, 1]}
    - id: lamp
      header: {frame_id: world}
      primitives:
        - {type: sphere, dimensions: [0.1]}
      primitive_poses:
        - {position: [0.3, 0.1, 0.95], orientation: [0, 0, 0, 1]}
