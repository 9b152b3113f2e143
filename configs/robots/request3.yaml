# Takes a rod from under the shelf to the other side of the divider.
group_name: arm
start_state:
  joint_state:
    name: [pan, lift, elbow, roll, pitch, spin, left_slide]
    position: [0.55, 0.75, 1.5, 0, -0.68, 0, 0.02]
  attached_collision_objects:
    - link_name: tool
      touch_links: [palm, left_finger, right_finger]
      object:
        id: rod
        primitives:
          - {type: cylinder, dimensions: [0.16, 0.02]}
        primitive_poses:
          - {position: [0, 0, 0], orientation: [0, 0.7071068, 0, 0.7071068]}
goal_constraints:
  - joint_constraints:
      - {joint_name: pan, position: -0.6}
      - {joint_name: lift, position: 0.6}
      - {joint_name: elbow, position: 1.4}
      - {joint_name: roll, position: 0}
      - {joint_name: pitch, position: 1.1}
      - {joint_name: spin, position: 0}
