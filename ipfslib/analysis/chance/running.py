"""How a shop follows a plan when times vary and machines fail, in many scenarios at once."""

from typing import NamedTuple

import numpy as np

from ipfslib.analysis.chance.scenarios import BATCH, Chance, Failures, time_factors
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.sequences import starts_in_turn
from ipfslib.problem.validate import Floats

ROUNDING = 1e-11  # as a share of the plan's length; a smaller difference is none


class WorkLeft(NamedTuple):
    """What a plan asks of each operation, jobs by machines. Only a replanned one has a past."""

    time: Floats  # that it still needs
    changeover: Floats  # that is still to be done before it
    not_before: Floats  # it does not start, or go on, any earlier
    up_from: Floats  # when its machine is first known to be up


def work_left(schedule: Schedule) -> WorkLeft:
    """An operation that the plan holds back keeps its start. Any other starts as soon as it can."""
    instance, start, end = schedule.instance, schedule.start, schedule.end
    situation = getattr(schedule, "_situation", None)
    now, freeze = (situation.now, situation.freeze) if situation else (0.0, 0.0)
    has_started = situation.fixed if situation else np.zeros(start.shape, bool)
    up_from = np.full(start.shape, float(now))
    for (line, machine), back in situation.downtime.until.items() if situation else ():
        up_from[schedule.line == line, machine] = max(now, back)

    slack = ROUNDING * end.max()
    time = np.where(
        has_started, np.where(end > up_from + slack, end - up_from, 0), instance.processing
    )
    changeover = np.clip(start - up_from, 0, schedule.changeovers)

    job_ready = np.column_stack([instance.release, end[:, :-1]])
    before = schedule._job_before
    last_end = np.where(before >= 0, np.take_along_axis(end, before, axis=0), 0)
    machine_ready = np.where(time > 0, np.maximum(last_end, up_from) + changeover, 0)
    is_held = start > np.maximum(job_ready, machine_ready) + slack
    not_before = np.where(is_held, start, np.minimum(start, now + freeze))
    return WorkLeft(time, changeover, np.where(has_started, end - time, not_before), up_from)


def delays(
    schedule: Schedule, left: WorkLeft, chance: Chance, seed: int, batch: int
) -> tuple[Floats, Floats]:
    """How much later than planned each job starts, and ends: jobs by the scenarios of a batch."""
    instance = schedule.instance
    first_start, completion = np.empty((2, instance.jobs, BATCH))
    for line in np.unique(schedule.line).tolist():
        jobs = np.flatnonzero(schedule.line == line)
        names = [instance.job_names[job] for job in jobs]
        factors = np.empty((len(jobs), instance.machines, BATCH))
        for row, name in enumerate(names):
            factors[row] = time_factors(chance, seed, batch, name, instance.machines)
        ready = np.repeat(instance.release[jobs, None], BATCH, axis=1)
        for machine in range(instance.machines):
            start = np.maximum(ready, left.not_before[jobs, machine, None])
            ready = start.copy()  # a job that needs no time here passes at once
            in_turn = np.argsort(schedule.start[jobs, machine], kind="stable")
            rows = in_turn[left.time[jobs[in_turn], machine] > 0]
            if len(rows):
                start[rows], ready[rows] = _run_machine(
                    start[rows],
                    left.time[jobs[rows], machine, None] * factors[rows, machine],
                    left.changeover[jobs[rows], machine, None],
                    left.up_from[jobs[0], machine],
                    Failures(chance, seed, batch, line, machine),
                )
            if machine == 0:
                first_start[jobs] = start
        completion[jobs] = ready

    # The start of an operation that has begun is a fact, wherever its rest now lies.
    is_to_come = left.not_before[:, :1] <= schedule.start[:, :1]
    start_delay = (first_start - schedule.start[:, :1]) * is_to_come
    end_delay = completion - schedule.completion[:, None]
    for delay in (start_delay, end_delay):
        delay[np.abs(delay) <= ROUNDING * schedule.end.max()] = 0
    return start_delay, end_delay


def _run_machine(
    ready: Floats, times: Floats, changeovers: Floats, up_from: float, failures: Failures
) -> tuple[Floats, Floats]:
    """The starts and ends of one machine's jobs. By its own clock, the machine never fails."""
    ready = failures.uptime_at(np.maximum(ready - up_from, 0))
    ready[0] = np.maximum(ready[0], changeovers[0])
    # Rounding must not move a start to just before the failure whose repair it waits for.
    start = np.maximum(starts_in_turn(ready, times, changeovers), ready)
    return up_from + failures.time_at(start), up_from + failures.time_at(start + times)
