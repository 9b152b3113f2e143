"""Every release must open the results in tests/data/format_N. Never regenerate those files."""

import json
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest

import bubblecover


@pytest.fixture(params=[1, 2])
def stored(request, cli, root):
    """The rows that the folder "out" holds."""
    shutil.copytree(root / f"tests/data/format_{request.param}", cli.folder / "out")
    return [json.loads(line) for line in (cli.folder / "out/rows.jsonl").read_text().splitlines()]


def expect_stored_rows(cli, stored):
    for row, expected in zip(cli.rows(), stored, strict=True):
        assert {key: row[key] for key in expected} == expected


def test_the_program_reads_every_value(cli, stored):
    expect_stored_rows(cli, stored)
    with bubblecover.load(cli.folder / "out") as results:
        assert [row["safe"] for row in cli.rows()] == list(results.trials["safe"])
    assert len(cli("export", "out", "--format", "csv").stdout.splitlines()) == len(stored) + 1
    assert cli("export", "out", "--format", "ompl").stdout.count("; \n") == len(stored)


def test_its_parts_still_merge(cli, stored):
    (cli.folder / "out/results.h5").unlink()
    assert json.loads(cli("status", "out", "--json").stdout)["done"] == len(stored)
    cli("merge", "out")
    expect_stored_rows(cli, stored)
    for row in cli.rows():
        assert (row["field_calls"], row["seconds_shared"], row["shared_bytes"]) == (-1, None, -1)


def test_it_resumes(cli, stored, root):
    with h5py.File(cli.folder / "out/results.h5") as file:
        config = json.loads(file.attrs["config"])
    # Format 1's EBG trials are older than the option `durations`, so no config describes them.
    kept = [row for row in stored if "seconds_cpu" in row or row["planner"] != "ebg"]
    before = (cli.folder / "out/results.h5").read_bytes()
    config["repeats"] += 1
    for environment in config["environments"]:
        name = Path(environment["ingest"]["path"]).name
        environment["ingest"]["path"] = str(root / "tests/data/format_maps" / name)
    assert f"{len(kept)} done already" in cli.run(config, "--other-versions", "reuse").stderr
    rows = {row["trial_id"]: row for row in cli.rows()}
    assert len(rows) > len(stored)
    assert sum(row["field_calls"] == -1 for row in cli.rows()) == len(kept)
    for expected in kept:
        assert {key: rows[expected["trial_id"]][key] for key in expected} == expected
    assert [path.read_bytes() for path in cli.folder.glob("out/previous/*")] == [before]


@pytest.mark.skipif(not shutil.which("h5dump"), reason="h5dump is not installed")
def test_h5dump_reads_it(cli, stored):
    subprocess.run(["h5dump", cli.folder / "out/results.h5"], check=True, stdout=subprocess.DEVNULL)


def test_python_reads_it(cli, stored):
    with bubblecover.load(cli.folder / "out") as results:
        assert list(results.trials["field_queries"]) == [row["field_queries"] for row in stored]
        assert results.trajectory(0).duration == pytest.approx(stored[0]["duration"])
        safe = [row["status"] == "solved" and row["min_clearance"] >= 0 for row in stored]
        assert list(results.trials["safe"]) == safe
        assert results.runs["cpu"].notna().sum() == len(stored)
    cli("report", "out")
    assert (cli.folder / "out/report/index.html").exists()


def test_robots_and_shared_covers_are_read_whole(cli, root):
    out = shutil.copytree(root / "tests/data/format_2_robots", cli.folder / "out")
    rows = [json.loads(line) for line in (out / "rows.jsonl").read_text().splitlines()]
    expect_stored_rows(cli, rows)
    with bubblecover.load(out) as results:
        assert list(results.trials["shared_bytes"]) == [row["shared_bytes"] for row in rows]
        assert results.trajectory(0).duration == pytest.approx(rows[0]["duration"])
    cli("report", "out")
    (out / "results.h5").unlink()
    cli("merge", "out")
    expect_stored_rows(cli, rows)
