import contextlib
import shutil
import sqlite3
import subprocess

import pandas as pd
import pytest

SCRIPT = shutil.which("ompl_benchmark_statistics")
pytestmark = pytest.mark.skipif(not SCRIPT, reason="there is no ompl_benchmark_statistics")

RUNS = """SELECT experiments.name AS experiment, plannerConfigs.name AS planner, runs.*, description
FROM runs JOIN experiments ON experiments.id = experimentid
JOIN plannerConfigs ON plannerConfigs.id = plannerid
JOIN enums ON enums.name = 'outcome' AND enums.value = outcome ORDER BY runs.id"""


def read_with_ompl(cli, *logs):
    subprocess.run([SCRIPT, *logs, "-d", "runs.db"], cwd=cli.folder, check=True)
    with contextlib.closing(sqlite3.connect(cli.folder / "runs.db")) as database:
        return pd.read_sql(RUNS, database)


@pytest.fixture
def trials(cli, disc):
    pairs = [{"start": [0, 0], "goal": [3, 3]}, {"start": [-3, 0], "goal": [3, 0]}]
    disc["environments"].append(
        {**disc["environments"][0], "name": "a b\n|>>>", "queries": {"pairs": pairs}}
    )
    disc["planners"] += [
        {
            "name": "x'; DROP TABLE runs\n.",
            "cover": {"type": "rbg", "max_queries": {"sweep": [3, 999]}},
        },
        {"name": "rrt*", "baseline": {"type": "rrt_star", "resolution": 5, "range": 9}},
    ]
    cli.run({**disc, "repeats": 2})
    return pd.DataFrame(cli.columns())


def expect_same(runs, trials):
    assert list(runs["description"]) == list(trials["status"])
    assert list(runs["solved"]) == list(trials["status"] == "solved")
    assert list(runs["correct_solution"]) == list(trials["safe"])
    for count in ("field_queries", "field_calls"):
        assert list(runs[count]) == list(trials[count])
    for theirs, ours in [("solution_length", "length"), ("time", "seconds")]:
        assert list(runs[theirs]) == pytest.approx(list(trials[ours]), rel=1e-14, nan_ok=True)


def test_ompls_script_reads_one_log_of_all_trials(cli, trials):
    cli.save("all.log", cli("export", "out", "--format", "ompl").stdout.encode())
    runs = read_with_ompl(cli, "all.log")
    expect_same(runs, trials)
    assert runs["planner"].nunique() == 8
    assert (runs["solved"] > runs["correct_solution"]).any()


def test_a_folder_gets_one_experiment_for_each_environment(cli, trials):
    logs = cli("export", "out", "--format", "ompl", "--out", "logs/").stdout.splitlines()
    runs = read_with_ompl(cli, *logs)
    expect_same(runs, trials)
    assert runs["experiment"].value_counts().to_dict() == {"disc": 32, "a_b_|>>>": 16}
    assert runs["planner"].nunique() == 4
