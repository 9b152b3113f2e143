"""Prints the comparison of two runs. The C++ program runs this module with: A B [--json]."""

from __future__ import annotations

import itertools
import json
import math
import signal
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from bubblecover import load
from bubblecover.report._command import run_command
from bubblecover.report._compare import Json, compare
from bubblecover.report._keys import as_text
from bubblecover.report._measures import MEASURES
from bubblecover.report._numbers import INFINITE, measure_format

_MAX_LINES = 20
_LEGEND = """\
Medians count a trial that is not safe as infinite. B/A is the median ratio where both are safe.
A verdict needs p < 0.05 in the sign test over the queries, and for time a factor of 1.25 too."""


def describe(comparison: Json) -> Iterator[str]:
    yield from (f"A: {comparison['a']}", f"B: {comparison['b']}")
    paired, changed = comparison["paired_trials"], comparison["changed_trials"]
    outcome = f"{changed:,} of them differ" if changed else "they are identical"
    yield f"{paired:,} trials are paired. Apart from the timings, {outcome}."
    for side in "ab":
        only = comparison[f"only_in_{side}"]
        if only["trials"]:
            names = "; ".join(_at_most([*only["planners"], *only["environments"]], 6))
            yield f"{only['trials']:,} trials are only in {side.upper()}" + (
                f": {names}" if names else ""
            )
    yield from _section("What differs", [_difference(each) for each in comparison["differences"]])
    yield ""
    yield from _table(comparison["planners"])
    yield from _LEGEND.splitlines()
    if len(comparison["environments"]) > len(comparison["planners"]):
        for verdict in ("worse", "better"):
            yield from _section(
                f"{verdict.capitalize()} in B, by environment", _with(comparison, verdict)
            )
    trials = [
        "{environment}, {planner}, query {query}, repeat {repeat}: {change}".format_map(each)
        for each in comparison["worst_trials"]
    ]
    commands = (f"  {each['command']}" for each in comparison["worst_trials"])
    lines = [line for pair in zip(trials, commands, strict=True) for line in pair]
    yield from _section("The trials that got worse by the most", lines)


def _difference(change: Json) -> str:
    owner = (
        f"{change['in']} {', '.join(_at_most(change['names'], 3))}: " if "names" in change else ""
    )
    a, b = ("not set" if change[side] is None else as_text(change[side]) for side in "ab")
    return f"{owner}{change['key']} {a} -> {b}"


def _rows(planner: Json) -> Iterator[list[str]]:
    for name, each in planner["measures"].items():
        medians = [math.inf if each[side] is None else each[side] for side in "ab"]
        change = each.get("b_over_a")
        yield [
            f"  {MEASURES[name].heading('').lower()}",
            *(
                text.replace(INFINITE, "inf")
                for text in map(measure_format(name, medians), medians)
            ),
            "" if change is None else f"{change:.3f}",
            *(f"{each[count]:,}" for count in ("better", "worse")),
            each["verdict"],
        ]


def _table(planners: list[Json]) -> Iterator[str]:
    """Each planner's name, with a row for each measure below it."""
    header = ["", "A", "B", "B/A", "better", "worse", "verdict"]
    blocks = [list(_rows(each)) for each in planners]
    widths = [
        max(map(len, column)) for column in zip(header, *itertools.chain(*blocks), strict=True)
    ]

    def aligned(row: list[str]) -> str:
        cells = zip(row, "<>>>>><", widths, strict=True)
        return "  ".join(f"{text:{side}{width}}" for text, side, width in cells).rstrip()

    yield aligned(header)
    for planner, rows in zip(planners, blocks, strict=True):
        name = planner["planner"] + (f" (robot = {planner['robot']})" if "robot" in planner else "")
        yield f"{name}: {planner['changed_trials']:,} of {planner['trials']:,} trials differ"
        # Of identical trials, only the time is worth a row.
        shown = (row for row in rows if planner["changed_trials"] or row[-1] != "same")
        yield from map(aligned, shown)


def _with(comparison: Json, verdict: str) -> list[str]:
    return [
        f"{each['environment']}, {each['planner']}: {', '.join(titles)}"
        for each in comparison["environments"]
        if (
            titles := [
                MEASURES[n].title.lower()
                for n, m in each["measures"].items()
                if m["verdict"] == verdict
            ]
        )
    ]


def _section(title: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield from ("", f"{title}:", *(f"  {line}" for line in _at_most(lines, _MAX_LINES)))


def _at_most(items: Sequence[Any], count: int) -> list[str]:
    return [*items[:count], *([f"and {len(items) - count} more"] if items[count:] else [])]


def main() -> None:
    # End quietly when the output goes to `head`.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    with load(sys.argv[1]) as a, load(sys.argv[2]) as b:
        comparison = compare(a, b)
    if "--json" in sys.argv[3:]:
        print(json.dumps(comparison, allow_nan=False))
        return
    for line in describe(comparison):
        # A name must not move the terminal's cursor.
        print("".join(each if each.isprintable() else " " for each in line))


if __name__ == "__main__":
    sys.exit(run_command(main, "cannot compare the runs"))
