"""Reads results.h5."""

from __future__ import annotations

import itertools
import json
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd

from bubblecover._geometry import (
    Arm,
    Cover,
    ExplorationStep,
    Floats,
    Integers,
    MapSketch,
    Trajectory,
)
from bubblecover._robot_model import RobotModel, parse_robot_model

FORMAT_VERSION = 2

_FIRST_COLUMNS = ("environment", "planner", "query", "repeat", "status")
_PROVENANCE = (
    *("version", "commit", "sources", "compiler"),
    *("host", "cpu", "simd", "threads", "created"),
)
_FIELD_ERRORS = ("mean_error", "rms_error", "max_underestimate", "max_overestimate")


class ResultsError(ValueError):
    """A file is missing, damaged, too new or not a result."""


@dataclass(frozen=True, eq=False)
class Environment:
    """An environment with one combination of its swept values."""

    index: int
    name: str
    swept: dict[str, Any]
    options: dict[str, Any]
    dimension: int
    queries: Floats
    """[query][start, goal][dimension]."""
    field_error: dict[str, float]
    """Metres by which the fitted field differs from the exact one."""
    arm: Arm | None = None
    """Set if the robot is an arm. Then `dimension` counts its joints, and positions are poses."""
    map_sha256: str = ""
    """The checksum of the map's file."""
    joint_names: tuple[str, ...] = ()
    """The coordinates of a position, for an arm or a robot from a URDF. Empty for a ball."""
    joint_units: tuple[str, ...] = ()
    """Either "rad" or "m" for each of them."""


@dataclass(frozen=True, eq=False)
class Planner:
    """A planner with one combination of its swept values."""

    index: int
    name: str
    swept: dict[str, Any]
    options: dict[str, Any]


