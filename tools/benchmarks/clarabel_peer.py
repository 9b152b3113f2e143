#!/usr/bin/env python3
"""Compares the snap solver with Clarabel on the reference corridors.

Usage: clarabel_peer.py build/bin/benchmark_solver

Each corridor is given to Clarabel in three formulations, and the fastest correct one counts. Its
objective is scaled by the known optimum, and building its matrices is not timed. Our time includes
the set-up.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from math import comb, perm
from pathlib import Path
from typing import Any, NamedTuple

import clarabel
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.interpolate import BSpline

CORRIDORS = Path(__file__).resolve().parents[2] / "tests/data/corridors.json"
ORDER, SNAP = 7, 4
TOLERANCE = 1e-6
AGREEMENT = 1e-4
REPEATS = 25

Array = NDArray[np.float64]


class Curves(NamedTuple):
    """Control points `basis @ x + offset`, one row each, subject to `a_eq @ x = b_eq`."""

    basis: Array
    offset: Array
    a_eq: Array
    b_eq: Array


class Timing(NamedTuple):
    seconds: float
    cost: float
    iterations: int


def derivative_matrix(derivative: int, seconds: float) -> Array:
    """The matrix that maps a segment's control points to those of its derivative."""
    steps = np.diff(np.eye(ORDER + 1), derivative, axis=0)
    return perm(ORDER, derivative) / seconds**derivative * steps


def snap_residual_matrix(durations: list[float]) -> Array:
    """The matrix R for which the snap cost of the control points P is |R @ P|^2."""
    degree = ORDER - SNAP
    indices = range(degree + 1)
    gram = [
        [comb(degree, i) * comb(degree, j) / comb(2 * degree, i + j) for j in indices]
        for i in indices
    ]
    root = np.linalg.cholesky(np.array(gram) / (2 * degree + 1)).T
    blocks = [seconds**0.5 * root @ derivative_matrix(SNAP, seconds) for seconds in durations]
    return np.asarray(sparse.block_diag(blocks).toarray())


def control_point_form(corridor: dict[str, Any]) -> Curves:
    """The paper's formulation: control points in unit balls, and continuity as equalities."""
    durations = corridor["durations"]
    size = ORDER + 1
    rows = np.zeros((len(durations) + 1, SNAP, size * len(durations)))
    for segment, seconds in enumerate(durations):
        own = slice(size * segment, size * (segment + 1))
        for derivative in range(SNAP):
            rows[segment, derivative, own] = derivative_matrix(derivative, seconds)[0]
            rows[segment + 1, derivative, own] = -derivative_matrix(derivative, seconds)[-1]
    ends = np.zeros((len(rows), SNAP, len(corridor["start"])))
    ends[0, 0], ends[-1, 0] = corridor["start"], -np.array(corridor["goal"])
    basis = np.diag(np.repeat(corridor["radii"], size))
    offset = np.repeat(corridor["centers"], size, axis=0)
    a_eq, b_eq = np.vstack(list(rows)), np.vstack(list(ends))
    norms = np.linalg.norm(a_eq @ basis, axis=1, keepdims=True)
    return Curves(basis, offset, a_eq @ basis / norms, (b_eq - a_eq @ offset) / norms)


def spline_form(corridor: dict[str, Any]) -> Curves:
    """Our formulation: B-spline points, normalised to their bubbles. It needs no equalities."""
    durations = corridor["durations"]
    times = np.cumsum([0, *durations])
    knots = np.repeat(times, [ORDER + 1, *[SNAP] * (len(durations) - 1), ORDER + 1])
    spline = BSpline(knots, np.eye(len(knots) - ORDER - 1), ORDER)
    for time in times[1:-1]:
        spline = spline.insert_knot(time, ORDER + 1 - SNAP)
    weights = spline.c[: (ORDER + 1) * len(durations)]
    owners = np.arange(2, SNAP * len(durations) - 2) // SNAP
    origins = np.vstack(
        [
            [corridor["start"]] * SNAP,
            np.array(corridor["centers"])[owners],
            [corridor["goal"]] * SNAP,
        ]
    )
    basis = weights[:, SNAP:-SNAP] * np.array(corridor["radii"])[owners]
    no_rows = np.zeros((0, len(owners))), np.zeros((0, len(corridor["start"])))
    return Curves(basis, weights @ origins, *no_rows)


def with_residual_unknowns(curves: Curves, residual_matrix: Array) -> tuple[Curves, Array, Array]:
    """Adds the residuals R @ P as unknowns, to avoid forming the ill-conditioned R.T @ R."""
    count, old = len(residual_matrix), curves.basis.shape[1]
    a_eq = np.hstack([residual_matrix @ curves.basis, -np.eye(count)])
    norms = np.linalg.norm(a_eq, axis=1, keepdims=True)
    basis = np.pad(curves.basis, [(0, 0), (0, count)])
    wider = Curves(basis, curves.offset, a_eq / norms, -residual_matrix @ curves.offset / norms)
    return wider, np.eye(count, old + count, old), np.zeros_like(wider.b_eq)


