"""Pieces of HTML. A user's text is escaped where it enters one."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from html import escape
from importlib import resources
from typing import Any

import pandas as pd

from bubblecover.report._numbers import Format

Cells = list[str]

_NUMERIC = ' class="number"'


def asset(name: str) -> str:
    return resources.files("bubblecover.report").joinpath(name).read_text(encoding="utf-8")


def script(name: str) -> str:
    return f"<script>{asset(name)}</script>"


def json_script(name: str, value: Any) -> str:
    # "<" is escaped so that a "</script>" in the data cannot close the element.
    text = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def select(name: str, title: str, options: Iterable[str]) -> str:
    listed = "".join(f"<option>{escape(text)}</option>" for text in options)
    return f'<label>{title} <select id="{name}">{listed}</select></label>'


def details(summary: str, body: str, is_open: bool = False) -> str:
    return f"<details{' open' * is_open}><summary>{escape(summary)}</summary>{body}</details>"


def table(columns: Mapping[str, Cells]) -> str:
    """By heading, the column's `td` elements. A click on a heading sorts by it."""
    head = ""
    for heading, cells in columns.items():
        kind = _NUMERIC if cells[0].startswith(f"<td{_NUMERIC}") else ""
        head += f"<th{kind}><button>{escape(heading)}</button></th>"
    body = "\n".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns.values(), strict=True))
    parts = f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
    return f'<div class="scroll"><table>{parts}</table></div>'


def text_cells(texts: Iterable[str]) -> Cells:
    return [f"<td>{escape(text)}</td>" for text in texts]


def number_cell(value: float, html: str) -> str:
    """`value` is what it is sorted by."""
    key = "" if math.isnan(value) else f"{value:.7g}".replace("inf", "Infinity")
    return f'<td{_NUMERIC} data-value="{key}">{html}</td>'


def number_cells(values: Iterable[float], text: Format = "{:,}".format) -> Cells:
    return [number_cell(value, text(value)) for value in values]


def estimate_cells(rows: pd.DataFrame, name: str, text: Format) -> Cells:
    """Each value with its interval below it, unless that says nothing."""
    if f"{name}_low" not in rows:
        return number_cells(rows[name], text)
    cells = []
    for value, low, high in rows[[name, f"{name}_low", f"{name}_high"]].to_numpy(dtype=float):
        is_bounded = math.isfinite(low) and (low, high) != (0, math.inf)
        interval = f"<small>[{text(low)}, {text(high)}]</small>" if is_bounded else ""
        cells.append(number_cell(value, text(value) + interval))
    return cells


def planner_cell(color: str, name: str, note: str = "") -> str:
    swatch = f'<span class="swatch" style="background:{color}"></span>'
    return f"<td>{swatch}{escape(name)}{f' <small>{escape(note)}</small>' if note else ''}</td>"
