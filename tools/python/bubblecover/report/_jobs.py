"""Runs independent jobs on several processes, and shows how far they are."""

from __future__ import annotations

import multiprocessing
import shutil
import signal
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import Any

Jobs = Mapping[str, Callable[[], Any]]

_SMALL_REPORT_JOBS = 12
_worker_jobs: dict[str, Callable[[], Any]] = {}


def run_jobs(jobs: Jobs, processes: int, show_progress: bool) -> dict[str, Any]:
    """Each job's result, by its name."""
    progress = _Progress(len(jobs))
    results = {}
    try:
        if show_progress:
            progress.show(0, "")
        for name, result in _in_parallel(jobs, processes) if processes > 1 else _in_turn(jobs):
            results[name] = result
            if show_progress:
                progress.show(len(results), name)
    finally:
        if show_progress and sys.stderr.isatty():
            print(file=sys.stderr)
    return results


def _in_turn(jobs: Jobs) -> Iterator[tuple[str, Any]]:
    return ((name, job()) for name, job in jobs.items())


def _in_parallel(jobs: Jobs, processes: int) -> Iterator[tuple[str, Any]]:
    # Matplotlib holds Python's lock, so threads would not help. Forked processes share the trials
    # with this one, and need not pickle the jobs.
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(min(processes, len(jobs)), context, _start_worker, (jobs,))
    try:
        names = {pool.submit(_run_job, name): name for name in jobs}
        for future in as_completed(names):
            yield names[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(jobs: Jobs) -> None:
    # Ctrl-C reaches every process, and only the first should react to it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _worker_jobs.update(jobs)


def _run_job(name: str) -> Any:
    return _worker_jobs[name]()


class _Progress:
    """One line that is rewritten on a terminal, and a line every few seconds in a log."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._start = time.monotonic()
        self._next_line = 0.0 if total > _SMALL_REPORT_JOBS else 20.0

    def show(self, done: int, last: str) -> None:
        seconds = time.monotonic() - self._start
        text = f"{done}/{self._total} figures and tables, {100 * done // self._total}%"
        text += f", {seconds:.0f} s: {last}" if last else ""
        if sys.stderr.isatty():
            bar = f"[{'#' * (20 * done // self._total):-<20}] {text}"
            sys.stderr.write(f"\r{bar[: shutil.get_terminal_size().columns - 1]}\x1b[K")
        elif seconds >= self._next_line or (done == self._total > _SMALL_REPORT_JOBS):
            self._next_line = seconds + 3
            sys.stderr.write(f"{text}\n")
        sys.stderr.flush()
