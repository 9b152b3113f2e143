import hashlib
import json
import os
import pty
import shutil
import subprocess

import h5py
import numpy as np
import pytest

BASELINES = ["prm_star", "rrt_star", "rrt_connect", "informed_rrt_star", "bit_star"]


def every_planner(**options):
    return [
        {"name": "bubbles", "cover": {"type": {"sweep": ["brm", "rbg", "ebg"]}, **options}},
        {"name": "ompl", "baseline": {"type": {"sweep": BASELINES}, **options}},
    ]


def test_results_describe_themselves(cli, disc):
    done = cli.run(disc)
    assert "100.0%" in done.stdout
    assert "4/4 trials" in done.stderr
    assert "\r" not in done.stderr
    with h5py.File(cli.folder / "out/results.h5") as file:
        assert file.attrs["format_version"] == 2
        assert all(file.attrs[key] for key in ["version", "commit", "compiler", "host", "cpu"])
        assert file.attrs["threads"] >= 1
        checksum = hashlib.sha256((cli.folder / "disc.json").read_bytes()).hexdigest()
        assert json.loads(file.attrs["map_checksums"]) == {"disc.json": checksum}
        assert json.loads(file.attrs["config"])["planners"][0]["cover"]["overlap"] == 0.1
        for column in file["trials"].values():
            assert column.shape == (4,)
            assert column.attrs["description"]
            assert "units" in column.attrs


@pytest.mark.skipif(not shutil.which("h5dump"), reason="h5dump is not installed")
def test_h5dump_reads_the_results(cli, disc):
    cli.run(disc)
    dump = subprocess.run(["h5dump", cli.folder / "out/results.h5"], capture_output=True, text=True)
    assert (dump.returncode, dump.stderr) == (0, "")
    assert '"solved' in dump.stdout


def test_the_stored_config_runs_the_same_trials_from_elsewhere(cli, disc):
    cli.run({**disc, "planners": every_planner()})
    with h5py.File(cli.folder / "out/results.h5") as file:
        (cli.folder / "out/again.json").write_text(file.attrs["config"])
    cli("run", "out/again.json", "--out", "again")
    assert cli.untimed_rows("again") == cli.untimed_rows()


def test_threads_change_nothing_but_the_timings(cli, disc, root):
    hotel = {"path": str(root / "configs/scenes/hotel_room.json")}
    disc["environments"].append({"name": "hotel", "ingest": hotel, "queries": {"random": 3}})
    disc |= {"repeats": 3, "planners": every_planner(max_queries=3000)}
    disc["metrics"] = {"save": ["trajectories", "covers"]}
    cli.run(disc, "--threads", 1, out="one")
    cli.run(disc, "--threads", 2, out="two")
    assert cli.untimed_rows("one") == cli.untimed_rows("two")


def test_sweeps_multiply_and_label_their_rows(cli, disc):
    disc["robot_radius"] = {"sweep": [0.1, 0.2]}
    disc["planners"][0]["cover"]["overlap"] = {"sweep": [0.2, 0.3, 0.4]}
    disc["planners"] += [
        {"name": "plain", "cover": {"type": "ebg"}},
        {"name": "rbg", "cover": {"type": "rbg"}},
    ]
    done = cli.run(disc)
    assert done.stderr.count("read disc.json") == 1
    columns = cli.columns()
    assert list(columns["robot_radius"]) == [0.1] * 20 + [0.2] * 20
    assert list(columns["query"]) == [0, 1, 2, 3] * 10
    overlaps = np.tile(np.repeat([0.2, 0.3, 0.4, 0.1, np.nan], 4), 2)
    np.testing.assert_array_equal(columns["cover.overlap"], overlaps)
    assert len(set(columns["trial_id"])) == 40


@pytest.mark.parametrize("limit", ["max_queries", "max_iterations"])
@pytest.mark.parametrize("stop", ["goal", "budget"])
def test_a_sweep_of_budgets_equals_separate_runs(cli, disc, limit, stop):
    budgets = [300, 3, 41]
    disc["metrics"] = {"save": ["trajectories", "covers"], "reachable_area": {"samples": 500}}
    cli.run({**disc, "planners": every_planner(stop=stop, **{limit: {"sweep": budgets}})})
    shared = {row["trial_id"]: row for row in cli.untimed_rows()}
    for budget in budgets:
        cli.run({**disc, "planners": every_planner(stop=stop, **{limit: budget})}, out=str(budget))
        for row in cli.untimed_rows(str(budget)):
            del row["planner_index"]
            assert row.items() <= shared.pop(row["trial_id"]).items()
    assert not shared


