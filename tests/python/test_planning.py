import json
import os
import signal
import threading
import time

import numpy as np
import pytest

import bubblecover

START, GOAL = [-2, 0], [2, 0]
BOUNDS = [[-4, -4], [4, 4]]
# Two tangents and an arc, round the disc of radius 0.9 inflated by the robot's radius of 0.1.
SHORTEST = 2 * np.sqrt(3) + np.pi / 3
ENDLESS = {"type": "brm", "stop": "budget", "min_radius": 10, "max_seconds": 30}


def to_disc(points):
    return np.linalg.norm(points, axis=-1) - 0.9


@pytest.fixture
def scene(cli):
    obstacles = [{"type": "sphere", "center": [0, 0], "radius": 0.9}]
    cli.write("disc.json", {"bounds": {"min": BOUNDS[0], "max": BOUNDS[1]}, "obstacles": obstacles})
    return bubblecover.load_map(cli.folder / "disc.json")


def positions(trajectory):
    return trajectory.evaluate(np.linspace(0, trajectory.duration, 2001))


def test_a_maps_field_matches_the_closed_form_for_any_array_shape(scene):
    points = np.random.default_rng(0).uniform(-5, 5, (7, 30, 2))
    expected = np.maximum(np.minimum(to_disc(points), 4 - np.abs(points).max(axis=-1)), 0)
    assert scene.field().distance(points) == pytest.approx(expected)
    assert scene.field().distance([2, 0]) == pytest.approx(1.1)
    assert (scene.field("grid", cell_size=0.1).distance(points) <= expected + 1e-12).all()
    assert scene.bounds.tolist() == BOUNDS


def test_a_plan_is_nearly_the_shortest_and_its_clearance_is_the_true_one(scene):
    found = bubblecover.plan(scene.field(), np.array(START), tuple(GOAL))
    assert found.solved
    assert SHORTEST < found.length < 1.01 * SHORTEST
    assert found.cover.centers[found.cover.path[0]] == pytest.approx(START)
    sampled = to_disc(positions(found.trajectory)).min() - 0.1
    assert 0 < scene.min_clearance(found.trajectory, 0.1) == pytest.approx(sampled, abs=1e-5)


def test_derivatives_are_those_of_the_positions_and_keep_the_limits(scene):
    limits = {"objective": "snap", "max_velocity": 1.5, "initial_velocity": np.array([0, 0.5])}
    trajectory = bubblecover.plan(scene.field(), START, GOAL, optimize=limits).trajectory
    times = np.linspace(0, trajectory.duration, 2001)
    velocity = trajectory.evaluate(times, derivative=1)
    assert velocity[0] == pytest.approx([0, 0.5])
    assert np.linalg.norm(velocity, axis=1).max() <= 1.5 + 1e-9
    differences = np.gradient(positions(trajectory), times, axis=0)
    assert velocity[1:-1] == pytest.approx(differences[1:-1], abs=1e-2)


@pytest.mark.parametrize(
    "stages",
    [
        {"cover": {"type": "rbg"}},
        pytest.param({"baseline": {"type": "rrt_connect"}}, marks=pytest.mark.needs("ompl")),
    ],
)
def test_a_seed_gives_what_the_command_gives(cli, scene, stages):
    (kind,) = (stage["type"] for stage in stages.values())
    command = ["plan", "disc.json", "--start=-2,0", "--goal=2,0", "--seed=7", "--json"]
    trial = json.loads(cli(*command, "--planner", kind).stdout)
    found = bubblecover.plan(scene.field(), START, GOAL, seed=7, **stages)
    assert (found.length, found.field_queries) == (trial["length"], trial["field_queries"])


def test_an_array_of_occupancies_or_distances_makes_a_field():
    centers = np.stack(np.meshgrid(*2 * [np.arange(-4, 4, 0.05) + 0.025], indexing="ij"), axis=-1)
    distances = to_disc(centers - [0, 0.5])
    for array in (distances, distances < 0.04, np.asfortranarray(distances, dtype=np.float32)):
        field = bubblecover.field_from_array(array, cell_size=0.05, origin=[-4, -4])
        path = positions(bubblecover.plan(field, START, GOAL).trajectory)
        assert to_disc(path - [0, 0.5]).min() >= 0.1
        assert path[1000, 1] < 0


@pytest.mark.parametrize("dimension", [2, 3, 5])
@pytest.mark.parametrize("with_gradients", [False, True])
def test_a_function_is_a_field_and_sees_only_points_within_its_bounds(dimension, with_gradients):
    batches = []

    def distance(points):
        batches.append(points.copy())
        values = to_disc(points).astype(np.float32)[:, None] - 1e-6
        gradients = points / np.linalg.norm(points, axis=1, keepdims=True).clip(1e-9)
        return (values, gradients) if with_gradients else values

    field = bubblecover.field_from_function(distance, np.outer([-2.5, 2.5], np.ones(dimension)))
    end = 2 * np.eye(dimension)[0]
    for sampler in ("guided", "ebg") if dimension < 5 else ("guided",):
        found = bubblecover.plan(field, -end, end, cover={"type": sampler})
        assert to_disc(positions(found.trajectory)).min() >= 0.1
    assert np.abs(np.vstack(batches)).max() < 2.5
    assert dimension == 5 or max(map(len, batches)) > 1


