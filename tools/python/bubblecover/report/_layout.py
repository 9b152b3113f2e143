"""Lays out panels in a figure as wide as a journal page, with a legend above and notes below."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.lines import Line2D

from bubblecover import Environment
from bubblecover.report._study import Series

PAGE_INCHES = 7.2
_NOTE_CHARACTERS_PER_INCH = 20
_LEGEND_CHARACTERS_PER_INCH = 15


@dataclass(frozen=True)
class CaptionedFigure:
    """A finished figure with its title and caption."""

    name: str
    """The name of its files, without the extension."""
    title: str
    caption: str
    figure: Figure


def wrap_and_escape(text: str, width: int) -> str:
    """Wraps a user's text, and escapes it so that matplotlib does not parse it as mathtext."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    return textwrap.fill(printable, width).replace("$", r"\$")


def columns_for(panels: int) -> int:
    return 2 if panels == 4 else min(panels, 3)


def legend_entries(series: Sequence[Series]) -> list[tuple[Artist, str]]:
    return [(Line2D([], [], **each.style.marked_line()), each.label) for each in series]


def make_figure(
    panels: int,
    panel_height: float,
    legend: Sequence[tuple[Artist, str]],
    environments: Sequence[Environment],
) -> tuple[Figure, list[SubplotSpec]]:
    """A figure and the places of its panels. The environments' descriptions become notes."""
    columns = columns_for(panels)
    rows = math.ceil(panels / columns)
    width = PAGE_INCHES if columns > 1 else 4.8
    notes = _notes(environments, int(width * _NOTE_CHARACTERS_PER_INCH))
    max_characters = int(width * _LEGEND_CHARACTERS_PER_INCH)
    labels = [wrap_and_escape(text, max_characters - 10) for _, text in legend]
    legend_columns = _legend_columns(labels, max_characters)
    legend_lines = math.ceil(sum(text.count("\n") + 1 for text in labels) / legend_columns)
    height = rows * panel_height + 0.18 * legend_lines + 0.11 * len(notes.splitlines()) + 0.15

    figure = Figure(figsize=(width, height))
    handles = [handle for handle, _ in legend]
    # Labels are set afterwards, since matplotlib may hide one that starts with an underscore.
    box = figure.legend(handles, ["x"] * len(labels), loc="upper center", ncols=legend_columns)
    for text, content in zip(box.get_texts(), labels, strict=True):
        text.set_text(content)
    # Debian's matplotlib 3.6 cannot make room for a legend by itself.
    below_legend = (box.get_window_extent().y0 / figure.dpi - 0.03) / height
    figure.set_layout_engine("constrained", rect=(0, 0, 1, below_legend))
    if notes:
        figure.supxlabel(notes, x=0.01, ha="left", fontsize=6, color="#444444")
    grid = figure.add_gridspec(rows, columns)
    return figure, [grid[divmod(panel, columns)] for panel in range(panels)]


def _notes(environments: Sequence[Environment], width: int) -> str:
    notes = dict.fromkeys(
        f"{each.name}: {each.options['description']}"
        for each in environments
        if each.options.get("description")
    )
    return "\n".join(wrap_and_escape(note, width) for note in notes)


def _legend_columns(labels: list[str], max_characters: int) -> int:
    """The number of columns that needs the fewest rows. A handle is about eight characters wide."""
    for rows in range(1, len(labels)):
        columns = np.array_split(labels, math.ceil(len(labels) / rows))
        if sum(max(map(len, column)) + 8 for column in columns) <= max_characters:
            return len(columns)
    return 1
