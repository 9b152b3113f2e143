<robot name="r">
<link name="a"><collision><geometry><box size="0.1 0.1 0.1"/></geometry></collision></link>
<link name="b"><collision><origin xyz="0.3 0 0" rpy="0 1 0"/><geometry><sphere radius="0.1"/></geometry></collision></link>
<link name="c"><collision><geometry><cylinder radius="0.05" length="0.2"/></geometry></collision></link>
<joint name="j" type="continuous"><parent link="a"/><child link="b"/><axis xyz="0 0 1"/></joint>
<joint name="k" type="prismatic"><parent link="b"/><child link="c"/><limit lower="0" upper="1" effort="1" velocity="1"/><mimic joint="j" multiplier="2" offset="0.1"/></joint>
</robot>
