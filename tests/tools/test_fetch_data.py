"""tools/fetch-data, run as a user runs it, against a folder and a loopback server."""

from __future__ import annotations

import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import tarfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
HEADER = "file\tsha256\trepository\tcommit\tpath\tlicence\tcredit\n"
MAPS = {
    "ros/depot.pgm": b"P5 \x00\xff",
    "ros/depot.yaml": b"image: depot.pgm\n",
    "ros/depot_speed.yaml": b"image: depot_speed.pgm\n",
    "plans/first floor.json": b"{}",
}


def contents(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


@dataclass
class Checkout:
    """A copy of the tool with a list of its own, beside a folder that holds the listed files."""

    root: Path

    @property
    def table(self) -> Path:
        return self.root / "configs" / "data_sources.tsv"

    @property
    def mirror(self) -> Path:
        return self.root / "mirror"

    @property
    def data(self) -> Path:
        return self.root / "data"

    def run(
        self, *arguments: str | Path, origin: str | None = None, variable: Path | None = None
    ) -> subprocess.CompletedProcess[str]:
        tool = self.root / "tools" / "fetch-data"
        result = subprocess.run(
            [sys.executable, tool, "--from", origin or self.mirror, *arguments],
            env={**os.environ, "no_proxy": "*", "BUBBLECOVER_DATA": str(variable or "")},
            capture_output=True,
            text=True,
            check=False,
        )
        assert "Traceback" not in result.stderr
        return result


@pytest.fixture
def checkout(tmp_path: Path) -> Checkout:
    copy = Checkout(tmp_path.resolve())
    write(copy.root / "tools" / "fetch-data", (CHECKOUT / "tools" / "fetch-data").read_bytes())
    table = HEADER
    for name, content in MAPS.items():
        write(copy.mirror / name, content)
        digest = hashlib.sha256(content).hexdigest()
        table += f'{name}\t{digest}\tlab/maps\tabc123\tshare/{name}\tMIT\t"Ada" Lovelace\n'
    write(copy.table, table.encode())
    return copy


@pytest.fixture
def server() -> Iterator[str]:
    """Serves the maps at their pinned paths, but gives 404 for one and truncates another."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            name = self.path.removeprefix("/lab/maps/abc123/share/").replace("%20", " ")
            if name not in MAPS or name == "ros/depot_speed.yaml":
                self.send_error(404)
                return
            self.send_response(200)
            self.send_header("Content-Length", str(len(MAPS[name])))
            self.end_headers()
            self.wfile.write(MAPS[name][:2] if name == "ros/depot.pgm" else MAPS[name])

    with HTTPServer(("127.0.0.1", 0), Handler) as httpd:
        thread = threading.Thread(target=httpd.serve_forever, args=(0.01,))
        thread.start()
        yield f"http://127.0.0.1:{httpd.server_port}"
        httpd.shutdown()
        thread.join()


def test_fetches_into_the_checkout_and_prints_credits_and_the_variable(checkout: Checkout) -> None:
    result = checkout.run()
    assert result.returncode == 0
    assert contents(checkout.data) == MAPS
    assert result.stdout.count('Credit: "Ada" Lovelace\n    Licence: MIT') == 1
    assert f"export BUBBLECOVER_DATA={checkout.data}\n" in result.stdout


def test_out_overrides_the_variable_which_overrides_the_default_folder(checkout: Checkout) -> None:
    chosen, variable = checkout.root / "my maps", checkout.root / "variable"
    assert f"='{chosen}'" in checkout.run("--out", chosen, variable=variable).stdout
    assert (contents(chosen), contents(variable)) == (MAPS, {})
    checkout.run(variable=variable)
    assert (contents(variable), contents(checkout.data)) == (MAPS, {})


@pytest.mark.parametrize(
    ("names", "files"),
    [
        (["plans/"], {"plans/first floor.json"}),
        (["depot"], {"ros/depot.pgm", "ros/depot.yaml"}),
        (["ros/depot.pgm", "depot_speed.yaml"], {"ros/depot.pgm", "ros/depot_speed.yaml"}),
    ],
)
def test_names_select_files(checkout: Checkout, names: list[str], files: set[str]) -> None:
    assert checkout.run(*names).returncode == 0
    assert set(contents(checkout.data)) == files


def test_files_that_are_present_need_no_source(checkout: Checkout) -> None:
    checkout.run()
    shutil.rmtree(checkout.mirror / "ros")
    result = checkout.run()
    assert result.returncode == 0
    assert result.stderr.count("present") == len(MAPS)


def test_a_wrong_checksum_leaves_no_file_and_stops_no_other(checkout: Checkout) -> None:
    write(checkout.mirror / "ros/depot.pgm", b"damaged")
    result = checkout.run()
    assert result.returncode == 1
    assert re.search("failed +ros/depot.pgm: .* SHA-256", result.stderr)
    assert set(contents(checkout.data)) == set(MAPS) - {"ros/depot.pgm"}


def test_a_users_file_is_replaced_only_on_request_and_by_a_valid_copy(checkout: Checkout) -> None:
    mine = checkout.data / "ros/depot.yaml"
    write(mine, b"edited")
    result = checkout.run()
    assert (result.returncode, mine.read_bytes()) == (1, b"edited")
    assert "--replace" in result.stderr

    write(checkout.mirror / "ros/depot.yaml", b"damaged")
    assert (checkout.run("--replace").returncode, mine.read_bytes()) == (1, b"edited")

    write(checkout.mirror / "ros/depot.yaml", MAPS["ros/depot.yaml"])
    assert checkout.run("--replace").returncode == 0
    assert contents(checkout.data) == MAPS


def test_downloads_pinned_paths_and_keeps_only_whole_files(checkout: Checkout, server: str) -> None:
    result = checkout.run(origin=server)
    assert result.returncode == 1
    assert "404" in result.stderr
    assert "2 of 4 files failed" in result.stderr
    whole = ("ros/depot.yaml", "plans/first floor.json")
    assert contents(checkout.data) == {name: MAPS[name] for name in whole}


def list_archive(checkout: Checkout, members: dict[str, bytes | str]) -> None:
    """Makes arm/problems.tar.bz2 the only source. Text stands for a link to that path."""
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            if isinstance(content, str):
                member.type, member.linkname = tarfile.SYMTYPE, content
                archive.addfile(member)
            else:
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))
    write(checkout.mirror / "arm/problems.tar.bz2", packed.getvalue())
    digest = hashlib.sha256(packed.getvalue()).hexdigest()
    checkout.table.write_text(f"{HEADER}arm/problems.tar.bz2\t{digest}\ta/b\tc\td\tMIT\tAda\n")


def test_an_archive_is_unpacked_and_a_users_edit_is_kept(checkout: Checkout) -> None:
    list_archive(checkout, {"problems/box/scene.yaml": b"a", "problems/box/request.yaml": b"b"})
    assert checkout.run().returncode == 0
    folder = checkout.data / "arm/problems"
    assert contents(folder) == {"box/scene.yaml": b"a", "box/request.yaml": b"b"}
    write(folder / "box/scene.yaml", b"mine")
    assert checkout.run().returncode == 1
    assert contents(folder)["box/scene.yaml"] == b"mine"
    assert checkout.run("--replace").returncode == 0
    assert contents(folder)["box/scene.yaml"] == b"a"


@pytest.mark.parametrize("bad", [{"problems/../x": b"x"}, {"other/x": b"x"}, {"problems/x": "a"}])
def test_an_archive_with_a_link_or_a_path_outside_its_folder_is_not_unpacked(
    checkout: Checkout, bad: dict[str, bytes | str]
) -> None:
    list_archive(checkout, {"problems/a": b"a", **bad})
    result = checkout.run()
    assert result.returncode == 1
    assert "is not a file in problems/" in result.stderr
    assert set(contents(checkout.data)) == {"arm/problems.tar.bz2"}


def test_bad_usage_fetches_nothing(checkout: Checkout) -> None:
    unknown = checkout.run("depot", "dep")
    assert unknown.returncode == 2
    assert "'dep'" in unknown.stderr
    assert checkout.run(origin=str(checkout.root / "absent")).returncode == 2
    assert not checkout.data.exists()


@pytest.mark.parametrize("row", ["../up\t0\ta/b\tc\td\te\tf", "short\trow"])
def test_a_bad_row_is_named_by_its_line(checkout: Checkout, row: str) -> None:
    checkout.table.write_text(f"{HEADER}{row}\n")
    result = checkout.run()
    assert result.returncode == 2
    assert "data_sources.tsv:2:" in result.stderr


def test_the_real_list_pins_and_credits_every_file(checkout: Checkout) -> None:
    table = CHECKOUT / "configs" / "data_sources.tsv"
    listing = checkout.run("--list", "--sources", table).stdout
    rows = [line.split("\t") for line in table.read_text(encoding="utf-8").splitlines()[1:]]
    assert len({row[0] for row in rows}) == len(rows) > 0
    for file, sha256, _, commit, _, licence, credit in rows:
        assert re.fullmatch("[0-9a-f]{64}", sha256)
        assert re.fullmatch("[0-9a-f]{40}", commit)
        assert all(text and text in listing for text in (file, licence, credit))
    assert not checkout.data.exists()
