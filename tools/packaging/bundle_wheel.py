#!/usr/bin/env python3
"""Joins the wheels of several Python versions into one, with the libraries that they load.

`auditwheel repair` cannot do it. conda-forge's libraries need a newer libstdc++ than manylinux
promises, and auditwheel never bundles that one. A second libstdc++ in a process is safe only if no
symbol of one binds to the other. So each bundled library gets a private name, and so does each
symbol that it defines. That also keeps our HDF5 and OMPL apart from those of other wheels.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path
from zipfile import ZipFile

from elftools.elf.elffile import ELFFile

# Every Linux has these.
SYSTEM = re.compile(r"(lib(c|m|mvec|dl|rt|pthread|resolv|util|gcc_s)|ld-linux.*)\.so\.\d+")
LIBGCC = "libgcc_s.so.1"
# These are compiled into our binaries, so their licences cannot be found from a bundled library.
COMPILED_IN = (
    "cli11",
    "eigen",
    "fmt",
    "libboost-headers",
    "libhwy",
    "nlohmann_json",
    "urdfdom_headers",
)


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def needed_libraries(binary: Path) -> list[str]:
    return run("patchelf", "--print-needed", binary).split()


def defined_symbols(binary: Path) -> set[str]:
    with binary.open("rb") as file:
        return {
            symbol.name
            for table in ELFFile(file).iter_sections("SHT_DYNSYM")
            for symbol in table.iter_symbols()
            # Absolute symbols are only the names of symbol versions.
            if symbol.name and symbol["st_shndx"] not in ("SHN_UNDEF", "SHN_ABS")
        }


def system_symbols(binary: Path) -> set[str]:
    paths = [Path(path) for path in re.findall(r"=> (/.*) \(", run("ldd", binary))]
    return set().union(*(defined_symbols(path) for path in paths if SYSTEM.fullmatch(path.name)))


def private_name(soname: str) -> str:
    return soname.replace(".so", "-bubblecover.so", 1)


def rename_symbols(binary: Path, symbols: set[str]) -> None:
    with tempfile.NamedTemporaryFile("w") as renaming:
        renaming.writelines(f"{symbol} {symbol}.bubblecover\n" for symbol in sorted(symbols))
        renaming.flush()
        run("patchelf", "--rename-dynamic-symbols", renaming.name, binary)


def rename_versions(binary: Path, prefixes: bytes) -> None:
    """Puts a bundled library's symbol versions in lower case, where it defines or needs them.

    auditwheel would otherwise take a version such as GLIBCXX_3.4.32 for a demand on the system.
    """
    with binary.open("r+b") as file:
        names = next(each for each in ELFFile(file).iter_sections() if each.name == ".dynstr")
        text = re.sub(rb"(%s)_(?=\d)" % prefixes, lambda found: found[0].lower(), names.data())
        file.seek(names["sh_offset"])
        file.write(text)


def needs_new_libgcc(binary: Path) -> bool:
    """manylinux_2_28 promises the versions of libgcc up to GCC_7.0.0."""
    undefined = run("nm", "--dynamic", "--undefined-only", binary)
    if all(int(major) <= 7 for major in re.findall(r"@GCC_(\d+)", undefined)):
        return False
    if "_Unwind_" in undefined:
        sys.exit(f"{binary.name} needs a new libgcc, but exceptions must all use the system's")
    return True


def bundle_libgcc(folder: Path, environment: Path) -> set[Path]:
    """A private libgcc for the libraries that need new arithmetic, such as Highway's float16."""
    users = list(filter(needs_new_libgcc, folder.iterdir()))
    if not users:
        return set()
    source = (environment / "lib" / LIBGCC).resolve(strict=True)
    copy = folder / private_name(LIBGCC)
    shutil.copyfile(source, copy)
    run("strip", "--strip-unneeded", copy)
    symbols = defined_symbols(copy)
    for binary in [*users, copy]:
        rename_versions(binary, b"GCC")
        rename_symbols(binary, symbols)
        run("patchelf", "--replace-needed", LIBGCC, copy.name, binary)
    run("patchelf", "--set-soname", copy.name, copy)
    return {source}


