import csv
import io
import json
import math

import jsonschema
import numpy as np
import pytest

COMMANDS = ["run", "plan", "inspect", "export", "report", "compare", "status", "merge", "schema"]


def sample(segment):
    points = np.array(segment["control_points"])[:, None, :]
    t = np.linspace(0, 1, 400)[:, None]
    while len(points) > 1:
        points = (1 - t) * points[:-1] + t * points[1:]
    return points[0]


@pytest.mark.usefixtures("disc")
@pytest.mark.parametrize("objective", ["length", "velocity", "acceleration", "jerk", "snap"])
def test_plan_reports_the_length_and_clearance_of_its_own_segments(cli, objective):
    ends = ["--start", "-3,-0.2", "--goal", "3,-.1"]
    done = cli("plan", "disc.json", *ends, "--radius", 0.25, "--objective", objective, "--json")
    row = json.loads(done.stdout)
    curve = np.concatenate([sample(segment) for segment in row["segments"]])
    assert [row["start"], row["goal"]] == [[-3, -0.2], [3, -0.1]] == curve[[0, -1]].tolist()
    length = np.linalg.norm(np.diff(curve, axis=0), axis=1).sum()
    room = np.minimum(np.linalg.norm(curve, axis=1) - 1, 4 - np.abs(curve).max(axis=1))
    assert row["length"] == pytest.approx(length, rel=1e-4)
    assert row["min_clearance"] == pytest.approx(room.min() - 0.25, abs=1e-4)
    assert row["min_clearance"] >= 0
    assert row["duration"] == pytest.approx(sum(part["duration"] for part in row["segments"]))


@pytest.mark.usefixtures("disc")
@pytest.mark.parametrize("planner", ["brm", "rbg", "ebg", "rrt_star"])
def test_plan_is_close_to_the_shortest_path_around_a_disc(cli, planner):
    stage = "baseline" if planner == "rrt_star" else "cover"
    budget = ["--set", f"{stage}.stop=budget", "--set", f"{stage}.max_queries=5000"]
    ends = ["--start=-3,0", "--goal", "3,0"]
    done = cli("plan", "disc.json", *ends, "--planner", planner, *budget, "--json")
    optimum = 2 * math.sqrt(3**2 - 1.1**2) + 2 * 1.1 * math.asin(1.1 / 3)
    assert optimum - 1e-3 <= json.loads(done.stdout)["length"] <= 1.15 * optimum


@pytest.mark.usefixtures("disc")
@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--start", "1.04,0"], 1, "start (1.04, 0) is 0.04 m from an obstacle"),
        (["--start", "0,0"], 1, "start (0, 0) is not in free space"),
        (["--start", "-3,0", "--set", "cover.max_queries=4"], 1, "the budget ran out"),
        (["--start", "-3,0,1"], 2, "has 3 coordinates, but the map is 2D"),
        (["--start", "-3,nan"], 2, "finite numbers"),
        (["--start", "-3,0", "--radius", "-1"], 2, "robot_radius is -1.0; it must be at least 0"),
        (["--start", "-3,0", "--objective", "crackle"], 2, "must be one of length"),
        ([], 2, "--start is required"),
    ],
)
def test_plan_says_why_it_has_no_path(cli, arguments, status, message):
    assert message in cli("plan", "disc.json", "--goal", "3,0", *arguments, status=status).stderr


@pytest.mark.usefixtures("disc")
def test_inspect_gives_distances(cli):
    points = ["--at", "-2,0", "--at", "0,0", "--at", "-3.5,-3"]
    facts = json.loads(cli("inspect", *points, "disc.json", "--json").stdout)
    assert facts["distances"] == pytest.approx([1, 0, 0.5])
    assert facts["free_share"] == pytest.approx(1 - math.pi / 64, abs=0.01)
    assert "8 x 8 m" in cli("inspect", "disc.json").stdout


def test_csv_holds_every_column_and_names_stay_text(cli, disc):
    names = ["=1+1", 'a,"b"\nc', "größe"]
    disc["planners"] = [{"name": name, "cover": {"max_queries": 20}} for name in names]
    cli.run(disc)
    columns = cli.columns()
    cli("export", "out", "--format", "csv", "--out", "trials.csv")
    text = (cli.folder / "trials.csv").read_text(encoding="utf-8")
    assert text == cli("export", "out").stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    assert list(rows[0]) == list(columns)
    assert [row["planner"] for row in rows[::4]] == ["'=1+1", *names[1:]]
    assert [row["planner"] for row in cli.rows()[::4]] == names
    np.testing.assert_array_equal(
        [float(row["length"] or "nan") for row in rows], columns["length"]
    )


def test_export_refuses_what_is_not_a_result(cli, disc):
    assert "no such folder" in cli("export", "absent", status=2).stderr
    assert "not a readable results file" in cli("export", "disc.json", status=2).stderr
    cli.run(disc)
    assert "would destroy" in cli("export", "out", "--out", "out/results.h5", status=2).stderr


@pytest.mark.parametrize("python", ["absent-python", "/bin/false"])
def test_report_says_how_to_install_its_package(cli, disc, python):
    cli.run(disc)
    done = cli("report", "out", status=1, env={"BUBBLECOVER_PYTHON": python})
    assert "pip install" in done.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(cli, command):
    assert f"  bubblecover {command} " in cli(command, "--help").stdout.split("Examples:")[1]


def test_the_generated_files_are_current(cli, root):
    assert cli("schema").stdout == (root / "configs/schema.json").read_text()
    assert cli("schema", "--markdown").stdout == (root / "docs/options.md").read_text()


def test_the_schema_takes_the_bundled_configs_and_refuses_mistakes(cli, root, disc):
    validator = jsonschema.Draft7Validator(json.loads(cli("schema").stdout))
    for path in [root / "configs/demo.json", *root.glob("configs/paper/*.json")]:
        validator.validate(json.loads(path.read_text()))
    for cover in [{"overlap": 1.5}, {"overlap": {"sweep": [0, 2]}}, {"min_raduis": 1}]:
        assert not validator.is_valid({**disc, "planners": [{"name": "x", "cover": cover}]})
