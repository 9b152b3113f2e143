"""Decides what a report holds, and writes its files."""

from __future__ import annotations

import io
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib.style
import pandas as pd
from PIL import Image

from bubblecover import Environment
from bubblecover.report import _tables
from bubblecover.report._charts import charts
from bubblecover.report._csv import write_csv
from bubblecover.report._distributions import hardest_figure
from bubblecover.report._examples import Example, choose_example
from bubblecover.report._explorer import explorer
from bubblecover.report._heatmaps import heatmap_figures
from bubblecover.report._jobs import run_jobs
from bubblecover.report._latex import latex
from bubblecover.report._layout import CaptionedFigure
from bubblecover.report._page import Contents, Picture, page
from bubblecover.report._paired import choose_pairs, paired, pooled_paired
from bubblecover.report._pictures import example_figure
from bubblecover.report._robot_names import has_urdf
from bubblecover.report._settings import Group
from bubblecover.report._study import MAX_ENVIRONMENTS_SHOWN, Study
from bubblecover.report._style import RC
from bubblecover.report._sweep_charts import sweep_figure
from bubblecover.report._sweeps import check_keys, varying_keys
from bubblecover.report._worst import worst

_HARDEST_CHARTED, _HARDEST_DRAWN = 10, 3
_MIN_MAPS_TO_RANK = 4
_MAX_HEATMAPS = 10
# Pillow's Quantize.MAXCOVERAGE, which has that name only from version 9.1.
_MAX_COVERAGE = 1


@dataclass(frozen=True)
class Options:
    by: Sequence[str]
    reference: str | None
    processes: int
    show_progress: bool

    def check(self, study: Study) -> None:
        check_keys(study, self.by)
        choose_pairs(study, self.reference)


def write_files(study: Study, options: Options, folder: Path) -> None:
    maps = _tables.maps(study)
    hardest = [study.maps[index] for index in maps["_index"]]
    examples = _examples(study, hardest)
    figures = _with_unique_names(
        [*_figures(study, options, hardest), *map(example_figure, examples)]
    )
    makers: dict[str, Callable[[], Any]] = {
        "paired": partial(paired, study, options.reference),
        "summary": partial(_tables.summary, study),
        "pooled": partial(_tables.pooled, study),
        "worst": partial(worst, study),
    }
    if len(study.maps) > 1:
        makers["pooled_paired"] = partial(pooled_paired, study, options.reference)
    jobs = makers | {"distributions": partial(explorer, study, hardest)}
    jobs |= {name: partial(_save, each, folder, name) for name, each in figures.items()}
    with matplotlib.style.context(["default", RC]):
        done = run_jobs(jobs, options.processes, options.show_progress)
        tables = {name: done[name] for name in makers} | {"maps": maps}
        pictures = [done[name] for name in figures]
        text = page(
            study, Contents(tables, done["distributions"], pictures, examples, options.reference)
        )
    (folder / "index.html").write_text(text, encoding="utf-8")
    _write_tables(study, tables, folder)


def _figures(study: Study, options: Options, hardest: list[Group]) -> Iterator[CaptionedFigure]:
    keys = list(dict.fromkeys(options.by)) or varying_keys(study)
    yield from (sweep_figure(study, key) for key in keys)
    yield from itertools.islice(heatmap_figures(study, keys), None if options.by else _MAX_HEATMAPS)
    yield from charts(study)
    if len(hardest) >= _MIN_MAPS_TO_RANK:
        yield hardest_figure(study, hardest[:_HARDEST_CHARTED])


def _examples(study: Study, hardest: list[Group]) -> list[Example]:
    environments = study.environments[:MAX_ENVIRONMENTS_SHOWN]
    if study.has_many_maps:
        environments = [
            each for robot in study.by_robot for each in _hardest_of(study, robot, hardest)
        ][:MAX_ENVIRONMENTS_SHOWN]
    return [example for each in environments if (example := choose_example(study, each))]


def _hardest_of(study: Study, robot: Group, hardest: list[Group]) -> list[Environment]:
    """One environment of each of its hardest maps. For a URDF, those with a motion come first."""
    own = set(robot.environments)
    ranked = [
        found[-1] for each in hardest if (found := [e for e in each.environments if e in own])
    ]
    solved = set(study.trials["environment_index"][study.trials["solved"]].unique())
    ranked.sort(key=lambda each: has_urdf(each) and each.index not in solved)
    return ranked[:_HARDEST_DRAWN]


def _with_unique_names(figures: list[CaptionedFigure]) -> dict[str, CaptionedFigure]:
    """Two long keys may be shortened to the same file name."""
    named: dict[str, CaptionedFigure] = {}
    for each in figures:
        named[f"{each.name}_{len(named)}" if each.name in named else each.name] = each
    return named


def _save(captioned: CaptionedFigure, folder: Path, name: str) -> Picture:
    figure, png = captioned.draw(), folder / f"{name}.png"
    # Laid out once for both files: that takes longer than drawing.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    figure.savefig(png)
    figure.savefig(png.with_suffix(".pdf"), metadata={"CreationDate": None})
    return Picture(name, captioned.title, captioned.caption, _with_palette(png))


def _with_palette(png: Path) -> bytes:
    """The page's copy has 256 colours, which makes it about a quarter of the size."""
    smaller = io.BytesIO()
    with Image.open(png) as image:
        image.convert("RGB").quantize(method=_MAX_COVERAGE).save(smaller, "png")
    return smaller.getvalue()


def _write_tables(study: Study, tables: dict[str, pd.DataFrame], folder: Path) -> None:
    keys = study.environment_keys + study.planner_keys
    for name, table in tables.items():
        if not table.empty and (name != "maps" or len(table) > 1):
            write_csv(_tables.public(table), folder / f"{name}.csv", exact=keys)
    (folder / "summary.tex").write_text(latex(study, tables["pooled"], pooled=True))
    if len(study.maps) > 1 and not study.has_many_maps:
        (folder / "summary_by_map.tex").write_text(latex(study, tables["summary"], pooled=False))
