# From the table, past the divider, to under the shelf.
group_name: arm
start_state:
  joint_state:
    name: [pan, lift, elbow, roll, pitch, spin, left_slide]
    position: [-0.6, 0.6, 1.4, 0, 1.1, 0, 0.035]
goal_constraints:
  - joint_constraints:
      - {joint_name: pan, position: 0.55}
      - {joint_name: lift, position: 0.75}
      - {joint_name: elbow, position: 1.5}
      - {joint_name: roll, position: 0}
      - {joint_name: pitch, position: -0.68}
      - {joint_name: spin, position: 0}
