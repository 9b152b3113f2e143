import numpy as np
import pytest


def grid_of_rooms(rooms, side):
    """A Moving AI map whose rooms are joined by doors one cell wide, a fifth of them shut."""
    random = np.random.default_rng(side)
    step = side + 1
    free = np.ones((rooms * step - 1,) * 2, bool)
    free[side::step] = free[:, side::step] = False
    for view in (free, free.T):
        for wall in range(side, len(free), step):
            for room in range(rooms):
                view[wall, room * step + random.integers(side)] = random.random() > 0.2
    rows = "\n".join("".join("@."[int(cell)] for cell in row) for row in free)
    return f"type octile\nheight {len(free)}\nwidth {len(free)}\nmap\n{rows}\n".encode()


@pytest.mark.parametrize(("rooms", "side"), [(16, 7), (8, 31), (4, 63)])
def test_grids_of_rooms_with_doors_one_cell_wide_are_solved(cli, rooms, side):
    ingest = {"path": cli.save("rooms.map", grid_of_rooms(rooms, side))}
    environment = {"name": "rooms", "ingest": ingest, "queries": {"random": 100}}
    cli.run({"robot_radius": 0.25, "environments": [environment]})
    columns = cli.columns()
    assert list(columns["status"]) == ["solved"] * 100
    assert columns["min_clearance"].min() >= 0


def test_batches_take_fewer_calls_and_stay_safe(cli, root):
    ingest = {"path": str(root / "configs/scenes/flat.json")}
    environment = {"name": "flat", "ingest": ingest, "queries": {"random": 30}}
    planners = [{"name": "singly"}, {"name": "batched", "cover": {"batch": 32}}]
    cli.run({"environments": [environment], "planners": planners})
    columns = cli.columns()
    assert set(columns["status"]) == {"solved"}
    assert columns["min_clearance"].min() >= 0
    batched = columns["planner"] == "batched"
    assert (columns["field_calls"] == columns["field_queries"])[~batched].all()
    assert columns["field_calls"][batched].sum() < columns["field_calls"][~batched].sum() / 2
