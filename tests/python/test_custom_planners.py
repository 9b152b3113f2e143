"""A whole planner of one's own gets the counter, the budgets and the audit of the built-in ones."""

import os
import signal

import numpy as np
import pytest

import bubblecover

START, GOAL = [-3, 0], [3, 0]


@pytest.fixture
def run(cli, disc, monkeypatch):
    """The trials of a function on one query across the disc."""
    monkeypatch.chdir(cli.folder)

    def trials(function, top=None, **options):
        bubblecover.register_planner("mine", function)
        disc["environments"][0]["queries"] = {"pairs": [{"start": START, "goal": GOAL}]}
        disc["planners"] = [{"name": "mine", "custom": {"type": "mine", **options}}]
        with bubblecover.run(disc | (top or {}), "out") as results:
            return results.trials

    return trials


@pytest.fixture
def field(cli, disc):
    return bubblecover.load_map(cli.folder / "disc.json").field()


def plan(field, function, start=START, **options):
    bubblecover.register_planner("mine", function)
    return bubblecover.plan(field, start, GOAL, custom={"type": "mine", **options})


def descend(task):
    """Spends ten queries on each of its paths, whose apexes are at 3, 2.5, 2 and 1.5."""
    for height in (3, 2.5, 2, 1.5):
        if not task.next_iteration():
            return
        task.distance(np.zeros((10, 2)))
        yield [task.start, [0, height], task.goal]


def test_each_budget_of_a_sweep_gets_the_path_found_within_it(run):
    calls = []

    def counted(task):
        calls.append(task)
        return descend(task)

    trials = run(counted, stop="budget", max_queries={"sweep": [5, 12, 30, 100]})
    assert len(calls) == 4
    assert list(trials["field_queries"]) == [5, 12, 30, 42]
    assert list(trials["status"]) == ["budget_exhausted", "solved", "solved", "solved"]
    heights = np.array([3, 2.5, 1.5])
    assert list(trials["length"][1:]) == pytest.approx(2 * np.hypot(3, heights))
    # From the centre to a side of the triangle, less the disc's radius and the robot's.
    clearances = np.minimum(3 * heights / np.hypot(3, heights) - 1, 1) - 0.1
    assert list(trials["min_clearance"][1:]) == pytest.approx(clearances, abs=1e-5)
    assert list(trials["safe"]) == [0, 1, 1, 1]
    with pytest.raises(RuntimeError, match="only its own trial"):
        calls[0].distance([0, 0])


@pytest.mark.parametrize(
    ("options", "queries", "iterations", "height"),
    [({}, 12, 1, 3), ({"stop": "budget", "max_iterations": 2}, 22, 2, 2.5)],
)
def test_it_stops_at_the_goal_or_at_a_limit(field, options, queries, iterations, height):
    found = plan(field, descend, **options)
    assert (found.field_queries, found.iterations) == (queries, iterations)
    assert found.cost == found.length == pytest.approx(2 * np.hypot(3, height))


def test_a_path_may_come_after_the_last_iteration_and_in_single_precision(field):
    def late(task):
        while task.next_iteration():
            task.distance([0, 2])
        return reversed(np.array([task.goal, [0, 2], task.start], np.float32))

    found = plan(field, late, start=[-3.1, 0.1], max_queries=20)
    assert (found.status, found.field_queries) == ("solved", 20)
    assert list(found.trajectory.evaluate(0)) == [-3.1, 0.1]


def test_one_that_never_spends_what_is_limited_still_ends(field):
    def no_queries(task):
        while task.next_iteration():
            pass

    def no_iterations(task):
        while True:
            task.distance(np.zeros((50_000, 2)))

    def only_paths(task):
        while True:
            yield [task.start, [0, 2], task.goal]

    assert "made no more" in plan(field, no_queries, max_queries=10).message
    assert "next_iteration" in plan(field, no_iterations, max_iterations=10).message
    assert plan(field, only_paths).solved
    assert plan(field, only_paths, stop="budget", max_seconds=0.01).solved


def test_catching_exceptions_does_not_get_it_past_its_budget(field):
    def stubborn(task):
        while True:
            try:
                task.distance([0, 2])
            except Exception:
                continue

    found = plan(field, stubborn, max_queries=50)
    assert (found.status, found.field_queries) == ("budget_exhausted", 50)