class Results:
    """The results of one experiment, from `load`. The file stays open until `close`.

    A `row` argument is an index label of `trials`, so it stays valid after filtering and sorting.
    """

    def __init__(self, path: Path, file: h5py.File) -> None:
        self._file = file
        self._offsets: dict[str, Integers] = {}
        attributes = _attributes(file)
        self.path = path
        self.name: str = attributes["name"]
        self.config: dict[str, Any] = json.loads(attributes["config"])
        self.provenance: dict[str, Any] = {key: attributes[key] for key in _PROVENANCE}
        self.warnings: list[str] = json.loads(attributes.get("warnings", "[]"))
        self.missing_trials: int = attributes["missing_trials"]
        self.trials: pd.DataFrame = _read_trials(file["trials"])
        self.units: dict[str, str] = {
            name: _attributes(column)["units"] for name, column in file["trials"].items()
        }
        self.environments = [
            _read_environment(*item) for item in _numbered_subgroups(file["environments"])
        ]
        if "safe" not in self.trials:
            self.trials["safe"] = _safe_in_format_1(self.trials, self.environments)
            self.units["safe"] = "1"
        self.planners = [_read_planner(*item) for item in _numbered_subgroups(file["planners"])]
        self.examples: list[int] = file["examples/rows"][:].tolist() if "examples" in file else []
        self._example_slots = {row: slot for slot, row in enumerate(self.examples)}

    @cached_property
    def runs(self) -> pd.DataFrame:
        """The host, cpu, version and so on that computed each trial, indexed like `trials`.

        Format version 1 does not record this per trial, so there a value is missing unless all
        runs agree on it.
        """
        file = self._open_file()
        runs = pd.DataFrame(json.loads(_attributes(file)["runs"]))
        if "provenance" in file:
            return runs.iloc[file["provenance/run"][:]].reset_index(drop=True)
        agreed = {key: runs[key].iat[0] if runs[key].nunique() == 1 else None for key in runs}
        return pd.DataFrame(agreed, index=pd.RangeIndex(len(file["trials/status"])))

    def trajectory(self, row: int) -> Trajectory | None:
        """None if it was not saved, or if the trial is unsolved and its robot never moved."""
        durations = self._trial_array("trajectories/durations", row)
        if len(durations) == 0:
            return None
        points = self._trial_array("trajectories/control_points", row)
        return Trajectory(durations, points.reshape(len(durations), -1, self._dimension(row)))

    def cover(self, row: int) -> Cover | None:
        """None for a baseline, or if the cover was not saved."""
        radii = self._trial_array("covers/radii", row)
        if len(radii) == 0:
            return None
        centers = self._trial_array("covers/centers", row).reshape(-1, self._dimension(row))
        return Cover(centers, radii, self._trial_array("covers/path", row).astype(np.int64))

    def reachable_share(self, row: int) -> pd.Series | None:
        """The share of free space joined to the start, indexed by iteration, if it was recorded."""
        shares = self._trial_array("reachable_area/share", row)
        if len(shares) == 0:
            return None
        environment = self.environments[self.trials["environment_index"].iat[row]]
        every = environment.options["metrics"]["reachable_area"]["every"]
        return pd.Series(shares, pd.Index(np.arange(len(shares)) * every, name="iterations"))

    def exploration(self, row: int) -> list[ExplorationStep] | None:
        """The steps of an exploring robot. None for other planners, or if no cover was saved."""
        dimension = self._dimension(row)

        def array(name: str) -> Floats:
            return self._trial_array(f"explorations/{name}", row)

        def spans(name: str) -> list[slice]:
            return [slice(*pair) for pair in itertools.pairwise([0, *array(name).tolist()])]

        def pieces(name: str, ends: str, width: int) -> list[Floats]:
            rows = array(name).reshape(-1, width)
            return [rows[span] for span in spans(ends)]

        steps = map(
            ExplorationStep,
            array("positions").reshape(-1, dimension),
            pieces("returns", "return_ends", dimension),
            map(slice, array("bubble_begins").tolist(), array("bubble_ends").tolist()),
            pieces("frontiers", "frontier_ends", dimension + 1),
            spans("segment_ends"),
            pieces("routes", "route_ends", dimension),
        )
        return list(steps) or None

    def map(self, environment: Environment | int) -> MapSketch:
        """The map of an environment, given as itself or by its `environment_index`."""
        index = environment.index if isinstance(environment, Environment) else environment
        number = _attributes(self._open_file()[f"environments/{index}"])["map"]
        return _read_map(self._file[f"maps/{number}"])

    def robot(self, environment: Environment | int) -> RobotModel | None:
        """The links and geometry of an environment's robot. None unless it is from a URDF."""
        index = environment.index if isinstance(environment, Environment) else environment
        attributes = _attributes(self._open_file()[f"environments/{index}"])
        if "robot" not in attributes:
            return None
        model = _attributes(self._file[f"robots/{attributes['robot']}"])["model"]
        return parse_robot_model(model, attributes["robot_base"], self._meshes)

    @cached_property
    def _meshes(self) -> dict[int, Floats]:
        return {int(number): mesh[:] for number, mesh in self._open_file()["meshes"].items()}

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> Results:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Results {self.name!r}: {len(self.trials)} trials in {self.path}>"

    def _open_file(self) -> h5py.File:
        if not self._file:
            raise ResultsError(f"{self.path} is closed; load it again")
        return self._file

    def _dimension(self, row: int) -> int:
        return int(self.trials["dimension"].iat[row])

    def _trial_array(self, name: str, row: int) -> Floats:
        if not 0 <= row < len(self.trials):
            raise IndexError(f"there is no row {row} among {len(self.trials)} trials")
        values = self._read_ragged(name, row)
        if len(values) == 0 and row in self._example_slots:
            return self._read_ragged(f"examples/{name}", self._example_slots[row])
        return values

    def _read_ragged(self, name: str, slot: int) -> Floats:
        file = self._open_file()
        if name not in file:
            return np.empty(0)
        if name not in self._offsets:
            self._offsets[name] = file[f"{name}_offsets"][:]
        begin, end = self._offsets[name][slot : slot + 2]
        return np.asarray(file[name][begin:end])


def load(path: str | os.PathLike[str]) -> Results:
    """Opens a results.h5, or the folder that holds it."""
    source = Path(path).expanduser()
    if source.is_dir():
        source /= "results.h5"
    if not source.is_file():
        raise ResultsError(f"{source} does not exist; `bubblecover run` or `merge` writes it")
    try:
        # No locking: the file never changes, and cluster file systems often refuse locks. With
        # h5py's default driver, HDF5 would refuse a file that is also open with locking.
        file = h5py.File(source, "r", driver="stdio", locking=False)
    except OSError as error:
        raise ResultsError(f"{source} cannot be read as HDF5: {error}") from error
    try:
        _check_version(source, file)
        return Results(source, file)
    except (KeyError, OSError, json.JSONDecodeError) as error:
        file.close()
        raise ResultsError(f"{source} is damaged or not a whole result: {error}") from error
    except ResultsError:
        file.close()
        raise


