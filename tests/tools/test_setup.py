"""How tools/setup chooses its route, on mock systems whose programs only log their calls."""

import shutil
import subprocess

import pytest
from conftest import ROOT

REAL_PROGRAMS = "bash sh env awk sed grep cat cksum tr paste cp rm ln mkdir touch dirname"
PYTHON = """case "$*" in
  "-m venv"*) mkdir -p build/venv/bin && cp "$0" build/venv/bin/python ;;
  *purelib*) echo build/venv ;;
esac"""
MAKES_ENVIRONMENT = 'mkdir -p "$5/bin" && cp ../python "$5/bin/python3"'


@pytest.fixture
def setup(tmp_path):
    checkout = tmp_path / "a checkout"
    for name in ("tools/lib", "cmake"):
        shutil.copytree(ROOT / name, checkout / name)
    for name in ("tools/setup", "CMakeLists.txt", "pyproject.toml", "environment.yml"):
        shutil.copy(ROOT / name, checkout / name)
    programs = tmp_path / "bin"
    programs.mkdir()
    for name in REAL_PROGRAMS.split():
        (programs / name).symlink_to(shutil.which(name))

    def add(path, body):
        path.write_text(f'#!/bin/sh\necho "{path.name} $*" >>"{tmp_path}/calls"\n{body}\n')
        path.chmod(0o755)

    def run(variables=None, **mocks):
        add(tmp_path / "python", PYTHON)
        for name, body in mocks.items():
            add(programs / name.replace("_", "-"), body)
        (tmp_path / "calls").write_text("")
        done = subprocess.run(
            [checkout / "tools/setup"],
            env={"PATH": str(programs), **(variables or {})},
            capture_output=True,
            text=True,
        )
        route = (checkout / "build/route").read_text().strip() if done.returncode == 0 else None
        return route, done.stderr, (tmp_path / "calls").read_text()

    return run


def test_a_bare_system_is_told_what_to_get(setup):
    route, stderr, _ = setup()
    assert route is None
    assert all(need in stderr for need in ["CMake 3.", "Python 3.10", "micromamba", "no root"])


@pytest.mark.parametrize("tool", ["micromamba", "mamba", "conda"])
def test_any_conda_tool_makes_the_environment_once_and_root_is_not_asked_for(setup, tool):
    route, stderr, calls = setup(sudo="exit 1", **{tool: MAKES_ENVIRONMENT})
    assert route == "conda", stderr
    assert f"{tool} env create" in calls
    assert "sudo" not in calls
    assert "env create" not in setup()[2]


def test_libraries_that_are_there_come_before_conda(setup):
    route, stderr, calls = setup(cmake="", python3=PYTHON, conda=MAKES_ENVIRONMENT)
    assert route == "none", stderr
    assert "conda" not in calls


def test_packages_that_are_too_old_are_not_installed(setup):
    old = {"apt_get": "", "apt_cache": "echo Candidate: 0.1", "dpkg_query": "", "dpkg": "exit 1"}
    route, stderr, calls = setup(**old, conda=MAKES_ENVIRONMENT, id="echo users")
    assert route == "conda", stderr
    assert " install --no-install-recommends" not in calls


def test_an_unknown_route_is_refused(setup):
    assert "must be apt, conda or none" in setup({"BUBBLECOVER_SETUP": "brew"})[1]
