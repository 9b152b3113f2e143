import numpy as np


def flat(root, **cover):
    ingest = {"path": str(root / "configs/scenes/flat.json")}
    return {
        "robot_radius": {"sweep": [0.05, 0.15]},
        "environments": [{"name": "flat", "ingest": ingest, "queries": {"random": 30}}],
        "planners": [
            {"name": "guided"},
            {"name": "reusable", "cover": {"type": "reusable", **cover}},
        ],
    }


def test_the_shared_cover_saves_queries_whatever_the_threads(cli, root):
    for threads in ("1", "2"):
        cli.run(flat(root), "--threads", threads, out=threads)
    assert cli.untimed_rows("1") == cli.untimed_rows("2")
    columns = cli.columns("2")
    assert set(columns["status"]) == {"solved"}
    assert set(columns["message"]) == {""}
    assert columns["min_clearance"].min() >= 0
    reused = columns["planner"] == "reusable"
    assert columns["field_queries"][reused].sum() < columns["field_queries"][~reused].sum() / 3
    for name in ("seconds_shared", "shared_bytes"):
        assert not columns[name][~reused].any()
        assert columns[name][reused].min() > 0
        assert len(np.unique(columns[name][reused])) == 2


def test_each_row_says_that_the_limit_cut_the_cover_short(cli, root):
    cli.run(flat(root, shared_queries=1000))
    columns = cli.columns()
    assert set(columns["status"]) == {"solved"}
    for planner, message in zip(columns["planner"], columns["message"], strict=True):
        assert ("shared_queries" in message) == (planner == "reusable")