def _check_version(source: Path, file: h5py.File) -> None:
    version = file.attrs.get("format_version")
    if version is None:
        raise ResultsError(f"{source} is not a result of bubblecover: it has no format_version")
    if version > FORMAT_VERSION:
        raise ResultsError(
            f"{source} has format version {version}, but this package reads up to "
            f"{FORMAT_VERSION}; upgrade bubblecover"
        )


def _attributes(node: h5py.HLObject) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, bytes):
            return value.decode(errors="replace")
        return value.item() if isinstance(value, np.generic) else value

    return {key: plain(value) for key, value in node.attrs.items()}


def _numbered_subgroups(group: h5py.Group) -> list[tuple[int, h5py.Group]]:
    return [(index, group[str(index)]) for index in range(len(group))]


def _read_trials(group: h5py.Group) -> pd.DataFrame:
    def read(column: h5py.Dataset) -> Any:
        return column.asstr(errors="replace")[:] if column.dtype.kind in "SO" else column[:]

    names = [*_FIRST_COLUMNS, *(name for name in group if name not in _FIRST_COLUMNS)]
    return pd.DataFrame({name: read(group[name]) for name in names})


def _safe_in_format_1(trials: pd.DataFrame, environments: list[Environment]) -> pd.Series:
    """Computes the column `safe`, which format 1 lacks, by the rule of that format's program."""
    tolerances = [each.options["metrics"]["clearance_tolerance"] for each in environments]
    distance = trials["min_clearance"] + trials["robot_radius"]
    outside = (trials["bubbles"] > 0) | (
        distance > np.take(tolerances, trials["environment_index"])
    )
    return ((trials["status"] == "solved") & (trials["min_clearance"] >= 0) & outside).astype(
        np.int64
    )


def _read_environment(index: int, group: h5py.Group) -> Environment:
    attributes = _attributes(group)
    options = json.loads(attributes["options"])
    # Older files do not list the joints of a planar arm.
    of_arm = [{"name": f"q{i}", "unit": "rad"} for i in range(attributes["dimension"])]
    joints = of_arm if "arm" in options else json.loads(attributes.get("joints", "[]"))
    return Environment(
        index=index,
        name=attributes["name"],
        swept=json.loads(attributes["swept"]),
        options=options,
        dimension=attributes["dimension"],
        queries=group["queries"][:],
        field_error={key: attributes[f"field_{key}"] for key in _FIELD_ERRORS},
        arm=_read_arm(options["arm"], options["robot_radius"]) if "arm" in options else None,
        map_sha256=_attributes(group.file[f"maps/{attributes['map']}"])["sha256"],
        joint_names=tuple(joint["name"] for joint in joints),
        joint_units=tuple(joint["unit"] for joint in joints),
    )


def _read_arm(options: dict[str, Any], radius: float) -> Arm:
    lengths = (
        options.get("link_lengths") or [options["reach"] / options["links"]] * options["links"]
    )
    return Arm(np.array(options["base"], dtype=float), np.array(lengths, dtype=float), radius)


def _read_planner(index: int, group: h5py.Group) -> Planner:
    attributes = _attributes(group)
    swept, options = json.loads(attributes["swept"]), json.loads(attributes["options"])
    return Planner(index, attributes["name"], swept, options)


def _read_map(group: h5py.Group) -> MapSketch:
    attributes = _attributes(group)
    dimension = attributes["dimension"]

    def rows(name: str, *shape: int) -> Floats:
        values = group[name][:] if name in group else []
        return np.asarray(values, dtype=float).reshape(-1, *shape)

    free, extent = None, None
    if "free" in group:
        free = group["free"][:].astype(bool)
        (left, bottom), cell = attributes["free_origin"], attributes["free_cell_size"]
        extent = (left, left + cell * free.shape[1], bottom, bottom + cell * free.shape[0])
    return MapSketch(
        path=attributes["path"],
        bounds_min=attributes["bounds_min"],
        bounds_max=attributes["bounds_max"],
        points=rows("points", dimension),
        facets=rows("facets", dimension, dimension),
        blocks=rows("blocks", 2 * dimension + 1),
        balls=rows("balls", dimension + 1),
        cylinders=rows("cylinders", 2 * dimension + 2),
        free=free,
        free_extent=extent,
        tilted_blocks=rows("tilted_blocks", 5, 3),
        ellipsoids=rows("ellipsoids", 5, 3),
    )
