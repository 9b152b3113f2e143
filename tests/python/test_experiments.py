import importlib.util
import os
import signal
import sys

import numpy as np
import pytest
from conftest import shell

import bubblecover


@pytest.fixture(autouse=True)
def in_scratch_folder(cli, monkeypatch):
    monkeypatch.chdir(cli.folder)


def test_a_dict_gives_the_rows_that_the_command_gives(cli, disc):
    disc["planners"][0]["cover"]["overlap"] = {"sweep": np.array([0.1, 0.3])}
    with bubblecover.run(disc, "from python", threads=2) as results:
        lengths = results.trials["length"].tolist()
    disc["planners"][0]["cover"]["overlap"] = {"sweep": [0.1, 0.3]}
    cli.run(disc)
    assert len(lengths) == 8
    assert lengths == cli.columns()["length"].tolist()
    with bubblecover.run(cli.folder / "config.json", "from a file") as results:
        assert lengths == results.trials["length"].tolist()


def test_a_bad_config_is_named_before_anything_is_written(cli, disc):
    disc["planners"][0]["cover"]["overlap"] = 1.5
    with pytest.raises(bubblecover.InputError, match=r"planners\[0\]\.cover\.overlap is 1\.5"):
        bubblecover.run(disc, "out")
    assert not (cli.folder / "out").exists()


def test_ctrl_c_saves_what_is_done_and_another_revision_reuses_nothing(disc):
    tasks = []

    def straight(task, *, steps=50):
        tasks.append(task)
        if len(tasks) == 3:
            os.kill(os.getpid(), signal.SIGINT)
            while True:
                yield [0, 0]
        yield from np.linspace(task.start, task.goal, steps)

    disc["planners"] = [{"name": "a", "cover": {"type": "straight", "max_seconds": 30}}]
    bubblecover.register_sampler("straight", straight)
    with pytest.raises(KeyboardInterrupt):
        bubblecover.run(disc, "out", threads=1)
    with bubblecover.run(disc, "out") as results:
        assert set(results.trials["status"]) <= {"solved", "no_path"}
    assert len(tasks) == 3 + 2
    bubblecover.register_sampler("straight", straight, revision="changed")
    bubblecover.run(disc, "out").close()
    assert len(tasks) == 3 + 2 + 4


def test_a_fields_options_keep_their_types_and_a_files_contents_enter_the_trial_id(cli, disc):
    seen = []

    def shrunk(source, *, by=0.0, count=1, exact=True, label="", weights=cli.folder / "w.txt"):
        seen.append((by, count, exact, label, weights.read_text()))
        field = source.field()
        return lambda points: field.distance(points) - by

    bubblecover.register_field("shrunk", shrunk)
    disc["environments"][0]["fit"] = {"type": "shrunk", "by": 0.05, "count": 3, "label": "a"}
    identities = []
    for text in ("first", "second"):
        (cli.folder / "w.txt").write_text(text)
        with bubblecover.run(disc, "out") as results:
            assert results.trials["min_clearance"].min() >= 0.05
            identities.append(set(results.trials["trial_id"]))
    assert seen == [(0.05, 3, True, "a", "first"), (0.05, 3, True, "a", "second")]
    assert list(map(type, seen[0][:3])) == [float, int, bool]
    assert not identities[0] & identities[1]


def test_a_sampler_that_raises_makes_rows_of_status_error(disc):
    bubblecover.register_sampler("lost", lambda task: [[1, 2, 3]])
    disc["planners"] = [{"name": "a", "cover": {"type": "lost"}}]
    with pytest.warns(UserWarning, match="ended in an error"), bubblecover.run(disc) as results:
        assert "must be 2 finite numbers" in results.trials["message"].max()


@pytest.mark.parametrize(
    ("name", "function", "words"),
    [
        ("ebg", lambda task: [], "built in"),
        ("My Sampler", lambda task: [], "lower-case"),
        ("mine", lambda task, *, min_radius=1: [], '"min_radius"'),
        ("mine", lambda task, *, step: [], "needs a default"),
    ],
)
def test_a_sampler_that_a_config_could_not_use_is_refused(name, function, words):
    with pytest.raises(ValueError, match=words):
        bubblecover.register_sampler(name, function)


def test_the_example_script_shards_replays_and_submits_itself(cli, root):
    script = [sys.executable, root / "examples/my_benchmark.py"]
    experiment = [root / "examples/experiment.json", "--out", "out"]
    assert "walk: A random walk" in shell(*script, "list", "samplers")
    assert "my_benchmark.py" in shell(*script, "submit", *experiment, "--jobs=2", "--dry-run")
    for shard in ("0/2", "1/2"):
        shell(*script, "run", *experiment, "--shard", shard)
    shell(*script, "merge", "out")
    shell(*script, "replay", "out", 0)
    with bubblecover.load("out") as results:
        assert (results.trials["status"] == "solved").sum() > 25
        assert results.trials["min_clearance"].min() >= 0


def test_every_public_name_is_typed_and_all_versions_agree(cli, root):
    with open(importlib.util.find_spec("bubblecover").origin) as file:
        text = file.read()
    for name in bubblecover.__all__:
        assert getattr(bubblecover, name)
        assert f" import {name} as {name}\n" in text
    version = bubblecover.__version__
    assert cli("--version").stdout.startswith(f"bubblecover {version} ")
    assert f'\nversion = "{version}"' in (root / "pyproject.toml").read_text()
    assert f"\nversion: {version}\n" in (root / "CITATION.cff").read_text()
