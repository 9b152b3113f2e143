import numpy as np
import pytest

import bubblecover
from bubblecover.report import paired_table, summary_table
from bubblecover.report._charts import charts
from bubblecover.report._series import distinct_samplers
from bubblecover.report._study import Study


@pytest.fixture
def study_of(cli, disc):
    def run(*planners, **top):
        disc["environments"][0]["queries"] = {"random": 7, "min_distance": 5}
        cli.run({**disc, "planners": list(planners), **top})
        return Study(bubblecover.load(cli.folder / "out"))

    return run


def panels(study, name):
    return next(each for each in charts(study) if each.name == name).figure.axes


def test_a_budget_swept_inside_a_swept_section_forms_a_line(study_of):
    covers = [{"type": kind, "max_queries": {"sweep": [900, 100]}} for kind in ("ebg", "rbg")]
    series = study_of({"name": "p", "cover": {"sweep": covers}}).series
    assert [each.label for each in series] == ["p (cover.type = ebg)", "p (cover.type = rbg)"]
    assert [each.budgets for each in series] == [[100, 900]] * 2


def test_a_fixed_budget_is_paired_with_the_same_budget_of_a_sweep(study_of):
    study = study_of(
        {"name": "fixed", "cover": {"max_queries": 500}},
        {"name": "swept", "cover": {"max_queries": {"sweep": [50, 500, 5000]}}},
    )
    table = paired_table(study.runs.results)
    assert set(table["a_budget"]) == set(table["b_budget"]) == {"max_queries = 500"}
    assert distinct_samplers(study.series) == study.series


def test_the_success_curve_ends_at_the_queries_used_and_not_at_the_budget(study_of):
    study = study_of({"name": "p", "cover": {"max_queries": {"sweep": [10, 1000000]}}})
    x, percent = panels(study, "success_vs_queries")[0].lines[0].get_xydata()[-1]
    assert (x, percent) == (study.trials["field_queries"].max(), 100)


def test_a_single_point_gets_an_axis_with_ticks(study_of):
    axes = panels(study_of({"name": "p"}), "length_vs_queries")[0]
    low, high = axes.get_xlim()
    assert high > 3 * low
    assert any(low <= tick <= high for tick in axes.get_xticks())


def test_lengths_are_normalised_only_by_planners_in_the_chart(study_of):
    study = study_of({"name": "short"}, {"name": "smooth", "optimize": {"objective": "snap"}})
    assert (study.trials["length_over_worst"].dropna() == np.ones(7)).all()


def test_timed_out_trials_are_plotted_at_the_queries_that_they_used(study_of):
    cover = {"type": "brm", "stop": "budget", "max_queries": {"sweep": [300, 10**9]}}
    study = study_of({"name": "p", "cover": cover}, time_limit=0.2)
    spent, solved = panels(study, "length_vs_queries")[1].lines[0].get_xydata()[-1]
    assert 300 < spent < 1e9
    assert solved == 0


def test_a_point_robot_that_steps_through_a_wall_is_flagged(cli):
    wall = {"type": "box", "min": [1.999, 0], "max": [2.001, 4]}
    cli.write("wall.json", {"bounds": {"min": [0, 0], "max": [4, 4]}, "obstacles": [wall]})
    queries = {"pairs": [{"start": [1, 2], "goal": [3, 2]}]}
    cli.run(
        {
            "robot_radius": 0,
            "environments": [{"name": "w", "ingest": {"path": "wall.json"}, "queries": queries}],
            "planners": [{"name": "rrt", "baseline": {"type": "rrt_connect"}}],
        }
    )
    with bubblecover.load(cli.folder / "out") as results:
        assert "crosses an obstacle" in results.trials["message"][0]
        assert summary_table(results)["too_close"].tolist() == [1]