@pytest.mark.parametrize("radius", [0, 0.1])
def test_the_audit_finds_a_path_through_an_obstacle(run, radius):
    (row,) = run(lambda task: [task.start, task.goal], {"robot_radius": radius}).itertuples()
    assert (row.status, row.safe) == ("solved", 0)
    assert row.min_clearance == pytest.approx(-radius)
    assert "crosses an obstacle" in row.message


def test_a_smooth_trajectory_is_taken_as_it_is(field):
    curve = bubblecover.Trajectory(np.array([4.0]), np.array([[START, [0, 6], GOAL]]))
    found = plan(field, lambda task: curve)
    assert found.trajectory.evaluate(2) == pytest.approx([0, 3])


def test_giving_up_and_a_blocked_end_have_their_statuses(field):
    assert plan(field, lambda task: None).status == "no_path"
    assert plan(field, lambda task: 1 / 0, start=[0, 0]).status == "start_in_collision"


def segments(*points):
    return bubblecover.Trajectory(np.ones(len(points)), np.array(points, dtype=float))


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ([[0, 2], GOAL], "begin at the start"),
        ([START, [0, 2]], "end at the goal"),
        ([START], "two corners"),
        ([START, [0, 9], GOAL], "within the bounds"),
        (segments([START, [0, 12], [0, 1], GOAL]), "within the bounds"),
        ([START, [np.nan, 2], GOAL], "finite"),
        ([[*START, 0], [*GOAL, 0]], "shape"),
        (segments([START, [-2, 0]], [[2, 0], GOAL]), "no gap"),
        (bubblecover.Trajectory(np.ones(2), np.array([[START, GOAL]])), "for each duration"),
    ],
)
def test_a_path_that_is_no_solution_is_an_error(field, path, words):
    with pytest.raises(ValueError, match=words):
        plan(field, lambda task: path)


def test_the_time_limit_ends_it_with_its_counts(run):
    def endless(task):
        while True:
            task.distance([0, 2])

    (row,) = run(endless, {"time_limit": 0.05}, max_queries=10**12).itertuples()
    assert row.status == "budget_exhausted"
    assert "time limit" in row.message
    assert row.field_queries > 2


def test_ctrl_c_ends_it(field):
    def interrupted(task):
        os.kill(os.getpid(), signal.SIGINT)
        while task.next_iteration():
            pass

    with pytest.raises(KeyboardInterrupt):
        plan(field, interrupted, max_seconds=30)


def test_it_plans_for_an_arm_in_joint_space(cli, disc):
    def straight(task):
        assert task.robot_radius == 0
        return [task.start, task.goal]

    bubblecover.register_planner("straight", straight)
    # Only the second query sweeps the straight arm through the disc.
    pairs = [{"start": [1, 0], "goal": [2, 0]}, {"start": [1, 0], "goal": [-1, 0]}]
    arm = {"base": [-2, 0], "links": 2, "reach": 1.5}
    disc["environments"][0] |= {"arm": arm, "queries": {"pairs": pairs}}
    disc["environments"][0]["ingest"]["path"] = str(cli.folder / "disc.json")
    disc["planners"] = [{"name": "a", "custom": {"type": "straight"}}]
    with bubblecover.run(disc, cli.folder / "out") as results:
        assert list(results.trials["safe"]) == [1, 0]
        assert list(results.trials["length"]) == [1, 2]


def test_the_stock_program_reports_its_results_but_cannot_run_it(run, cli, disc, quick_report):
    run(descend, stop="budget", max_queries={"sweep": [12, 30]})
    quick_report()
    assert cli("export", "out", "--format", "ompl").stdout.count("; \n") == 2
    assert "custom.type is not registered" in cli.run(disc, status=2).stderr


def test_it_cannot_be_mixed_with_other_stages(field):
    bubblecover.register_planner("mine", descend)
    with pytest.raises(bubblecover.InputError, match='has both "custom" and "optimize"'):
        bubblecover.plan(field, START, GOAL, custom={"type": "mine"}, optimize={"order": 3})