def test_a_trial_does_not_depend_on_its_place_in_the_lists(cli, disc):
    pairs = [{"start": [-3, 0], "goal": [3, 0]}, {"start": [0, -3], "goal": [1, 3]}]
    disc["environments"][0]["queries"] = {"pairs": pairs}
    cli.run(disc)
    pairs.reverse()
    disc["planners"] = [
        {"name": "first", "cover": {"type": "rbg"}},
        {"name": "renamed", "cover": {"type": "ebg"}},
    ]
    cli.run(disc, out="moved")
    assert list(cli.columns("moved")["length"][:1:-1]) == list(cli.columns()["length"])


def test_a_failed_trial_is_a_row_with_its_status(cli, disc):
    wall = {"type": "box", "min": [2, -4], "max": [2.5, 4]}
    scene = json.loads((cli.folder / "disc.json").read_text())
    cli.write("disc.json", {**scene, "obstacles": [*scene["obstacles"], wall]})
    ends = [([0, 0], [-3, 0]), ([-3, 0], [1.05, 0]), ([-3, 0], [3, 0]), ([-3, 0], [1.5, 0])]
    disc["environments"][0]["queries"] = {"pairs": [{"start": a, "goal": b} for a, b in ends]}
    disc["planners"].append({"name": "poor", "cover": {"max_queries": 3}})
    cli.run(disc)
    columns = cli.columns()
    collisions = ["start_in_collision", "goal_in_collision"]
    expected = [*collisions, "no_path", "solved", *collisions, *["budget_exhausted"] * 2]
    assert list(columns["status"]) == expected
    for name in ["length", "cost", "duration", "min_clearance"]:
        assert list(np.isnan(columns[name])) == [status != "solved" for status in expected]


def test_a_time_limit_abandons_a_trial_and_spares_the_smaller_budgets(cli, disc):
    disc["environments"][0]["queries"] = {"random": 1}
    endless = {"stop": "budget", "max_queries": {"sweep": [200, 10**12]}}
    disc["planners"] = [
        {"name": "brm", "cover": {"type": "brm", **endless}},
        {"name": "rrt", "baseline": {"type": "rrt_star", **endless}},
    ]
    cli.run({**disc, "time_limit": 0.3}, timeout=120)
    rows = cli.rows()
    assert [row["field_queries"] for row in rows[::2]] == [200, 200]
    assert all(row["status"] == "budget_exhausted" for row in rows[1::2])
    assert all(200 < row["field_queries"] < 10**12 for row in rows[1::2])
    assert all("time limit" in row["message"] for row in rows[1::2])


def test_a_fitted_field_is_made_once_and_its_error_recorded(cli, disc):
    disc["environments"][0]["fit"] = {"type": "log_gpis", "spacing": 0.2, "cap": "none"}
    done = cli.run({**disc, "seed": {"sweep": [1, 2]}, "robot_radius": {"sweep": [0.1, 0.2]}})
    assert done.stderr.count("fitted log_gpis") == 1
    assert "overstates" in done.stderr
    with h5py.File(cli.folder / "out/results.h5") as file:
        assert 0 < file["environments/0"].attrs["field_max_overestimate"] < 0.2


def test_set_changes_values_and_a_dry_run_writes_nothing(cli, disc):
    changes = ["--set", "repeats=3", "--set", 'planners.ebg.cover.overlap={"sweep":[0,0.5]}']
    done = cli.run(disc, *changes, "--dry-run")
    assert "24 trials" in done.stdout
    assert "cover.overlap=0.5" in done.stdout
    assert not (cli.folder / "out").exists()


def test_a_terminal_gets_a_progress_bar(cli, disc):
    screen, terminal = pty.openpty()
    command = [cli.path, "run", cli.write("config.json", disc)]
    subprocess.run(command, cwd=cli.folder, stdout=subprocess.PIPE, stderr=terminal, check=True)
    assert b"###] 4/4 trials" in os.read(screen, 1 << 16)
    assert (cli.folder / "results/runs/config/results.h5").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("planners[0].cover.overlap=1.5", "config.json: planners[0].cover.overlap is 1.5; it must"),
        ("environments[0].ingest.path=absent.json", "config.json: environments[0].ingest: absent"),
        ("robot_radius=50", "config.json: environments[0].queries: found no random pair"),
        ("repeats=2000000000", "limits.trials"),
        ("planners[7].name=x", "none is numbered or named"),
    ],
)
def test_bad_input_stops_the_run_before_it_writes(cli, disc, change, message):
    done = cli.run(disc, "--set", change, status=2)
    assert message in done.stderr
    assert not (cli.folder / "out").exists()
