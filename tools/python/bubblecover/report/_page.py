"""Writes index.html, which needs no other file and no network."""

from __future__ import annotations

import base64
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from importlib import resources
from typing import Any

import pandas as pd
from plotly.offline import get_plotlyjs

from bubblecover.report._animation import Animation
from bubblecover.report._examples import Example
from bubblecover.report._study import Study, environment_label
from bubblecover.report._tables import FAILURES, MAX_SERIES_FOR_ALL_PAIRS
from bubblecover.report._viewer import traces

# Plotly compiles its shaders with eval.
_CONTENT_SECURITY_POLICY = (
    "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline' 'unsafe-eval'"
)
_MEASURES = {
    "field_queries": "Field queries",
    "seconds": "Time",
    "length": "Length",
    "cost": "Cost",
}


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    caption: str
    png: bytes


def page(
    study: Study,
    pictures: Sequence[Picture],
    examples: Sequence[Example],
    animations: Sequence[Animation],
    summary: pd.DataFrame,
    paired: pd.DataFrame,
) -> str:
    results = study.results
    sections = {
        "Figures": "".join(map(_figure, pictures)),
        "Exploration": _player(animations),
        "3D view": _viewer([each for each in examples if each.is_spatial]),
        "Summary": _summary(study, summary),
        "Paired comparisons": _paired(study, paired),
        "Environments": _environments(study),
        "Provenance": _provenance(study),
    }
    anchors = {title: title.lower().replace(" ", "-") for title in sections if sections[title]}
    solved = int(study.trials["solved"].sum())
    return "\n".join(
        [
            '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_CONTENT_SECURITY_POLICY}">',
            f"<title>{escape(results.name)}</title><style>{_asset('page.css')}</style></head>",
            f"<body><h1>{escape(results.name)}</h1>",
            f"<p>{escape(str(results.config.get('description') or ''))}</p>",
            f"<p>{solved:,} of {len(study.trials):,} trials solved.</p>",
            *(f'<p class="warning">{escape(text)}</p>' for text in _warnings(study)),
            "<nav>",
            *(f'<a href="#{anchor}">{title}</a>' for title, anchor in anchors.items()),
            "</nav>",
            *(
                f'<section id="{anchor}"><h2>{title}</h2>{sections[title]}</section>'
                for title, anchor in anchors.items()
            ),
            "</body></html>\n",
        ]
    )


def _asset(name: str) -> str:
    return resources.files("bubblecover.report").joinpath(name).read_text(encoding="utf-8")


def _warnings(study: Study) -> Iterator[str]:
    trials = study.trials
    if study.results.missing_trials:
        yield f"This result is partial: {study.results.missing_trials:,} trials have not run."
    for warning in study.results.warnings:
        yield f"Warning: {warning}."
    errors = trials[trials["status"] == "error"]
    if len(errors) > 0:
        yield f"{len(errors):,} trials ended in an error. The first: {errors['message'].iat[0]}"
    for name, close in trials[trials["too_close"]].groupby("planner", sort=False):
        depth = -1000 * close["min_clearance"].min()
        fault = f"come closer to an obstacle than the robot's radius, by up to {_number(depth)} mm"
        if (close["robot_radius"] == 0).any():
            fault = "touch or cross an obstacle"
        yield f"{name}: {len(close):,} solved trials {fault}."
    for environment in study.environments:
        if (excess := environment.field_error["max_overestimate"]) > 0:
            yield (
                f"{environment_label(environment)}: the field overstates distance by up to "
                f"{_number(1000 * excess)} mm, so its bubbles are not certainly safe."
            )


def _number(value: float, digits: int = 3) -> str:
    if math.isnan(value):
        return "n/a"
    if math.isinf(value):
        return "∞"
    if 10 ** (digits - 1) <= abs(value) < 1e7:
        return f"{value:,.0f}"
    return f"{value:#.{digits}g}" if value else "0"


def _interval(row: Any, name: str, scale: float = 1, digits: int = 3) -> str:
    value, low, high = (scale * row[name + end] for end in ("", "_low", "_high"))
    if not math.isfinite(low):
        return _number(value, digits)
    return (
        f"{_number(value, digits)} <small>[{_number(low, digits)}, {_number(high, digits)}]</small>"
    )


def _table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """The cells are HTML."""
    head = "".join(f"<th>{cell}</th>" for cell in header)
    body = "\n".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f'<div class="scroll"><table><thead><tr>{head}</tr></thead>{body}</table></div>'


def _planner_cell(study: Study, label: str, budget: str = "") -> str:
    color = next(each.style.color for each in study.series if each.label == label)
    swatch = f'<span class="swatch" style="background:{color}"></span>'
    return f"{swatch}{escape(label)} <small>{escape(budget)}</small>"


def _figure(picture: Picture) -> str:
    source = "data:image/png;base64," + base64.b64encode(picture.png).decode()
    links = ", ".join(f'<a href="{picture.name}.{end}">{end.upper()}</a>' for end in ("pdf", "png"))
    return (
        f'<figure><img alt="{escape(picture.title)}" src="{source}"><figcaption>'
        f"<b>{escape(picture.title)}.</b> {escape(picture.caption)} {links}.</figcaption></figure>"
    )


def _json_script(name: str, value: Any) -> str:
    # "<" is escaped so that a "</script>" in the data cannot close the element.
    text = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def _player(animations: Sequence[Animation]) -> str:
    if not animations:
        return ""
    options = "".join(f"<option>{escape(animation['title'])}</option>" for animation in animations)
    return (
        "<p>The robot (blue) knows only its returns (black), and not the pale map behind them. "
        "Green bubbles were wholly visible, and orange ones wait as frontiers. The dashed line is "
        "its route, and the red dot its goal.</p>"
        f'<select id="animation-chooser" aria-label="Trial" style="max-width:100%">'
        f'{options}</select><p><button id="animation-play"></button> '
        '<input id="animation-step" type="range" aria-label="Scan"> '
        '<span id="animation-caption"></span></p><canvas id="animation-canvas"></canvas>'
        f"{_json_script('animation-data', animations)}<script>{_asset('animation.js')}</script>"
    )


