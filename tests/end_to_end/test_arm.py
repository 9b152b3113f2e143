import csv
import itertools
import json

import numpy as np
import pytest
from plane_geometry import point_to_segment, segment_to_segment, to_outline

import bubblecover

RADIUS = 0.04
SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2


@pytest.fixture
def cell(root):
    environment = {
        "name": "cell",
        "ingest": {"path": str(root / "configs/scenes/workcell.json")},
        "arm": {"base": [0, 0], "reach": 1.5, "links": 3},
        "queries": {"random": 2, "min_distance": 2},
    }
    planner = {"name": "guided", "cover": {"min_radius": 0.01, "max_queries": 5000}}
    return {"robot_radius": RADIUS, "environments": [environment], "planners": [planner]}


def to_obstacle(a, b, shape):
    if "radius" in shape:
        return point_to_segment(np.array(shape["center"]), a, b).min() - shape["radius"]
    if "min" in shape:
        low, high = np.array(shape["min"]), np.array(shape["max"])
        return to_outline(a, b, (low + high) / 2 + SQUARE * (high - low))
    yaw = np.radians(shape["yaw_degrees"])
    turn = np.array([[np.cos(yaw), np.sin(yaw)], [-np.sin(yaw), np.cos(yaw)]])
    return to_outline(a, b, shape["center"] + SQUARE * shape["size"] @ turn)


def dense_joints(arm, trajectory):
    """Joint positions along the trajectory, so dense that no joint moves 5 mm in one step."""
    steps = 4
    while True:
        poses = trajectory.polyline(steps := 2 * steps)
        tips = np.cumsum(arm.link_lengths * np.exp(1j * np.cumsum(poses, axis=1)), axis=1)
        if np.abs(np.diff(tips, axis=0)).max() < 0.005:
            assert np.abs(poses).max() < np.pi
            return np.stack([tips.real, tips.imag], axis=2)


def test_trajectories_pass_a_dense_independent_collision_check(cli, root, cell):
    cell["environments"][0]["arm"]["links"] = {"sweep": [2, 3, 4, 5, 6, 7]}
    cell["environments"][0]["queries"]["random"] = 4
    cell["planners"][0]["optimize"] = {"objective": {"sweep": ["length", "snap"]}}
    printed = cli.run({**cell, "metrics": {"save": ["trajectories"]}}).stderr
    assert printed.count("warning") == printed.count("warning: the timings")
    scene = json.loads((root / "configs/scenes/workcell.json").read_text())
    with bubblecover.load(cli.folder / "out") as results:
        solved = results.trials[results.trials["status"] == "solved"]
        assert set(solved["arm.links"]) == set(range(2, 8))
        assert len(solved) >= 44
        for row, trial in solved.iterrows():
            environment, trajectory = (
                results.environments[trial["environment_index"]],
                results.trajectory(row),
            )
            ends = trajectory.evaluate([0, trajectory.duration])
            assert ends == pytest.approx(environment.queries[trial["query"]])
            outer = dense_joints(environment.arm, trajectory)
            inner = np.insert(outer[:, :-1], 0, 0, axis=1)
            assert environment.arm.joints(ends[0])[1:] == pytest.approx(outer[0])
            a, b = inner.reshape(-1, 2), outer.reshape(-1, 2)
            least = min(to_obstacle(a, b, each) for each in [scene["bounds"], *scene["obstacles"]])
            least -= RADIUS
            for i, k in itertools.combinations(range(environment.dimension), 2):
                if k > i + 1:
                    gaps = segment_to_segment(inner[:, i], outer[:, i], inner[:, k], outer[:, k])
                    least = min(least, gaps.min() - 2 * RADIUS)
            assert 0 < trial["min_clearance"] <= least + 1e-6 < trial["min_clearance"] + 0.003


