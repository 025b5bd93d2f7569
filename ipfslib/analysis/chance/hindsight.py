"""The best plan that a search finds when it knows every arrival, true time and failure."""

import math
import random
from collections.abc import Sequence
from functools import cache

import numpy as np

from ipfslib.algorithms.idle_time.idle import time_line
from ipfslib.algorithms.kernels.shop import job_records
from ipfslib.algorithms.solve import solve
from ipfslib.analysis.chance.events import DECIMALS, Events, Plan, run_line
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats

_EVALUATIONS_PER_JOB = 5000  # of the library's search
_MOVES_PER_JOB = 200  # of the annealing here, which is plain Python
_HEAT = 0.3  # the first temperature, as a share of the cost of one job late by one operation


def hindsight(events: Events, realised: Sequence[Schedule]) -> Schedule:
    """A schedule that can be run in this scenario, and costs no more than any that was.

    The library's search knows no failures, so it only supplies a start. The annealing that follows
    runs every plan through the true failures. It is a search's best, and proves nothing.
    """
    judge = _Judge(events)
    evaluations = _EVALUATIONS_PER_JOB * events.book.jobs
    unlimited = judge.true_book.replace(max_wait=None)
    result = solve(
        unlimited, objective="earliness-tardiness", evaluations=evaluations, progress=False
    )
    unfailing = result.best().sequences
    # The lines fail differently, so each sequence is tried on each of them.
    starts = [unfailing[turn:] + unfailing[:turn] for turn in range(len(unfailing))]
    starts += [schedule.sequences for schedule in realised]
    plan = _anneal(min(starts, key=judge.cost), judge)

    not_before = np.zeros(events.times.shape)
    for line, jobs in enumerate(plan):
        not_before[jobs] = judge.with_idle_time(line, jobs)
    found = events.as_schedule(plan, events.follow(plan, not_before))
    return min([found, *realised], key=lambda schedule: schedule.earliness_tardiness)


class _Judge:
    """The true earliness-tardiness of plans. Most lines are the same in many plans."""

    def __init__(self, events: Events) -> None:
        self.events = events
        self.true_book = events.book.replace(processing=events.times)
        self._records = job_records(self.true_book._ticks)
        self._releases = np.broadcast_to(events.releases, events.times.shape)
        self._line_cost = cache(self._cost_of_line)

    def cost(self, plan: Plan) -> float:
        return sum(self._line_cost(line, tuple(jobs)) for line, jobs in enumerate(plan) if jobs)

    def _cost_of_line(self, line: int, sequence: tuple[int, ...]) -> float:
        book, jobs = self.true_book, list(sequence)
        if book.due is None:
            return 0
        late = self._completions(line, jobs, self.with_idle_time(line, jobs)) - book.due[jobs]
        costs = np.maximum(late * book.tardiness_weight[jobs], -late * book.earliness_weight[jobs])
        return float(costs.sum())

    def _completions(self, line: int, jobs: list[int], not_before: Floats) -> Floats:
        times = self.events.times[jobs].tolist()
        _, ends = run_line(times, not_before.tolist(), self.events.lines[line])
        return np.array([row[-1] for row in ends])

    def with_idle_time(self, line: int, jobs: list[int]) -> Floats:
        """When these jobs' operations may start. The last are held back as `retime` would."""
        not_before, ticks = self._releases[jobs], self.true_book._ticks
        if ticks.earliness_weight[jobs].any():
            packed = ticks.from_time(self._completions(line, jobs, not_before)).astype(np.int64)
            work = ticks.processing[jobs, -1]
            best, _, _ = time_line(np.array(jobs, np.uint32), packed, work, self._records, False)
            held = best > packed
            not_before[held, -1] = ticks.to_time(best - work)[held].round(DECIMALS)
        return not_before


def _anneal(plan: Plan, judge: _Judge) -> Plan:
    book, dice = judge.true_book, random.Random(0)
    heat = _HEAT * book.processing.mean() * book.tardiness_weight.mean()
    moves = _MOVES_PER_JOB * book.jobs
    cost = judge.cost(plan)
    best = cost, plan
    for move in range(moves):
        candidate = _moved(plan, dice)
        allowance = -heat * (1 - move / moves) * math.log(1 - dice.random())
        if judge.cost(candidate) <= cost + allowance:
            plan, cost = candidate, judge.cost(candidate)
            best = min(best, (cost, plan))
    return best[1]


def _moved(plan: Plan, dice: random.Random) -> Plan:
    """Move a job, swap two, or exchange the ends of two lines, all at about the same place."""
    plan = [list(jobs) for jobs in plan]
    source, target = dice.choice([jobs for jobs in plan if jobs]), dice.choice(plan)
    here = dice.randrange(len(source))
    there = min(max(here + round(dice.gauss(0, 2)), 0), len(target))
    kind = dice.choice(["move", "swap", "ends"])
    if kind == "swap" and there < len(target):
        source[here], target[there] = target[there], source[here]
    elif kind == "ends" and source is not target:
        source[here:], target[there:] = target[there:], source[here:]
    else:
        target.insert(there, source.pop(here))
    return plan