def bundle_libraries(package: Path, environment: Path) -> set[Path]:
    """Copies what the extensions load into `package`/lib, and returns the files that it copied."""
    folder = package / "lib"
    extensions = sorted(package.glob("_core.*.so"))
    reserved = system_symbols(extensions[0]) | {"_init", "_fini", "_edata", "_end", "__bss_start"}
    sources: dict[str, Path] = {}
    waiting = [*extensions, *folder.iterdir()]
    while waiting:
        for name in needed_libraries(waiting.pop()):
            if not (SYSTEM.fullmatch(name) or name in sources or (folder / name).exists()):
                sources[name] = (environment / "lib" / name).resolve(strict=True)
                waiting.append(sources[name])
    # Several names may lead to one file, which must be loaded once.
    names = {name: private_name(source.name) for name, source in sources.items()}
    for name, source in sources.items():
        shutil.copyfile(source, folder / names[name])

    libraries = sorted(folder.iterdir())
    symbols = set().union(*map(defined_symbols, libraries)) - reserved
    for binary in [*extensions, *libraries]:
        run("strip", "--strip-unneeded", binary)
        rename_versions(binary, b"GLIBCXX|CXXABI")
        rename_symbols(binary, symbols)
        for name in names.keys() & needed_libraries(binary):
            run("patchelf", "--replace-needed", name, names[name], binary)
        if binary in libraries:
            run("patchelf", "--set-soname", binary.name, binary)
        # RPATH, unlike RUNPATH, comes before the LD_LIBRARY_PATH that a cluster's modules set.
        path = "$ORIGIN" if binary in libraries else "$ORIGIN/lib"
        run("patchelf", "--force-rpath", "--set-rpath", path, binary)
    return set(sources.values()) | bundle_libgcc(folder, environment)


def copy_licences(libraries: set[Path], environment: Path, folder: Path) -> None:
    files = {str(path.relative_to(environment.resolve())) for path in libraries}
    lines = ["This wheel has code of these packages. Those from conda-forge name their sources in"]
    lines += ["their recipes, at https://github.com/conda-forge.", ""]
    for path in sorted(environment.glob("conda-meta/*.json")):
        record = json.loads(path.read_text())
        name = record["name"]
        if name not in COMPILED_IN and files.isdisjoint(record["files"]):
            continue
        files -= set(record["files"])
        texts = [environment / each for each in record["files"] if "share/licenses/" in each]
        texts += Path(record["link"]["source"], "info/licenses").rglob("*")
        if not texts:
            sys.exit(
                f"{name} has no licence file; if conda's cache was cleaned, remove {environment}"
            )
        (folder / name).mkdir(parents=True)
        for number, text in enumerate(filter(Path.is_file, texts), 1):
            shutil.copyfile(text, folder / name / f"{number}-{text.name}")
        lines.append(f"{name} {record['version']} {record['build']}: {record['license']}")
    if files:
        sys.exit(f"no package, and so no licence, is known for {', '.join(sorted(files))}")

    (folder / "nanobind").mkdir()
    for each in metadata.files("nanobind") or []:
        if each.name.startswith("LICENSE"):
            shutil.copyfile(each.locate(), folder / "nanobind" / f"{each.parent.name}-{each.name}")
    lines.append(f"nanobind {metadata.version('nanobind')}: BSD-3-Clause")
    (folder / "README.txt").write_text("\n".join(lines) + "\n")


def check_platform(wheel: Path, platform: str) -> None:
    report = " ".join(run(sys.executable, "-m", "auditwheel", "show", wheel).split())
    found = re.search(r'following platform tag: "manylinux_2_(\d+)_', report)
    if not found or int(found[1]) > int(platform.split("_")[2]):
        wheel.unlink()
        sys.exit(f"the wheel does not keep to {platform}: {report}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheels", nargs="+", type=Path, help="oldest Python first")
    parser.add_argument("--environment", required=True, type=Path)
    parser.add_argument("--platform", required=True)
    parser.add_argument("--out", required=True, type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        for wheel in arguments.wheels:
            with ZipFile(wheel) as archive:
                archive.extractall(root)
        (info,) = root.glob("*.dist-info")
        libraries = bundle_libraries(root / "bubblecover", arguments.environment)
        copy_licences(libraries, arguments.environment, info / "licenses/third-party")
        name, version, oldest_python = arguments.wheels[0].name.split("-")[:3]
        tag = f"{oldest_python}-abi3-{arguments.platform}"
        (info / "WHEEL").write_text(re.sub("Tag: .*", f"Tag: {tag}", (info / "WHEEL").read_text()))
        run(sys.executable, "-m", "wheel", "pack", root, "--dest-dir", arguments.out)
    check_platform(arguments.out / f"{name}-{version}-{tag}.whl", arguments.platform)


if __name__ == "__main__":
    main()
