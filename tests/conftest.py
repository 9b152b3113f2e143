import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import h5py
import pytest

import bubblecover

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("BUBBLECOVER_BUILD", ROOT / "build"))

# A shell starts a background job with Ctrl-C ignored, and some tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)


class Program:
    """The built command, run in a scratch folder."""

    def __init__(self, folder, path=BUILD / "bin/bubblecover"):
        self.path = str(path)
        self.folder = folder

    def __call__(self, *arguments, status=0, **options):
        command = [self.path, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, **options)
        lacking = re.search(r"configure with -DBUBBLECOVER_WITH_(\w+)=ON", done.stderr)
        if lacking and not is_built_with(lacking[1]):
            assert done.returncode == 2
            pytest.skip(f"this build lacks {lacking[1].lower()}")
        assert status in (None, done.returncode), done.stderr
        return done

    def write(self, name, document):
        (self.folder / name).write_text(json.dumps(document))
        return name

    def save(self, name, data):
        (self.folder / name).write_bytes(data)
        return name

    def inspect(self, path, probes=(), **ingest):
        arguments = [f"--at={','.join(map(str, probe))}" for probe in probes]
        for key, value in ingest.items():
            arguments += ["--set", f"ingest.{key}={json.dumps(value)}"]
        return json.loads(self("inspect", path, "--json", *arguments).stdout)

    def run(self, config, *arguments, out="out", **options):
        return self("run", self.write("config.json", config), "--out", out, *arguments, **options)

    def columns(self, out="out"):
        with h5py.File(self.folder / out / "results.h5") as file:
            return {
                name: column.asstr()[:] if column.dtype.kind == "S" else column[:]
                for name, column in file["trials"].items()
            }

    def rows(self, out="out"):
        lines = self("export", out, "--format", "jsonl").stdout.splitlines()
        return [json.loads(line) for line in lines]

    def untimed_rows(self, out="out"):
        return [
            {key: value for key, value in row.items() if not key.startswith("seconds")}
            for row in self.rows(out)
        ]


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        if not is_built_with(*mark.args):
            pytest.skip(f"this build lacks {mark.args[0]}")


def is_built_with(library):
    return f"BUBBLECOVER_WITH_{library.upper()}:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """An installation prefix, moved after installing to check that it is relocatable."""
    folder = tmp_path_factory.mktemp("installed")
    shell("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "the prefix")


def shell(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def edit_provenance(folder, **facts):
    """Overwrites provenance values in each part file, as if another host or version wrote it.

    It does not handle parts that were joined from several runs.
    """
    for part in list(folder.glob("parts/*.h5")):
        with h5py.File(part, "r+") as file:
            file.attrs["provenance"] = json.dumps(json.loads(file.attrs["provenance"]) | facts)
        part.rename(part.with_stem(hashlib.sha256(part.read_bytes()).hexdigest()[:24]))


def build_project(source, folder, prefix):
    """Builds an outside project, with the compiler and the flags that the library has."""
    cache = (BUILD / "CMakeCache.txt").read_text()
    same = re.findall(r"^CMAKE_CXX_(?:COMPILER|FLAGS):.*", cache, re.MULTILINE)
    settings = [f"-D{line}" for line in [*same, f"CMAKE_PREFIX_PATH={prefix}"]]
    shell("cmake", "-S", source, "-B", folder, *settings)
    shell("cmake", "--build", folder, "--parallel", 2)
    return folder


@pytest.fixture
def cli(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def quick_report(cli, monkeypatch):
    """Writes the report of "out". The charts are built but not rendered, as rendering is slow."""
    from bubblecover import report
    from bubblecover.report import _writer

    all_figures = _writer._figures

    def build_only(*arguments):
        assert [each.draw() for each in all_figures(*arguments)]
        return []

    def write():
        monkeypatch.setattr(_writer, "_figures", build_only)
        with bubblecover.load(cli.folder / "out") as results:
            return report.write_report(results, cli.folder / "out/report")

    return write


@pytest.fixture
def tab():
    """A page in an offline Chromium."""
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        # Chromium hangs with the sanitizer that Python may have preloaded.
        plain = {**os.environ, "LD_PRELOAD": ""}
        browser = playwright.chromium.launch(executable_path=chromium, args=flags, env=plain)
        context = browser.new_context(offline=True)
        # WebGL in software is slow on a busy machine.
        context.set_default_timeout(180_000)
        yield context.new_page()
        browser.close()


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def data():
    if not os.environ.get("BUBBLECOVER_DATA"):
        pytest.skip("BUBBLECOVER_DATA is not set; tools/fetch-data gets the public maps")
    return Path(os.environ["BUBBLECOVER_DATA"]).resolve()


@pytest.fixture
def disc(cli):
    """A config on a square around the origin with a disc of radius 1 in its middle."""
    scene = {
        "bounds": {"min": [-4, -4], "max": [4, 4]},
        "obstacles": [{"type": "sphere", "center": [0, 0], "radius": 1}],
    }
    environment = {"name": "disc", "ingest": {"path": cli.write("disc.json", scene)}}
    return {
        "environments": [{**environment, "queries": {"random": 4}}],
        "planners": [{"name": "ebg", "cover": {"type": "ebg"}}],
    }
