"""Results must not depend on the node that runs a trial. Timings do, and get warnings."""

import json
import os
import re
import shutil
import subprocess

import h5py
import pytest
from conftest import BUILD, edit_provenance, shell

import bubblecover

OLD_PROCESSOR = {**os.environ, "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX512F"}
SNAP = {"name": "snap", "optimize": {"objective": "snap", "max_velocity": 2, "max_acceleration": 3}}
EBG = {"name": "ebg", "cover": {"type": "ebg", "max_queries": 3000}}


def environment_of(kind, root):
    if kind == "arm":
        arm = json.loads((root / "configs/arm.json").read_text())["environments"][0]
        arm["ingest"]["path"] = str(root / "configs" / arm["ingest"]["path"])
        arm["arm"]["links"] = {"sweep": [2, 4]}
        return {**arm, "queries": {"random": 40}}
    scene = {"path": str(root / "configs/scenes/flat.json")}
    fit = {"type": "log_gpis", "lidar": {"noise": 0.01}} if kind == "log_gpis" else {"type": kind}
    return {"name": kind, "ingest": scene, "fit": fit, "queries": {"random": 20}}


@pytest.mark.needs("sleef")
@pytest.mark.parametrize("kind", ["arm", "exact", "log_gpis"])
def test_an_older_processor_gives_the_same_ids_and_results(cli, root, kind):
    config = {"environments": [environment_of(kind, root)], "planners": [SNAP, EBG]}
    config["metrics"] = {"save": ["trajectories"]}
    cli.run(config)
    cli.run(config, out="old", env=OLD_PROCESSOR)
    assert "solved" in cli.columns()["status"]
    assert cli.untimed_rows("old") == cli.untimed_rows()


@pytest.mark.needs("sleef")
@pytest.mark.skipif(not shutil.which("nm"), reason="binutils are not installed")
def test_no_library_of_ours_calls_a_function_that_glibc_chooses_by_processor():
    libraries = list(BUILD.glob("lib*/libbubblecover*.so"))
    assert libraries
    varying = r" U ((?:a?(?:sin|cos|tan)h?|sincos|atan2|exp2?|expm1|log2?|log1p|pow)f?)\b"
    for library in libraries:
        assert not re.findall(varying, shell("nm", "--dynamic", library)), library.name


def test_each_trial_records_its_run_and_mixed_processors_get_a_warning(cli, disc, quick_report):
    cli.run(disc, "--shard", "0/2")
    edit_provenance(cli.folder / "out", host="elsewhere", cpu="Abacus <2>")
    assert "timings come from 2 different processors" in cli.run(disc).stderr
    assert "Abacus <2>" in cli("merge", "out").stderr
    with bubblecover.load(cli.folder / "out") as results:
        assert list(results.runs["host"] == "elsewhere") == [True, False, True, False]
        assert "Abacus" in results.warnings[0]
        assert not {"host", "cpu", "run"} & set(results.trials)
    assert "Abacus &lt;2&gt;" in quick_report().read_text()


@pytest.mark.parametrize(
    "planner", [{"cover": {"type": "rbg"}}, {"baseline": {"type": "rrt_star"}}]
)
def test_cpu_time_leaves_out_waiting_for_a_core(cli, disc, planner):
    (stage,) = planner.values()
    stage |= {"stop": "budget", "max_queries": 10**9, "max_seconds": 0.15}
    one_core = {min(os.sched_getaffinity(0))}
    pinned = {"preexec_fn": lambda: os.sched_setaffinity(0, one_core)}
    with subprocess.Popen(["sh", "-c", "while :; do :; done"], **pinned) as busy_loop:
        try:
            done = cli.run({**disc, "planners": [{"name": "a", **planner}]}, **pinned)
        finally:
            busy_loop.kill()
    assert "the timings are disturbed" in done.stderr
    with h5py.File(cli.folder / "out/results.h5") as file:
        assert 0 < file["trials/seconds_cpu"][:].sum() < 0.8 * file["trials/seconds"][:].sum()
