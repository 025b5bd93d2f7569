"""What a policy is shown, and what it must answer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from ipfslib.algorithms.replan import balanced, replan
from ipfslib.algorithms.result import Result
from ipfslib.analysis.chance.events import (
    DECIMALS,
    INSTANT,
    Events,
    Machine,
    Plan,
    Timetable,
    lines_of,
    part_of,
    timetable,
)
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation, situation_of
from ipfslib.problem.words import listed

Answer = Schedule | Iterable[Iterable[int]]
Policy = Callable[["Shop"], Answer]


@dataclass(frozen=True)
class Shop:
    """All that is known at one moment. It holds no link to the simulation, or to the future.

    instance: the jobs that have arrived, numbered from 0 in order of arrival. An operation that
        has ended has its true time. The other times are estimates.
    waiting: the jobs that have not begun, in order of arrival.
    down: for each (line, machine) that is down, when it is expected back.
    free_at: when each line's first machine is expected to be free of the jobs that have begun.
    """

    now: float
    instance: Instance
    waiting: tuple[int, ...]
    down: dict[tuple[int, int], float]
    free_at: tuple[float, ...]
    _old_plan: Schedule = field(repr=False)
    _is_first: bool = field(repr=False)

    @cached_property
    def _situation(self) -> Situation:
        return situation_of(self._old_plan, self.now, self.instance, self.down)

    @property
    def plan(self) -> Schedule:
        """The past, and then the last answer's orders, shifted and with no idle time.

        Each new job is at the end of the line on which it ends soonest.
        """
        return self._situation.shifted

    def schedule(self, sequences: Iterable[Iterable[int]]) -> Schedule:
        """What to expect if the waiting jobs are run in these orders, as early as possible."""
        orders, situation = waiting_orders(self, sequences), self._situation
        if situation.lines < len(orders):  # it holds no more unused lines than there are jobs
            used = situation.lines - self.instance.jobs
            orders[used:] = filter(None, orders[used:])
        return situation.schedule(orders)

    def load_balance(self) -> Schedule:
        """The load balancing procedure's plan for the waiting jobs, even if `plan` is better."""
        return balanced(self._situation)

    def replan(self, **options: Any) -> Result:
        """`ip.replan` from this moment, with any of its options."""
        if self._is_first:
            options["freeze"] = 0  # there is no plan yet to freeze
        return replan(self._old_plan, self.now, instance=self.instance, down=self.down, **options)


def shop_at(now: float, events: Events, plan: Plan, run: Timetable, waiting: list[int]) -> Shop:
    """What can be seen of a run at this moment."""
    book = events.book
    known = int(np.searchsorted(book.release, now, side="right"))
    start, end = run.start[:known], run.end[:known]
    times = book.processing[:known].copy()
    times[end <= now] = end[end <= now] - start[end <= now]
    down, free_at = {}, []
    for line, (jobs, machines) in enumerate(zip(plan, events.lines)):
        for number, machine in enumerate(machines):
            if machine.is_down(now):  # repairs are exponential, so time spent so far tells nothing
                down[line, number] = round(now + events.repair, DECIMALS)
        work_left = 0.0  # on the first machine
        for row, number in np.argwhere((start[jobs] < now) & (now < end[jobs])).tolist():
            job = jobs[row]
            done = machines[number].time_up(start[job, number], now)
            left = max(times[job, number] - done, INSTANT)  # if overdue, it may end at any moment
            times[job, number] = now - start[job, number] + left
            if number == 0:
                work_left = left
        free_at.append(round(float(down.get((line, 0), now) + work_left), DECIMALS))
    times = times.round(DECIMALS)

    # `replan` needs an old plan. Before the first answer, it is that the first job goes first.
    is_first = not any(plan)
    orders = [[0]] if is_first else plan
    planned = sum(map(len, orders))
    never_down = [[Machine(iter(()))] * book.machines] * book.lines
    expected = timetable(orders, times, np.where(start < now, start, now), never_down)
    old_book = part_of(book, range(planned), times[:planned])
    old_plan = Schedule(old_book, lines_of(orders, planned), expected.start[:planned])
    instance = old_book if planned == known else part_of(book, range(known), times)
    return Shop(now, instance, tuple(waiting), down, tuple(free_at), old_plan, is_first)


def waiting_orders(shop: Shop, answer: Any) -> Plan:
    """Each line's waiting jobs, as an answer orders them. Jobs that have begun are left out."""
    instance = shop.instance

    def wrong(fault: str) -> str:
        return (
            f"At time {shop.now:g}, {fault}. A policy returns a Schedule for shop.instance, or a "
            f"list of job numbers for each line, such as {[list(shop.waiting)]} for line 1 alone."
        )

    if isinstance(answer, Schedule):
        if answer.instance.job_names != instance.job_names:
            raise ValueError(wrong("the schedule is for other jobs than those that have arrived"))
        answer = answer.sequences
    try:
        lists = [list(jobs) for jobs in answer]
    except TypeError:
        hint = ": add .best()" if isinstance(answer, Result) else f", {answer!r:.60}"
        raise TypeError(wrong(f"the plan is a {type(answer).__name__}{hint}")) from None
    if len(lists) > instance.lines:
        raise ValueError(wrong(f"the plan has {len(lists)} lines, and the shop {instance.lines}"))
    named = [job for jobs in lists for job in jobs]
    for job in named:
        if not isinstance(job, Integral) or not 0 <= int(job) < instance.jobs:
            raise ValueError(wrong(f"the plan has {job!r:.60}, which is no job that has arrived"))
    if missing := [job for job in shop.waiting if job not in named]:
        raise ValueError(
            wrong(f"the plan leaves out waiting jobs: {listed(list(map(str, missing)))}")
        )
    if repeated := [job for job in shop.waiting if named.count(job) > 1]:
        raise ValueError(wrong(f"the plan has job {repeated[0]} more than once"))
    lists += [[] for _ in range(instance.lines - len(lists))]
    return [[int(job) for job in jobs if job in shop.waiting] for jobs in lists]
