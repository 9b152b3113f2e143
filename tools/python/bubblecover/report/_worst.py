"""The trials most worth a look, each with the command that replays and draws it."""

from __future__ import annotations

import itertools
import shlex
from collections.abc import Iterator

import numpy as np
import pandas as pd

from bubblecover import Results
from bubblecover.report._keys import entry_label, flat_label
from bubblecover.report._study import Study
from bubblecover.report._tables import Row

_COLUMNS = ("query", "repeat", "status", "field_queries", "seconds", "length", "min_clearance")
_MIN_DETOUR = 1.05


def worst(study: Study, count: int = 5) -> pd.DataFrame:
    """Up to `count` trials for each reason, shared among the planners."""
    rows = [
        {"reason": reason, **_describe(study, trial)}
        for reason, badness in _rankings(study)
        for trial in _in_turns(study, badness.dropna(), count)
    ]
    return pd.DataFrame(rows)


def replay_command(results: Results, row: int) -> str:
    path = results.path.absolute()
    folder = path.parent if path.name == "results.h5" else path
    trial = results.trials["trial_id"].iat[row]
    return shlex.join(["bubblecover", "replay", str(folder), trial, "--picture", f"{trial}.png"])


def _rankings(study: Study) -> Iterator[tuple[str, pd.Series]]:
    """By trial, a number that is larger for a worse one, and NaN where the reason does not hold."""
    trials = study.trials
    yield "too close", -trials["min_clearance"][trials["too_close"]]
    errors = trials["status"] == "error"
    yield "error", trials["field_queries"][errors]
    # A small budget of a sweep is meant to fail.
    largest = trials["planner_index"].isin([each.index for each in study.at_largest_budgets])
    # First the queries on which most other trials succeed.
    easiness = trials.groupby(["environment_index", "query"])["safe"].transform("mean")
    yield "unsolved", easiness[largest & ~trials["solved"] & ~errors]
    detours = np.fmax(trials["length_over_optimum"], trials["length_over_best"])
    yield "long path", detours[largest & trials["safe"] & (detours > _MIN_DETOUR)]
    yield "slow", trials["seconds"][largest & trials["safe"]]


def _in_turns(study: Study, badness: pd.Series, count: int) -> list[int]:
    """Each planner's worst trial, then each one's second worst, with no query twice for one."""
    trials = study.trials.loc[badness.index, ["planner_index", "query_index"]]
    names = pd.factorize(np.array([each.name for each in study.runs.planners]))[0]
    ranked = trials.assign(name=names[trials["planner_index"]]).iloc[
        np.argsort(-badness.to_numpy(), kind="stable")
    ]
    distinct = ranked.drop_duplicates(["name", "query_index"])
    turns = distinct.groupby("name").cumcount().sort_values(kind="stable")
    chosen = list(itertools.islice(turns.index, count))
    return sorted(chosen, key=lambda trial: -badness[trial])


def _describe(study: Study, trial: int) -> Row:
    values = study.trials.loc[trial]
    environment = study.runs.environments[values["environment_index"]]
    results, row = study.runs.source(trial)
    return {
        "environment": entry_label(environment),
        "planner": flat_label(study.runs.planners[values["planner_index"]]),
        **{name: values[name] for name in (*_COLUMNS, "length_over_best", "message", "trial_id")},
        "row": row,
        "command": replay_command(results, row),
        "_group": study.alone(environment).label,
    }
