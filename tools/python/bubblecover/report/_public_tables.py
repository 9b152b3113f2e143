"""Each table of the report, for users' own scripts."""

from __future__ import annotations

import pandas as pd

from bubblecover.report import _paired, _tables
from bubblecover.report._latex import latex
from bubblecover.report._selection import Where
from bubblecover.report._study import AnyResults, Study
from bubblecover.report._worst import worst


def summary_table(results: AnyResults, *, where: Where | None = None) -> pd.DataFrame:
    """The table of summary.csv: success rates and medians by environment, planner and budget."""
    return _tables.public(_tables.summary(Study(results, where)))


def pooled_table(results: AnyResults, *, where: Where | None = None) -> pd.DataFrame:
    """The table of pooled.csv: the same over all maps, with a map as the unit of the intervals."""
    return _tables.public(_tables.pooled(Study(results, where)))


def paired_table(
    results: AnyResults, *, reference: str | None = None, where: Where | None = None
) -> pd.DataFrame:
    """The table of paired.csv: pairs of planners, compared query by query."""
    return _tables.public(_paired.paired(Study(results, where), reference))


def pooled_paired_table(
    results: AnyResults, *, reference: str | None = None, where: Where | None = None
) -> pd.DataFrame:
    """The table of pooled_paired.csv: the same over all maps, compared map by map."""
    return _tables.public(_paired.pooled_paired(Study(results, where), reference))


def maps_table(results: AnyResults, *, where: Where | None = None) -> pd.DataFrame:
    """The table of maps.csv: each map over all planners, the hardest first."""
    return _tables.public(_tables.maps(Study(results, where)))


def worst_table(results: AnyResults, *, count: int = 5, where: Where | None = None) -> pd.DataFrame:
    """The table of worst.csv: up to `count` trials of each kind, with commands that replay them."""
    return _tables.public(worst(Study(results, where), count))


def latex_table(results: AnyResults, *, pooled: bool = True, where: Where | None = None) -> str:
    """The text of summary.tex, or unless `pooled`, of summary_by_map.tex."""
    study = Study(results, where)
    return latex(study, _tables.pooled(study) if pooled else _tables.summary(study), pooled)