def _viewer(examples: Sequence[Example]) -> str:
    if not examples:
        return ""
    options = []
    for each in examples:
        description = each.environment.options.get("description")
        text = environment_label(each.environment) + (f": {description}" if description else "")
        options.append(f"<option>{escape(text)}</option>")
    return (
        "<p>Drag to turn, scroll to zoom, and click the legend to show or hide.</p>"
        f'<select id="scene" aria-label="Environment" style="max-width:100%">{"".join(options)}'
        f'</select><div id="view"></div>'
        f"{_json_script('scenes', [traces(each) for each in examples])}"
        f"<script>{get_plotlyjs()}</script><script>{_asset('viewer.js')}</script>"
    )


def _summary(study: Study, summary: pd.DataFrame) -> str:
    if summary.empty:
        return ""
    parts = [
        "<p>Medians over all trials, in which a failure counts as infinite. Brackets hold 95% "
        "intervals, left out where there are too few queries. Also as "
        '<a href="summary.csv">CSV</a>.</p>'
    ]
    arms = {environment_label(each) for each in study.environments if each.arm}
    for environment, table in summary.groupby("environment", sort=False):
        rows = []
        unit = "rad" if environment in arms else "m"
        for _, row in table.iterrows():
            failures = (f"{row[key]:,} {key.replace('_', ' ')}" for key in FAILURES if row[key])
            cells = {
                "Planner": _planner_cell(study, row["planner"], row["budget"]),
                "Trials": f"{row['trials']:,}",
                "Solved (%)": _interval(row, "success_rate", 100, digits=4),
                "Field queries": _interval(row, "field_queries"),
                "Time (ms)": _interval(row, "seconds", 1000),
                f"Length ({unit})": _interval(row, "length"),
            }
            if table["length_over_optimum"].notna().any():
                cells["Length / optimum"] = _interval(row, "length_over_optimum", digits=4)
            if (table["objective"] != "length").any():
                cells["Cost"] = f"{_interval(row, 'cost')} <small>{row['objective']}</small>"
            if "scans" in table:
                cells["Scans"] = _interval(row, "scans")
                cells["Replans"] = _interval(row, "replans")
                cells["Slowest step (ms)"] = _interval(row, "seconds_slowest_step", 1000)
            cells["Least clearance (mm)"] = _number(1000 * row["min_clearance"], digits=2)
            cells["Failures"] = ", ".join(failures)
            rows.append(cells)
        parts.append(f"<h3>{escape(environment)}</h3>")
        parts.append(_table(rows[0], (row.values() for row in rows)))
    return "".join(parts)


def _paired(study: Study, paired: pd.DataFrame) -> str:
    if paired.empty:
        return ""
    parts = [
        "<p>Each query counts once, by the median of its repeats. A cell gives the median of A / B "
        "over the queries that both solve, then on how many of all queries A and B are better, "
        "where a failure loses, and the sign test's p, not corrected for the number of pairs. Two "
        "planners meet at the largest budget that they share, or else each at its largest. Also as "
        '<a href="paired.csv">CSV</a>.</p>'
    ]
    if len(study.series) > MAX_SERIES_FOR_ALL_PAIRS:
        parts.append("<p>With this many planners, each is compared with the first only.</p>")
    for environment, table in paired.groupby("environment", sort=False):
        measures = list(dict.fromkeys(table["measure"]))
        rows = []
        for _, pair in table.groupby(["a", "b"], sort=False):
            first = pair.iloc[0]
            counts = (first[f"{who}_solved"] for who in ("both", "only_a", "only_b", "neither"))
            cells = {row["measure"]: _comparison(row) for _, row in pair.iterrows()}
            rows.append(
                [
                    _planner_cell(study, first["a"], first["a_budget"]),
                    _planner_cell(study, first["b"], first["b_budget"]),
                    " / ".join(map(str, counts)),
                    *(cells.get(measure, "") for measure in measures),
                ]
            )
        header = ["A", "B", "Solved by both / A / B / neither", *(_MEASURES[m] for m in measures)]
        parts.append(f"<details open><summary>{escape(environment)}</summary>")
        parts.append(f"{_table(header, rows)}</details>")
    return "".join(parts)


def _comparison(row: Any) -> str:
    score = f"{row['a_better']} : {row['b_better']}, p = {row['p_value']:.2g}"
    return f"{_interval(row, 'a_over_b')}<br><small>{score}</small>"


def _environments(study: Study) -> str:
    header = ["Environment", "Description", "Queries", "Field"]
    header += ["Mean error (mm)", "RMS error (mm)", "Most too low (mm)", "Most too high (mm)"]
    rows = (
        [
            escape(environment_label(each)),
            escape(str(each.options.get("description") or "")),
            f"{len(each.queries):,}",
            escape(each.options["fit"]["type"]),
            *(_number(1000 * error) for error in each.field_error.values()),
        ]
        for each in study.environments
    )
    return _table(header, rows)


def _provenance(study: Study) -> str:
    results = study.results
    rows = ([key, escape(str(value))] for key, value in results.provenance.items())
    config = escape(json.dumps(results.config, indent=2, ensure_ascii=False))
    details = f"<details><summary>Config</summary><pre>{config}</pre></details>"
    return _table(["Item", "Value"], rows) + details