def test_export_replay_and_report_handle_an_arm_and_a_disc_robot_together(cli, cell, quick_report):
    arm = cell["environments"][0]
    arm["fit"] = {"type": "grid", "cell_size": 0.02}
    cell["environments"].append({"name": "ball", "ingest": arm["ingest"], "queries": {"random": 2}})
    cell["planners"].append(
        {"name": "rrt", "baseline": {"type": "rrt_connect", "resolution": 0.02}}
    )
    cli.run({**cell, "metrics": {"save": ["trajectories", "covers"]}})
    rows = cli.rows()
    assert {row["status"] for row in rows} == {"solved"}
    assert [rows[0][f"goal_q{joint}"] for joint in range(3)] == rows[0]["goal"]
    assert rows[0]["start_x"] is rows[-1]["start_q0"] is None
    assert "start_z" not in rows[0]
    assert len(rows[0]["bubble_cover"]["centers"][0]) == 3
    assert (
        len(list(csv.DictReader(cli("export", "out", "--format", "csv").stdout.splitlines()))) == 8
    )
    assert cli("export", "out", "--format", "ompl").stdout.count("; \n") == 8
    for row in (0, 2):
        assert "matches" in cli("replay", "out", row).stdout
    page = quick_report().read_text()
    assert all(text in page for text in ("Length (rad)", "Length (m)", "path of the tip"))
    assert "3D view" not in page


def test_listed_poses_keep_to_the_joint_limits_and_clear_of_the_arm_itself(cli, cell):
    arm = cell["environments"][0]
    arm["arm"] = {
        "base": [0, 0],
        "link_lengths": [0.4, 0.2, 0.3],
        "joint_limits": [[-1, 0.5], [-3, 3], [-3, 3]],
    }
    table = "goal_q0,goal_q1,goal_q2,start_q0,start_q1,start_q2\n"
    table += "0.3,0,0,-0.3,0,0\n0.6,0,0,0,0,0\n0,0,0,0,2.5,2.5\n"
    arm["queries"] = {"path": cli.save("poses.csv", table.encode())}
    cli.run(cell)
    columns = cli.columns()
    assert list(columns["status"]) == ["solved", "goal_in_collision", "start_in_collision"]
    assert columns["length"][0] == pytest.approx(0.6, rel=1e-3)
    # The first link and the last are nearer to each other than to any obstacle.
    assert columns["min_clearance"][0] == pytest.approx(0.2 - 2 * RADIUS, abs=1e-3)
    arm["arm"]["self_collision"] = False
    assert "0 done already" in cli.run(cell).stderr
    with bubblecover.load(cli.folder / "out") as results:
        assert results.trials["status"][2] == "solved"
        assert results.units["length"] == "rad"


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        ("arm.links=8", "arm.links is 8; it must be between 2 and 7"),
        ("arm.link_lengths=[1, 1]", "must have either links and reach, or link_lengths"),
        ("arm.joint_limits=[[0, 1], [0, 1]]", "must have 3 elements"),
        ("arm.joint_limits=[[0, 1], [1, 0], [0, 1]]", "joint_limits[1] is [1,0]; it must ascend"),
        ("arm.base=[0, 0, 0]", "must have 2 coordinates"),
        ("arm.base=[0.1, 0.95]", "arm: the base (0.1, 0.95) is 0 m from an obstacle"),
        ("arm.reach=0.2", "its neighbours always collide"),
        ("ingest.path=cube.json", "a planar arm needs a 2D map"),
        ('queries={"pairs": [{"start": [0, 0], "goal": [1, 1]}]}', "but the arm has 3 joints"),
        ('queries={"path": "flat.csv"}', "there is no column start_q0; a 3-link arm needs"),
    ],
)
def test_a_bad_arm_is_refused_with_the_cause(cli, cell, assignment, words):
    cli.write("cube.json", {"bounds": {"min": [-2, -2, -2], "max": [2, 2, 2]}, "obstacles": []})
    cli.save("flat.csv", b"start_x,start_y,goal_x,goal_y\n0,0,1,1\n")
    assert words in cli.run(cell, "--set", f"environments[0].{assignment}", status=2).stderr


def test_an_arm_cannot_explore(cli, cell):
    cell["planners"] = [{"name": "x", "explore": {}}]
    assert '"cell" has an arm' in cli.run(cell, status=2).stderr
