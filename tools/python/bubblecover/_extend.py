"""Fields, samplers and planners written in Python, as types that a config can name."""

from __future__ import annotations

import contextlib
import hashlib
import inspect
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bubblecover import _core
from bubblecover._core import InputError
from bubblecover._fields import DistanceFunction, Field, Map, distances_at, field_from_function
from bubblecover._geometry import Floats, Trajectory

_fields: dict[str, Callable[..., Field | DistanceFunction]] = {}
_samplers: dict[str, Callable[..., Iterable[ArrayLike]]] = {}
_planners: dict[str, Callable[..., Any]] = {}
registrations = 0
"""Counts registered samplers and planners. It is in `plan`'s cache key, as one may be replaced."""


@dataclass(frozen=True, eq=False)
class SamplerTask:
    """A sampler's input. The cover already has a bubble at the start and one at the goal."""

    start: Floats
    goal: Floats
    bounds: Floats
    """The lowest and the highest corner."""
    radii: list[float]
    """The bubble radius at the start, the goal and each centre so far; 0 if no bubble was kept."""
    rng: np.random.Generator
    """Seeded by the trial. Draw from nothing else, so that the trial can be repeated."""


class _StopPlanner(BaseException):
    """Ends a planner whose budget is spent. `except Exception` does not catch it."""


@dataclass(frozen=True, eq=False)
class PlannerTask:
    """A planner's input. The start and goal are free; checking them has used two field queries."""

    start: Floats
    goal: Floats
    bounds: Floats
    """The lowest and the highest corner."""
    robot_radius: float
    """A position is free where `distance` is above this. It is 0 in an arm's joint space."""
    rng: np.random.Generator
    """Seeded by the trial. Draw from nothing else, so that the trial can be repeated."""
    _core: _core.Task = field(repr=False)

    def distance(self, points: ArrayLike) -> Floats:
        """Like `Field.distance`. Each point is one query; exceeding the budget ends the planner."""

        def counted(rows: Floats) -> Floats:
            values = self._core.distances(rows)
            if values is None:
                raise _StopPlanner
            return values

        return distances_at(points, len(self.start), counted)

    def next_iteration(self) -> bool:
        """Counts one more iteration, or returns False if it is time to stop."""
        return bool(self._core.next_iteration())


def register_field(
    name: str, function: Callable[..., Field | DistanceFunction], *, revision: str | None = None
) -> None:
    """Makes `name` a type of `fit`. The function's keyword-only parameters are its options.

    It gets a `Map`, and returns a `Field` or a distance function (see `field_from_function`).
    """
    _core.register_field(*_registration_arguments(name, function, revision, _core.fit_options()))
    _fields[name] = function


def register_sampler(
    name: str, function: Callable[..., Iterable[ArrayLike]], *, revision: str | None = None
) -> None:
    """Makes `name` a type of `cover`. The function's keyword-only parameters are its options.

    It gets a `SamplerTask` and yields bubble centres for as long as the planner asks for more.
    """
    global registrations
    _core.register_sampler(
        *_registration_arguments(name, function, revision, _core.cover_options())
    )
    _samplers[name] = function
    registrations += 1


def register_planner(
    name: str, function: Callable[..., Any], *, revision: str | None = None
) -> None:
    """Makes `name` a type of `custom`. The function's keyword-only parameters are its options.

    It gets a `PlannerTask`, and returns a path or None, or yields ever better paths. A path is a
    `Trajectory`, or the waypoints of a polyline from the start to the goal.
    """
    global registrations
    _core.register_planner(
        *_registration_arguments(name, function, revision, _core.custom_options())
    )
    _planners[name] = function
    registrations += 1


