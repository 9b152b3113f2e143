"""Tells apart the robots of a study, since their results must not be pooled."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from bubblecover import Environment

ROBOT_KEY = "robot"
"""Its values are the names below, and not the config's section."""


def has_urdf(environment: Environment) -> bool:
    return bool(environment.joint_names) and environment.arm is None


def robot_names(environments: Sequence[Environment]) -> list[str]:
    """One for each environment. Other joints of the same URDF count as another robot."""
    identities = [_identity(each) for each in environments]
    distinct = list(dict.fromkeys(identities))
    names = {each: each[0] for each in distinct}
    for details in (
        {each: f" with {len(each[2])} joints" for each in distinct},
        {each: f" #{number}" for number, each in enumerate(distinct, 1)},
    ):
        counts = Counter(names.values())
        names |= {each: each[0] + details[each] for each in distinct if counts[names[each]] > 1}
    return [names[each] for each in identities]


def _identity(environment: Environment) -> tuple[str, str, tuple[str, ...]]:
    if has_urdf(environment):
        path = environment.options["robot"]["urdf"]
        return PurePath(path).stem, path, environment.joint_names
    if environment.arm:
        return "arm", str(environment.arm.link_lengths.tolist()), environment.joint_names
    return "ball", "", ()
