import json
import random
import resource
import signal
import subprocess
import time

import h5py
import pytest
from conftest import edit_provenance


def parts(cli):
    return sorted((cli.folder / "out/parts").glob("*.h5"))


def test_a_grown_sweep_runs_only_what_is_new(cli, disc):
    cli.run(disc)
    before = cli.rows()
    assert "0 to run" in cli.run(disc).stderr
    disc["repeats"] = 2
    disc["environments"][0]["queries"]["random"] = 5
    disc["planners"].append({"name": "rbg", "cover": {"type": "rbg"}})
    assert "20 trials, 4 done already, 16 to run" in cli.run(disc).stderr
    assert cli.rows()[:8:2] == before
    cli.run(disc, out="clean")
    assert cli.untimed_rows() == cli.untimed_rows("clean")


def test_a_changed_map_reuses_nothing_and_destroys_nothing(cli, disc):
    cli.run(disc)
    before = cli.rows()
    scene = cli.folder / "disc.json"
    original = scene.read_text()
    scene.write_text(original.replace('"radius": 1', '"radius": 1.5'))
    assert "0 done already" in cli.run(disc).stderr
    (kept,) = (cli.folder / "out/previous").iterdir()
    assert cli.rows(kept) == before
    scene.write_text(original)
    assert "0 to run" in cli.run(disc).stderr
    assert cli.rows() == before


def test_asking_to_save_more_runs_the_trials_again(cli, disc):
    cli.run(disc)
    assert all("segments" not in row for row in cli.rows())
    cli.run({**disc, "metrics": {"save": ["trajectories"]}})
    assert all(row["segments"] for row in cli.rows())
    assert "0 to run" in cli.run(disc).stderr
    assert all("segments" not in row for row in cli.rows())


def test_merged_shards_equal_one_run(cli, disc):
    disc |= {"repeats": 5, "metrics": {"save": ["trajectories"]}}
    for index in range(6):
        cli.run(disc, "--shard", f"{index}/7")
    assert json.loads(cli("status", "out", "--json").stdout)["missing"] == 2
    assert "2 of 20 trials are missing" in cli("merge", "out", status=1).stderr
    assert not (cli.folder / "out/results.h5").exists()
    cli("merge", "out", "--partial")
    assert len(cli.rows()) == 18
    cli.run(disc, "--shard", "6/7")
    cli("merge", "out")
    cli.run(disc, out="clean")
    assert cli.untimed_rows() == cli.untimed_rows("clean")


def test_a_damaged_part_is_named_and_run_again(cli, disc):
    cli.run(disc)
    before = cli.untimed_rows()
    part = parts(cli)[0]
    part.write_bytes(part.read_bytes()[:-100])
    assert f"{part.name} is damaged" in cli.run(disc).stderr
    assert cli.untimed_rows() == before


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_loses_no_saved_trial(cli, disc, ending):
    command = [cli.path, "run", cli.write("long.json", {**disc, "repeats": 10**6}), "--out", "out"]
    with subprocess.Popen(command, cwd=cli.folder, stderr=subprocess.PIPE) as process:
        while not parts(cli) and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(ending)
        process.communicate()
    assert process.returncode == (-ending if ending == signal.SIGKILL else 1)
    status = json.loads(cli("status", "out", "--json").stdout)
    assert status["done"] > 0
    assert status["damaged_parts"] == 0
    assert "1 done already" in cli.run(disc, "--set", "environments.0.queries.random=1").stderr


def start(cli, *arguments):
    command = [cli.path, "run", "sweep.json", "--out", "out", "--threads", "1", *arguments]
    return subprocess.Popen(command, cwd=cli.folder, stdout=subprocess.DEVNULL)


def saved_trials(cli):
    keys = set()
    for part in parts(cli):
        with h5py.File(part) as file:
            keys |= set(zip(*(column[:] for column in file["keys"].values()), strict=True))
    return keys


@pytest.fixture
def clean(cli, root):
    """The rows of sweep.json, which takes a few seconds, from one undisturbed run."""
    flat = {"path": str(root / "configs/scenes/flat.json")}
    environment = {"name": "flat", "ingest": flat, "queries": {"random": 30, "cell_size": 0.1}}
    planners = [
        {"name": "rbg", "cover": {"type": "rbg", "max_queries": {"sweep": [100, 5000]}}},
        {"name": "ebg", "cover": {"type": "ebg"}, "optimize": {"objective": "snap"}},
        {"name": "rrt", "baseline": {"type": "rrt_connect", "max_queries": 5000}},
    ]
    sweep = {"repeats": 20, "environments": [environment], "planners": planners}
    cli(
        "run",
        cli.write("sweep.json", {**sweep, "metrics": {"save": ["trajectories"]}}),
        "--out",
        "clean",
    )
    return cli.untimed_rows("clean")