def _registration_arguments(
    name: str, function: Callable[..., Any], revision: str | None, reserved: list[str]
) -> tuple[str, _core.OptionValues, str, str]:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        raise InputError(f'the name is "{name}"; it must be lower-case letters, digits and _')
    parameters = inspect.signature(function).parameters.values()
    defaults = [(each.name, each.default) for each in parameters if each.kind is each.KEYWORD_ONLY]
    for option, default in defaults:
        if option in reserved or option != option.lower():
            raise InputError(
                f'{name} has an option "{option}"; it must be lower case, and none of {reserved}'
            )
        if not isinstance(default, bool | int | float | str | Path):
            raise InputError(
                f'the option "{option}" of {name} needs a default that is a bool, an int, a float, '
                "a str or a Path"
            )
    summary = (inspect.getdoc(function) or "").partition("\n")[0]
    return name, defaults, summary, revision or _source_checksum(name, function)


def _source_checksum(name: str, function: Callable[..., Any]) -> str:
    """Hashes the function's whole file, to include its helpers. In a notebook, only its source."""
    try:
        path = Path(inspect.getfile(function))
        code = path.read_bytes() if path.is_file() else inspect.getsource(function).encode()
    except (OSError, TypeError) as error:
        raise InputError(f"the source of {name} is not to be found; give it a revision") from error
    return hashlib.sha256(code).hexdigest()[:16]


def _submit(task: _core.Task, path: Any, name: str, dimension: int) -> None:
    is_curve = isinstance(path, Trajectory)
    if isinstance(path, Iterator):
        path = list(path)
    points = np.ascontiguousarray(path.control_points if is_curve else path, dtype=float)
    if points.ndim != (3 if is_curve else 2) or points.shape[-1] != dimension:
        raise InputError(
            f"{name} gave a path of the shape {points.shape}; it must be [corner][{dimension}], "
            f"or a Trajectory with control points as [segment][order + 1][{dimension}]"
        )
    if is_curve:
        should_continue = task.submit_curve(list(map(float, path.durations)), points)
    else:
        should_continue = task.submit_corners(points)
    if not should_continue:
        raise _StopPlanner


# The extension calls these three.


def make_field(name: str, options: _core.OptionValues, core: _core.Map) -> _core.Field:
    source = Map(core)
    made = _fields[name](source, **dict(options))
    if not (isinstance(made, Field) or callable(made)):
        raise InputError(f"{name} returned {made!r}; it must return a Field or a function")
    fitted = made if isinstance(made, Field) else field_from_function(made, source.bounds)
    if fitted.dimension != source.dimension:
        raise InputError(f"{name} made a {fitted.dimension}D field of a {source.dimension}D map")
    return fitted._core


def begin_sampling(
    name: str, options: _core.OptionValues, corners: Floats, seed: int
) -> Callable[[list[float]], list[float] | None]:
    task = SamplerTask(corners[0], corners[1], corners[2:], [], np.random.default_rng(seed))

    def sample() -> Iterator[ArrayLike]:
        given = _samplers[name](task, **dict(options))
        if not isinstance(given, Iterable):
            raise InputError(f"{name} returned {given!r}; it must yield centres")
        yield from given

    centers = sample()

    def next_center(new_radii: list[float]) -> list[float] | None:
        task.radii.extend(new_radii)
        for given in centers:
            center = np.asarray(given, dtype=float)
            if center.shape != task.start.shape or not np.isfinite(center).all():
                raise InputError(
                    f"{name} gave the centre {given!r}; it must be {len(task.start)} finite numbers"
                )
            return list(center)
        return None

    return next_center


def run_planner(
    name: str,
    options: _core.OptionValues,
    core: _core.Task,
    corners: Floats,
    robot_radius: float,
    seed: int,
) -> None:
    rng = np.random.default_rng(seed)
    task = PlannerTask(corners[0], corners[1], corners[2:], robot_radius, rng, core)
    with contextlib.suppress(_StopPlanner):
        given = _planners[name](task, **dict(options))
        for path in given if inspect.isgenerator(given) else [given]:
            if path is not None:
                _submit(core, path, name, len(task.start))
