<?xml version="1.0"?>
<!-- Six joints and a gripper. With all joints at 0 it points straight up, and is 0.99 m tall. -->
<robot name="small_arm">
  <link name="base">
    <collision><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.07" length="0.06"/></geometry></collision>
  </link>
  <link name="shoulder">
    <collision><origin xyz="0 0 0.08"/><geometry><sphere radius="0.065"/></geometry></collision>
  </link>
  <link name="upper_arm">
    <collision><origin xyz="0 0 0.05"/><geometry><sphere radius="0.05"/></geometry></collision>
    <collision><origin xyz="0 0 0.1"/><geometry><sphere radius="0.05"/></geometry></collision>
    <collision><origin xyz="0 0 0.15"/><geometry><sphere radius="0.05"/></geometry></collision>
    <collision><origin xyz="0 0 0.2"/><geometry><sphere radius="0.05"/></geometry></collision>
    <collision><origin xyz="0 0 0.25"/><geometry><sphere radius="0.05"/></geometry></collision>
    <collision><origin xyz="0 0 0.3"/><geometry><sphere radius="0.05"/></geometry></collision>
    <collision><origin xyz="0 0 0.35"/><geometry><sphere radius="0.05"/></geometry></collision>
  </link>
  <link name="forearm">
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.04"/></geometry></collision>
    <collision><origin xyz="0 0 0.045"/><geometry><sphere radius="0.04"/></geometry></collision>
    <collision><origin xyz="0 0 0.09"/><geometry><sphere radius="0.04"/></geometry></collision>
    <collision><origin xyz="0 0 0.135"/><geometry><sphere radius="0.04"/></geometry></collision>
    <collision><origin xyz="0 0 0.18"/><geometry><sphere radius="0.04"/></geometry></collision>
    <collision><origin xyz="0 0 0.225"/><geometry><sphere radius="0.04"/></geometry></collision>
  </link>
  <link name="wrist">
    <collision><origin xyz="0 0 0.02"/><geometry><sphere radius="0.038"/></geometry></collision>
  </link>
  <link name="flange">
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.038"/></geometry></collision>
    <collision><origin xyz="0 0 0.04"/><geometry><sphere radius="0.032"/></geometry></collision>
  </link>
  <link name="palm">
    <collision><origin xyz="0 0 0.015"/><geometry><box size="0.04 0.11 0.03"/></geometry></collision>
  </link>
  <link name="left_finger">
    <collision><origin xyz="0 0 0.01"/><geometry><sphere radius="0.009"/></geometry></collision>
    <collision><origin xyz="0 0 0.022"/><geometry><sphere radius="0.009"/></geometry></collision>
    <collision><origin xyz="0 0 0.034"/><geometry><sphere radius="0.009"/></geometry></collision>
    <collision><origin xyz="0 0 0.046"/><geometry><sphere radius="0.009"/></geometry></collision>
    <collision><origin xyz="0 0 0.058"/><geometry><sphere radius="0.009"/></geometry></collision>
  </link>
  <link name="right_finger">
    <collision><origin xyz="0 0 0.01"/><geometry><sphere radius="0.009"/></geometry></collision>
    <collision><origin xyz="0 0 0.022"/><geometry><sphere radius="0.009"/></geometry></collision>
    <collision><origin xyz="0 0 0.034"/><geometry><sphere radius="0.009"/></geometry></collision>
    <collision><origin xyz="0 0 0.046"/><geometry><sphere radius="0.009"/></geometry></collision>
    <collision><origin xyz="0 0 0.058"/><geometry><sphere radius="0.009"/></geometry></collision>
  </link>
  <link name="tool"/>
  <joint name="pan" type="revolute">
    <parent link="base"/>
    <child link="shoulder"/>
    <origin xyz="0 0 0.1"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="2" effort="50"/>
  </joint>
  <joint name="lift" type="revolute">
    <parent link="shoulder"/>
    <child link="upper_arm"/>
    <origin xyz="0 0 0.08"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" velocity="2" effort="50"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 0.4"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="2.6" velocity="2" effort="50"/>
  </joint>
  <joint name="roll" type="revolute">
    <parent link="forearm"/>
    <child link="wrist"/>
    <origin xyz="0 0 0.26"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="3" effort="50"/>
  </joint>
  <joint name="pitch" type="revolute">
    <parent link="wrist"/>
    <child link="flange"/>
    <origin xyz="0 0 0.08"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" velocity="3" effort="50"/>
  </joint>
  <joint name="spin" type="continuous">
    <parent link="flange"/>
    <child link="palm"/>
    <origin xyz="0 0 0.07"/>
    <axis xyz="0 0 1"/>
    <limit velocity="3" effort="50"/>
  </joint>
  <joint name="left_slide" type="prismatic">
    <parent link="palm"/>
    <child link="left_finger"/>
    <origin xyz="0 0.01 0.03"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="0.035" velocity="0.1" effort="50"/>
  </joint>
  <joint name="right_slide" type="prismatic">
    <parent link="palm"/>
    <child link="right_finger"/>
    <origin xyz="0 -0.01 0.03"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.035" upper="0" velocity="0.1" effort="50"/>
    <mimic joint="left_slide" multiplier="-1"/>
  </joint>
  <joint name="tool_mount" type="fixed">
    <parent link="palm"/>
    <child link="tool"/>
    <origin xyz="0 0 0.08"/>
  </joint>
</robot>
