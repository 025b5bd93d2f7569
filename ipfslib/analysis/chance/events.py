"""What really happens in one scenario: true times, failures, and how a line works through them."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ipfslib.analysis.chance.scenarios import MOST_FAILURES, Scenario
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats

DECIMALS = 6  # of every time, so that two events that should coincide do
INSTANT = 10**-DECIMALS
Plan = list[list[int]]  # each line's jobs, in order


class Machine:
    """When one machine is down. Its failures are drawn as far as they are needed."""

    def __init__(self, failures: Iterator[tuple[float, float]]) -> None:
        self._to_come = failures
        self._fails: list[float] = []
        self._back: list[float] = []

    def next_stop(self, time: float) -> tuple[float, float]:
        """The start and the end of the first stop that is not over at this time."""
        while not self._back or self._back[-1] <= time:
            if len(self._back) == MOST_FAILURES:
                raise ValueError(
                    f"A machine would fail more than {MOST_FAILURES:,} times. Check the unit of "
                    "failure_rate, or add such frequent stops to the processing times."
                )
            fails, back = next(self._to_come, (math.inf, math.inf))
            self._fails.append(round(fails, DECIMALS))
            self._back.append(round(back, DECIMALS))
        turn = bisect_right(self._back, time)
        return self._fails[turn], self._back[turn]

    def is_down(self, time: float) -> bool:
        return self.next_stop(time)[0] <= time

    def next_change(self, time: float) -> float:
        """When it next fails, or is back."""
        fails, back = self.next_stop(time)
        return fails if fails > time else back

    def run(self, ready: float, work: float) -> tuple[float, float]:
        """The start and the end of an operation. After a failure it resumes."""
        start = ready
        fails, back = self.next_stop(start)
        while fails <= start:
            start = back
            fails, back = self.next_stop(start)
        end = round(start + work, DECIMALS)
        while fails < end:
            end = round(end + back - fails, DECIMALS)
            fails, back = self.next_stop(back)
        return start, end

    def time_up(self, start: float, end: float) -> float:
        """For how long it is up between two times."""
        total = end - start
        fails, back = self.next_stop(start)
        while fails < end:
            total -= min(back, end) - max(fails, start)
            fails, back = self.next_stop(back)
        return total


class Timetable(NamedTuple):
    """When operations start and end, jobs by machines. It is infinity for a job with no line."""

    start: Floats
    end: Floats


class Events:
    """The jobs as they turn out, and each line's machines. No policy ever gets this object."""

    def __init__(self, instance: Instance, scenario: Scenario) -> None:
        factors = [scenario.factors(name, instance.machines) for name in instance.job_names]
        self.book = instance.replace(
            processing=rounded(instance.processing), release=instance.release.round(DECIMALS)
        )
        self.times = rounded(instance.processing * factors)
        self.repair = scenario.chance.repair
        self.lines = [
            [Machine(scenario.failures(line, machine)) for machine in range(instance.machines)]
            for line in range(instance.lines)
        ]

    def follow(self, plan: Plan, not_before: Floats) -> Timetable:
        """What happens if the shop keeps to this plan."""
        return timetable(plan, self.times, np.maximum(not_before, self.releases), self.lines)

    @property
    def releases(self) -> Floats:
        """As a column, which holds for every operation of a job."""
        return self.book.release[:, None]

    def as_schedule(self, plan: Plan, run: Timetable) -> Schedule:
        """An operation's time in its instance includes any stop, as after `replan`."""
        times = (run.end - run.start).round(DECIMALS)
        return Schedule(self.book.replace(processing=times), lines_of(plan, len(times)), run.start)


def timetable(
    plan: Plan, times: Floats, not_before: Floats, lines: Sequence[Sequence[Machine]]
) -> Timetable:
    start, end = np.full((2, *times.shape), np.inf)
    for jobs, machines in zip(plan, lines):
        if jobs:
            rows = times[jobs].tolist(), not_before[jobs].tolist()
            start[jobs], end[jobs] = run_line(*rows, machines)
    return Timetable(start, end)


def run_line(
    times: list[list[float]], not_before: list[list[float]], machines: Sequence[Machine]
) -> tuple[list[list[float]], list[list[float]]]:
    """The starts and the ends of one line's jobs, a row each, taken in turn."""
    free_at = [0.0] * len(machines)
    starts, ends = [], []
    for job_times, earliest in zip(times, not_before):
        job_starts, job_ends, end = [], [], 0.0
        for number, machine in enumerate(machines):
            start = end = max(end, earliest[number])
            if job_times[number]:  # or else the job passes this machine
                start, end = machine.run(max(start, free_at[number]), job_times[number])
                free_at[number] = end
            job_starts.append(start)
            job_ends.append(end)
        starts.append(job_starts)
        ends.append(job_ends)
    return starts, ends


def lines_of(plan: Plan, jobs: int) -> list[int]:
    line_of = {job: line for line, sequence in enumerate(plan) for job in sequence}
    return [line_of[job] for job in range(jobs)]


def rounded(times: Floats) -> Floats:
    """An operation that takes any time still does."""
    return np.where(times > 0, np.maximum(times.round(DECIMALS), INSTANT), 0)


def part_of(instance: Instance, jobs: Sequence[int], processing: Floats) -> Instance:
    """The instance with only these jobs, in this order, and with these times for them."""
    return instance._only(list(jobs)).replace(processing=processing, changeover=None)
