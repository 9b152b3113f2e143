import json
import re

import numpy as np
import pytest
from robot_cell import FILES, GOAL, JOINTS, START, clearance_from_boxes, link_frames

pytestmark = pytest.mark.needs("urdfdom")
PLAN = ("plan", "cell", "--robot", "small_arm")
REQUEST = (*PLAN, "--request", "request1")


def as_flag(name, pose):
    return f"--{name}={','.join(map(str, pose))}"


def test_plan_writes_one_timed_motion_in_three_forms(cli):
    done = cli(*REQUEST, "--samples", "a.csv", "--ros1", "one.yaml", "--ros2", "two.yaml")
    assert "warning" not in done.stderr
    header = (cli.folder / "a.csv").read_text().split("\n")[0].split(",")
    assert header == ["t", *(n + end for end in ("", "_velocity", "_acceleration") for n in JOINTS)]
    table = np.loadtxt(cli.folder / "a.csv", delimiter=",", skiprows=1)
    times, (positions, velocities, accelerations) = table[:, 0], np.split(table[:, 1:], 3, axis=1)
    assert positions[[0, -1]] == pytest.approx(np.array([START, GOAL]))
    assert np.diff(times).min() > 0
    assert np.gradient(positions, times, axis=0) == pytest.approx(velocities, abs=0.05)
    assert (np.abs(velocities) <= np.repeat([1.5, 2.5], 3) + 1e-9).all()
    assert (np.abs(accelerations) <= np.repeat([4, 8], 3) + 1e-9).all()
    assert clearance_from_boxes(positions) > 0
    for name, (whole, part) in {"one": ("secs", "nsecs"), "two": ("sec", "nanosec")}.items():
        text = (cli.folder / f"{name}.yaml").read_text()
        # YAML 1.1 reads a number as text unless it has a point and a signed exponent.
        assert not re.search(r"[ \[-]\d+e|\de\d", text)
        message = json.loads(text)
        assert (message["joint_names"], message["header"]["stamp"]) == (JOINTS, {whole: 0, part: 0})
        points = message["points"]
        rows = [each["positions"] + each["velocities"] + each["accelerations"] for each in points]
        assert rows == table[:, 1:].tolist()
        assert all(isinstance(value, float) for row in rows for value in row)
        stamps = [each["time_from_start"] for each in points]
        assert [each[whole] + each[part] / 1e9 for each in stamps] == pytest.approx(times)


def test_plan_warns_of_a_path_that_is_not_timed(cli):
    done = cli(*REQUEST, "--objective", "length", "--ros2", "a.yaml", "--picture", "a.svg")
    assert "do not run it on a robot" in done.stderr
    assert (cli.folder / "a.svg").exists()


def test_plan_names_the_obstacle_and_writes_nothing(cli):
    ends = as_flag("start", START), as_flag("goal", [0, 0.9, 1.2, 0, 0.5, 0])
    done = cli(*PLAN, *ends, "--ros2", "a.yaml", status=1)
    assert re.search(r'the goal has "\w+" .*"divider"', done.stderr)
    assert not (cli.folder / "a.yaml").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (PLAN, "--start is required, or --request"),
        (
            (*PLAN, "--start=0,0", "--goal=1,1"),
            "--start has 2 coordinates, but the arm has 6 joints",
        ),
        ((*REQUEST, "--start=0"), "--start and --request"),
        ((*REQUEST, "--radius=0.1"), "takes --padding"),
        ((*REQUEST, "--crazyflie", "a.csv"), "not for a jointed robot"),
        ((*PLAN, "--request", "own.yaml", "--ros2", "own.yaml"), "would destroy"),
        ((*PLAN, "--request", "none.yaml"), "none.yaml"),
        (("plan", "flat", "--start=1,1", "--goal=2,1", "--ros2", "a.yaml"), "need --robot"),
        (("inspect", "small_arm", "--at=1,2"), "--at has 2 values, but the arm has 6 joints"),
    ],
)
def test_bad_flags_are_named(cli, arguments, message):
    cli.save("own.yaml", (FILES / "request1.yaml").read_bytes())
    assert message in cli(*arguments, status=2).stderr


def test_inspect_describes_a_robot_and_a_scene(cli):
    poses = as_flag("at", START), as_flag("at", [0, 9, 0, 0, 0, 0])
    facts = json.loads(cli("inspect", "small_arm", "--json", *poses).stdout)
    assert [joint["name"] for joint in facts["joints"]] == JOINTS
    assert [pose["is_valid"] for pose in facts["poses"]] == [True, False]
    palm = np.array(facts["poses"][0]["link_poses"]["palm"])
    assert palm[:3, 3] == pytest.approx(link_frames(START)["palm"][1][0])
    assert re.search(r"left_slide +m ", cli("inspect", FILES / "small_arm.urdf").stdout)
    assert "table, divider, shelf, post, lamp" in cli("inspect", "cell").stdout
    assert "small_arm.urdf" in cli("list", "robots").stdout


def test_init_writes_a_config_that_runs_from_its_own_folder(cli):
    for name in ("small_arm.urdf", "small_arm.srdf", "request1.yaml", "request2.yaml"):
        cli.save(name, (FILES / name).read_bytes())
    (cli.folder / "study").mkdir()
    robot = "--robot", "small_arm.urdf", "--srdf", "small_arm.srdf", "--request", "request*.yaml"
    cli("init", "cell", *robot, "--out", "study/arm.json", "--no-picture")
    cli("run", "study/arm.json", "--out", "out", "--set", "repeats=1")
    columns = cli.columns()
    assert columns["safe"][columns["planner"] == "timed"].tolist() == [1, 1]
