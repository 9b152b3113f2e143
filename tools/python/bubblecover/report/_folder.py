"""Writes a report in place of an earlier one."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path

from bubblecover.report._selection import Where
from bubblecover.report._study import AnyResults, Study
from bubblecover.report._writer import Options, write_files

_MANIFEST = ".report-files"


def write_report(
    results: AnyResults,
    folder: str | os.PathLike[str],
    *,
    by: str | Sequence[str] = (),
    reference: str | None = None,
    where: Where | None = None,
    threads: int = 1,
    verbose: bool = False,
) -> Path:
    """Writes the report into `folder`, in place of an earlier one, and returns its index.html.

    The keywords are the flags of `bubblecover report`, and `verbose` shows its progress. With
    `threads` above 1, that many processes are forked.
    """
    study = Study(results, where)
    options = Options([by] if isinstance(by, str) else by, reference, threads, verbose)
    options.check(study)
    target = Path(folder)
    target.mkdir(parents=True, exist_ok=True)
    # Drawn in a scratch folder first, so that a failure leaves the earlier report intact.
    with tempfile.TemporaryDirectory(prefix=".drawing-", dir=target) as scratch:
        write_files(study, options, Path(scratch))
        _replace(Path(scratch), target)
    return target / "index.html"


def _replace(new: Path, target: Path) -> None:
    """Moves the files over, and removes those that only the earlier report had."""
    names = sorted(file.name for file in new.iterdir())
    manifest = target / _MANIFEST
    earlier = manifest.read_text(encoding="utf-8").splitlines() if manifest.exists() else []
    for name in names:
        (new / name).replace(target / name)
    for file in target.iterdir():
        if file.name in earlier and file.name not in names:
            file.unlink()
    manifest.write_text("\n".join(names) + "\n", encoding="utf-8")
