"""A Python field gets each batch in one call, and `field_calls` counts those calls."""

import numpy as np
import pytest

import bubblecover

START, GOAL = [-3, 0], [3, 0]


@pytest.fixture
def calls():
    """The number of points in each call to the field "counted"."""
    sizes = []

    def to_disc(points):
        sizes.append(len(points))
        return np.linalg.norm(points, axis=1) - 1

    bubblecover.register_field("counted", lambda _: to_disc)
    return sizes


@pytest.fixture
def run(cli, disc, monkeypatch):
    monkeypatch.chdir(cli.folder)

    def trials(*planners, fit="counted", **top):
        disc["environments"][0]["queries"] = {"pairs": [{"start": START, "goal": GOAL}]}
        disc["environments"][0]["fit"] = {"type": fit}
        disc["planners"] = [{"name": str(i), **each} for i, each in enumerate(planners)]
        with bubblecover.run(disc | top, "out") as results:
            return results.trials, [each for each in results.warnings if "batch" in each]

    return trials


@pytest.mark.needs("ompl")
@pytest.mark.parametrize("simplify", [False, True])
def test_a_baseline_batches_on_a_function_without_being_told(run, calls, simplify):
    baseline = {"type": "rrt_connect", "simplify": simplify}
    trials, warnings = run({"baseline": baseline}, {"baseline": baseline | {"batch": 1}})
    batched, singly = trials.iloc[0], trials.iloc[1]
    assert batched["length"] == singly["length"]
    assert singly["field_calls"] == singly["field_queries"] > 4 * batched["field_calls"]
    ours = calls[-trials["field_calls"].sum() :]
    assert sum(ours) == trials["field_queries"].sum()
    assert warnings == []


@pytest.mark.needs("ompl")
@pytest.mark.parametrize(
    ("fit", "options", "expected"),
    [("counted", {}, 1), ("counted", {"batch": 64}, 0), ("exact", {}, 0)],
)
def test_a_run_warns_if_only_the_baseline_batches(run, calls, fit, options, expected):
    _, warnings = run({}, {"baseline": {"type": "rrt_connect", **options}}, fit=fit)
    assert len(warnings) == expected
    assert all("baseline.batch to 1" in each for each in warnings)


def test_a_custom_planners_batch_is_one_call(run, calls):
    def planner(task):
        task.distance([[2, 2], [2, 3], [99, 0]])
        task.distance(np.zeros((0, 2)))
        task.distance([3, 3])

    bubblecover.register_planner("mine", planner)
    trials, _ = run({"custom": {"type": "mine"}})
    # The function does not see the point outside the bounds.
    assert calls[-4:] == [1, 1, 2, 1]
    assert (trials["field_queries"][0], trials["field_calls"][0]) == (6, 4)


def test_an_abandoned_trial_keeps_its_calls(run):
    def endless(task):
        while task.next_iteration():
            task.distance(np.zeros((10, 2)))

    bubblecover.register_planner("mine", endless)
    planner = {"custom": {"type": "mine", "max_queries": 10**12}}
    trials, _ = run(planner, fit="exact", time_limit=0.02)
    assert "abandoned" in trials["message"][0]
    assert trials["field_calls"][0] == pytest.approx(2 + trials["field_queries"][0] / 10, abs=2)
