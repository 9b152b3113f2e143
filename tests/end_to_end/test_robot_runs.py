import json
import shutil
import tarfile

import h5py
import numpy as np
import pytest
from robot_cell import GOAL, JOINTS, START, cell_config, clearance_from_boxes, link_frames, pairs

import bubblecover

pytestmark = pytest.mark.needs("urdfdom")
REQUESTS = {"path": "request*.yaml"}


def test_the_bundled_example_is_solved_and_passes_an_independent_check(cli):
    done = cli("run", "robot", "--out", "out", "--set", 'metrics.save=["trajectories"]')
    assert "small_arm" not in done.stderr
    with bubblecover.load(cli.folder / "out") as results:
        ours = results.trials[results.trials["planner"] != "RRT-Connect"]
        assert len(ours) == 46
        assert ours["safe"].all()
        assert (results.trials["robot_radius"] == 0).all()
        for row, audited in results.trials["min_clearance"].dropna().items():
            assert clearance_from_boxes(results.trajectory(row).polyline(100)) >= audited - 1e-6


def test_results_play_the_motion_without_the_files_and_store_each_robot_once(cli):
    config = cell_config(cli, REQUESTS)
    config["seed"] = {"sweep": [0, 1, 2]}
    cli.run(config)
    (cli.folder / "small_arm.urdf").unlink()
    with h5py.File(cli.folder / "out/results.h5") as file:
        assert len(file["environments"]) == 9
        assert len(file["robots"]) <= 3
        assert len(file["maps"]) <= 2
        assert "lift" in file["trials/start_q1"].attrs["description"]
    with bubblecover.load(cli.folder / "out") as results:
        assert results.environments[0].joint_names == tuple(JOINTS)
        assert results.units["length"] == "rad"
        poses = results.trajectory(0).polyline()
        for link, (rotation, position) in link_frames(poses).items():
            matrices = results.robot(0).link_pose(poses, link)
            assert matrices[:, :3, :3] == pytest.approx(rotation, abs=1e-12)
            assert matrices[:, :3, 3] == pytest.approx(position, abs=1e-12)
        rod = results.robot(2).links[-1]
        assert (rod.name, rod.is_held_object, rod.shapes[0].kind) == ("rod", True, "cylinder")
    assert [joint["name"] for joint in cli.rows()[0]["joints"]] == JOINTS


def test_a_prismatic_joint_is_in_metres(cli):
    cli.run(cell_config(cli, {"random": 2}, group="arm_and_gripper", joint_values={}))
    with bubblecover.load(cli.folder / "out") as results:
        assert results.environments[0].joint_units == (*["rad"] * 6, "m")
        assert results.units["goal_q6"] == "m"
        assert results.trials["safe"].all()


@pytest.mark.parametrize(
    "stage",
    [
        *({"cover": {"type": name}} for name in ("brm", "rbg", "ebg")),
        {"cover": {"type": "reusable", "shared_queries": 2000}},
        *({"baseline": {"type": name}} for name in ("rrt_connect", "bit_star", "prm_star")),
    ],
    ids=lambda stage: next(iter(stage.values()))["type"],
)
def test_every_planner_runs_with_a_continuous_joint_beyond_half_a_turn(cli, stage):
    [(key, options)] = stage.items()
    planner = {"name": "it", key: {**options, "max_queries": 5000}}
    cli.run(cell_config(cli, pairs(([0, 0, 0, 0, 0, 7], [0.02, 0, 0, 0, 0, 7.02])), [planner]))
    [row] = cli.rows()
    assert (row["status"], row["safe"]) == ("solved", 1)
    assert row["segments"][0]["control_points"][0] == row["start"]


