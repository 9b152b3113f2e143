"""Sweeps, many maps and several runs."""

import csv
import itertools

import numpy as np
import pytest
from conftest import Program
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.style import context

import bubblecover
from bubblecover import report
from bubblecover.report._heatmaps import heatmap_figures
from bubblecover.report._study import Study
from bubblecover.report._style import RC
from bubblecover.report._sweep_charts import sweep_figure
from bubblecover.report._sweeps import varying_keys


def rooms(cli, count, queries=5):
    """Each has a larger disc than the one before."""
    paths = []
    for index in range(count):
        disc = {"type": "sphere", "center": [0, 0], "radius": 0.5 + 3 * index / count}
        scene = {"bounds": {"min": [-4, -4], "max": [4, 4]}, "obstacles": [disc]}
        paths.append(cli.write(f"room_{index:02}.json", scene))
    pairs = [{"start": [-3.7, 0.1 * y], "goal": [3.7, 0]} for y in range(queries)]
    return [{"name": "rooms", "ingest": {"path": {"sweep": paths}}, "queries": {"pairs": pairs}}]


@pytest.fixture(scope="module")
def ablation(tmp_path_factory):
    cli = Program(tmp_path_factory.mktemp("ablation"))
    cover = {"overlap": {"sweep": [0.3, 0.05, 0.1]}, "spread": {"sweep": ["even", "random"]}}
    cli.run(
        {
            "robot_radius": {"sweep": [0.05, 0.1]},
            "environments": rooms(cli, 3),
            "planners": [{"name": "ebg", "cover": {"type": "ebg", **cover}}, {"name": "default"}],
            "metrics": {"reachable_area": {"samples": 200}},
        }
    )
    with bubblecover.load(cli.folder / "out") as results:
        yield results


def median_queries(trials, **values):
    for key, value in values.items():
        trials = trials[trials[key] == value]
    return np.median(trials["field_queries"].where(trials["safe"] == 1, np.inf))


def test_the_pooled_table_has_a_row_for_each_planner_and_setting(ablation):
    keys = ["robot_radius", "cover.overlap", "cover.spread"]
    assert {*keys, "ingest.path"} < set(report.summary_table(ablation))
    table = report.pooled_table(ablation)
    assert len(table) == 14
    assert (set(table["maps"]), set(table["trials"])) == ({3}, {15})
    for _, row in table.dropna(subset="cover.overlap").iterrows():
        assert row["field_queries"] == median_queries(ablation.trials, **row[keys])


def test_a_key_is_on_the_x_axis_and_a_planner_without_it_is_level(ablation):
    where = {"robot_radius": 0.1, "cover.spread": "even"}
    axes = Figure().add_subplot()
    report.plot_sweep(ablation, "cover.overlap", "field_queries", ax=axes, where=where)
    expected = [
        [x, median_queries(ablation.trials, **where, **{"cover.overlap": x})]
        for x in (0.05, 0.1, 0.3)
    ]
    assert axes.lines[0].get_xydata().tolist() == expected
    level = median_queries(ablation.trials, planner="default", robot_radius=0.1)
    assert list(axes.lines[-1].get_ydata()) == [level, level]


def test_a_heat_map_pools_the_other_keys(ablation):
    axes = Figure().add_subplot()
    report.plot_heatmap(ablation, "cover.overlap", "cover.spread", "field_queries", ax=axes)
    assert axes.images[0].get_array().tolist() == [
        [
            median_queries(ablation.trials, **{"cover.overlap": x, "cover.spread": y})
            for x in (0.05, 0.1, 0.3)
        ]
        for y in ("even", "random")
    ]


