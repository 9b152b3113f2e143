import json

import h5py
import pytest


@pytest.fixture
def sweep(cli, disc):
    disc["environments"][0]["fit"] = {"type": {"sweep": ["exact", "log_gpis"]}}
    disc["environments"][0]["queries"] = {"random": 2}
    budgets = {"type": "rbg", "stop": "budget", "max_queries": {"sweep": [5, 300]}}
    disc["planners"] = [
        {"name": "rbg", "cover": budgets, "optimize": {"objective": "snap"}},
        {"name": "rrt", "baseline": {"type": "rrt_connect"}},
    ]
    return {**disc, "repeats": 2, "seed": 7, "robot_radius": 0.2}


def test_a_replay_matches_its_row_and_saves_the_cover_and_trajectory(cli, sweep):
    cli.run(sweep)
    cli.run({**sweep, "metrics": {"save": ["trajectories", "covers"]}}, out="full")
    (cli.folder / "config.json").unlink()
    for number, row in list(enumerate(cli.untimed_rows("full")))[::3]:
        assert "matches" in cli("replay", "out", number).stdout
        saved = json.loads((cli.folder / f"out/replays/{row['trial_id']}.json").read_text())
        assert {key: saved[key] for key in row} == row
    assert (
        json.loads(cli("replay", "full", row["trial_id"], "--json").stdout)["query"] == row["query"]
    )


def test_a_row_that_differs_is_shown(cli, disc):
    cli.run(disc)
    with h5py.File(cli.folder / "out/results.h5", "r+") as file:
        file["trials/length"][2] = 123.5
    assert "length   123.5" in cli("replay", "out", 2, status=1).stdout
    for trial in ["4", "x", "0" * 16]:
        assert "a row from 0 to 3" in cli("replay", "out", trial, status=2).stderr


def test_a_map_may_have_moved_but_not_changed(cli, disc):
    cli.run(disc)
    moved = (cli.folder / "disc.json").rename(cli.folder / "moved.json")
    assert "--set ingest.path" in cli("replay", "out", 0, status=2).stderr
    cli("replay", "out", 0, "--set", "ingest.path=moved.json")
    moved.write_text(moved.read_text().replace('"radius": 1', '"radius": 2'))
    done = cli("replay", "out", 0, "--set", "ingest.path=moved.json", status=2)
    assert "have changed since the run" in done.stderr
    assert "another trial" in cli("replay", "out", 0, "--set", "robot_radius=1", status=2).stderr