def test_twenty_kills_and_seven_shards_each_give_the_clean_result(cli, clean):
    rng = random.Random(5)
    kills = 0
    while kills < 20:
        before = saved_trials(cli)
        with start(cli) as process:
            time.sleep(rng.uniform(0, 0.6))
            process.kill()
        assert before <= saved_trials(cli)
        kills += process.returncode == -signal.SIGKILL
        if process.returncode == 0:
            # It finished first. With little left to do, the next kills fall into the merge too.
            assert cli.untimed_rows() == clean
            rng.choice(parts(cli)).unlink()
            (cli.folder / "out/results.h5").unlink()
    assert "damaged" not in cli("run", "sweep.json", "--out", "out").stderr
    assert cli.untimed_rows() == clean
    assert len(saved_trials(cli)) == len(clean)
    assert len(parts(cli)) <= 4

    (cli.folder / "out").rename(cli.folder / "killed")
    shards = [start(cli, "--shard", f"{index}/7") for index in range(7)]
    assert [shard.wait() for shard in shards] == [0] * 7
    cli("merge", "out")
    assert cli.untimed_rows() == clean
    assert len(saved_trials(cli)) == len(clean)
    assert len(parts(cli)) <= 4


def test_two_concurrent_runs_in_one_folder_give_the_clean_result(cli, disc):
    cli.write("sweep.json", {**disc, "repeats": 500})
    runs = [start(cli), start(cli)]
    assert [run.wait() for run in runs] == [0, 0]
    cli("run", "sweep.json", "--out", "clean")
    assert cli.untimed_rows() == cli.untimed_rows("clean")


def test_trials_of_another_version_are_used_only_if_asked(cli, disc):
    cli.run(disc)
    for part in parts(cli):
        with h5py.File(part, "r+") as file:
            file["trials/field_queries"][:] = 10**9
    edit_provenance(cli.folder / "out", sources="0", version="0.0.1")
    assert "another version of the program (0.0.1" in cli.run(disc, status=2).stderr
    assert "another version" in cli("merge", "out", status=2).stderr
    assert (
        "4 done already" in cli.run(disc, "--other-versions", "reuse", "--set", "repeats=2").stderr
    )
    with h5py.File(cli.folder / "out/results.h5") as file:
        assert file.attrs["version"].startswith("0.0.1, ")
    assert "0 done already" in cli.run(disc, "--other-versions", "rerun").stderr
    for rule in ["refuse", "reuse"]:
        assert "0 to run" in cli.run(disc, "--other-versions", rule).stderr
        assert cli.columns()["field_queries"].max() < 10**9


def test_a_duplicate_trial_is_computed_once(cli, disc):
    disc["planners"].append({**disc["planners"][0], "name": "twin"})
    assert "8 trials, 0 done already, 4 to run" in cli.run(disc).stderr
    assert len(cli.rows()) == 8


def test_more_examples_run_only_those_trials_again(cli, disc):
    cli.run({**disc, "metrics": {"examples": 1}})
    assert "2 to run" in cli.run({**disc, "metrics": {"examples": 3}}).stderr


def test_damaged_results_are_written_again_from_the_parts(cli, disc):
    cli.run(disc)
    before = cli.rows()
    for mend in [["merge", "out"], ["run", "config.json", "--out", "out"]]:
        with h5py.File(cli.folder / "out/results.h5", "r+") as file:
            del file["trials/length"]
        cli(*mend)
        assert cli.rows() == before


def test_a_costly_field_is_cached_by_its_contents(cli, root):
    scene = (root / "configs/scenes/hotel_room.json").read_bytes()
    fit = {"type": "log_gpis", "spacing": 0.06, "lidar": {}}
    environment = {"name": "a", "ingest": {"path": cli.save("a.json", scene)}, "fit": fit}
    config = {"environments": [{**environment, "queries": {"random": 5}}]}
    assert "fitted log_gpis" in cli.run(config).stderr
    moved = [
        "--set",
        f"environments.a.ingest.path={cli.save('b.json', scene)}",
        "--cache",
        "out/fields",
    ]
    assert "loaded the cached log_gpis" in cli.run(config, *moved, out="other").stderr
    assert cli.untimed_rows("other") == cli.untimed_rows()

    (cached,) = (cli.folder / "out/fields").iterdir()
    cached.write_bytes(cached.read_bytes()[1:])
    assert "is damaged; the field is fitted again" in cli.run(config).stderr
    fit["spacing"] = 0.2
    assert "fitted log_gpis" in cli.run(config).stderr


def test_a_folder_that_cannot_be_made_is_reported(cli, disc):
    assert "cannot write disc.json/out" in cli.run(disc, out="disc.json/out", status=1).stderr


def test_a_failed_write_is_reported_and_leaves_the_results_whole(cli, disc):
    cli.run(disc)
    before = cli.rows()
    size = (cli.folder / "out/experiment.h5").stat().st_size + 10_000
    done = cli.run(
        {**disc, "repeats": 2},
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
    )
    assert "cannot write" in done.stderr
    assert "File too large" in done.stderr
    assert cli.rows() == before
    assert not list((cli.folder / "out").rglob("*tmp"))


def test_a_newer_format_is_refused_and_left_alone(cli, disc):
    cli.run(disc)
    with h5py.File(cli.folder / "out/results.h5", "r+") as file:
        file.attrs["format_version"] = 99
    assert "format version 99 is newer" in cli("export", "out", status=2).stderr
    assert "format version 99 is newer" in cli.run(disc, status=2).stderr
