import re
import shutil

import pytest
from conftest import shell

import bubblecover
from bubblecover.report import latex_table, pooled_table

NAMES = [r"\input{x}", "[1]*", "*a&b%c#d", "$x^2$ ~ <|>", "a--b", "Müller λ", "迷路\n\nz"]


@pytest.fixture
def results(cli, disc):
    disc["environments"][0]["name"] = r"}\end{document}"
    planners = [
        {"name": name, "cover": {"type": "ebg", "directions": 5 + index}}
        for index, name in enumerate(NAMES)
    ]
    cli.run({**disc, "planners": planners})
    with bubblecover.load(cli.folder / "out") as loaded:
        yield loaded


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_pdflatex_prints_hostile_names_as_text(results, tmp_path):
    with pytest.warns(UserWarning, match="cannot print all of"):
        table = latex_table(results)
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}"
        f"\n{table}\\end{{document}}",
        encoding="ascii",
    )
    log = shell("pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex", cwd=tmp_path)
    assert "Overfull" not in log
    printed = re.sub(r"\s", "", shell("pdftotext", "-raw", "paper.pdf", "-", cwd=tmp_path))
    for name in [*NAMES[:5], "llerλ", "[U+8FF7][U+8DEF]z", r"}\end{document}"]:
        assert name.replace(" ", "") in printed


@pytest.mark.filterwarnings("ignore:pdflatex")
def test_the_best_values_are_bold(results):
    rows = [line.split(" & ") for line in latex_table(results).splitlines() if "100.0" in line]
    efforts = pooled_table(results)["field_queries"].round()
    assert ["textbf" in row[2] for row in rows] == list(efforts == efforts.min())
