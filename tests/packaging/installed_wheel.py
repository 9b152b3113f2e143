"""Tests of the self-contained wheel, which `tools/test-builds wheel` runs where it is installed."""

import os
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
import readme

import bubblecover

PACKAGE = Path(bubblecover.__file__).parent


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def test_the_demo_runs_with_its_baselines_and_is_reported(tmp_path):
    output("bubblecover", "run", "demo", "--out", tmp_path)
    output("bubblecover", "report", tmp_path)
    assert "hotel room" in (tmp_path / "report/index.html").read_text()
    with bubblecover.load(tmp_path) as results:
        solved = results.trials[results.trials["status"] == "solved"]
        assert set(solved["planner"]) == set(results.trials["planner"])
        assert (solved["seconds_baseline"] > 0).any()


def test_the_bundled_robot_gets_a_timed_trajectory(tmp_path):
    samples = tmp_path / "motion.csv"
    problem = ["cell", "--robot", "small_arm", "--request", "request1"]
    output("bubblecover", "plan", *problem, "--samples", samples)
    assert len(samples.read_text().splitlines()) > 10


def test_the_readmes_examples_work(tmp_path):
    readme.run_examples(tmp_path, os.environ)


def test_it_loads_only_its_own_libraries_and_the_c_runtime():
    for extension in PACKAGE.glob("_core.*.so"):
        for name, path in re.findall(r"(\S+) => (\S+)", output("ldd", extension)):
            is_runtime = re.match(r"lib(c|m|dl|rt|pthread|resolv|gcc_s)\.so", name)
            assert is_runtime or Path(path).parent == PACKAGE / "lib", name


def test_the_bundled_libraries_have_their_licences():
    files = [each for each in metadata.files("bubblecover") if "third-party" in each.parts]
    packages = {each.parent.name for each in files if each.size > 200}
    assert {"hdf5", "ompl", "coin-or-clp", "tbb", "libstdcxx", "eigen", "nanobind"} <= packages


@pytest.mark.parametrize("flags", ["RTLD_LOCAL", "RTLD_GLOBAL"])
@pytest.mark.parametrize(
    "order", ["h5py, ompl.base, bubblecover._core", "bubblecover._core, ompl.base, h5py"]
)
def test_it_works_beside_h5py_and_ompl(tmp_path, order, flags):
    pytest.importorskip("ompl")
    code = f"""
import os, sys
sys.setdlopenflags(os.RTLD_NOW | os.{flags})
import {order}
scene = {{"name": "flat", "ingest": {{"path": str(bubblecover.bundled("scenes/flat.json"))}}}}
planner = {{"name": "rrt", "baseline": {{"type": "rrt_connect", "simplify": True}}}}
results = bubblecover.run({{"environments": [scene], "planners": [planner]}}, "out")
with h5py.File("out/results.h5") as file:
    assert (file["trials/length"][:] == results.trials["length"]).all()
try:
    bubblecover.load_map("absent.ply")
except bubblecover.InputError:
    space = ompl.base.RealVectorStateSpace(2)
    space.setBounds(0, 1)
    space.setup()
    print(space.getMaximumExtent())
"""
    assert float(output(sys.executable, "-c", code, cwd=tmp_path)) == pytest.approx(2**0.5)
