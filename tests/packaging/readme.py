"""Runs the README's examples as a user would, after one way of installing."""

import re
import subprocess
from pathlib import Path

README = Path(__file__).resolve().parents[2] / "README.md"


def run_examples(folder, environment, python="python", site=None):
    """Runs them in the empty `folder`, with the command on the PATH of `environment`.

    `site` is added as a site directory, for a package that was unpacked but not installed.
    """
    prelude = f"import site; site.addsitedir({str(site)!r})\n" if site else ""
    snippets = re.findall(r"(?<!-->\n)```(sh|python)\n(.*?)```", README.read_text(), re.DOTALL)
    assert {language for language, _ in snippets} == {"sh", "python"}
    for language, text in snippets:
        command = ["bash", "-ec", text] if language == "sh" else [python, "-c", prelude + text]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, text + done.stderr
    assert "flat" in (folder / "out/mine/report/index.html").read_text()
