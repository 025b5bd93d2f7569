"""Scheduling jobs on identical parallel flow shop lines: makespan against earliness-tardiness."""

from typing import TYPE_CHECKING

from ._lazy import lazy_exports

if TYPE_CHECKING:
    from .algorithms.balancing import load_balance as load_balance
    from .algorithms.milp.smallest_wait import smallest_wait as smallest_wait
    from .algorithms.result import Result as Result
    from .algorithms.settings import MILP as MILP
    from .algorithms.settings import MOPSO as MOPSO
    from .algorithms.settings import NSGA2 as NSGA2
    from .algorithms.settings import LocalSearch as LocalSearch
    from .algorithms.settings import preset as preset
    from .algorithms.solving import solve as solve
    from .algorithms.timing import retime as retime
    from .files.plans import read_schedule as read_schedule
    from .files.reading import read_instance as read_instance
    from .problem.checker import check as check
    from .problem.conflict import wait_conflict as wait_conflict
    from .problem.instance import Instance as Instance
    from .problem.schedule import Schedule as Schedule
    from .problem.suites import GROUPS as GROUPS
    from .problem.suites import SUITES as SUITES
    from .problem.suites import benchmark as benchmark
    from .views.saving import load as load
    from .views.saving import save as save

__version__ = "1.0.0"

_HOMES = {
    "Instance": ".problem.instance",
    "Schedule": ".problem.schedule",
    "check": ".problem.checker",
    "wait_conflict": ".problem.conflict",
    "benchmark": ".problem.suites",
    "GROUPS": ".problem.suites",
    "SUITES": ".problem.suites",
    "read_instance": ".files.reading",
    "read_schedule": ".files.plans",
    "save": ".views.saving",
    "load": ".views.saving",
    "load_balance": ".algorithms.balancing",
    "retime": ".algorithms.timing",
    "smallest_wait": ".algorithms.milp.smallest_wait",
    "solve": ".algorithms.solving",
    "Result": ".algorithms.result",
    "NSGA2": ".algorithms.settings",
    "MOPSO": ".algorithms.settings",
    "MILP": ".algorithms.settings",
    "LocalSearch": ".algorithms.settings",
    "preset": ".algorithms.settings",
}
__all__ = sorted(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
