import subprocess
import sys


def check(root, folder, files):
    for name, included in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("".join(f"#include {each}\n" for each in included))
    command = [sys.executable, root / "tools/lib/include_cycles.py", folder]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_cycle_through_three_folders_fails_and_names_each_include(root, tmp_path):
    files = {
        "src/a/a.hpp": ['"bubblecover/b/b.hpp"', "<vector>"],
        "src/b/b.hpp": ["<bubblecover/c/c.hpp>"],
        "src/c/c.hpp": [],
        "stages/s/s.hpp": ['"bubblecover/a/a.hpp"'],
    }
    assert check(root, tmp_path, files).returncode == 0
    done = check(root, tmp_path, {"src/c/detail/x.cpp": ['"../../a/a.hpp"']})
    assert done.returncode == 1
    assert "src/c/detail/x.cpp includes ../../a/a.hpp" in done.stderr
    assert "src/a/a.hpp includes bubblecover/b/b.hpp" in done.stderr
    assert "stages" not in done.stderr


def test_an_include_of_a_forwarding_header_fails(root, tmp_path):
    done = check(root, tmp_path, {"src/a/a.hpp": ['"bubblecover/cover/budget.hpp"']})
    assert done.returncode == 1
    assert "has moved" in done.stderr
