import os
import re
import sys

import pytest
import readme
from conftest import ROOT, Program, build_project, shell

import bubblecover


@pytest.fixture(scope="module")
def examples(installed, tmp_path_factory):
    return build_project(ROOT / "examples/cpp", tmp_path_factory.mktemp("examples"), installed)


def test_the_installed_headers_need_no_others(installed):
    include = installed / "include"
    headers = {str(path.relative_to(include)): path.read_text() for path in include.rglob("*.hpp")}
    assert "bubblecover/plan/plan.hpp" in headers
    for name, text in headers.items():
        assert "detail" not in name
        assert set(re.findall(r'#include "(.*)"', text)) <= set(headers), name
        assert set(re.findall(r"#include <(.*[./].*)>", text)) <= {"nlohmann/json_fwd.hpp"}, name


def test_a_program_that_embeds_the_planner_loads_neither_hdf5_nor_ompl(examples):
    length, seconds = map(float, re.findall(r"[\d.]+", shell(examples / "plan_once")))
    assert 6.4 < length < 2 * seconds
    libraries = shell("ldd", examples / "plan_once")
    assert "libbubblecover" in libraries
    assert not re.search("hdf5|ompl", libraries)


def test_an_outside_sampler_field_and_planner_get_sweeps_shards_and_replay(examples, tmp_path):
    own = Program(tmp_path, examples / "my_benchmark")
    assert "widening" in own("list", "samplers").stdout
    assert "min_step" in own("list", "planners").stdout
    for shard in ("0/2", "1/2"):
        own("run", ROOT / "examples/cpp/experiment.json", "--out", "out", "--shard", shard)
    own("merge", "out")
    own("replay", "out", 0)
    own("replay", "out", 40)
    with bubblecover.load(tmp_path / "out") as results:
        trials = results.trials
        assert trials["planner"][40] == "via point"
        assert set(trials["fit.limit"]) == {0.4, 2}
        assert (trials["status"] == "solved").groupby(trials["planner"]).mean().min() > 0.8
        assert trials["min_clearance"].min() >= 0
        assert len(results.planners[0].options["cover"]["revision"]) == 16
    # The stock program needs none of that code to read the results.
    assert "beeline" in Program(tmp_path)("export", "out").stdout


def test_the_installed_program_finds_its_own_configs(installed, tmp_path):
    listed = Program(tmp_path, installed / "bin/bubblecover")("list", "configs").stdout
    assert f"{installed}/share/bubblecover/configs/schema.json" in listed.splitlines()


@pytest.mark.needs("ompl")
def test_the_readmes_examples_work_with_an_installation(installed, tmp_path):
    (site,) = installed.glob("lib/python3*/site-packages")
    assert str(installed) in shell(
        sys.executable,
        "-ESc",
        f"import site; site.addsitedir({str(site)!r}); import bubblecover._core as c; print(c)",
    )
    environment = {**os.environ, "PATH": f"{installed}/bin:{os.environ['PATH']}"}
    environment["PYTHONPATH"] = str(installed / "share/bubblecover/python")
    readme.run_examples(
        tmp_path, {**environment, "BUBBLECOVER_PYTHON": sys.executable}, sys.executable
    )
