import csv

import h5py
import numpy as np
import pytest

import bubblecover
from bubblecover.report import latex_table, paired_table, summary_table, worst_table
from bubblecover.report._charts import charts
from bubblecover.report._study import Study
from bubblecover.report._style import choose_styles


def figures(folder):
    names = {file.stem for file in folder.glob("*.png")}
    assert names == {file.stem for file in folder.glob("*.pdf")}
    return names


@pytest.fixture
def sweep(cli, disc):
    """Budgets so small that some trials fail."""
    disc["environments"][0]["queries"] = {"random": 21, "min_distance": 3}
    budgets = {"stop": "budget", "max_iterations": {"sweep": [300, 10]}}
    disc["planners"] = [
        {"name": "brm", "cover": {"type": "brm", **budgets}},
        {"name": "rbg", "cover": {"type": "rbg", "max_queries": 30}},
    ]
    cli.run({**disc, "metrics": {"reachable_area": {"every": 5, "samples": 500}}})
    with bubblecover.load(cli.folder / "out") as results:
        yield results


def lines(results, name, panel=0):
    drawn = next(each for each in charts(Study(results)) if each.name == name)
    return drawn.figure.axes[panel].lines


def test_the_summary_counts_failures_as_infinite(cli, sweep):
    rows = [row for row in cli.rows() if row["planner"] == "rbg"]
    solved = sum(row["status"] == "solved" for row in rows)
    assert 10 < solved < 21
    summary = summary_table(sweep)
    assert summary["budget"].tolist() == [
        "max_iterations = 10",
        "max_iterations = 300",
        "max_queries = 30",
    ]
    few, _, rbg = (row for _, row in summary.iterrows())
    assert (rbg["solved"], rbg["budget_exhausted"]) == (solved, 21 - solved)
    assert rbg["length"] == sorted(row["length"] or np.inf for row in rows)[10]
    assert few["success_rate"] < 0.5
    assert few["length"] == np.inf


def test_pairs_are_compared_query_by_query(cli, sweep):
    rows = cli.rows()
    brm = [row["length"] for row in rows if row["iterations"] == 300]
    rbg = [row["length"] for row in rows if row["planner"] == "rbg"]
    row = paired_table(sweep).set_index("measure").loc["length"]
    assert row["a_budget"] == "max_iterations = 300"
    assert row["only_a_solved"] == rbg.count(None) > 0
    pairs = list(zip(brm, rbg, strict=True))
    assert row["a_over_b"] == pytest.approx(np.median([a / b for a, b in pairs if b]))
    assert row["a_better"] == sum(b is None or a < b * (1 - 1e-5) for a, b in pairs)


