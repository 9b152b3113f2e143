"""What a reader must know before trusting a report's numbers."""

from __future__ import annotations

from collections.abc import Iterator

from bubblecover.report._robot_names import has_urdf
from bubblecover.report._study import Study


def warnings_of(study: Study) -> Iterator[str]:
    """The gravest first."""
    yield from _about_trials(study)
    runs = study.runs
    for key, fault in (("cpu", "their timings cannot be compared"), ("commit", "")):
        if len(values := dict.fromkeys(str(each.provenance[key]) for each in runs.results)) > 1:
            yield f"The runs differ in {key} ({'; '.join(values)})" + (
                f", so {fault}." if fault else "."
            )
    for warning in dict.fromkeys(text for each in runs.results for text in each.warnings):
        yield f"Warning: {warning}."
    for environment in study.environments:
        if (excess := environment.field_error["max_overestimate"]) > 0:
            yield (
                f"{study.alone(environment).label}: the field overstates distance by up to "
                f"{_millimetres(excess)}, so its bubbles are not certainly safe."
            )


def _about_trials(study: Study) -> Iterator[str]:
    trials = study.trials
    if missing := sum(each.missing_trials for each in study.runs.results):
        yield f"This result is partial: {missing:,} trials have not run."
    errors = trials.loc[trials["status"] == "error", "message"]
    if len(errors) > 0:
        yield f"{len(errors):,} trials ended in an error. The first: {errors.iat[0]}"
    for name, close in trials[trials["too_close"]].groupby("planner", sort=False):
        depth = _millimetres(-close["min_clearance"].min())
        fault = f"come closer to an obstacle than the robot's radius, by up to {depth}"
        if (close["robot_radius"] == 0).any():
            fault = "touch or cross an obstacle"
        if any(has_urdf(study.runs.environments[i]) for i in close["environment_index"].unique()):
            fault = "bring a link too close to an obstacle or to another link"
        yield f"{name}: {len(close):,} trajectories {fault}. They do not count as safe."
    yield from _about_invalid_queries(study)
    for setting in study.settings:
        counts = {len(study.sample(setting.environments, [each])) for each in study.planners}
        if len(study.maps) > 1 and len(counts - {0}) > 1:
            yield "The planners did not all run the same trials, so compare pooled rows with care."
            return


def _about_invalid_queries(study: Study) -> Iterator[str]:
    queries = study.trials.groupby(["environment_index", "query"])["invalid"].all()
    for robot in study.by_robot:
        indices = [each.index for each in robot.environments]
        invalid = queries[queries.index.isin(indices, level=0)]
        if invalid.any():
            yield (
                f"{robot.label}: "
                * bool(robot.label)
                + f"The start or the goal is in collision in {invalid.sum():,} of {len(invalid):,} "
                "queries. These count as failures, so no planner can solve more than "
                f"{100 * (1 - invalid.mean()):.1f}% of the queries."
            )


def _millimetres(metres: float) -> str:
    return f"{1000 * metres:,.0f} mm" if metres >= 0.1 else f"{1000 * metres:.3g} mm"
