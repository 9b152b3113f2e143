import numpy as np
import pytest
from robot_cell import BOXES, FILES, GOAL, START, cell_config, clearance_from_boxes, link_frames

import bubblecover

pytestmark = pytest.mark.needs("urdfdom")


@pytest.fixture(scope="module")
def arm():
    return bubblecover.load_robot(
        FILES / "small_arm.urdf",
        srdf=FILES / "small_arm.srdf",
        group="arm",
        joint_values={"left_slide": 0.035},
    )


@pytest.fixture(scope="module")
def cell():
    return bubblecover.load_map(FILES / "cell.yaml")


def test_forward_kinematics_takes_any_shape_of_poses(arm):
    poses = np.random.default_rng(0).uniform(-2, 2, (2, 3, 6))
    rotation, position = link_frames(poses.reshape(-1, 6))["palm"]
    matrices = arm.model.link_pose(poses, "palm").reshape(-1, 4, 4)
    assert matrices[:, :3, :3] == pytest.approx(rotation)
    assert matrices[:, :3, 3] == pytest.approx(position)
    count = sum(len(link.spheres) for link in arm.model.links)
    assert arm.model.spheres(poses).shape == (2, 3, count, 4)
    upright = arm.model.spheres(np.zeros(6))
    palm_height = link_frames(np.zeros(6))["palm"][1][0, 2]
    assert palm_height + 0.058 <= upright[:, 2].max() <= palm_height + 0.1


def test_plan_gives_the_trial_of_a_run(cli, arm, cell):
    space = arm.space(cell, request=FILES / "request3.yaml")
    found = bubblecover.plan(space, space.start, space.goal)
    cli.run(cell_config(cli, {"path": "request3.yaml"}))
    [row] = cli.rows()
    assert (found.length, found.field_queries) == (row["length"], row["field_queries"])
    assert space.min_clearance(found.trajectory) == row["min_clearance"]
    assert space.model.links[-1].name == "rod"


def test_a_robot_plans_on_a_function_and_on_a_fitted_field(arm, cell):
    def distance(points):
        outside = (np.abs(points[:, None] - BOXES[:, 0]) - BOXES[:, 1] / 2).clip(0)
        return np.linalg.norm(outside, axis=2).min(axis=1)

    function = bubblecover.field_from_function(distance, [[-2] * 3, [2] * 3])
    for world in (function, cell.field(margin=0.002)):
        found = bubblecover.plan(arm.space(world), START, GOAL)
        assert clearance_from_boxes(found.trajectory.polyline(200)) > 0


def test_a_collision_is_named(arm, cell):
    space = arm.space(cell)
    blocked = [0, 0.9, 1.2, 0, 0.5, 0]
    assert space.collision(START) is None
    assert '"divider"' in space.collision(blocked)
    assert bubblecover.plan(space, START, blocked).message.startswith('the goal has "')
    assert "fitted field" in arm.space(cell.field(margin=0.2)).collision(START)


def test_a_custom_planner_is_audited(cli):
    def straight(task):
        return [task.start, task.goal]

    bubblecover.register_planner("straight_joints", straight)
    planner = {"name": "straight", "custom": {"type": "straight_joints"}}
    config = cli.write("config.json", cell_config(cli, {"path": "request1.yaml"}, [planner]))
    with bubblecover.run(cli.folder / config, cli.folder / "out") as results:
        [row] = results.trials.to_dict("records")
    assert (row["status"], row["safe"]) == ("solved", 0)
    assert '"divider"' in row["message"]


def test_bad_arguments_are_named(arm, cell):
    flat = bubblecover.load_map(bubblecover.bundled("scenes/flat.json"))
    with pytest.raises(bubblecover.InputError, match="needs a 3D map"):
        arm.space(flat)
    with pytest.raises(bubblecover.InputError, match="not a MoveIt request"):
        arm.space(cell, request=FILES / "none.yaml")
    with pytest.raises(bubblecover.InputError, match='did you mean "padding"'):
        bubblecover.load_robot(FILES / "small_arm.urdf", pading=0.1)
    with pytest.raises(bubblecover.InputError, match="6 finite numbers"):
        arm.space(cell).collision([0, 0])


def test_a_gantry_keeps_clear_of_its_own_base_and_takes_no_radius(tmp_path):
    def link(name, radius=None):
        shape = f'<collision><geometry><sphere radius="{radius}"/></geometry></collision>'
        return f'<link name="{name}">{shape if radius else ""}</link>'

    def slide(parent, child, axis):
        return (
            f'<joint name="{child}" type="prismatic"><parent link="{parent}"/>'
            f'<child link="{child}"/><axis xyz="{axis}"/>'
            '<limit lower="-1" upper="1" effort="1" velocity="1"/></joint>'
        )

    parts = [link("base", 0.3), link("x"), link("y", 0.05)]
    parts += [slide("base", "x", "1 0 0"), slide("x", "y", "0 1 0")]
    (tmp_path / "gantry.urdf").write_text(f'<robot name="gantry">{"".join(parts)}</robot>')
    (tmp_path / "hall.json").write_text(
        '{"bounds": {"min": [-2, -2, -2], "max": [2, 2, 2]}, "obstacles": []}'
    )
    hall = bubblecover.load_map(tmp_path / "hall.json")
    space = bubblecover.load_robot(tmp_path / "gantry.urdf").space(hall)
    # Two tangents and an arc around a disc of radius 0.35.
    shortest = 2 * np.sqrt(1 - 0.35**2) + 0.7 * np.arcsin(0.35)
    assert shortest <= bubblecover.plan(space, [-1, 0], [1, 0]).length < 1.1 * shortest
    with pytest.raises(bubblecover.InputError, match="padding"):
        bubblecover.plan(space, [-1, 0], [1, 0], robot_radius=0.2)
