"""python -m bubblecover.report RESULTS... [--out DIR]"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from bubblecover import load
from bubblecover.report import write_report
from bubblecover.report._command import run_command
from bubblecover.report._selection import parse_conditions


def main() -> None:
    parser = argparse.ArgumentParser("python -m bubblecover.report", description="Draw a report.")
    parser.add_argument("results", type=Path, nargs="+", help="a results.h5, or its folder")
    parser.add_argument("--out", type=Path, help="by default, report/ beside the first results")
    parser.add_argument("--by", action="append", default=[], metavar="KEY")
    parser.add_argument("--reference", metavar="PLANNER")
    parser.add_argument("--where", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    results = [load(path) for path in arguments.results]
    index = write_report(
        results,
        arguments.out or results[0].path.parent / "report",
        by=arguments.by,
        reference=arguments.reference,
        where=parse_conditions(arguments.where),
        threads=arguments.threads,
        verbose=True,
    )
    print(index)


if __name__ == "__main__":
    sys.exit(run_command(main, "cannot write the report"))
