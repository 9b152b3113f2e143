"""Motion planning on distance fields with safe bubbles. `bubblecover.report` draws results."""

from importlib import import_module
from typing import TYPE_CHECKING

# Names are imported on first use, so that the command starts without importing pandas, and results
# can be loaded in a build that has no C++ extension.
_NAMES_BY_MODULE = {
    "_core": "InputError",
    "_experiments": "bundled main run",
    "_extend": "PlannerTask SamplerTask register_field register_planner register_sampler",
    "_fields": "Field Map field_from_array field_from_function load_map map_from_array",
    "_geometry": "Arm Cover ExplorationStep MapSketch Trajectory",
    "_planning": "Plan plan replan",
    "_results": "Environment Planner Results ResultsError load",
    "_robot_model": "Joint Link LinkShape RobotModel",
    "_robots": "JointSpace Robot load_robot",
}
_MODULE_BY_NAME = {
    name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()
}

__version__ = "0.2.0"

if TYPE_CHECKING:
    from bubblecover._core import InputError as InputError
    from bubblecover._experiments import bundled as bundled
    from bubblecover._experiments import main as main
    from bubblecover._experiments import run as run
    from bubblecover._extend import PlannerTask as PlannerTask
    from bubblecover._extend import SamplerTask as SamplerTask
    from bubblecover._extend import register_field as register_field
    from bubblecover._extend import register_planner as register_planner
    from bubblecover._extend import register_sampler as register_sampler
    from bubblecover._fields import Field as Field
    from bubblecover._fields import Map as Map
    from bubblecover._fields import field_from_array as field_from_array
    from bubblecover._fields import field_from_function as field_from_function
    from bubblecover._fields import load_map as load_map
    from bubblecover._fields import map_from_array as map_from_array
    from bubblecover._geometry import Arm as Arm
    from bubblecover._geometry import Cover as Cover
    from bubblecover._geometry import ExplorationStep as ExplorationStep
    from bubblecover._geometry import MapSketch as MapSketch
    from bubblecover._geometry import Trajectory as Trajectory
    from bubblecover._planning import Plan as Plan
    from bubblecover._planning import plan as plan
    from bubblecover._planning import replan as replan
    from bubblecover._results import Environment as Environment
    from bubblecover._results import Planner as Planner
    from bubblecover._results import Results as Results
    from bubblecover._results import ResultsError as ResultsError
    from bubblecover._results import load as load
    from bubblecover._robot_model import Joint as Joint
    from bubblecover._robot_model import Link as Link
    from bubblecover._robot_model import LinkShape as LinkShape
    from bubblecover._robot_model import RobotModel as RobotModel
    from bubblecover._robots import JointSpace as JointSpace
    from bubblecover._robots import Robot as Robot
    from bubblecover._robots import load_robot as load_robot
else:
    __all__ = sorted(_MODULE_BY_NAME)

    def __getattr__(name: str) -> object:
        if name not in _MODULE_BY_NAME:
            raise AttributeError(f"module 'bubblecover' has no attribute '{name}'")
        value = globals()[name] = getattr(
            import_module(f"bubblecover.{_MODULE_BY_NAME[name]}"), name
        )
        return value

    def __dir__() -> list[str]:
        return __all__
