"""A short makespan by inserting jobs at their best places, and a bound to judge it by."""

import math
import time
from contextlib import suppress
from itertools import count

import numpy as np

from ipfslib.algorithms.budget import Budget
from ipfslib.algorithms.classics.best_place import improve_place, insert_last_job, makespan_of
from ipfslib.algorithms.classics.plan import NEXT_LINE, schedule_of
from ipfslib.problem import bounds, validate
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Ints

# Ruiz and Stützle's two constants.
REMOVED_JOBS = 4
TEMPERATURE = 0.4  # in tenths of the mean time of an operation

# With no budget. An iteration's work grows as jobs x jobs x machines.
_DEFAULT_ITERATIONS = 1000
_DEFAULT_WORK = 200_000_000


def makespan_bound(instance: Instance) -> float:
    """A makespan that no schedule can be below: that of the longest job or the busiest machine."""
    require_instance(instance)
    return float(instance._ticks.to_time(bounds.makespan_bound(instance._ticks)))


def neh(instance: Instance) -> Schedule:
    """The heuristic of Nawaz, Enscore and Ham (1983) for a short makespan.

    It takes the jobs by falling total time, and inserts each where its line then ends soonest.
    Ties go to the lower job number, and to the first line and place. The work grows as
    jobs x jobs x machines. Due dates and the wait limit are ignored; see the schedule's
    `wait_excess`.
    """
    require_instance(instance)
    return schedule_of(instance, _neh_plan(instance._ticks))


@validate.known_keywords
def iterated_greedy(
    instance: Instance,
    *,
    iterations: int | None = None,
    seconds: float | None = None,
    seed: int = 0,
) -> Schedule:
    """The search of Ruiz and Stützle (2007) for a short makespan. It is never worse than `neh`.

    Each iteration takes out four random jobs, inserts them again as NEH would, and then moves
    single jobs for as long as that helps. A worse result is kept now and then.

    iterations, seconds: the first that runs out ends the search, as does reaching
        `makespan_bound`. With neither, it takes 1,000 iterations, or fewer on a large instance.
        NEH always runs to its end. Without `seconds`, the same seed gives the same schedule.

    Once NEH has ended, Ctrl-C returns the best so far. Due dates and the wait limit are ignored;
    see the schedule's `wait_excess`.
    """
    require_instance(instance)
    budget = Budget.checked(iterations, None, seconds)
    if not budget.is_given:
        affordable = math.ceil(_DEFAULT_WORK / (instance.jobs**2 * instance.machines))
        budget = Budget(iterations=min(_DEFAULT_ITERATIONS, affordable))
    most_iterations, _, most_seconds = budget.limits
    random = np.random.default_rng(validate.whole("seed", seed, 0))
    ticks = instance._ticks
    temperature = TEMPERATURE * ticks.processing.mean() / 10
    bound = bounds.makespan_bound(ticks)

    _load_kernels(ticks)
    stop_at = time.perf_counter() + most_seconds
    best = current = _neh_plan(ticks)
    with suppress(KeyboardInterrupt):
        shortest = makespan = _descend(current, ticks, random, stop_at)
        for done in count():
            if done >= most_iterations or time.perf_counter() >= stop_at or shortest <= bound:
                break
            trial = _rebuilt(current, ticks, random)
            worse_by = _descend(trial, ticks, random, stop_at) - makespan
            if worse_by <= 0 or random.random() < math.exp(-worse_by / temperature):
                current, makespan = trial, makespan + worse_by
            if makespan < shortest:
                best, shortest = current, makespan
    return schedule_of(instance, best)


def _neh_plan(ticks: Ticks) -> Ints:
    empty_lines = np.full(ticks.lines - 1, NEXT_LINE, np.int64)
    longest_first = np.argsort(-ticks.processing.sum(axis=1), kind="stable")
    return _with_jobs(empty_lines, longest_first, ticks)


def _with_jobs(plan: Ints, jobs: Ints, ticks: Ticks) -> Ints:
    """A new plan, in which these jobs have been inserted in turn."""
    longer = np.concatenate([plan, jobs])
    for size in range(len(plan) + 1, len(longer) + 1):
        insert_last_job(longer[:size], ticks.processing, ticks.release, ticks.changeovers)
    return longer


def _rebuilt(plan: Ints, ticks: Ticks, random: np.random.Generator) -> Ints:
    places = random.permutation(np.flatnonzero(plan != NEXT_LINE))[:REMOVED_JOBS]
    return _with_jobs(np.delete(plan, places), plan[places], ticks)


def _descend(plan: Ints, ticks: Ticks, random: np.random.Generator, stop_at: float) -> int:
    """Offer every job its best place, until a whole round gains nothing. Returns the makespan."""
    shop = ticks.processing, ticks.release, ticks.changeovers
    before, makespan = math.inf, makespan_of(plan, *shop)
    while makespan < before:
        for job in random.permutation(len(ticks.release)).tolist():
            if time.perf_counter() >= stop_at:
                break
            improve_place(plan, job, *shop)
        before, makespan = makespan, makespan_of(plan, *shop)
    return makespan


def _load_kernels(ticks: Ticks) -> None:
    """Compile them, or load them from the cache, so that no budget pays for that."""
    toy = Instance([[1]], changeover=None if ticks.changeovers is None else 1)._ticks
    _descend(_neh_plan(toy), toy, np.random.default_rng(0), math.inf)
