"""Writes index.html, which needs no other file and no network."""

from __future__ import annotations

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import pandas as pd

from bubblecover.report import _html as html
from bubblecover.report import _page_tables as tables
from bubblecover.report._animation import animations
from bubblecover.report._examples import Example
from bubblecover.report._keys import assignments
from bubblecover.report._paired import MAX_SERIES_FOR_ALL_PAIRS
from bubblecover.report._study import MAX_MAPS_LISTED, Study
from bubblecover.report._viewer import viewer
from bubblecover.report._warnings import warnings_of

# Plotly compiles its shaders with eval.
_CONTENT_SECURITY_POLICY = (
    "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline' 'unsafe-eval'"
)
_MAX_OPEN_WARNINGS = 4


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    caption: str
    png: bytes


@dataclass(frozen=True)
class Contents:
    tables: dict[str, pd.DataFrame]
    """By the name of the CSV file."""
    explorer: str
    pictures: Sequence[Picture]
    examples: Sequence[Example]
    reference: str | None


def page(study: Study, contents: Contents) -> str:
    title = " + ".join(dict.fromkeys(each.name for each in study.runs.results))
    sections = {
        "Results": _results(study, contents.tables["pooled"]),
        "Distributions": contents.explorer,
        "Figures": "".join(map(_figure, contents.pictures)),
        "Hardest maps": _maps(study, contents.tables["maps"]),
        "Worst trials": _worst(study, contents.tables["worst"]),
        "Exploration": _player(contents.examples),
        "3D view": viewer(contents.examples, study.has_many_maps),
        "Summary": _summary(study, contents),
        "Paired comparisons": _paired(study, contents),
        "Environments": tables.environments_table(study),
        "Provenance": _provenance(study),
    }
    anchors = {name: name.lower().replace(" ", "-") for name in sections if sections[name]}
    return "\n".join(
        [
            '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_CONTENT_SECURITY_POLICY}">',
            f"<title>{escape(title)}</title><style>{html.asset('page.css')}</style></head>",
            f"<body><h1>{escape(title)}</h1>{_introduction(study)}<nav>",
            *(f'<a href="#{anchor}">{name}</a>' for name, anchor in anchors.items()),
            "</nav>",
            *(
                f'<section id="{anchor}"><h2>{name}</h2>{sections[name]}</section>'
                for name, anchor in anchors.items()
            ),
            f"{html.script('tables.js')}</body></html>\n",
        ]
    )


def _introduction(study: Study) -> str:
    texts = list(dict.fromkeys(each.config.get("description") for each in study.runs.results))
    if study.where:
        texts.append(f"Only the trials with {assignments(study.where)}.")
    warnings = [f'<p class="warning">{escape(text)}</p>' for text in warnings_of(study)]
    if more := warnings[_MAX_OPEN_WARNINGS:]:
        warnings[_MAX_OPEN_WARNINGS:] = [html.details(f"More warnings: {len(more)}", "".join(more))]
    return "".join([*(f"<p>{escape(str(text))}</p>" for text in texts if text), *warnings])


def _results(study: Study, pooled: pd.DataFrame) -> str:
    scope = "Each planner" + " at its largest budget" * bool(study.budget_keys)
    if len(study.maps) > 1:
        scope += f", pooled over {study.pooled_maps}, with a map as the unit of the intervals"
    if any({"m", "rad"} <= set(each.joint_units) for each in study.environments):
        scope += ". In a length, a metre of a prismatic joint counts as a radian"
    return (
        f"<p>{scope}. A trial is safe if it is solved and keeps the robot's radius. The measures "
        "are medians, in which a trial that is not safe counts as infinite. Brackets hold 95% "
        "intervals, where there are enough data for one. Click a heading to sort. Also as "
        '<a href="pooled.csv">CSV</a> and <a href="summary.tex">LaTeX</a>.</p>'
    ) + tables.summary_table(study, pooled[pooled["_largest"]], study.setting_keys)


def _figure(picture: Picture) -> str:
    source = "data:image/png;base64," + base64.b64encode(picture.png).decode()
    links = ", ".join(f'<a href="{picture.name}.{end}">{end.upper()}</a>' for end in ("pdf", "png"))
    return (
        f'<figure><img alt="{escape(picture.title)}" src="{source}"><figcaption>'
        f"<b>{escape(picture.title)}.</b> {escape(picture.caption)} {links}.</figcaption></figure>"
    )


