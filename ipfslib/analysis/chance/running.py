"""How a shop follows a plan when times vary and machines fail, in many scenarios at once."""

from typing import NamedTuple

import numpy as np

from ipfslib.analysis.chance.scenarios import BATCH, Chance, Failures, time_factors
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.sequences import starts_in_turn
from ipfslib.problem.validate import Flags, Floats

ROUNDING = 1e-11  # as a share of the plan's length; a smaller difference is none


class WorkLeft(NamedTuple):
    """What a plan asks of each operation, jobs by machines. Only a replanned one has a past."""

    has_started: Flags
    time: Floats  # that it still needs
    changeover: Floats  # that is still to be done before it
    not_before: Floats  # it does not start, or go on, any earlier
    up_from: Floats  # when its machine is first known to be up


def work_left(schedule: Schedule) -> WorkLeft:
    """An operation that the plan holds back keeps its start. Any other starts as soon as it can."""
    instance, start, end = schedule.instance, schedule.start, schedule.end
    situation = schedule._situation
    now, freeze = (situation.now, situation.freeze) if situation else (0.0, 0.0)
    up_from = np.full(start.shape, float(now))
    if situation:
        for (line, machine), back in situation.downtime.until.items():
            up_from[schedule.line == line, machine] = max(now, back)

    slack = ROUNDING * end.max()
    has_started = start < now - slack
    rest = np.where(end > up_from + slack, end - up_from, 0)
    time = np.where(has_started, rest, instance.processing)
    # What the plan leaves no room for was done in the past.
    changeover = np.clip(start - up_from, 0, schedule.changeovers)

    job_ready = np.column_stack([instance.release, end[:, :-1]])
    before = schedule._job_before
    last_end = np.where(before >= 0, np.take_along_axis(end, before, axis=0), 0)
    machine_ready = np.where(time > 0, np.maximum(last_end, up_from) + changeover, 0)
    is_held = start > np.maximum(job_ready, machine_ready) + slack
    not_before = np.where(is_held, start, np.minimum(start, now + freeze))
    not_before = np.where(has_started, end - time, not_before)
    return WorkLeft(has_started, time, changeover, not_before, up_from)


def delays(
    schedule: Schedule, left: WorkLeft, chance: Chance, seed: int, batch: int
) -> tuple[Floats, Floats]:
    """How much later than planned each job starts, and ends: jobs by the scenarios of a batch."""
    first_start, completion = np.empty((2, schedule.instance.jobs, BATCH))
    for line in np.unique(schedule.line).tolist():
        jobs = schedule.line == line
        first_start[jobs], completion[jobs] = _run_line(schedule, left, line, chance, seed, batch)

    start_delay = np.where(left.has_started[:, :1], 0, first_start - schedule.start[:, :1])
    end_delay = completion - schedule.completion[:, None]
    for delay in (start_delay, end_delay):
        delay[np.abs(delay) <= ROUNDING * schedule.end.max()] = 0
    return start_delay, end_delay


def _run_line(
    schedule: Schedule, left: WorkLeft, line: int, chance: Chance, seed: int, batch: int
) -> tuple[Floats, Floats]:
    """When each job of a line starts on the first machine, and when it leaves the last."""
    instance, jobs = schedule.instance, np.flatnonzero(schedule.line == line)
    times = np.empty((len(jobs), instance.machines, BATCH))
    for row, job in enumerate(jobs):
        factors = time_factors(chance, seed, batch, instance.job_names[job], instance.machines)
        times[row] = left.time[job, :, None] * factors

    ready = np.repeat(instance.release[jobs, None], BATCH, axis=1)
    first_start = np.maximum(ready, left.not_before[jobs, :1])
    for machine in range(instance.machines):
        ready = np.maximum(ready, left.not_before[jobs, machine, None])
        in_turn = np.argsort(schedule.start[jobs, machine])
        rows = in_turn[left.time[jobs[in_turn], machine] > 0]  # the other jobs pass at once
        if not len(rows):
            continue
        # Count in uptime, in which this is a machine that never fails.
        failures = Failures(chance, seed, batch, line, machine)
        up_from = left.up_from[jobs[0], machine]
        arrivals = failures.uptime_at(np.maximum(ready[rows] - up_from, 0))
        starts = _starts(arrivals, times[rows, machine], left.changeover[jobs[rows], machine, None])
        ready[rows] = up_from + failures.time_at(starts + times[rows, machine])
        if machine == 0:
            first_start[rows] = up_from + failures.time_at(starts)
    return first_start, ready


def _starts(arrivals: Floats, times: Floats, changeovers: Floats) -> Floats:
    """When one machine starts its jobs. After a replan, even the first may need a changeover."""
    ready = np.maximum(arrivals, changeovers[0])
    # Rounding must not move a start to just before the failure whose repair it waits for.
    return np.maximum(starts_in_turn(ready, times, changeovers), ready)