def cone_program(
    corridor: dict[str, Any], curves: Curves, slope: Array, constant: Array
) -> tuple[Any, ...]:
    """Clarabel's P, q, A, b and cones for the cost |slope @ x + constant|^2."""
    dimension = len(corridor["start"])
    each_axis = np.eye(dimension)
    moving = curves.basis.any(axis=1)
    radii = np.repeat(corridor["radii"], ORDER + 1)[:, None]
    tails = (curves.offset - np.repeat(corridor["centers"], ORDER + 1, axis=0)) / radii
    balls = -np.kron((curves.basis / radii)[moving], np.eye(dimension + 1, dimension, -1))
    heads_and_tails = np.pad(tails[moving], [(0, 0), (1, 0)], constant_values=1)
    cones = [clarabel.ZeroConeT(curves.b_eq.size)] if curves.b_eq.size else []
    return (
        sparse.csc_matrix(np.triu(np.kron(2 * slope.T @ slope, each_axis))),
        (2 * slope.T @ constant).ravel(),
        sparse.csc_matrix(np.vstack([np.kron(curves.a_eq, each_axis), balls])),
        np.concatenate([curves.b_eq.ravel(), heads_and_tails.ravel()]),
        cones + [clarabel.SecondOrderConeT(dimension + 1)] * int(moving.sum()),
    )


def centered(curves: Curves, residual_matrix: Array) -> Curves:
    """Shifts the unknowns' origin to the unconstrained optimum.

    Otherwise the cost has a huge constant term, which distorts the relative duality gap.
    """
    shift = np.linalg.lstsq(residual_matrix @ curves.basis, -residual_matrix @ curves.offset)[0]
    return curves._replace(offset=curves.offset + curves.basis @ shift)


def time_clarabel(corridor: dict[str, Any]) -> Iterator[tuple[str, Timing]]:
    residual_matrix = snap_residual_matrix(corridor["durations"]) / corridor["snap"] ** 0.5
    points, spline = control_point_form(corridor), spline_form(corridor)
    free = centered(spline, residual_matrix)
    lifted = with_residual_unknowns(spline, residual_matrix)
    forms = {
        "control points": (points, residual_matrix @ points.basis, residual_matrix @ points.offset),
        "B-spline": (free, residual_matrix @ free.basis, residual_matrix @ free.offset),
        "B-spline, roots": lifted,
    }
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = TOLERANCE
    for name, (curves, slope, constant) in forms.items():
        program = cone_program(corridor, curves, slope, constant)
        runs = [clarabel.DefaultSolver(*program, settings).solve() for _ in range(REPEATS)]
        best = min(runs, key=lambda run: run.solve_time)
        found = curves.basis @ np.reshape(best.x, (curves.basis.shape[1], -1)) + curves.offset
        cost = corridor["snap"] * np.sum((residual_matrix @ found) ** 2)
        yield name, Timing(best.solve_time, cost, best.iterations)


def time_ours(benchmark: Path, index: int) -> Timing:
    command = [
        str(benchmark),
        f"--benchmark_filter=^reference_snap/{index}/",
        f"--benchmark_repetitions={REPEATS}",
        "--benchmark_format=json",
    ]
    output = subprocess.run(command, check=True, capture_output=True).stdout
    runs = [run for run in json.loads(output)["benchmarks"] if run["run_type"] == "iteration"]
    best = min(runs, key=lambda run: run["real_time"])
    return Timing(1e-6 * best["real_time"], best["cost"], best["steps"])


def main() -> None:
    benchmark = Path(sys.argv[1])
    rows = []
    for index, corridor in enumerate(json.loads(CORRIDORS.read_text())):
        ours = time_ours(benchmark, index)
        for name, timing in [("ours", ours), *time_clarabel(corridor)]:
            error = abs(timing.cost / ours.cost - 1)
            rows.append({"corridor": index, "solver": name, "error": error, **timing._asdict()})
    runs = pd.DataFrame(rows)
    correct = runs[runs["error"] <= AGREEMENT]
    peers = correct[correct["solver"] != "ours"].sort_values("seconds")
    quickest = peers.drop_duplicates("corridor").assign(solver="quickest form")
    if len(quickest) < runs["corridor"].nunique():
        sys.exit(f"On some corridors no cost of Clarabel's is within {AGREEMENT} of ours.")

    groups = pd.concat([correct, quickest]).groupby("solver", sort=False)
    table = pd.DataFrame(
        {
            "costs agree": groups.size(),
            "worst difference": groups["error"].max().map("{:.1e}".format),
            "iterations": groups["iterations"].median(),
            "median µs": 1e6 * groups["seconds"].median(),
            "90% µs": 1e6 * groups["seconds"].quantile(0.9),
        }
    )
    print(f"Clarabel {clarabel.__version__}, tolerance {TOLERANCE}, best of {REPEATS} solves:")
    print(table.round(1).to_string())
    times = table[["median µs", "90% µs"]]
    median, high = times.loc["quickest form"] / times.loc["ours"]
    own = runs[runs["solver"] == "ours"].set_index("corridor")["seconds"]
    least = (quickest.set_index("corridor")["seconds"] / own).min()
    print(f"Clarabel's time over ours: median {median:.1f}, 90% {high:.1f}, least {least:.1f}")


if __name__ == "__main__":
    main()
