import csv
import shutil

import numpy as np
import pytest

import bubblecover
from bubblecover.report._charts import charts
from bubblecover.report._study import Study

TAGS = '</script><img src=x onerror="window.ran=1"><b>é'
MATHS = r"_$\frac{ $ 5%"
FORMULA = "=1+1"


@pytest.fixture
def report(cli, root):
    environment = {
        "name": TAGS,
        "description": TAGS,
        "ingest": {"path": str(root / "configs/scenes/hotel_room.json")},
        "queries": {"random": 2, "min_distance": 3},
    }
    planners = [
        {"name": TAGS, "cover": {"type": "ebg"}},
        {"name": MATHS, "cover": {"type": "rbg"}},
        {"name": FORMULA, "baseline": {"type": "rrt_connect"}},
    ]
    config = {"name": TAGS, "description": TAGS, "environments": [environment]}
    cli.run({**config, "planners": planners})
    cli("report", "out")
    return cli.folder / "out/report"


def test_the_page_works_alone_and_offline_and_its_view_turns(tab, report, tmp_path):
    alone = tmp_path / "alone.html"
    shutil.copy(report / "index.html", alone)
    errors, requests = [], []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.on("console", lambda message: message.type == "error" and errors.append(message.text))
    tab.on("request", lambda request: requests.append(request.url))
    tab.goto(alone.as_uri())

    widths = tab.evaluate("[...document.querySelectorAll('figure img')].map(i => i.naturalWidth)")
    assert len(widths) == len(list(report.glob("*.png")))
    assert min(widths) > 500
    assert tab.title() == tab.inner_text("h1") == TAGS
    for section in ("#summary", "#paired-comparisons", "#view .legend"):
        for name in (TAGS, MATHS, FORMULA):
            assert name in tab.text_content(section)

    view = tab.locator("#view")
    view.scroll_into_view_if_needed()
    box = view.bounding_box()
    eye = "document.getElementById('view').layout.scene.camera.eye.x"
    before = tab.evaluate(eye)
    # A drag that comes before the first frame is lost.
    for _ in range(20):
        tab.mouse.move(box["x"] + 300, box["y"] + 300)
        tab.mouse.down()
        tab.mouse.move(box["x"] + 450, box["y"] + 300, steps=4)
        tab.mouse.up()
        tab.wait_for_timeout(500)
        if abs(tab.evaluate(eye) - before) > 0.1:
            break
    assert abs(tab.evaluate(eye) - before) > 0.1

    assert tab.evaluate("window.ran") is None
    assert errors == []
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [alone.as_uri()]


def test_names_stay_text_in_tables_and_legends(report):
    for name, column in (("summary", "planner"), ("paired", "b")):
        with open(report / f"{name}.csv", newline="", encoding="utf-8") as file:
            assert {row[column] for row in csv.DictReader(file)} >= {MATHS, f"'{FORMULA}"}
    with bubblecover.load(report.parent) as results:
        legend = next(charts(Study(results))).figure.legends[0]
    # Matplotlib draws an escaped dollar as a plain one.
    assert [text.get_text() for text in legend.get_texts()] == [TAGS, r"_\$\frac{ \$ 5%", FORMULA]


def test_the_controls_choose_the_measure_the_map_and_the_planners(tab, cli, disc, quick_report):
    first = disc["environments"][0] | {"name": TAGS, "queries": {"random": 9, "min_distance": 5}}
    planners = [
        {"name": TAGS, "cover": {"type": "ebg", "spread": {"sweep": ["even", "fixed"]}}},
        {"name": MATHS, "cover": {"type": "rbg", "max_queries": 2}},
    ]
    environments = [first, first | {"name": FORMULA, "queries": {"random": 5}}]
    cli.run({"environments": environments, "planners": planners})
    trials = cli.columns()
    errors = []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.goto(quick_report().as_uri())

    def column(table, heading):
        place = tab.locator(f"{table} th").all_text_contents().index(heading)
        return tab.locator(f"{table} td:nth-child({place + 1})").all_text_contents()

    def median(name, rows):
        return np.median(trials[name][rows & (trials["planner_index"] == 0)])

    boxes = "#explore-boxes"
    assert column(boxes, "Trials") == ["14"] * 3
    shown = column(boxes, "Median")
    assert float(shown[0]) == pytest.approx(median("field_queries", True), abs=0.5)
    assert shown[2] == "∞"
    tab.select_option("#explore-measure", label="Length")
    tab.select_option("#explore-map", label=TAGS)
    length = median("length", trials["environment_index"] == 0)
    assert column(boxes, "Median")[0] == f"{length:.2f}"
    assert "Length (m)" in tab.text_content("#explore-curves")

    tab.locator("#explore-planners input").nth(1).uncheck()
    names = [f"{TAGS} (cover.spread = even)", MATHS]
    assert column(boxes, "Planner") == tab.locator(".curve").all_text_contents() == names
    for table in (boxes, "#results"):
        tab.click(f"{table} th button:has-text('Safe')")
        assert column(table, "Planner")[0] == MATHS
        tab.click(f"{table} th button:has-text('Safe')")
        assert column(table, "Planner")[-1] == MATHS
    tab.click("#explore-none")
    assert tab.locator(".curve").count() == 0

    for section in ("#hardest-maps", "#worst-trials", "#environments"):
        assert TAGS in tab.text_content(section)
    assert tab.locator("img[src=x]").count() == 0
    assert tab.evaluate("window.ran") is None
    assert errors == []


def test_an_exploration_plays_scan_by_scan(tab, cli, disc, quick_report):
    disc["environments"][0]["queries"] = {"pairs": [{"start": [-2, 0], "goal": [2, 0]}]}
    cli.run({**disc, "planners": [{"name": TAGS, "explore": {"scan_interval": 1}}]})
    scans = cli.rows()[0]["scans"]
    errors = []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.goto(quick_report().as_uri())

    assert TAGS in tab.text_content("#animation-chooser")
    assert "Scans" in tab.text_content("#summary")
    tab.wait_for_selector(f"text=Scan 1 of {scans}")
    pixels = "document.getElementById('animation-canvas').toDataURL()"
    first = tab.evaluate(pixels)
    tab.click("#animation-play")
    tab.wait_for_selector(f"text=After {scans} scans: solved")
    assert tab.evaluate(pixels) != first
    tab.fill("#animation-step", "0")
    assert tab.evaluate(pixels) == first
    assert tab.evaluate("window.ran") is None
    assert errors == []
