"""An independent check of a schedule: plain Python on the instance's own numbers."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ipfslib.problem import validate
from ipfslib.problem.dates import Moment, how_long, time_from, when
from ipfslib.problem.replan_checker import Down, replanning_faults
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import plain

Table = list[list[float]]


@validate.known_keywords
def check(
    schedule: Schedule,
    *,
    previous: Schedule | None = None,
    now: Moment | None = None,
    down: Down | None = None,
) -> list[str]:
    """Everything that is wrong with a schedule, in words. An empty list means nothing is.

    Covers overlaps, changeovers, the order of machines, releases, the wait limit and the stated
    objectives. An operation that takes no time overlaps nothing, and needs no changeover.
    Times are given as dates if the instance has an origin and a unit.

    With `previous`, the plan that was carried out until `now`: what has begun must keep its
    start, its line and its place, and nothing else may start in the past. Jobs are matched by
    name. `down` maps (line, machine), from 0, to when that machine is back. From `now` until then
    it does no work and no changeover, and an interrupted operation's time includes the stop.
    """
    if not isinstance(schedule, Schedule):
        raise TypeError(
            f"schedule must be a Schedule, such as result.best(); got {type(schedule).__name__}"
        )
    instance = schedule.instance
    start = schedule.start.tolist()
    end = (schedule.start + instance.processing).tolist()
    due = 0 if instance.due is None else instance.due.max()
    # Room for rounding only, so that 0.1 + 0.2 is not later than 0.3.
    slack = 1e-14 * max(max(map(max, end)), instance.processing.sum(), due)
    against_the_past = replanning_faults(schedule, previous, now, down)
    present = -math.inf if schedule._situation is None else schedule._situation.now
    if previous is not None:
        present = time_from(instance, "now", now)
    return [
        *_overlaps(schedule, start, end, slack),
        *_hurried_changeovers(schedule, start, end, slack, present),
        *_route_faults(schedule, start, end, slack),
        *_misstatements(schedule, start, end, slack),
        *against_the_past,
    ]


def _overlaps(schedule: Schedule, start: Table, end: Table, slack: float) -> Iterator[str]:
    instance, names = schedule.instance, schedule.instance.job_names
    on_line = defaultdict(list)
    for job, line in enumerate(schedule.line.tolist()):
        on_line[line].append(job)
    for line, jobs in sorted(on_line.items()):
        for k, machine in enumerate(instance.machine_names):
            busy_until, holder = -math.inf, -1
            for begins, ends, job in sorted((start[job][k], end[job][k], job) for job in jobs):
                if min(ends, busy_until) - begins > slack:
                    yield (
                        f"{names[holder]} and {names[job]} overlap on line {line + 1}, machine "
                        f"{machine}, from {when(instance, begins)} to "
                        f"{when(instance, min(ends, busy_until), is_end=True)}."
                    )
                if ends > busy_until:
                    busy_until, holder = ends, job


def _hurried_changeovers(
    schedule: Schedule, start: Table, end: Table, slack: float, present: float
) -> Iterator[str]:
    """One that is past may have been quicker than its table says."""
    instance, names = schedule.instance, schedule.instance.job_names
    if instance.changeover is None:
        return
    family = instance.family or names
    labels = sorted(set(family)) if instance.family else names
    row_of = {label: row for row, label in enumerate(labels)}
    line_of = schedule.line.tolist()
    for k, machine in enumerate(instance.machine_names):
        table = instance.changeover[k] if instance.changeover.ndim == 3 else instance.changeover
        users = [job for job in range(instance.jobs) if instance.processing[job, k]]
        for before, job in pairwise(sorted(users, key=lambda job: (line_of[job], start[job][k]))):
            if table.ndim == 2:
                needed = table[row_of[family[before]], row_of[family[job]]]
            else:
                needed = table * (family[before] != family[job])
            gap = start[job][k] - end[before][k]
            # Less than no gap is an overlap, which has its own message.
            is_hurried = -slack <= gap < needed - slack and start[job][k] >= present
            if line_of[before] == line_of[job] and is_hurried:
                yield (
                    f"{names[job]} starts on line {line_of[job] + 1}, machine {machine}, at "
                    f"{when(instance, start[job][k])}, {how_long(instance, max(gap, 0))} after "
                    f"{names[before]} ends; the changeover from {family[before]} to {family[job]} "
                    f"takes {how_long(instance, needed)}."
                )


def _route_faults(schedule: Schedule, start: Table, end: Table, slack: float) -> Iterator[str]:
    instance, machines = schedule.instance, schedule.instance.machine_names
    for job, name in enumerate(instance.job_names):
        wait = start[job][0] - instance.release[job]
        if wait < -slack:
            yield (
                f"{name} starts at {when(instance, start[job][0])}, "
                f"before its release at {when(instance, instance.release[job])}."
            )
        if instance.max_wait is not None and wait > instance.max_wait + slack:
            yield (
                f"{name} waits {how_long(instance, wait)} to start, "
                f"longer than the wait limit of {how_long(instance, instance.max_wait)}."
            )
        for k in range(1, len(machines)):
            if start[job][k] < end[job][k - 1] - slack:
                yield (
                    f"{name} breaks the machine order: it starts on {machines[k]} at "
                    f"{when(instance, start[job][k])}, before it leaves {machines[k - 1]} at "
                    f"{when(instance, end[job][k - 1], is_end=True)}."
                )


def _misstatements(schedule: Schedule, start: Table, end: Table, slack: float) -> Iterator[str]:
    instance = schedule.instance
    cost = excess = weight = 0.0
    for job in range(instance.jobs):
        if instance.due is not None:
            early, late = instance.earliness_weight[job], instance.tardiness_weight[job]
            cost += early * max(0, instance.due[job] - end[job][-1])
            cost += late * max(0, end[job][-1] - instance.due[job])
            weight += early + late
        if instance.max_wait is not None:
            excess += max(0, start[job][0] - instance.release[job] - instance.max_wait)
    for name, stated, real, room in (
        ("makespan", schedule.makespan, max(row[-1] for row in end), slack),
        ("earliness-tardiness", schedule.earliness_tardiness, cost, slack * weight),
        ("wait excess", schedule.wait_excess, excess, slack * instance.jobs),
    ):
        if not math.isclose(stated, real, rel_tol=1e-11, abs_tol=room):
            yield f"The stated {name} is {plain(stated)}, but the starts give {plain(real)}."
