"""Heat maps of two swept keys, one panel for each measure."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import partial

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from bubblecover.report._axes import inches
from bubblecover.report._keys import slug
from bubblecover.report._layout import CaptionedFigure, make_figure, wrap_and_escape
from bubblecover.report._measures import MEASURES, RATES, SAFE_RATE
from bubblecover.report._numbers import key_text, measure_format, percent
from bubblecover.report._study import Study, length_unit
from bubblecover.report._sweep_charts import figure_measures
from bubblecover.report._sweeps import Grid, make_grids

_CHARACTERS_PER_INCH = 14
_LINES_PER_INCH = 7
_CAPTION = (
    "Safe success, and medians in which a trial that is not safe counts as infinite. Lighter is "
    "better, and grey is infinite. Brackets give the share solved, where that is higher."
)


def heatmap_figures(study: Study, keys: Sequence[str]) -> Iterator[CaptionedFigure]:
    for x, y in itertools.combinations(keys, 2):
        for index, grid in enumerate(make_grids(study, x, y)):
            name = f"heatmap_{slug(x)}_{slug(y)}" + (f"_{index + 1}" if index else "")
            title = f"{grid.planner} against {x} and {y}"
            yield CaptionedFigure(name, title, _CAPTION, partial(_draw, study, grid))


def draw_heatmap(axes: Axes, grid: Grid, measure: str, unit: str) -> None:
    """The cells show their values, or if those do not fit, the panel gets a colour bar."""
    xs, ys = grid.values
    cells = [[grid.cells.get((x, y)) for x in xs] for y in ys]
    values = np.array([[c.estimate(measure).value if c else np.nan for c in row] for row in cells])
    image = _draw_colors(axes, MEASURES[measure].scale * values, measure)
    _label_axes(axes, grid)
    axes.set_title(MEASURES[measure].heading(unit))

    text_of = measure_format(measure, values.flat)
    texts = {}
    for (row, column), value in np.ndenumerate(values):
        if cell := cells[row][column]:
            differs = measure == SAFE_RATE and cell.has_unsafe
            solved = f" ({percent(cell['solved'].mean())})" if differs else ""
            texts[row, column] = text_of(value) + solved
    width, height = inches(axes)
    longest = max(map(len, texts.values())) + 0.5
    if (
        longest * len(xs) > 1.15 * _CHARACTERS_PER_INCH * width
        or len(ys) > _LINES_PER_INCH * height
    ):
        axes.figure.colorbar(image, ax=axes)
        return
    shades = image.to_rgba(image.get_array())[..., :3] @ [0.3, 0.59, 0.11]  # type: ignore[arg-type]
    for (row, column), text in texts.items():
        color = "white" if shades[row, column] < 0.5 else "black"
        axes.text(column, row, text, ha="center", va="center", fontsize=7, color=color)


def _draw(study: Study, grid: Grid) -> Figure:
    measures = figure_measures(study, grid.keys, grid.objectives)
    height = float(np.clip(1.1 + 0.25 * len(grid.values[1]), 2, 4.5))
    notes = [" ".join([f"Planner {grid.planner}.", *grid.notes])]
    figure, places = make_figure(len(measures), height, [], notes)
    for measure, place in zip(measures, places, strict=True):
        draw_heatmap(figure.add_subplot(place), grid, measure, length_unit(study.environments))
    return figure


def _draw_colors(axes: Axes, values: np.ndarray, measure: str) -> AxesImage:
    finite = values[np.isfinite(values)]
    low, high = (finite.min(), finite.max()) if len(finite) > 0 else (1, 2)
    if measure in RATES:
        norm = Normalize(min(low, high - 10), high)
    elif MEASURES[measure].logarithmic and low > 0:
        norm = LogNorm(low, max(high, 1.1 * low))
    else:
        # Differences that the printed digits do not show get no colours either.
        norm = Normalize(low, max(high, 1.01 * low))
    colors = mpl.colormaps["viridis" if measure in RATES else "viridis_r"].with_extremes(
        bad="#d9d9d9"
    )
    shown = np.ma.masked_invalid(values)
    return axes.imshow(shown, colors, norm, aspect="auto", interpolation="nearest", origin="lower")


def _label_axes(axes: Axes, grid: Grid) -> None:
    width, height = inches(axes)
    xs, ys = ([wrap_and_escape(key_text(value), 24) for value in each] for each in grid.values)
    fits = (max(map(len, xs)) + 1) * len(xs) <= _CHARACTERS_PER_INCH * width
    x_step, y_step = (
        int(len(xs) / width / _LINES_PER_INCH) + 1,
        int(len(ys) / height / _LINES_PER_INCH) + 1,
    )
    axes.set_xticks(range(0, len(xs), x_step), xs[::x_step], rotation=0 if fits else 90)
    axes.set_yticks(range(0, len(ys), y_step), ys[::y_step])
    axes.set_xlabel(wrap_and_escape(grid.keys[0], 40))
    axes.set_ylabel(wrap_and_escape(grid.keys[1], int(_CHARACTERS_PER_INCH * height)))
    axes.tick_params(length=0)
    axes.grid(visible=False)
    axes.spines[:].set_visible(False)
