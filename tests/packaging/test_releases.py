"""tests/data/releases has each release's examples and header paths. They are never edited."""

import os
import sys

import pytest
from conftest import ROOT, Program, build_project, shell

import bubblecover

RELEASES = sorted((ROOT / "tests/data/releases").iterdir())
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def expect_safe_solutions(folder):
    with bubblecover.load(folder) as results:
        solved = results.trials["status"] == "solved"
        assert solved.mean() > 0.8
        assert (results.trials["safe"] == solved).all()


def test_its_cpp_examples_build_and_run(release, installed, tmp_path):
    built = build_project(release / "examples/cpp", tmp_path / "build", installed)
    assert " m in " in shell(built / "plan_once")
    own = Program(tmp_path, built / "my_benchmark")
    own("run", release / "examples/cpp/experiment.json", "--out", "out")
    expect_safe_solutions(tmp_path / "out")


def test_its_python_example_runs(release, installed, tmp_path):
    examples = release / "examples"
    environment = {**os.environ, "PYTHONPATH": str(installed / "share/bubblecover/python")}
    arguments = ["run", examples / "experiment.json", "--out", tmp_path / "out"]
    shell(sys.executable, examples / "my_benchmark.py", *arguments, env=environment)
    expect_safe_solutions(tmp_path / "out")


def test_each_of_its_headers_can_be_included(release, installed, tmp_path):
    headers = (release / "headers.txt").read_text().split()
    assert [name for name in headers if not (installed / "include" / name).is_file()] == []
    (tmp_path / "all.cpp").write_text("".join(f"#include <{name}>\n" for name in headers))
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\n"
        "project(headers CXX)\n"
        f"find_package(bubblecover {release.name} REQUIRED COMPONENTS pipeline)\n"
        "add_library(all_headers OBJECT all.cpp)\n"
        "target_link_libraries(all_headers PRIVATE bubblecover::pipeline)\n"
    )
    build_project(tmp_path, tmp_path / "build", installed)