def _maps(study: Study, maps: pd.DataFrame) -> str:
    if len(maps) < 2:
        return ""
    shown = maps.head(MAX_MAPS_LISTED)
    left_out = f" These are the first {len(shown)} of {len(maps):,}." * (len(shown) < len(maps))
    return (
        "<p>Each map over all settings and planners, these at their largest budgets. The lowest "
        "safe success comes first, but a map without a valid query comes last."
        f'{left_out} Also as <a href="maps.csv">CSV</a>.</p>'
    ) + tables.maps_table(study, shown)


def _worst(study: Study, worst: pd.DataFrame) -> str:
    if worst.empty:
        return ""
    return (
        "<p>Each command runs the trial again and draws it. Also as "
        f'<a href="worst.csv">CSV</a>.</p>{tables.worst_table(study, worst)}'
    )


def _player(examples: Sequence[Example]) -> str:
    if not (data := list(animations(examples))):
        return ""
    return (
        "<p>The robot (blue) knows only its returns (black), and not the pale map behind them. "
        "Green bubbles were wholly visible, and orange ones wait as frontiers. The dashed line is "
        "its route, and the red dot its goal.</p>"
        + html.select("animation-chooser", "Trial", (each["title"] for each in data))
        + '<p><button id="animation-play"></button> '
        '<input id="animation-step" type="range" aria-label="Scan"> '
        '<span id="animation-caption"></span></p><canvas id="animation-canvas"></canvas>'
        + html.json_script("animation-data", data)
        + html.script("animation.js")
    )


def _summary(study: Study, contents: Contents) -> str:
    summary, pooled = contents.tables["summary"], contents.tables["pooled"]
    parts = [
        "<p>Every budget of every planner. In an environment's table, the unit of the intervals is "
        'the query. <a href="summary.csv">summary.csv</a> has all environments.</p>'
    ]
    if len(study.maps) > 1 and study.budget_keys:
        parts.append(
            html.details("All maps", tables.summary_table(study, pooled, study.setting_keys))
        )
    if study.has_many_maps:
        summary = summary[summary["_index"].isin([e.environment.index for e in contents.examples])]
    for _, rows in summary.groupby("_index", sort=False):
        is_open = len(study.environments) <= 3
        parts.append(
            html.details(rows["_group"].iat[0], tables.summary_table(study, rows), is_open)
        )
    return "".join(parts)


def _paired(study: Study, contents: Contents) -> str:
    if contents.tables["paired"].empty:
        return ""
    parts = [
        "<p>Each query counts once, by the median of its repeats. A cell gives the median of A / B "
        "over the queries that both solve safely, then on how many queries A and B are better, "
        "where one that is not safe loses, and the sign test's p, not corrected for the number of "
        "pairs. Over all maps, it counts maps in place of queries. Two planners meet at the "
        "largest budget that they share, or else each at its largest. Also as "
        '<a href="paired.csv">CSV</a>.'
    ]
    if len(study.series) > MAX_SERIES_FOR_ALL_PAIRS and contents.reference is None:
        parts.append(
            " With this many planners, each is paired with the first; --reference chooses."
        )
    parts.append("</p>")
    shown = [("", "paired")] if not study.has_many_maps else []
    if len(study.maps) > 1:
        shown.insert(0, ("All maps", "pooled_paired"))
    for lead, name in shown:
        for _, rows in contents.tables[name].groupby("_index", sort=False):
            title = ", ".join(filter(None, [lead, rows["_group"].iat[0]]))
            parts.append(html.details(title, tables.paired_table(study, rows), parts[-1] == "</p>"))
    return "".join(parts)


def _provenance(study: Study) -> str:
    configs = (
        html.details(
            f"Config of {name}",
            f"<pre>{escape(json.dumps(results.config, indent=2, ensure_ascii=False))}</pre>",
        )
        for name, results in zip(study.runs.names, study.runs.results, strict=True)
    )
    return tables.provenance_table(study) + "".join(configs)
