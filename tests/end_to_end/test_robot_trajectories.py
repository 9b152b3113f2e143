import json

import numpy as np
import pytest
from robot_cell import cell_config, clearance_from_boxes
from scipy.interpolate import BPoly

import bubblecover

pytestmark = pytest.mark.needs("urdfdom")
VELOCITY, ACCELERATION = np.repeat([1.5, 2.5], 3), np.repeat([4, 8], 3)


@pytest.mark.parametrize(("objective", "derivative"), [("jerk", 3), ("snap", 4)])
def test_scipy_finds_the_motion_smooth_within_the_limits_and_of_the_stated_cost(
    cli, objective, derivative
):
    planners = [{"name": "timed", "optimize": {"objective": objective}}]
    config = cell_config(cli, {"random": 6, "blocked": True}, planners)
    (cli.folder / "timed.json").write_text(json.dumps(config))
    cli("run", "timed.json", "--out", "out")
    with bubblecover.load(cli.folder / "out") as results:
        assert results.trials["safe"].all()
        motions = [(results.trajectory(row), cost) for row, cost in results.trials["cost"].items()]
    for motion, cost in motions:
        curve = BPoly(motion.control_points.swapaxes(0, 1), np.cumsum([0, *motion.durations]))
        for nu in range(1, derivative):
            points = curve.derivative(nu).c
            rest = np.zeros((1, 6))
            jumps = np.vstack([rest, points[-1]]) - np.vstack([points[0], rest])
            assert np.abs(jumps).max() <= 1e-6 * np.abs(points).max()
        times = np.linspace(0, curve.x[-1], 20001)
        shares = np.abs([curve(times, 1) / VELOCITY, curve(times, 2) / ACCELERATION])
        assert 0.99 < shares.max() <= 1
        squares = np.sum(curve(times, derivative) ** 2, axis=1)
        assert cost == pytest.approx(squares.mean() * times[-1], rel=0.01)
        assert clearance_from_boxes(curve(times[::50])) > 0
