"""Groups planners into the series that figures and tables compare."""

from __future__ import annotations

import itertools
import json
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from bubblecover import Planner
from bubblecover.report._keys import SelectionError, flattened, is_number, label, unknown
from bubblecover.report._style import LineStyle, choose_styles

_LIMITS = ("max_queries", "max_iterations", "max_bubbles", "max_seconds")
_BUDGETED_STAGES = ("cover", "baseline", "explore", "custom")


@dataclass(frozen=True, eq=False)
class Series:
    """One line of a figure: the variants of a planner that differ in one budget only."""

    label: str
    planners: list[Planner]
    """In order of increasing budget."""
    limit: str | None
    """The name of the swept budget, such as "max_queries"; without a sweep, of one that is set."""
    style: LineStyle

    @property
    def name(self) -> str:
        return self.planners[0].name

    @property
    def grows_cover(self) -> bool:
        return "cover" in self.planners[0].options

    @property
    def explores(self) -> bool:
        return "explore" in self.planners[0].options

    @property
    def objective(self) -> str:
        return objective_of(self.planners[0])

    @property
    def budgets(self) -> list[Any]:
        """One per planner; None if there is no `limit`."""
        return [_budgeted_stage_options(planner).get(self.limit or "") for planner in self.planners]

    @property
    def budget_key(self) -> str | None:
        """The swept budget's whole key, such as "cover.max_queries"."""
        return _swept_budget(self.planners[0])

    @property
    def runs_to_budget(self) -> bool:
        return bool(_budgeted_stage_options(self.planners[0])["stop"] == "budget")

    def budget_text(self, budget: Any) -> str:
        return f"{self.limit} = {budget}" if self.limit else ""


def make_series(planners: Iterable[Planner]) -> list[Series]:
    groups: dict[tuple[str, str | None], list[Planner]] = {}
    for planner in planners:
        key = _swept_budget(planner)
        others = {name: value for name, value in flattened(planner.swept).items() if name != key}
        limit = key and key.partition(".")[2]
        groups.setdefault((label(planner.name, others), limit), []).append(planner)
    styles = styles_of([members[0] for members in groups.values()])
    names = Counter(name for name, _ in groups)
    series = []
    for ((name, swept), members), style in zip(groups.items(), styles, strict=True):
        options = _budgeted_stage_options(members[0])
        given = (limit for limit in _LIMITS if options.get(limit) is not None)
        members.sort(key=lambda planner: _budgeted_stage_options(planner).get(swept or "", 0))
        unique = f"{name}, by {swept}" if swept and names[name] > 1 else name
        series.append(Series(unique, members, swept or next(given, None), style))
    return series


def styles_of(planners: Iterable[Planner]) -> list[LineStyle]:
    return choose_styles(
        [(_budgeted_stage_options(each)["type"], "baseline" in each.options) for each in planners]
    )


def objective_of(planner: Planner) -> str:
    return str(planner.options.get("optimize", {}).get("objective", "length"))


def find_series(series: Sequence[Series], wanted: str) -> Series:
    """By its label, as the report or the terminal spells it, or by its planner's name."""
    for found in (
        [each for each in series if each.label == wanted],
        [each for each in series if each.label.replace(" ", "") == wanted.replace(" ", "")],
        [each for each in series if each.name == wanted],
    ):
        if len(found) == 1:
            return found[0]
    if found:
        raise SelectionError(
            f'the planner "{wanted}" has {len(found)} variants; name one, as in "{found[0].label}"'
        )
    raise unknown("planner", wanted, (each.label for each in series))


def distinct_samplers(series: Iterable[Series]) -> list[Series]:
    """Leaves out a series that repeats an earlier one's sampler for another objective."""
    kept: list[Series] = []
    objectives: dict[str, str] = {}
    for each in series:
        options = {
            k: v for k, v in _budgeted_stage_options(each.planners[0]).items() if k not in _LIMITS
        }
        key = json.dumps(options, sort_keys=True)
        if objectives.setdefault(key, each.objective) == each.objective:
            kept.append(each)
    return kept


def _budgeted_stage_options(planner: Planner) -> dict[str, Any]:
    if "explore" in planner.options:
        return {"type": "explore", "stop": "goal", **planner.options["explore"]}
    return dict(next(planner.options[key] for key in _BUDGETED_STAGES if key in planner.options))


def _swept_budget(planner: Planner) -> str | None:
    swept = flattened(planner.swept)
    keys = (f"{stage}.{limit}" for limit, stage in itertools.product(_LIMITS, _BUDGETED_STAGES))
    return next((key for key in keys if is_number(swept.get(key))), None)