def test_a_baseline_takes_the_short_way_round_and_is_audited(cli):
    coarse = {"name": "coarse", "baseline": {"type": "rrt_connect", "resolution": 9, "range": 9}}
    coarse["baseline"]["simplify"] = True
    through_divider = ([-0.6, 0.9, 1.2, 0, 0.5, 0], [0.6, 0.9, 1.2, 0, 0.5, 0])
    turning = ([0, 0, 0, 0, 0, 3], [0, 0, 0, 0, 0, -3])
    cli.run(cell_config(cli, pairs(through_divider, turning), [coarse]))
    cut, turn = cli.rows()
    assert (cut["status"], cut["safe"]) == ("solved", 0)
    assert cut["min_clearance"] < 0
    assert "lower baseline.resolution" in cut["message"]
    assert turn["length"] == pytest.approx(2 * np.pi - 6, abs=1e-3)


def test_a_blocked_end_names_its_cause(cli):
    ends = pairs(
        (START, [0, 0.9, 1.2, 0, 0.5, 0]), ([0, 9, 0, 0, 0, 0], GOAL), ([3, 0, 2.6, 0, 2, 0], GOAL)
    )
    cli.run(cell_config(cli, ends))
    obstacle, limit, itself = cli.rows()
    assert obstacle["status"] == "goal_in_collision"
    assert obstacle["message"].startswith('the goal has "')
    assert '"divider"' in obstacle["message"]
    assert limit["message"].startswith('the start has "lift" at 9, outside its limits')
    assert itself["message"].count('"') == 4
    assert "overlapping by" in itself["message"]


def test_a_base_may_stand_on_a_scanned_table(cli):
    x, y = np.mgrid[-0.5:0.5:0.01, -0.5:0.5:0.01].reshape(2, -1)
    np.savetxt(
        cli.folder / "table.xyz", np.stack([x + 2, y, 0.72 + 0.002 * np.sin(40 * x)], axis=1)
    )
    config = cell_config(cli, {"random": 3}, base={"translation": [2, 0, 0.7]})
    bounds = {"min": [0, -2, 0], "max": [4, 2, 3]}
    config["environments"][0]["ingest"] = {"path": "table.xyz", "bounds": bounds}
    config["seed"] = {"sweep": [0, 1]}
    assert cli.run(config).stderr.count("never move and touch the map") == 1
    with bubblecover.load(cli.folder / "out") as results:
        assert results.trials["safe"].all()
        assert sum('"base"' in warning for warning in results.warnings) == 1
        assert results.robot(0).base[:3, 3].tolist() == [2, 0, 0.7]
    config["environments"][0]["robot"]["touch_links"] = ["base"]
    assert "touch the map" not in cli.run(config).stderr


def test_a_base_deep_in_an_object_of_a_scene_is_a_collision(cli):
    cli.run(cell_config(cli, pairs(([0] * 6, [1] + [0] * 5)), base={"translation": [0, 0, -0.06]}))
    [row] = cli.rows()
    assert row["status"] == "start_in_collision"
    assert all(word in row["message"] for word in ('"base"', '"table"', "robot.touch_links"))


def test_a_sweep_of_padding_keeps_the_pairs_and_the_clearance(cli):
    cli.run(cell_config(cli, {"random": 3, "radius": 0.02}, padding={"sweep": [0, 0.02]}))
    with bubblecover.load(cli.folder / "out") as results:
        plain, padded = results.environments
        assert (plain.queries == padded.queries).all()
        assert results.trials["safe"].all()
        for row in results.trials.index[results.trials["robot.padding"] > 0]:
            assert clearance_from_boxes(results.trajectory(row).polyline(100)) >= 0.02


def test_trials_follow_the_contents_of_the_files_and_replay(cli):
    config = cell_config(cli, REQUESTS, [{"name": "default"}])
    for shard in ("0/2", "1/2"):
        cli.run(config, "--shard", shard)
    cli("merge", "out")
    assert "matches the stored row" in cli("replay", "out", 2).stdout
    (cli.folder / "small_arm.urdf").rename(cli.folder / "moved.urdf")
    cli("replay", "out", 2, "--set", "robot.urdf=moved.urdf")
    config["environments"][0]["robot"]["urdf"] = "moved.urdf"
    assert "3 done already" in cli.run(config).stderr
    for name, done in (("request3.yaml", 2), ("joint_limits.yaml", 0)):
        with (cli.folder / name).open("a") as file:
            file.write("# changed\n")
        assert f"{name} has changed" in cli("replay", "out", 2, status=2).stderr
        assert f"{done} done already" in cli.run(config).stderr


