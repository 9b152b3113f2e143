"""Limits, initial and final velocities, and the files that `plan` writes."""

import json

import numpy as np
import pytest
from matplotlib.image import imread
from matplotlib.path import Path
from scipy.interpolate import BPoly
from scipy.spatial.transform import Rotation

LIMITS = ["--max-velocity=2", "--max-acceleration=3"]


def curve_of(segments):
    points = np.array([segment["control_points"] for segment in segments])
    return BPoly(points.swapaxes(0, 1), np.cumsum([0, *(each["duration"] for each in segments)]))


def peak(curve, derivative):
    """The largest norm of the derivative's control points, which bounds it on the whole curve."""
    return np.linalg.norm(curve.derivative(derivative).c, axis=-1).max()


def assert_continuous(curve, continuity):
    for derivative in range(continuity + 1):
        points = curve.derivative(derivative).c
        assert np.allclose(points[-1, :-1], points[0, 1:], rtol=0, atol=1e-6 * np.abs(points).max())


def distances_to_outline(points, corners):
    edges = np.roll(corners, -1, axis=0) - corners
    offsets = points[:, None] - corners
    along = (np.sum(offsets * edges, axis=-1) / np.sum(edges**2, axis=-1).clip(1e-30)).clip(0, 1)
    return np.linalg.norm(offsets - along[..., None] * edges, axis=-1).min(axis=1)


@pytest.fixture
def plan(cli, disc):
    def around_the_disc(*arguments, status=0):
        return cli("plan", "disc.json", "--start=-3,0.2", "--goal=3,0", *arguments, status=status)

    return around_the_disc


@pytest.fixture
def fly(cli):
    scene = {
        "bounds": {"min": [-4, -4, 0], "max": [4, 4, 4]},
        "obstacles": [{"type": "sphere", "center": [0, 0, 2], "radius": 1.5}],
    }
    command = ["plan", cli.write("ball.json", scene), "--start=-3,0.2,1", "--goal=3,0,2.5"]
    return lambda *arguments, status=0: cli(*command, *arguments, status=status)


def table(cli, name):
    return np.genfromtxt(cli.folder / name, delimiter=",", names=True)


def vectors(rows, names):
    return np.column_stack([rows[name] for name in names.split()])


def test_snap_flights_through_room_1451_are_safe_smooth_within_limits_and_quick(cli, root, data):
    config = json.loads((root / "configs/flight.json").read_text())
    config["planners"] = config["planners"][:1]
    cli.run(config, "--config-folder", root / "configs", "--threads", 1)
    corners = np.array(json.loads((data / "house_expo/room_1451.json").read_text())["verts"])
    rows = cli.rows()
    assert [row["status"] for row in rows] == ["solved"] * 100
    ratios = []
    for row in rows:
        curve = curve_of(row["segments"])
        points = curve(np.linspace(0, curve.x[-1], 300))
        assert np.allclose(points[[0, -1]], [row["start"], row["goal"]])
        assert Path(corners).contains_points(points).all()
        assert distances_to_outline(points, corners).min() >= 0.1
        assert row["min_clearance"] >= 0
        assert_continuous(curve, 3)
        assert np.allclose([curve(curve.x[[0, -1]], d) for d in (1, 2, 3)], 0, atol=1e-9)
        assert peak(curve, 1) <= 2 + 1e-8
        assert peak(curve, 2) <= 3 + 1e-8
        length = row["optimal_length"]
        ratios.append(
            curve.x[-1] / (length / 2 + 2 / 3 if length > 4 / 3 else 2 * (length / 3) ** 0.5)
        )
    assert min(ratios) >= 1
    assert np.median(ratios) <= 1.5


def test_radius_durations_cost_more_than_optimized_ones_of_the_same_total(plan):
    snap = [
        "--objective=snap",
        "--json",
        "--set=optimize.speed=2",
        '--set=metrics.save=["covers","trajectories"]',
    ]
    optimized = json.loads(plan(*snap).stdout)
    by_radius = json.loads(plan(*snap, "--set=optimize.durations=radius").stdout)
    radii = np.take(by_radius["bubble_cover"]["radii"], by_radius["bubble_cover"]["path"])
    assert [segment["duration"] for segment in by_radius["segments"]] == list(radii / 2)
    assert optimized["duration"] == pytest.approx(by_radius["duration"])
    assert optimized["cost"] < by_radius["cost"]


def test_the_papers_configs_use_radius_durations(root):
    configs = [json.loads(path.read_text()) for path in (root / "configs/paper").glob("*.json")]
    planners = [planner for config in configs for planner in config["planners"]]
    assert {each["optimize"].get("durations") for each in planners if "optimize" in each} == {
        "radius"
    }


