"""The smallest wait limit that can be met. Only the first machines decide it."""

import math
from dataclasses import dataclass

from ipfslib.algorithms.budget import Budget
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.search import meet_limit
from ipfslib.algorithms.local_search.team import Team
from ipfslib.algorithms.milp.model import MOST_CONSTRAINTS, Model, constraint_count
from ipfslib.algorithms.milp.rounding import countable
from ipfslib.algorithms.milp.solver import improve
from ipfslib.algorithms.run import Run
from ipfslib.algorithms.settings import LocalSearch
from ipfslib.algorithms.solve import load_kernels
from ipfslib.problem import validate
from ipfslib.problem.conflict import first_machine_only, wait_conflict
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import plain


@dataclass(frozen=True, repr=False)
class SmallestWait:
    """`schedule` meets a wait limit of `limit`, and no limit below `bound` can be met."""

    limit: float
    bound: float
    schedule: Schedule

    @property
    def proved(self) -> bool:
        return self.limit == self.bound

    def __repr__(self) -> str:
        rest = "smaller one" if self.proved else f"limit below {plain(self.bound)}"
        return f"A wait limit of {plain(self.limit)} can be met, and no {rest} can."


@validate.known_keywords
def smallest_wait(instance: Instance, *, seconds: float | None = 10) -> SmallestWait:
    """The smallest wait limit found that can be met, and a bound. With time enough they meet.

    A search narrows the limit down; the exact model finishes, unless it is too large to build
    or the times have too many digits. `seconds=None` waits for its proof.
    """
    require_instance(instance)
    budget = math.inf if seconds is None else validate.number("seconds", seconds)
    first = first_machine_only(instance, max_wait=None)
    load_kernels(LocalSearch(), first)
    run = Run(first, "makespan", "enforce", seed=0, budget=Budget())

    def longest_wait(schedule: Schedule) -> int:
        return round(float(first._ticks.from_time(schedule.waits.max())))

    best = _least_waiting(_with_limit(first, 0), moves=0)
    bound = _least_limit_without_conflict(first, longest_wait(best))
    failed = bound - 1  # the largest limit that was not met
    while failed + 1 < longest_wait(best) and run.clock.seconds() < budget / 2:
        middle = (failed + longest_wait(best)) // 2
        moves = min(20_000 * first.jobs, 1_000_000)
        found = _least_waiting(_with_limit(first, middle), moves)
        if found.wait_excess:
            failed = middle
        best = min(best, found, key=longest_wait)
    can_model = countable(first) and constraint_count(first) <= MOST_CONSTRAINTS / 3
    if bound < longest_wait(best) and can_model:
        model = Model(first, same_order=True, enforce=False)
        wait, left = model.longest_wait, budget - run.clock.seconds()
        answer = improve(model, wait, longest_wait(best), run, left, wait >= bound)
        best, bound = answer.better or best, int(max(bound, answer.bound))
    limit = float(Schedule.from_sequences(first, best.sequences).waits.max())
    schedule = Schedule.from_sequences(instance.replace(max_wait=limit), best.sequences)
    if bound >= longest_wait(best):
        return SmallestWait(limit, limit, schedule)
    return SmallestWait(limit, float(first._ticks.to_time(bound)), schedule)


def _with_limit(instance: Instance, ticks: int) -> Instance:
    return instance.replace(max_wait=float(instance._ticks.to_time(ticks)))


def _least_limit_without_conflict(instance: Instance, high: int) -> int:
    """In ticks. The bisection only ever passes limits that are proved impossible."""
    low = 0
    while low < high:
        middle = (low + high) // 2
        if wait_conflict(_with_limit(instance, middle)):
            low = middle + 1
        else:
            high = middle
    return low


def _least_waiting(instance: Instance, moves: int) -> Schedule:
    run = Run(instance, "makespan", "enforce", seed=0, budget=Budget())
    team = Team(run, Archive(instance._ticks, "enforce"), 1, moves)
    meet_limit(team)
    return team.trade_off().plans[0]
