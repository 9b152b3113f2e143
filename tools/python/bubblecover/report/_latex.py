"""A summary as a LaTeX table that needs only booktabs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bubblecover.report._latex_text import escape
from bubblecover.report._measures import MEASURES, RATES, SAFE_RATE, SHARED
from bubblecover.report._numbers import INFINITE, key_text, measure_format
from bubblecover.report._study import Study
from bubblecover.report._tables import shown_measures

# A tabular cannot break across pages.
_MAX_LINES = 48
_MAX_TEXT_WIDTH = 24
_PAGE_CHARACTERS = 84
_MAX_NAMED_MAPS = 6
_NOTE = (
    "Safe: solved, with the robot's radius kept. The measures are medians over all trials, in "
    r"which a trial that is not safe counts as $\infty$. The best values are bold."
)
_HEADER = r"""% Written by bubblecover report. It needs \usepackage{booktabs}.
% Paste or \input it, for example inside a table environment.
"""
_WIDE_STYLE = r"""\scriptsize\setlength{\tabcolsep}{2pt}
% This table is wide. With \usepackage{graphicx}, it shrinks to fit the line.
\providecommand{\resizebox}[3]{#3}"""
_SHRINK = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


@dataclass(frozen=True)
class _Column:
    heading: list[str]
    """Its lines."""
    alignment: str
    cells: list[str]


def latex(study: Study, table: pd.DataFrame, pooled: bool) -> str:
    """`table` is the pooled one, or else the summary."""
    columns = [*_name_columns(study, table, pooled), *_measure_columns(study, table)]
    tabulars = [_tabular(columns, blocks) for blocks in _pages(table)]
    style = r"\footnotesize\setlength{\tabcolsep}{3.5pt}"
    if _characters(columns) > _PAGE_CHARACTERS:
        style = _WIDE_STYLE
        tabulars = [f"{_SHRINK}{{%\n{each}}}" for each in tabulars]
    body = "\\par\\bigskip\n".join(f"\\noindent\n{each}\n" for each in tabulars)
    note = _NOTE + (_scope(study) if pooled else "")
    return (
        f"{_HEADER}\\begingroup{style}\n{body}\\par\\smallskip\\noindent\n{note}\\par\\endgroup\n"
    )


def _scope(study: Study) -> str:
    names = [escape(each.label) for each in study.maps[: _MAX_NAMED_MAPS + 1]]
    listed = f" ({', '.join(names)})" if len(names) <= _MAX_NAMED_MAPS else ""
    return f" Pooled over {study.pooled_maps}{listed}." if names[1:] else f" Map: {names[0]}."


def _characters(columns: list[_Column]) -> int:
    """Roughly the table's width, with the gaps between its columns."""
    widths = (
        max(len(re.sub(r"\\[a-z]+|[\\{}$]", "", text)) for text in each.heading + each.cells)
        for each in columns
    )
    return sum(min(width, _MAX_TEXT_WIDTH) + 2 for width in widths)


def _name_columns(study: Study, table: pd.DataFrame, pooled: bool) -> Iterator[_Column]:
    is_first = table["_index"] != table["_index"].shift()
    if not pooled:
        maps = {each.index: study.maps[study.map_index(each)].label for each in study.environments}
        yield _text_column("Map", list(table["_index"].map(maps).where(is_first, "")))
    for key in study.setting_keys:
        yield _text_column(key, list(table[key].map(key_text).where(is_first, "")))
    yield _text_column("Planner", list(table["_name"]))
    for key in study.planner_keys:
        yield _text_column(key, [key_text(value) for value in table[key]])


def _text_column(heading: str, texts: list[str]) -> _Column:
    lines = [escape(line) for line in re.split(r"(?<=\.)|(?<=robot_)|(?<=max_)", heading)]
    if max(map(len, texts)) <= _MAX_TEXT_WIDTH:
        return _Column(lines, "l", [escape(text) for text in texts])
    # Long names wrap, also where they have no space.
    cells = [
        r"\raggedright " + r"\allowbreak{}".join(map(escape, re.split(r"(?<=[/_.])", text)))
        for text in texts
    ]
    return _Column(lines, "p{3.2cm}", cells)


def _measure_columns(study: Study, table: pd.DataFrame) -> Iterator[_Column]:
    unit = " or ".join(sorted(set(table["_unit"])))
    for name in shown_measures(study, table):
        texts = table[name].map(measure_format(name, table[name]))
        best = _is_best(table, name, texts)
        cells = [
            r"$\infty$" if text == INFINITE else rf"\textbf{{{text}}}" if bold else text
            for text, bold in zip(texts, best, strict=True)
        ]
        heading = "Safe (%)" if name == SAFE_RATE else MEASURES[name].heading(unit)
        yield _Column([escape(line) for line in heading.split(" ", 1)], "r", cells)


def _is_best(table: pd.DataFrame, name: str, texts: pd.Series) -> pd.Series:
    """Within a setting or an environment. Values that print alike are equally good."""
    if name in SHARED or name == "success_rate":
        return pd.Series(False, table.index)
    values = -table[name].where(table[name] > 0) if name in RATES else table[name]
    # Costs of different objectives cannot be compared.
    rivals = [table["_index"], *([table["objective"]] if name == "cost" else [])]
    best = pd.Series(False, table.index)
    for _, part in values.groupby(rivals if len(rivals) > 1 else rivals[0]):
        if len(part) > 1 and np.isfinite(part.min()):
            best[part.index] = texts[part.index] == texts[part.idxmin()]
    return best


def _pages(table: pd.DataFrame) -> list[list[range]]:
    """For each tabular, its blocks of rows. A block is split only if it fills a page alone."""
    pages: list[list[range]] = [[]]
    for rows in table.groupby("_index", sort=False).indices.values():
        for first in range(rows[0], rows[-1] + 1, _MAX_LINES):
            block = range(first, min(first + _MAX_LINES, rows[-1] + 1))
            if sum(len(each) + 1 for each in pages[-1]) + len(block) > _MAX_LINES:
                pages.append([])
            pages[-1].append(block)
    return pages


def _tabular(columns: list[_Column], blocks: list[range]) -> str:
    def row(cells: list[str]) -> str:
        return " & ".join(cells) + " \\\\\n"

    height = max(len(each.heading) for each in columns)
    headings = [[""] * (height - len(each.heading)) + each.heading for each in columns]
    head = "".join(row(list(line)) for line in zip(*headings, strict=True))
    body = "\\midrule\n".join(
        "".join(row([each.cells[i] for each in columns]) for i in block) for block in blocks
    )
    alignments = "".join(each.alignment for each in columns)
    return (
        f"\\begin{{tabular}}{{@{{}}{alignments}@{{}}}}\n\\toprule\n{head}\\midrule\n"
        f"{body}\\bottomrule\n\\end{{tabular}}"
    )
