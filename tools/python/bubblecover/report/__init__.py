"""Figures, tables and one offline page for any result."""

from __future__ import annotations

import itertools
import os
import tempfile
from pathlib import Path

import matplotlib.style
import pandas as pd

from bubblecover import Results
from bubblecover.report import _tables
from bubblecover.report._animation import animations
from bubblecover.report._arms import arm_figure
from bubblecover.report._charts import charts
from bubblecover.report._examples import Example, choose_example
from bubblecover.report._layout import CaptionedFigure
from bubblecover.report._maps import map_figure
from bubblecover.report._page import Picture, page
from bubblecover.report._study import Study
from bubblecover.report._style import RC

__all__ = ["paired_table", "summary_table", "write_report"]

_MANIFEST = ".report-files"
_MAX_MAPS = 24


def summary_table(results: Results) -> pd.DataFrame:
    """The table of summary.csv: success rates and medians by environment, planner and budget."""
    return _tables.summary(Study(results))


def paired_table(results: Results) -> pd.DataFrame:
    """The table of paired.csv: pairs of planners, compared query by query."""
    return _tables.paired(Study(results))


def write_report(results: Results, folder: str | os.PathLike[str]) -> Path:
    """Writes the report into `folder`, in place of an earlier one, and returns its index.html."""
    target = Path(folder)
    target.mkdir(parents=True, exist_ok=True)
    # Drawn in a scratch folder first, so that a failure leaves the earlier report intact.
    with tempfile.TemporaryDirectory(prefix=".drawing-", dir=target) as scratch:
        _draw(Study(results), Path(scratch))
        _replace(Path(scratch), target)
    return target / "index.html"


def _draw(study: Study, folder: Path) -> None:
    drawable = study.environments[:_MAX_MAPS]
    examples = [example for each in drawable if (example := choose_example(study, each))]
    with matplotlib.style.context(["default", RC]):
        figures = itertools.chain(charts(study), map(_draw_example, examples))
        pictures = [_save(drawn, folder) for drawn in figures]
        animated = list(animations(study.results, examples))
    summary, paired = _tables.summary(study), _tables.paired(study)
    for name, table in (("summary", summary), ("paired", paired)):
        if not table.empty:
            _tables.write_csv(table, folder / f"{name}.csv")
    text = page(study, pictures, examples, animated, summary, paired)
    (folder / "index.html").write_text(text, encoding="utf-8")


def _draw_example(example: Example) -> CaptionedFigure:
    arm = example.environment.arm
    return arm_figure(example, arm) if arm else map_figure(example)


def _save(drawn: CaptionedFigure, folder: Path) -> Picture:
    png = folder / f"{drawn.name}.png"
    drawn.figure.savefig(png)
    # Reuse the PNG's layout for the PDF: computing it takes longer than drawing.
    drawn.figure.set_layout_engine("none")
    drawn.figure.savefig(png.with_suffix(".pdf"), metadata={"CreationDate": None})
    return Picture(drawn.name, drawn.title, drawn.caption, png.read_bytes())


def _replace(new: Path, target: Path) -> None:
    """Moves the files over, and removes those that only the earlier report had."""
    names = sorted(file.name for file in new.iterdir())
    manifest = target / _MANIFEST
    earlier = manifest.read_text(encoding="utf-8").splitlines() if manifest.exists() else []
    for name in names:
        (new / name).replace(target / name)
    for file in target.iterdir():
        if file.name in earlier and file.name not in names:
            file.unlink()
    manifest.write_text("\n".join(names) + "\n", encoding="utf-8")
