import numpy as np
import pytest

import bubblecover


def optimistic(scene):
    """Reads 2 cm too high around the disc."""
    return lambda points: np.linalg.norm(points, axis=1) - 0.98


@pytest.fixture
def around(disc):
    pairs = [{"start": [-3, y], "goal": [3, y]} for y in (0.1, 2, 2.5, 3)]
    environment = disc["environments"][0] | {"queries": {"pairs": pairs}}
    return {"environments": [environment]}


def test_a_margin_makes_an_overstating_field_safe(cli, around, monkeypatch):
    monkeypatch.chdir(cli.folder)
    bubblecover.register_field("optimistic", optimistic)
    around["environments"][0]["fit"] = {"type": "optimistic", "margin": {"sweep": [0, 0.02]}}
    with bubblecover.run(around, out="out") as results:
        trials = results.trials
    assert list(trials["safe"]) == [0] + [1] * 7
    shortfall = -trials["min_clearance"].iloc[0]
    assert f"comes {shortfall:.2g} m closer" in trials["message"].iloc[0]
    assert "fit.margin" in trials["message"].iloc[0]


def test_a_margin_of_zero_changes_no_trial_and_another_lowers_the_field(cli, around):
    cli.run(around)
    around["environments"][0]["fit"] = {"margin": {"sweep": [0, 0.25]}}
    assert "8 trials, 4 done already" in cli.run(around).stderr
    assert 0.25 <= cli.columns()["min_clearance"][4] < 0.3


@pytest.mark.needs("ompl")
def test_the_terminal_counts_a_path_that_is_too_close_as_infinite(cli, around):
    baseline = {"type": "bit_star", "resolution": 100}
    header, line = cli.run(
        around | {"planners": [{"name": "coarse", "baseline": baseline}]}
    ).stdout.splitlines()[:2]
    cells = dict(zip(header.split()[:6], line.split()[:6], strict=True))
    assert (cells["safe"], cells["solved"]) == ("75.0%", "100.0%")
    assert line.endswith("1 too close")
    columns = cli.columns()
    expected = np.median(np.where(columns["safe"], columns["field_queries"], np.inf))
    assert float(cells["queries"]) == pytest.approx(expected, abs=0.5)


def test_a_median_is_infinite_unless_more_than_half_are_safe(cli, around):
    for pair in around["environments"][0]["queries"]["pairs"][:2]:
        pair["start"] = [0, 0]
    line = cli.run(around).stdout.splitlines()[1]
    assert line.split()[3:7] == ["50.0%", "inf", "inf", "inf"]


def test_the_terminal_shows_what_a_shared_cover_cost(cli, around):
    planners = [{"name": "default"}, {"name": "reusable", "cover": {"type": "reusable"}}]
    header, default, reusable = cli.run(around | {"planners": planners}).stdout.splitlines()[:3]
    assert header.split()[6:9] == ["build", "ms", "MB"]
    assert default.split()[6:8] == ["-", "-"]
    megabytes = cli.columns()["shared_bytes"].max() / 1e6
    assert float(reusable.split()[7]) == pytest.approx(megabytes, abs=0.001)
