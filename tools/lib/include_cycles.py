#!/usr/bin/env python3
"""Fails if the includes between folders form a cycle. Usage: include_cycles.py [CHECKOUT]

A folder is one directly under src, stages or pipeline, together with its subfolders.
"""

import graphlib
import itertools
import re
import sys
from collections import defaultdict
from pathlib import Path

LAYERS = ("src", "stages", "pipeline")
INCLUDE = re.compile(r'^\s*#\s*include\s*(?:"([^"]+)"|<(bubblecover/[^>]+)>)', re.MULTILINE)


def resolve(name: str, source: Path, root: Path) -> Path:
    if not name.startswith("bubblecover/"):
        return (source.parent / name).resolve()
    name = name.removeprefix("bubblecover/")
    return root / name if name.split("/")[0] in LAYERS else root / "src" / name


def find_errors(root: Path) -> list[str]:
    errors = []
    # For each folder, the folders that it includes, each with one example.
    edges: dict[str, dict[str, str]] = defaultdict(dict)
    for source in sorted(path for layer in LAYERS for path in root.glob(f"{layer}/**/*.[ch]pp")):
        for quoted, bracketed in INCLUDE.findall(source.read_text(encoding="utf-8")):
            name = quoted or bracketed
            header = resolve(name, source, root)
            line = f"{source.relative_to(root)} includes {name}"
            if header.is_file():
                own, other = ("/".join(x.relative_to(root).parts[:2]) for x in (source, header))
                if own != other:
                    edges[own].setdefault(other, line)
            elif name.startswith("bubblecover/"):
                # An old path that works through a forwarding header would hide the real dependency.
                errors.append(f"{line}, which has moved or does not exist")
    try:
        graphlib.TopologicalSorter(edges).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        errors.append(f"include cycle: {' -> '.join(cycle)}")
        errors += [f"  {edges[own][other]}" for own, other in itertools.pairwise(cycle)]
    return errors


if __name__ == "__main__":
    checkout = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2]
    sys.exit("\n".join(find_errors(checkout.resolve())) or None)