def test_maps_are_no_key_and_no_labels_collide(ablation):
    study = Study(ablation)
    keys = varying_keys(study)
    assert keys == ["robot_radius", "cover.overlap", "cover.spread"]
    for captioned in (sweep_figure(study, keys[2]), next(heatmap_figures(study, keys))):
        with context(RC):
            figure = captioned.figure
            FigureCanvasAgg(figure).draw()
        texts = [text for legend in figure.legends for text in legend.get_texts()]
        for axes in figure.axes:
            texts += [axes.title, axes.xaxis.label, axes.yaxis.label, *axes.texts]
            texts += axes.get_xticklabels()
        boxes = [text.get_window_extent() for text in texts if text.get_text()]
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_each_chart_is_drawn_on_the_users_axes(ablation):
    one = {"robot_radius": 0.1, "ingest.path": "room_01.json"}
    names = ("success", "iterations", "length", "reachable_area", "boxes", "hardest_maps", "map")
    for name in names:
        axes = Figure().add_subplot()
        assert getattr(report, f"plot_{name}")(ablation, ax=axes, where=one) is axes
        assert axes.lines
    with pytest.raises(report.SelectionError, match="choose robot_radius"):
        report.plot_success(ablation, ax=axes)


def test_every_planner_is_paired_with_the_reference(ablation):
    table = report.pooled_paired_table(ablation, reference="default")
    assert (set(table["b"]), table["a"].nunique()) == ({"default"}, 6)
    assert (table["a_better"] + table["b_better"]).max() == 3
    terminal_label = "ebg (cover.overlap=0.1, cover.spread=even)"
    assert report.paired_table(ablation, reference=terminal_label)["b"].nunique() == 1


@pytest.mark.parametrize(
    ("flag", "cause"),
    [
        ("--by=cover.overlp", "the results have: robot_radius; cover.overlap"),
        ("--where=robot_radius=3", "the results have: 0.05; 0.1"),
        ("--reference=ebg", "has 6 variants"),
    ],
)
def test_a_wrong_choice_is_refused_before_anything_is_written(ablation, cli, flag, cause):
    assert cause in cli("report", ablation.path, flag, "--out", "new", status=2).stderr
    assert not (cli.folder / "new").exists()


def test_many_maps_are_pooled_and_only_the_hardest_drawn(cli):
    cli.run({"environments": rooms(cli, 30, queries=2)})
    done = cli("report", "out", "--threads", 2)
    assert "100%" in done.stderr
    folder = cli.folder / "out/report"
    with open(folder / "maps.csv", newline="") as file:
        ranked = [int(row["ingest.path"][5:7]) for row in csv.DictReader(file)]
    trials = cli.columns()
    efforts = [np.median(trials["field_queries"][trials["environment_index"] == i]) for i in ranked]
    assert efforts == sorted(efforts, reverse=True)
    assert {file.stem for file in folder.glob("map_*.png")} == {
        f"map_{i}_rooms" for i in ranked[:3]
    }
    assert (folder / "hardest_maps.png").exists()
    assert not (folder / "success_vs_queries_2.png").exists()


def test_several_runs_are_joined_by_what_they_share(cli, disc):
    other = {"name": "ebg", "cover": {"type": "ebg", "overlap": 0.4}}
    configs = {"a": disc, "again": disc, "b": {**disc, "planners": [other, {"name": "default"}]}}
    runs = {}
    for name, config in configs.items():
        cli.run(config, out=name)
        runs[name] = bubblecover.load(cli.folder / name)

    table = report.summary_table([runs["a"], runs["b"]])
    assert table["cover.overlap"].tolist()[:2] == [0.1, 0.4]
    assert set(table["environment"]) == {"disc"}
    pair = report.paired_table([runs["a"], runs["again"]]).iloc[0]
    assert (pair["a"], pair["b"], pair["a_over_b"]) == ("ebg (run = a)", "ebg (run = again)", 1)
    worst = report.worst_table([runs["a"], runs["b"]], where={"planner": "default"}).iloc[0]
    assert f"{cli.folder / 'b'} {runs['b'].trials['trial_id'][worst['row']]}" in worst["command"]
