import shutil

import h5py
import numpy as np
import pytest
from scipy.interpolate import BPoly

import bubblecover


@pytest.fixture
def saved(cli, disc):
    disc["planners"] = [
        {"name": "snäp", "cover": {"type": "ebg"}, "optimize": {"objective": "snap"}},
        {"name": "few", "cover": {"type": "brm", "max_queries": {"sweep": [2, 3000]}}},
        {"name": "rrt", "baseline": {"type": "rrt_connect"}},
    ]
    disc["metrics"] = {
        "save": ["trajectories", "covers"],
        "reachable_area": {"every": 10, "samples": 500},
    }
    cli.run(disc)
    with bubblecover.load(cli.folder / "out") as results:
        yield results


def test_every_trial_equals_its_export(cli, saved):
    rows = cli.rows()
    assert len(rows) == len(saved.trials) == 16
    assert {row["status"] for row in rows} == {"solved", "budget_exhausted"}
    for index, row in enumerate(rows):
        for name, value in saved.trials.loc[index].items():
            assert value == row[name] or (row[name] is None and np.isnan(value))
        trajectory, cover = saved.trajectory(index), saved.cover(index)
        assert (trajectory is not None) == (row["status"] == "solved")
        if trajectory:
            points = [each["control_points"] for each in row["segments"]]
            assert trajectory.control_points.tolist() == points
        assert (cover is None) == (row["planner"] == "rrt")
        if cover:
            assert cover.centers.tolist() == row["bubble_cover"]["centers"]
            assert cover.path.tolist() == row["bubble_cover"]["path"]
            shares = saved.reachable_share(index)
            assert shares.tolist() == pytest.approx(row["reachable_share"])
            assert shares.index.tolist() == list(range(0, 10 * len(shares), 10))


def test_a_trajectory_evaluates_like_scipys_bernstein_polynomial(saved):
    trajectory = saved.trajectory(0)
    breaks = np.concatenate([[0], np.cumsum(trajectory.durations)])
    reference = BPoly(trajectory.control_points.swapaxes(0, 1), breaks)
    times = np.linspace(0, trajectory.duration, 101)
    for order in range(4):
        expected = reference(times, order)
        error = np.abs(trajectory.evaluate(times, order) - expected).max()
        assert error <= 1e-9 * np.abs(expected).max()
    assert trajectory.evaluate(-1) == pytest.approx(saved.environments[0].queries[0, 0])
    assert trajectory.evaluate(1e9) == pytest.approx(saved.environments[0].queries[0, 1])
    assert not trajectory.evaluate(times, 8).any()
    length = np.linalg.norm(np.diff(trajectory.polyline(200), axis=0), axis=1).sum()
    assert length == pytest.approx(saved.trials["length"][0], rel=1e-4)


def test_the_map_and_the_options_are_loaded(saved):
    sketch = saved.map(saved.environments[0])
    assert sketch.balls.tolist() == [[0, 0, 1]]
    assert sketch.bounds_max.tolist() == [4, 4]
    assert saved.planners[2].swept == {"cover.max_queries": 3000}
    assert saved.units["length"] == "m"


def test_without_saving_only_the_examples_have_trajectories(cli, disc):
    cli.run({**disc, "metrics": {"examples": 2}})
    with bubblecover.load(cli.folder / "out/results.h5") as results:
        assert [results.trajectory(row) is not None for row in range(4)] == [1, 1, 0, 0]
        assert results.reachable_share(0) is None
        with pytest.raises(IndexError, match="no row 4"):
            results.cover(4)
    with pytest.raises(bubblecover.ResultsError, match="closed"):
        results.trajectory(0)


def test_an_invalid_results_file_is_refused_with_the_cause(cli, disc):
    cli.run(disc)
    whole, other = cli.folder / "out/results.h5", cli.folder / "other.h5"

    def refused(cause):
        with pytest.raises(bubblecover.ResultsError, match=f"other.h5.*{cause}"):
            bubblecover.load(other)

    refused("does not exist")
    other.write_bytes(whole.read_bytes()[:3000])
    refused("cannot be read")
    h5py.File(other, "w").close()
    refused("no format_version")
    shutil.copy(whole, other)
    with h5py.File(other, "r+") as file:
        del file["planners"]
    refused("damaged")
    with h5py.File(other, "r+") as file:
        file.attrs["format_version"] = 99
    refused("version 99")


@pytest.mark.parametrize("plain_first", [True, False])
def test_a_plain_h5py_file_may_be_open_at_the_same_time(cli, disc, plain_first):
    cli.run(disc)
    path = cli.folder / "out/results.h5"
    openers = [h5py.File, bubblecover.load][:: 1 if plain_first else -1]
    with openers[0](path) as first, openers[1](path) as second:
        file, results = (first, second) if plain_first else (second, first)
        assert list(file["trials/length"]) == list(results.trials["length"])
        assert "0 to run" in cli.run(disc).stderr