def test_a_reusable_cover_is_never_used_for_another_field():
    for height in (0.9, -0.9, 0.9, -0.9):
        field = bubblecover.field_from_function(lambda x, y=height: to_disc(x - [0, y]), BOUNDS)
        found = bubblecover.plan(
            field, START, GOAL, cover={"type": "reusable", "shared_queries": 500}
        )
        assert to_disc(positions(found.trajectory) - [0, height]).min() >= 0.1
        del field


def test_failure_to_plan_is_a_status(scene):
    found = bubblecover.plan(scene.field(), [0, 0], GOAL)
    assert (found.status, found.solved, found.trajectory) == ("start_in_collision", False, None)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"start": [1, 2, 3]}, "start has 3 coordinates, but the field is 2D"),
        ({"goal": [np.nan, 0]}, "goal must hold finite numbers"),
        ({"goal": "home"}, "goal is 'home'"),
        ({"seed": 1.5}, "seed is 1.5"),
        ({"robot_radius": -1}, "robot_radius is -1"),
        ({"robot_radius": np.inf}, "must be finite"),
        ({"cover": {"min_raduis": 1}}, 'did you mean "min_radius"'),
        ({"optimize": {"initial_velocity": [1, 0, 0]}}, "has 3 numbers, but the map is 2D"),
    ],
)
def test_bad_arguments_are_named(scene, arguments, words):
    with pytest.raises(bubblecover.InputError, match=words):
        bubblecover.plan(scene.field(), **{"start": START, "goal": GOAL, **arguments})


def test_a_faulty_function_raises_through_the_planner(scene):
    faults = [
        (lambda x: 1 / 0, ZeroDivisionError, "division"),
        (lambda x: np.full(len(x), np.nan), bubblecover.InputError, "NaN"),
        (lambda x: None, bubblecover.InputError, "returned None"),
        (lambda x: x, bubblecover.InputError, r"shape \(2, 2\); it must be \(2,\)"),
        (lambda x: bubblecover.plan(scene.field(), START, GOAL), RuntimeError, "in use"),
    ]
    for function, error, words in faults:
        with pytest.raises(error, match=words):
            bubblecover.plan(bubblecover.field_from_function(function, BOUNDS), START, GOAL)
    assert bubblecover.plan(scene.field(), START, GOAL).solved


def test_a_map_that_cannot_be_read_is_named(tmp_path):
    with pytest.raises(bubblecover.InputError, match=r"absent\.ply"):
        bubblecover.load_map(tmp_path / "absent.ply")
    with pytest.warns(UserWarning, match="no cell size"):
        bubblecover.map_from_array(np.eye(5, dtype=bool))


def test_masked_values_objects_nan_and_none_are_refused(scene):
    path = bubblecover.plan(scene.field(), START, GOAL).trajectory
    for call, words in [
        (lambda: bubblecover.map_from_array(np.ma.masked_equal(np.eye(5), 1)), "masked"),
        (lambda: bubblecover.map_from_array(np.eye(5).astype(object)), "objects"),
        (lambda: scene.field().distance([np.nan, 0]), "NaN"),
        (lambda: scene.min_clearance(path, np.nan), "robot_radius"),
        (lambda: scene.min_clearance(None, 0.1), "solved plan"),
    ]:
        with pytest.raises(bubblecover.InputError, match=words):
            call()


def test_options_changed_in_place_take_effect(scene):
    field, velocity = scene.field(), np.zeros(2)
    options = {"objective": "snap", "initial_velocity": velocity}
    for velocity[0] in (0.1, 0.2):
        found = bubblecover.plan(field, START, GOAL, optimize=options)
        assert found.trajectory.evaluate(0, 1) == pytest.approx(velocity)


def test_another_thread_runs_during_a_plan_and_its_ctrl_c_ends_it(scene):
    field = scene.field()
    # The timer can only fire if the GIL is free.
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    began = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        bubblecover.plan(field, START, GOAL, cover=ENDLESS)
    assert time.monotonic() - began < ENDLESS["max_seconds"]


def test_a_replan_joins_the_flight_with_its_jerk_and_is_no_slower(scene):
    snap = {"objective": "snap", "max_velocity": 2, "max_acceleration": 3}
    flight = bubblecover.plan(scene.field(), START, GOAL, optimize=snap).trajectory
    anew = bubblecover.replan(scene.field(), flight, 1.0, optimize=snap).trajectory
    for derivative in range(4):
        expected = flight.evaluate(1.0, derivative)
        assert anew.evaluate(0, derivative) == pytest.approx(expected, abs=1e-6)
    assert anew.duration <= flight.duration - 1 + 1e-9
    assert scene.min_clearance(anew, 0.1) >= 0
    back = bubblecover.replan(scene.field(), flight, 1.0, START, optimize=snap).trajectory
    assert back.control_points[-1, -1].tolist() == START
    with pytest.raises(bubblecover.InputError, match="time is -1"):
        bubblecover.replan(scene.field(), flight, -1)
