"""The page's tables."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from html import escape
from typing import Any

import pandas as pd

from bubblecover import Environment
from bubblecover.report import _html as html
from bubblecover.report._keys import is_number
from bubblecover.report._measures import MEASURES, SAFE_RATE
from bubblecover.report._numbers import column_format, key_text, measure_format
from bubblecover.report._study import MAX_MAPS_LISTED, Study, length_unit
from bubblecover.report._tables import FAILURES, shown_measures

_FIELD_ERRORS = {
    "mean_error": "Mean error (mm)",
    "rms_error": "RMS error (mm)",
    "max_underestimate": "Most too low (mm)",
    "max_overestimate": "Most too high (mm)",
}


def summary_table(study: Study, rows: pd.DataFrame, setting_keys: Sequence[str] = ()) -> str:
    """Rows of the summary or of the pooled table."""
    names = zip(rows["_color"], rows["_name"], strict=True)
    columns = {key: _key_cells(rows[key]) for key in setting_keys}
    columns["Planner"] = [html.planner_cell(color, name) for color, name in names]
    columns |= {key: _key_cells(rows[key]) for key in study.planner_keys if rows[key].notna().any()}
    columns["Trials"] = html.number_cells(rows["trials"])
    unit = " or ".join(sorted(set(rows["_unit"])))
    for name in shown_measures(study, rows):
        text = measure_format(name, rows[name])
        columns[MEASURES[name].heading(unit)] = html.estimate_cells(rows, name, text)
        if name == "cost":
            columns["Objective"] = html.text_cells(rows["objective"])
    columns["Least clearance (mm)"] = _millimetres(rows["min_clearance"])
    causes = ["too_close", *FAILURES]
    columns["Not safe"] = [
        html.number_cell(
            sum(counts),
            "<br>".join(
                f"{n:,} {c.replace('_', ' ')}" for n, c in zip(counts, causes, strict=True) if n
            ),
        )
        for counts in rows[causes].to_numpy()
    ]
    return html.table(columns)


def paired_table(study: Study, rows: pd.DataFrame) -> str:
    """Rows of one environment or setting."""
    colors = {each.label: each.style.color for each in study.series}
    pairs = rows.drop_duplicates(["a", "b"])
    columns = {
        side.upper(): [
            html.planner_cell(colors[label], label, budget)
            for label, budget in zip(pairs[side], pairs[f"{side}_budget"], strict=True)
        ]
        for side in "ab"
    }
    counts = pairs[[f"{who}_safe" for who in ("both", "only_a", "only_b", "neither")]].to_numpy()
    columns["Safe for both / A / B / neither"] = [
        html.number_cell(each[0], " / ".join(map(str, each))) for each in counts
    ]
    for measure, part in rows.groupby("measure", sort=False):
        text = column_format([], decimals=2 if measure in ("field_queries", "seconds") else 3)
        cells = html.estimate_cells(part, "a_over_b", text)
        by_pair = {
            (row.a, row.b): cell.removesuffix("</td>")
            + f"<small>{row.a_better} : {row.b_better}, p = {row.p_value:.2g}</small></td>"
            for row, cell in zip(part.itertuples(), cells, strict=True)
        }
        columns[MEASURES[measure].title] = [
            by_pair.get(pair, html.number_cell(math.nan, ""))
            for pair in zip(pairs["a"], pairs["b"], strict=True)
        ]
    return html.table(columns)


def maps_table(study: Study, rows: pd.DataFrame) -> str:
    differs = (rows[SAFE_RATE] != rows["success_rate"]).any()
    names = [
        SAFE_RATE,
        *(["success_rate"] if differs else []),
        "field_queries",
        "seconds",
        "length",
    ]
    columns = {"Map": html.text_cells(rows["map"]), "Trials": html.number_cells(rows["trials"])}
    return html.table(columns | _measure_columns(study, rows, names))


def worst_table(study: Study, rows: pd.DataFrame) -> str:
    trials = zip(rows["_group"], rows["query"], rows["repeat"], strict=True)
    outcomes = zip(rows["status"], rows["message"], strict=True)
    columns = {
        "Why": html.text_cells(rows["reason"]),
        "Planner": html.text_cells(rows["planner"]),
        "Trial": html.text_cells(f"{name}, query {q}, repeat {r}" for name, q, r in trials),
        "Status": html.text_cells(
            status.replace("_", " ") + (f": {message}" if message else "")
            for status, message in outcomes
        ),
        **_measure_columns(study, rows, ["field_queries", "seconds", "length_over_best"]),
        "Least clearance (mm)": _millimetres(rows["min_clearance"]),
        "Command": [f"<td><code>{escape(each)}</code></td>" for each in rows["command"]],
    }
    return html.table(columns)


def environments_table(study: Study) -> str:
    """With too many to list, those that differ only in their files share a row."""
    is_long = len(study.environments) > MAX_MAPS_LISTED
    rows: dict[Hashable, list[Environment]] = {}
    for each in study.environments:
        facts = each.name, each.options["fit"]["type"], str(each.field_error)
        rows.setdefault(facts if is_long else each.index, []).append(each)
    environments = [members[0] for members in rows.values()]
    columns = {
        "Environment": html.text_cells(
            f"{first.name} ({len(rest) + 1:,} environments)" if rest else study.alone(first).label
            for first, *rest in rows.values()
        ),
        "Description": html.text_cells(e.options.get("description") or "" for e in environments),
        "Queries": html.number_cells(sum(len(e.queries) for e in row) for row in rows.values()),
        "Field": html.text_cells(each.options["fit"]["type"] for each in environments),
    }
    for key, heading in _FIELD_ERRORS.items():
        columns[heading] = _millimetres([each.field_error[key] for each in environments])
    return html.table(columns)


def provenance_table(study: Study) -> str:
    runs = study.runs
    columns = {"Item": html.text_cells(runs.results[0].provenance)}
    for name, results in zip(runs.names, runs.results, strict=True):
        heading = f"Run {name}" if len(runs.names) > 1 else "Value"
        columns[heading] = html.text_cells(map(str, results.provenance.values()))
    return html.table(columns)


def _measure_columns(study: Study, rows: pd.DataFrame, names: list[str]) -> dict[str, html.Cells]:
    unit = length_unit(study.environments)
    return {
        MEASURES[name].heading(unit): html.number_cells(
            rows[name], measure_format(name, rows[name])
        )
        for name in names
    }


def _millimetres(metres: Any) -> html.Cells:
    return html.number_cells([1000 * each for each in metres], column_format([], decimals=3))


def _key_cells(values: pd.Series) -> html.Cells:
    if all(is_number(value) or value is None for value in values):
        return html.number_cells(values.astype(float), key_text)
    return html.text_cells(map(key_text, values))