def test_limits_apply_to_the_shortest_path(plan):
    shortest = json.loads(plan("--json").stdout)["length"]
    cruise = json.loads(plan("--json", "--max-velocity=2").stdout)
    assert cruise["duration"] == pytest.approx(shortest / 2, rel=1e-5)
    smooth = json.loads(plan("--json", *LIMITS).stdout)
    curve = curve_of(smooth["segments"])
    assert_continuous(curve, 1)
    assert max(peak(curve, 1) / 2, peak(curve, 2) / 3) == pytest.approx(0.99, abs=0.01 + 1e-8)
    assert smooth["length"] < 1.02 * shortest


def test_initial_and_final_velocity_and_acceleration_are_met(plan):
    ends = ["--initial-velocity=-1,0.5", "--initial-acceleration=0,1", "--final-velocity=0,-1.5"]
    trial = json.loads(plan("--objective=snap", "--json", *LIMITS, *ends).stdout)
    curve = curve_of(trial["segments"])
    assert np.allclose(curve(curve.x[[0, -1]], 1), [[-1, 0.5], [0, -1.5]])
    assert np.allclose(curve(curve.x[[0, -1]], 2), [[0, 1], [0, 0]])
    assert peak(curve, 2) <= 3 + 1e-8
    assert trial["min_clearance"] >= 0


def test_a_request_that_cannot_be_met_names_the_limit_and_writes_no_trajectory(cli, plan):
    (cli.folder / "old.csv").write_text("kept")
    towards_the_wall = ["--initial-velocity=-4,0", "--max-acceleration=3"]
    done = plan(*towards_the_wall, "--json", "--samples=old.csv", status=1)
    trial = json.loads(done.stdout)
    assert trial["status"] == "optimizer_failed"
    assert "max_acceleration (3 m/s^2) cannot be kept" in trial["message"]
    assert trial["message"] in done.stderr
    assert (cli.folder / "old.csv").read_text() == "kept"


def test_a_velocity_of_another_dimension_stops_a_run_before_its_trials(cli, disc):
    disc["planners"][0]["optimize"] = {"final_velocity": [1, 0, 0]}
    assert "final_velocity has 3 numbers, but the map is 2D" in cli.run(disc, status=2).stderr


def test_samples_and_bezier_json_describe_the_printed_trajectory(cli, plan):
    files = ["--samples=s.csv", "--rate=50", "--bezier=b.json", "--vehicle=unicycle"]
    segments = json.loads(plan("--objective=jerk", "--json", *LIMITS, *files).stdout)["segments"]
    saved = json.loads((cli.folder / "b.json").read_text())
    assert saved == {"dimension": 2, "order": 5, "segments": segments}
    curve, rows = curve_of(segments), table(cli, "s.csv")
    assert np.allclose(rows["t"], [*np.arange(0, curve.x[-1], 0.02), curve.x[-1]])
    for derivative, names in enumerate(["x y", "vx vy", "ax ay"]):
        assert np.allclose(vectors(rows, names), curve(rows["t"], derivative))
    assert np.allclose(rows["speed"] * np.exp(1j * rows["heading"]), rows["vx"] + 1j * rows["vy"])
    assert np.allclose(np.gradient(rows["heading"], rows["t"]), rows["turn_rate"], atol=0.05)


def test_a_quadrotors_thrust_and_attitude_match_its_acceleration(cli, fly):
    files = ["--samples=s.csv", "--rate=500", "--vehicle=quadrotor", "--yaw-degrees=10,-80"]
    fly("--objective=snap", "--set=optimize.max_tilt_degrees=20", *files)
    rows = table(cli, "s.csv")
    attitude = Rotation.from_quat(vectors(rows, "qx qy qz qw"))
    up = attitude.apply([0, 0, 1])
    assert np.allclose(rows["thrust"][:, None] * up - [0, 0, 9.81], vectors(rows, "ax ay az"))
    assert 15 < np.degrees(np.arccos(up[:, 2].min())) <= 20
    assert np.allclose(attitude[[0, -1]].as_euler("ZYX", degrees=True), [[10, 0, 0], [-80, 0, 0]])
    turns = (attitude[:-1].inv() * attitude[1:]).as_rotvec() / np.diff(rows["t"])[:, None]
    rates = vectors(rows, "omega_x omega_y omega_z")
    assert np.allclose(turns, (rates[1:] + rates[:-1]) / 2, atol=0.02)


