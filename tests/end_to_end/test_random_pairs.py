import json
import re

import numpy as np
import pytest

import bubblecover


def pairs(cli, out="out"):
    with bubblecover.load(cli.folder / out) as results:
        return [np.array(each.queries) for each in results.environments]


def with_queries(config, **queries):
    return config | {"environments": [config["environments"][0] | {"queries": queries}]}


def distance_from_origin(pair):
    start, goal = pair
    along = np.clip(-start @ (goal - start) / np.sum((goal - start) ** 2), 0, 1)
    return np.linalg.norm(start + along * (goal - start))


def test_pairs_start_in_most_of_64_rooms(cli, data):
    ingest = {"path": str(data / "movingai/64room_000.map")}
    config = {
        "robot_radius": 0.25,
        "environments": [{"name": "rooms", "ingest": ingest, "queries": {"random": 500}}],
        "planners": [{"name": "idle", "cover": {"type": "ebg", "max_queries": 2}}],
    }
    assert "come from 100% of the space" in cli.run(config).stderr
    assert len(np.unique(pairs(cli)[0][:, 0] // 64, axis=0)) >= 55


def test_the_run_says_which_share_of_the_space_is_used(cli):
    wall = {"type": "box", "center": [6, 5], "size": [0.1, 12]}
    scene = {"bounds": {"min": [0, 0], "max": [10, 10]}, "obstacles": [wall]}
    ingest = {"path": cli.write("wall.json", scene)}
    config = {"environments": [{"name": "wall", "ingest": ingest, "queries": {"random": 5}}]}
    share = re.search(r"warning: .* come from ([\d.]+)%.*free_point", cli.run(config).stderr)
    assert float(share[1]) == pytest.approx(100 * 5.75 / 9.5, abs=3)
    assert (pairs(cli)[0][..., 0] < 6).all()
    ingest["free_point"] = [8, 5]
    assert "warning: wall.json" not in cli.run(config).stderr
    assert (pairs(cli)[0][..., 0] > 6).all()


def test_a_sweep_of_the_radius_keeps_the_pairs_of_queries_radius(cli, disc):
    swept = disc | {"robot_radius": {"sweep": [0.1, 0.9]}}
    assert "set queries.radius to 0.9" in cli.run(with_queries(swept, random=9)).stderr
    small, large = pairs(cli)
    assert not np.array_equal(small, large)
    assert "queries.radius" not in cli.run(with_queries(swept, random=9, radius=0.9)).stderr
    assert all(np.array_equal(each, large) for each in pairs(cli))
    assert "may have no path" in cli.run(with_queries(swept, random=1, radius=0.1)).stderr


def test_blocked_pairs_are_those_of_the_stream_with_no_straight_path(cli, disc):
    cli.run(with_queries(disc, random=60), out="all")
    expected = [pair for pair in pairs(cli, "all")[0] if distance_from_origin(pair) < 1.1]
    cli.run(with_queries(disc, random=len(expected), blocked=True))
    assert np.array_equal(pairs(cli)[0], expected)
    listed = [{"start": list(start), "goal": list(goal)} for start, goal in pairs(cli, "all")[0]]
    cli.run(with_queries(disc, pairs=listed, blocked=True))
    assert np.array_equal(pairs(cli)[0], expected)


def test_an_empty_room_has_no_blocked_pair(cli, disc):
    cli.write("disc.json", json.loads((cli.folder / "disc.json").read_text()) | {"obstacles": []})
    error = cli.run(with_queries(disc, random=1, blocked=True), status=2).stderr
    assert re.search(r"queries: blocked is true, but \d+ random pairs in a row had a", error)


def test_a_margin_that_blocks_an_end_is_named(cli):
    environment = {"name": "flat", "ingest": {"path": "room.json"}, "fit": {"margin": 0.3}}
    cli.write("room.json", {"verts": [[0, 0], [4, 0], [4, 4], [0, 4]]})
    config = {"environments": [environment]}
    assert "set queries.radius to 0.4" in cli.run(with_queries(config, random=3)).stderr
    assert "fit.margin" not in cli.run(with_queries(config, random=3, radius=0.4)).stderr
    ends = ["--start", "0.25,2", "--goal", "2,2"]
    done = cli("plan", "room.json", *ends, "--set", "fit.margin=0.3", status=1)
    assert "is 0.25 m from an obstacle" in done.stdout + done.stderr
    assert "fit.margin is 0.3 m" in done.stdout + done.stderr