def test_joints_with_capitals_can_be_named_in_a_config(cli):
    config = cell_config(
        cli, pairs((START, GOAL)), max_velocity={"Pan_A1": 0.25}, max_acceleration=2
    )
    del config["environments"][0]["robot"]["joint_limits"]
    urdf = cli.folder / "small_arm.urdf"
    urdf.write_text(urdf.read_text().replace('"pan"', '"Pan_A1"'))
    cli.run(config)
    with bubblecover.load(cli.folder / "out") as results:
        joints = results.robot(0).joints
        assert (joints[0].name, joints[0].max_velocity) == ("Pan_A1", 0.25)
        assert {joint.max_acceleration for joint in joints} == {2}


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("environments.0.robot.urdf=none.urdf", "none.urdf"),
        ("environments.0.robot.urdf=cell.yaml", "environments[0].robot: cell.yaml"),
        ("environments.0.robot.group=leg", '"leg"'),
        ("environments.0.robot.padding=-1", "robot.padding is -1"),
        ('environments.0.robot.joints=["pan"]', "both group and joints"),
        ('environments.0.robot.touch_links=["bse"]', 'did you mean "base"'),
        ("environments.0.robot.joint_values=[1]", "a number by joint"),
        ("environments.0.robot=null", "is a MoveIt request, which needs a robot"),
        ("environments.0.ingest.slice=0.3", "needs a 3D map"),
        ('environments.0.arm={"base":[0,0],"links":2,"reach":1}', 'both "arm" and "robot"'),
        ('environments.0.queries={"pairs":[{"start":[0],"goal":[1]}]}', "6 joints: pan, lift"),
        ("planners.0.explore={}", "explore needs a robot that carries a lidar"),
        ("planners.0.optimize.max_thrust=20", "max_thrust"),
    ],
)
def test_bad_input_is_refused_before_any_trial(cli, override, message):
    config = cell_config(cli, {"path": "request1.yaml"})
    assert message in cli.run(config, "--set", override, status=2).stderr
    assert not (cli.folder / "out").exists()


def test_motionbenchmaker_has_the_known_valid_problems_and_a_sample_is_solved(cli, root, data):
    for robot in ("panda", "fetch"):
        if not (data / "mbm" / robot).exists():
            pytest.skip("tools/fetch-data mbm gets the robots")
        folder = shutil.copytree(
            data / "mbm" / robot,
            cli.folder / "mbm" / robot,
            ignore=shutil.ignore_patterns("problems", "meshes"),
            copy_function=shutil.copyfile,
        )
        folder.chmod(0o755)
        with tarfile.open(folder / "problems.tar.bz2") as archive:
            for member in filter(tarfile.TarInfo.isreg, archive):
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(archive.extractfile(member).read())
    text = (root / "configs/mbm.json").read_text().replace("${BUBBLECOVER_DATA}/", "")
    only_ends = {"name": "ends", "cover": {"max_queries": 2}}
    done = cli.run(json.loads(text) | {"planners": [only_ends]})
    assert len((done.stdout + done.stderr).splitlines()) < 40
    columns = cli.columns()
    is_valid = ~np.char.endswith(columns["status"].astype(str), "_in_collision")
    assert [is_valid[columns["environment"] == name].sum() for name in ("panda", "fetch")] == [
        699,
        679,
    ]
    assert all(message.startswith("the ") for message in columns["message"][~is_valid])

    sample = json.loads(text.replace("*.yaml", "0002.yaml"))
    cli.run(sample | {"planners": [{"name": "default"}]}, out="sample")
    assert cli.columns("sample")["safe"].tolist() == [1] * 14