def test_the_curves_show_the_trials(cli, sweep):
    rows = [row for row in cli.rows() if row["planner"] == "rbg"]
    for x, percent in lines(sweep, "success_vs_queries")[1].get_xydata():
        solved = sum(row["status"] == "solved" and row["field_queries"] <= x for row in rows)
        assert percent == pytest.approx(100 * solved / 21)
    for x, percent in lines(sweep, "reachable_area")[3].get_xydata():
        shares = [row["reachable_share"][: int(x) // 5 + 1][-1] for row in rows]
        assert percent == pytest.approx(100 * np.median(shares))
    assert lines(sweep, "queries_vs_iterations")[0].get_xydata().tolist() == [[10, 12], [300, 302]]

    worst = [max(row["length"] or 0 for row in cli.rows() if row["query"] == q) for q in range(21)]
    expected = np.median([(row["length"] or np.inf) / worst[row["query"]] for row in rows])
    assert lines(sweep, "length_vs_queries")[2].get_ydata() == pytest.approx([expected])


def test_a_report_has_the_figures_that_its_data_allow_and_no_stale_ones(cli, disc):
    environment = disc["environments"][0]
    pair = {"start": [-3, 0], "goal": [3, 0], "optimal_length": 6.41}
    rich = {
        "environments": [{**environment, "queries": {"pairs": [pair]}}],
        "planners": [*disc["planners"], {"name": "snap", "optimize": {"objective": "snap"}}],
        "metrics": {"reachable_area": {"samples": 500}},
    }
    cli.run(rich)
    folder = cli.folder / "out/report"
    assert cli("report", "out").stdout.strip() == str(folder / "index.html")
    always = {"success_vs_queries", "success_vs_time"}
    assert figures(folder) == always | {
        "map_0_disc",
        "queries_vs_iterations",
        "length_vs_queries",
        "length_over_optimum",
        "snap_vs_bubbles",
        "reachable_area",
    }

    (folder / "notes.txt").write_text("mine")
    pair["start"] = [0, 0]
    cli.run({"environments": rich["environments"], "metrics": {"examples": 0}})
    assert cli("report", "out").stderr == ""
    assert figures(folder) == always
    assert (folder / "notes.txt").read_text() == "mine"
    with open(folder / "summary.csv", newline="") as file:
        (row,) = csv.DictReader(file)
    assert (row["start_in_collision"], row["length"]) == ("1", "inf")


def test_a_partial_result_says_so(cli, disc):
    disc["planners"].append({"name": "rbg", "cover": {"type": "rbg"}})
    cli.run(disc, "--shard", "0/8")
    cli("merge", "out", "--partial")
    cli("report", "out", "--out", "elsewhere")
    assert "7 trials have not run" in (cli.folder / "elsewhere/index.html").read_text()


def test_looks_follow_the_type_and_never_repeat():
    alone = choose_styles([("ebg", False)])[0]
    many = choose_styles([("rrt_star", True)] + [("ebg", False)] * 40)
    assert many[1] == alone
    assert len({style.color for style in many[:11]}) == 11
    assert len({(style.color, style.marker) for style in many}) == 41


def test_the_default_planner_and_custom_ones_look_like_no_other():
    ebg = choose_styles([("ebg", False)])[0]
    *defaults, custom, baseline = choose_styles(
        [("guided", False)] * 12 + [("mine", False), ("rrt_star", True)]
    )
    assert ebg.color not in {style.color for style in [*defaults, custom]}
    assert len({defaults[0].dashes, custom.dashes, baseline.dashes}) == 3


def test_a_trial_that_comes_too_close_is_no_success_anywhere(cli, disc):
    disc["environments"][0]["queries"] = {"random": 10, "min_distance": 3}
    cli.run({**disc, "planners": [*disc["planners"], {"name": "default"}]})
    with h5py.File(cli.folder / "out/results.h5", "r+") as file:
        cheapest = np.argsort(file["trials/field_queries"][:10])[:4]
        for row in cheapest:
            file["trials/safe"][row], file["trials/min_clearance"][row] = 0, -0.001 * (row + 1)
    with bubblecover.load(cli.folder / "out") as results:
        efforts = np.sort(results.trials["field_queries"][:10])
        row = summary_table(results).iloc[0]
        assert (row["success_rate"], row["safe_rate"], row["too_close"]) == (1, 0.6, 4)
        assert row["field_queries"] == efforts[-2:].mean()
        pair = paired_table(results).iloc[0]
        assert (pair["both_solved"], pair["both_safe"], pair["only_b_safe"]) == (10, 6, 4)
        safe, solved, _ = lines(results, "success_vs_queries")
        assert (safe.get_ydata()[-1], solved.get_ydata()[-1]) == (60, 100)
        worst = worst_table(results).iloc[0]
        assert (worst["reason"], worst["row"]) == ("too close", cheapest.max())
        assert "Solved" in latex_table(results)


def test_a_shared_cover_is_shown_beside_the_time_and_unrecorded_calls_are_not(cli, disc):
    cli.run({**disc, "planners": [*disc["planners"], {"name": "default"}]})
    with h5py.File(cli.folder / "out/results.h5", "r+") as file:
        file["trials/seconds_shared"][4:], file["trials/shared_bytes"][4:] = 0.25, 3_000_000
        file["trials/field_calls"][:4] = -1
    with bubblecover.load(cli.folder / "out") as results:
        table = summary_table(results)
        assert table[["seconds_shared", "shared_bytes"]].values.tolist() == [[0, 0], [0.25, 3e6]]
        assert table["field_calls"].isna().tolist() == [True, False]
        assert "& 250 & 3.00 &" in latex_table(results)
