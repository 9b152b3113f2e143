import json

import numpy as np
import pytest
from plane_geometry import to_outline

import bubblecover

EXPLORER = {"name": "no map", "explore": {}}


def two_rooms(cli, door):
    """A wall between start and goal, which ends `door` metres short of the side."""
    scene = {
        "bounds": {"min": [0, 0], "max": [5, 3]},
        "obstacles": [{"type": "box", "min": [3, 0], "max": [3.1, 3 - door]}],
    }
    return {
        "name": f"door {door}",
        "ingest": {"path": cli.write(f"door_{door}.json", scene)},
        "queries": {"pairs": [{"start": [1, 1], "goal": [4, 0.5]}]},
    }


def test_plan_writes_no_flight_that_ends_short_of_the_goal(cli):
    walled = two_rooms(cli, 0)["ingest"]["path"]
    ends = ["--start", "1,1", "--goal", "4,0.5"]
    done = cli("plan", walled, *ends, "--set", "explore={}", "--samples", "a.csv", status=1)
    assert "explore.min_radius" in done.stderr
    assert not (cli.folder / "a.csv").exists()


def test_it_reaches_the_goals_of_room_1451_clear_of_the_true_walls(cli, root, data):
    path = data / "house_expo/room_1451.json"
    queries = {"path": str(root / "configs/paper/room_1451_queries.csv")}
    environment = {"name": "house", "ingest": {"path": str(path)}, "queries": queries}
    cli.run(
        {
            "environments": [environment],
            "planners": [EXPLORER],
            "metrics": {"save": ["trajectories"]},
        }
    )
    walls = np.array(json.loads(path.read_text())["verts"])
    rows = cli.rows()
    solved = [row for row in rows if row["status"] == "solved"]
    assert len(solved) >= 95
    for row in rows:
        a, b = np.array([each["control_points"] for each in row["segments"]]).swapaxes(0, 1)
        assert np.allclose([row["start"], *b[:-1]], a, rtol=0, atol=1e-9)
        assert 0 < to_outline(a, b, walls) - 0.1 == pytest.approx(row["min_clearance"], abs=2e-6)
        assert np.linalg.norm(b - a, axis=1).sum() == pytest.approx(row["distance_travelled"])
    for row in solved:
        assert row["segments"][-1]["control_points"][-1] == pytest.approx(row["goal"])
    ratios = [row["distance_travelled"] / row["optimal_length"] for row in solved]
    assert min(ratios) > 0.999
    assert np.median(ratios) < 1.2


def test_it_records_each_step_whether_it_arrives_or_is_walled_off(cli):
    planner = {
        "name": "smooth",
        "explore": {"lidar": {"noise": 0.002}},
        "optimize": {"objective": "snap"},
    }
    cli.run({"environments": [two_rooms(cli, 0.6), two_rooms(cli, 0)], "planners": [planner]})
    with bubblecover.load(cli.folder / "out") as results:
        trials = results.trials
        assert list(trials["status"]) == ["solved", "no_path"]
        through_door = np.hypot(2, 1.5) + 0.1 + np.hypot(0.9, 2)
        assert trials["length"][0] == trials["distance_travelled"][0] > through_door
        assert np.isnan(trials["length"][1])
        for row, trial in trials.iterrows():
            assert trial["min_clearance"] > 0
            assert 1 < trial["replans"] <= trial["scans"]
            assert 0 < trial["seconds_slowest_step"] < trial["seconds"]
            assert trial["seconds"] == pytest.approx(
                trial["seconds_explore"] + trial["seconds_optimize"]
            )
            steps, flown, cover = (
                results.exploration(row),
                results.trajectory(row),
                results.cover(row),
            )
            assert len(steps) == trial["scans"]
            assert steps[-1].bubbles.stop == len(cover.radii) == trial["bubbles"]
            assert any(len(step.frontiers) > 0 for step in steps)
            for step in steps:
                time = flown.durations[: step.segments.start].sum()
                assert flown.evaluate(time) == pytest.approx(step.position)
                assert flown.evaluate(time, 1) == pytest.approx([0, 0], abs=1e-6)
                points = flown.control_points[step.segments].reshape(-1, 1, 2)
                offsets = np.linalg.norm(points - cover.centers[step.bubbles], axis=2)
                assert (offsets <= cover.radii[step.bubbles] + 1e-12).any(axis=1).all()


def test_it_runs_in_3d_beside_other_planners_and_resumes_and_replays(cli, root):
    hotel = {
        "name": "hotel",
        "ingest": {"path": str(root / "configs/scenes/hotel_room.json")},
        "queries": {"pairs": [{"start": [3, 1.2, 1.2], "goal": [1.2, 2.5, 1.2]}]},
    }
    config = {
        "environments": [hotel, two_rooms(cli, 0.6)],
        "planners": [{"name": "map"}],
        "repeats": 2,
    }
    config["metrics"] = {"save": ["trajectories", "covers"]}
    cli.run(config, "--threads", 1)
    assert "scans" not in cli.columns()
    config["planners"].append({"name": "no map", "explore": {"lidar": {"noise": 0.001}}})
    assert "4 done already" in cli.run(config, "--threads", 1).stderr
    cli.run(config, "--threads", 2, out="fresh")
    rows = cli.untimed_rows()
    assert rows == cli.untimed_rows("fresh")
    assert all(row["status"] == "solved" and row["min_clearance"] > 0 for row in rows)
    assert [row["distance_travelled"] is None for row in rows] == [True, True, False, False] * 2
    assert len(rows[2]["steps"]) == rows[2]["scans"]
    assert rows[2]["length"] != rows[3]["length"]
    assert "matches" in cli("replay", "out", 3).stdout


@pytest.mark.parametrize("radius", [0, 0.1])
def test_a_collision_with_an_obstacle_that_the_scans_missed_is_an_error(cli, disc, radius):
    wire = {"type": "sphere", "center": [0, 0], "radius": 0.001}
    cli.write("disc.json", {"bounds": {"min": [-4, -4], "max": [4, 4]}, "obstacles": [wire]})
    ends = [([-1, 0], [1, 0]), ([0, 0], [1, 0]), ([1, 0], [9, 0])]
    disc["environments"][0]["queries"] = {"pairs": [{"start": a, "goal": b} for a, b in ends]}
    planner = {"name": "bold", "explore": {"scan_interval": 5}}
    cli.run({**disc, "robot_radius": radius, "planners": [planner]})
    rows = cli.rows()
    assert [row["status"] for row in rows] == ["error", "start_in_collision", "goal_in_collision"]
    assert rows[0]["min_clearance"] == -radius
    assert "min_thickness" in rows[0]["message"]


@pytest.mark.parametrize(
    ("planner", "words"),
    [
        ({"explore": {}, "cover": {}}, 'has both "explore" and "cover"'),
        ({"explore": {}, "baseline": {"type": "rrt_star"}}, 'has both "baseline" and "explore"'),
        (
            {"explore": {}, "optimize": {"objective": "snap", "final_velocity": [1, 0]}},
            "has optimize.final_velocity, but it explores from rest to rest",
        ),
        ({"explore": {"lidar": {"beams": 8}}}, "planners[0].explore: a 2D scan proves at most"),
        ({"explore": {"lidar": {"max_range": 0.12}}}, "1.5 times min_radius is 0.16 m"),
        ({"explore": {"lidar": {"poses": [[1, 1]]}}}, 'has no option "poses"'),
    ],
)
def test_a_bad_explorer_is_refused_with_the_cause(cli, disc, planner, words):
    assert words in cli.run({**disc, "planners": [{"name": "x", **planner}]}, status=2).stderr
