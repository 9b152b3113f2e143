"""Runs the manual's snippets, in one folder that looks like a checkout."""

import json
import os
import re
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import jsonschema
import pytest
from conftest import BUILD, ROOT, Program, build_project, shell

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"(?:<!-- (not run|dry run): .* -->\n)?```(\w*)\n((?s:.*?))```\n")

pytestmark = pytest.mark.needs("ompl")


class Snippet(NamedTuple):
    page: str
    mode: str
    language: str
    text: str


SNIPPETS = [
    Snippet(page.stem, *found) for page in PAGES for found in FENCE.findall(page.read_text())
]


def for_each_snippet(language):
    chosen = [snippet for snippet in SNIPPETS if snippet.language == language]
    return pytest.mark.parametrize("snippet", chosen, ids=lambda snippet: snippet.page)


def by_page(language):
    pages = {}
    for snippet in SNIPPETS:
        if snippet.language == language:
            pages[snippet.page] = pages.get(snippet.page, "") + snippet.text
    return pages


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    for name in ("configs", "examples"):
        (folder / name).symlink_to(ROOT / name)
    example = next(each for each in SNIPPETS if (each.page, each.language) == ("config", "json"))
    (folder / "sweep.json").write_text(example.text)
    program = Program(folder)
    program("run", "demo", "--out", "out/demo")
    program("run", "sweep.json", "--out", "out/sweep")
    return folder


@for_each_snippet("sh")
def test_a_command_works(snippet, checkout):
    for script in re.findall(r"\btools/[\w-]+", snippet.text):
        assert os.access(ROOT / script, os.X_OK)
    for path in re.findall(r"\b(?:configs|examples)/\S+", snippet.text):
        assert (ROOT / path).exists()
    if snippet.mode == "not run":
        shell("bash", "-nc", snippet.text)
        return
    # A dry run checks that the command has each flag. The demo's slow report is drawn only once.
    is_drawn = (checkout / "out/demo/report").exists() and "report out/demo" in snippet.text
    script = snippet.text
    if snippet.mode == "dry run" or is_drawn:
        for command, rest in re.findall(r"^bubblecover (\w+)(.*)", script, re.MULTILINE):
            known = Program(checkout)(command, "--help").stdout
            assert set(re.findall(r"--[\w-]+", rest)) <= set(re.findall(r"--[\w-]+", known))
        return
    if not shutil.which("ompl_benchmark_statistics"):
        # It is one of OMPL's scripts, which not every package of OMPL has.
        script = re.sub(r"(?m)^ompl_benchmark_statistics .*", "", script)
    path = os.pathsep.join(
        [str(BUILD / "bin"), str(Path(sys.executable).parent), os.environ["PATH"]]
    )
    shell("bash", "-ec", script, cwd=checkout, env={**os.environ, "PATH": path})


@pytest.mark.parametrize(("page", "code"), by_page("python").items(), ids=by_page("python"))
def test_a_pages_python_runs(page, code, checkout):
    shell(sys.executable, "-W", "error::UserWarning", "-c", code, cwd=checkout)


def test_each_pages_cpp_builds_against_an_installation_and_runs(checkout, installed, tmp_path):
    pages = by_page("cpp")
    include = re.compile(r"^#include.*\n", re.MULTILINE)
    headers = include.findall("".join(pages.values()))
    blocks = "".join(f"{{\n{include.sub('', code)}}}\n" for code in pages.values())
    source = f"{''.join(headers)}using namespace bubblecover;\nint main() {{\n{blocks}}}\n"
    (tmp_path / "main.cpp").write_text(source)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(manual CXX)\n"
        "add_executable(my_robot main.cpp)\n" + by_page("cmake")["cpp"]
    )
    shell(build_project(tmp_path, tmp_path / "build", installed) / "my_robot", cwd=checkout)


def as_configs(text):
    """Completes a snippet to whole configs. Its keys tell which part of a config it is."""
    environment = {"name": "a", "ingest": {"path": "a"}}
    if text.startswith('"fit"'):
        return [
            {"environments": [environment | json.loads(f"{{{line}}}")]}
            for line in text.splitlines()
        ]
    part = json.loads(text if text.startswith("{") else f"{{{text}}}")
    if "path" in part:
        part = {"name": "a", "ingest": part}
    if "ingest" in part:
        part = {"environments": [part]}
    elif part.keys() & {"cover", "baseline", "custom"}:
        part = {"planners": [part]}
    return [{"environments": [environment], **part}]


@for_each_snippet("json")
def test_json_is_a_map_or_fits_the_schema(snippet, cli):
    if snippet.page == "formats":
        assert cli.inspect(cli.save("map.json", snippet.text.encode()))["free_share"] > 0
        return
    for config in as_configs(snippet.text):
        jsonschema.validate(config, json.loads((ROOT / "configs/schema.json").read_text()))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    prose = FENCE.sub("", page.read_text())
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles
            ], path
