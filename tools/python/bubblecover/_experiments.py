"""Whole experiments, and the command line."""

from __future__ import annotations

import os
import signal
import sys
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from bubblecover import _core
from bubblecover._options import as_json

if TYPE_CHECKING:
    from bubblecover._results import Results


def run(
    config: Mapping[str, Any] | str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    threads: int | None = None,
    other_versions: Literal["refuse", "reuse", "rerun"] = "refuse",
    retry_errors: bool = False,
    verbose: bool = False,
) -> Results:
    """Runs the trials that are not yet in `out`, like `bubblecover run`, and loads the results.

    If `config` is a mapping, its paths are relative to the working folder. Ctrl-C saves the
    finished trials.
    """
    from bubblecover._results import load

    if threads is not None and not 1 <= threads <= 4096:
        raise _core.InputError(f"threads is {threads}; it must be between 1 and 4096")
    if other_versions not in ("refuse", "reuse", "rerun"):
        raise _core.InputError(
            f'other_versions is "{other_versions}"; it must be "refuse", "reuse" or "rerun"'
        )
    source = as_json(config) if isinstance(config, Mapping) else os.fsencode(config)
    folder = "" if out is None else Path(out)
    results = load(_core.run(source, folder, threads, other_versions, retry_errors, verbose))
    errors = results.trials.loc[results.trials["status"] == "error", "message"]
    if len(errors) > 0:
        warnings.warn(f"{len(errors)} trials ended in an error: {errors.iloc[0]}", stacklevel=2)
    return results


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the `bubblecover` command with the registered methods, and returns its exit status.

    Call it from the main thread of a script. The Slurm jobs of `submit` run that same script.
    """
    own_command = [sys.executable, os.path.abspath(sys.argv[0])]
    words = sys.argv[1:] if arguments is None else arguments
    sys.stdout.flush()
    # The C++ commands expect the default signal handling, which Python replaces at start-up.
    previous_handlers = {
        number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGPIPE)
    }
    try:
        for number in previous_handlers:
            signal.signal(number, signal.SIG_DFL)
        return _core.main(list(map(os.fsencode, own_command)), list(map(os.fsencode, words)))
    finally:
        for number, handler in previous_handlers.items():
            signal.signal(number, handler)


def bundled(name: str) -> Path:
    """The path of a config or scene that comes with the package, such as "scenes/flat.json"."""
    path = _core.bundled_configs() / name
    if not path.is_file():
        raise _core.InputError(f'"{name}" is not bundled; `bubblecover list configs` says what is')
    return path