@pytest.mark.parametrize("dimension", [2, 3])
def test_crazyflie_polynomials_are_the_trajectory(cli, plan, fly, dimension):
    flags = ["--objective=snap", "--json", *LIMITS, "--crazyflie=c.csv", "--yaw-degrees=0,90"]
    done = plan(*flags, "--height=0.5") if dimension == 2 else fly(*flags)
    curve = curve_of(json.loads(done.stdout)["segments"])
    names = [f"{axis}^{power}" for axis in ("x", "y", "z", "yaw") for power in range(8)]
    assert (cli.folder / "c.csv").read_text().split()[0].split(",") == ["duration", *names]
    pieces = np.loadtxt(cli.folder / "c.csv", delimiter=",", skiprows=1, dtype=np.float32)
    assert np.allclose(pieces[:, 0], np.diff(curve.x))
    for share in (0, 0.3, 1):
        powers = (share * pieces[:, :1]) ** np.arange(8)
        values = np.einsum("sak,sk->sa", pieces[:, 1:].reshape(-1, 4, 8), powers)
        times = curve.x[:-1] + share * np.diff(curve.x)
        assert np.allclose(values[:, :dimension], curve(times), atol=1e-4)
        assert dimension == 3 or (values[:, 2] == 0.5).all()
        u = times / curve.x[-1]
        assert np.allclose(values[:, 3], np.pi / 2 * u**3 * (10 - 15 * u + 6 * u**2), atol=1e-2)


def test_a_crazyflie_file_has_two_to_31_pieces(cli, plan):
    def pieces():
        return np.loadtxt(cli.folder / "c.csv", delimiter=",", skiprows=1)

    cli("plan", "disc.json", "--start=-3,3", "--goal=-2.9,3", "--crazyflie=c.csv")
    assert pieces()[:, 1] == pytest.approx([-3, -2.95])
    walls = [
        {"type": "box", "min": [x, x % 2 * 1.3 - 1.5], "max": [x + 0.1, x % 2 * 1.3 + 0.2]}
        for x in range(1, 20)
    ]
    scene = {"bounds": {"min": [0, -1.5], "max": [20, 1.5]}, "obstacles": walls}
    slalom = ["plan", cli.write("slalom.json", scene), "--start=0.5,0", "--goal=19.5,0"]
    slalom += ["--objective=snap", *LIMITS, "--json"]
    assert len(json.loads(cli(*slalom).stdout)["segments"]) > 31
    assert json.loads(cli(*slalom, "--crazyflie=c.csv").stdout)["min_clearance"] >= 0
    assert len(pieces()) <= 31
    done = cli(*slalom, "--crazyflie=d.csv", "--set=optimize.max_segments=2", status=1)
    assert "max_segments (2)" in done.stderr
    assert not (cli.folder / "d.csv").exists()


def test_a_crazyflie_export_warns_of_acceleration_jumps(plan):
    assert "acceleration jumps" in plan("--crazyflie=c.csv", "--face-forward").stderr


def test_the_picture_shows_the_path_if_there_is_one(cli, plan, fly):
    def red_pixels(name):
        pixels = imread(cli.folder / name)
        return np.sum((pixels[..., 0] > 0.95) & (pixels[..., 1] < 0.3))

    assert "bubble_cover" not in json.loads(fly("--picture=solved.png", "--json").stdout)
    assert red_pixels("solved.png") > 1000
    plan("--picture=failed.png", "--set=cover.max_queries=2", status=1)
    assert red_pixels("failed.png") == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--samples=disc.json", "names a file of the map"),
        ("--samples=a.csv --crazyflie=./a.csv", "--samples and --crazyflie both name"),
        ("--bezier=.", "is a folder"),
        ("--picture=a.gif", "must end in .png"),
        ("--samples=a.csv --rate=0", "--rate is 0"),
        ("--samples=a.csv --rate=1e9", "more than 10000000 samples"),
        ("--rate=10", "requires --samples"),
        ("--samples=a.csv --vehicle=quadrotor", "needs a continuity of at least 2"),
        ("--samples=a.csv --yaw-degrees=5", "need --crazyflie or --vehicle quadrotor"),
        ("--crazyflie=a.csv --yaw-degrees=1,2,3", "one angle or two"),
        ("--crazyflie=a.csv --set=optimize.order=9", "order 7 at most"),
        ("--crazyflie=a.csv --set=optimize.max_segments=32", "31 pieces at most"),
        ("--max-velocity=-1", "max_velocity is -1"),
        ("--max-velocity=nan", "max_velocity"),
        ("--initial-velocity=1", "initial_velocity has 1 number, but the map is 2D"),
        ("--max-acceleration=1 --set=optimize.continuity=0", "at least 1 with max_acceleration"),
        ("--max-velocity=1 --planner=rrt_connect", "a baseline replaces"),
    ],
)
def test_bad_flags_are_named_and_nothing_is_written(cli, plan, flags, message):
    before = {path: path.read_bytes() for path in cli.folder.iterdir()}
    assert message in plan(*flags.split(), status=2).stderr
    assert {path: path.read_bytes() for path in cli.folder.iterdir()} == before
