"""What to tell a planner whose wait limit was not met, within a bounded time."""

import heapq
import time
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

import ipfslib as ip
from ipfslib.cli.schedule_text import time_and_date
from ipfslib.files.export.wording import with_unit
from ipfslib.problem.conflict import first_machine_only
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import counted, listed

_EVALUATIONS_PER_TRIAL = 300_000


@dataclass(frozen=True)
class Advice:
    """The fields are the keys of "advice" in what `solve --json` prints."""

    proved: bool  # that the limit cannot be met
    jobs: list[str]  # those that collide
    window: tuple[float, float] | None  # when they collide, if that is known
    max_wait: float  # a limit for which a schedule was found
    max_wait_bound: float  # no smaller limit can be met
    lines: int  # a number of lines on which the limit was met


def advise(result: "ip.Result", schedule: Schedule, seconds: float) -> Advice:
    """`seconds` is the time for each of two searches: for a limit, and for a number of lines."""
    instance = result.instance
    conflict = ip.wait_conflict(instance)
    smallest = ip.smallest_wait(instance, seconds=seconds)
    jobs = conflict.jobs if conflict else np.flatnonzero(schedule._excess_ticks).tolist()
    limit_is_below_bound = (instance.max_wait or 0) < smallest.bound
    return Advice(
        proved=bool(result.status == "infeasible" or conflict or limit_is_below_bound),
        jobs=[instance.job_names[job] for job in jobs],
        window=conflict.window if conflict else None,
        max_wait=smallest.limit,
        max_wait_bound=smallest.bound,
        lines=_fewest_lines(instance, seconds),
    )


def in_words(advice: Advice, instance: Instance) -> str:
    limit = with_unit(instance.max_wait or 0, instance)
    lines = counted(instance.lines, "line")
    if advice.max_wait <= (instance.max_wait or 0):
        return (
            f"This search missed the wait limit of {limit}, but it can be met on {lines}. "
            "Use --algorithm local-search, or give it more --seconds."
        )
    if advice.proved:
        verdict = f"The wait limit of {limit} cannot be met on {lines}. That is proved."
    else:
        verdict = (
            f"No plan was found that meets the wait limit of {limit} on {lines}. "
            "It is not proved that none exists: more --seconds may find one."
        )
    if advice.window:
        opens, closes = (time_and_date(edge, instance, is_end=False) for edge in advice.window)
        collision = f"Jobs that collide: {listed(advice.jobs)}, between {opens} and {closes}."
    else:
        collision = f"Jobs that collide with others and start too late: {listed(advice.jobs)}."
    longer_wait = f"--max-wait {_not_rounded_down(advice.max_wait)} on {lines}"
    if advice.max_wait_bound == advice.max_wait:
        longer_wait += " (no smaller limit can be met)"
    elif advice.max_wait_bound > 0:
        longer_wait += f" (none below {with_unit(advice.max_wait_bound, instance)} can be met)"
    return (
        f"{verdict}\n{collision}\n"
        f"What would do: {longer_wait},\n"
        f"           or: --lines {advice.lines} with the limit of {limit}."
    )


def _not_rounded_down(limit: float) -> str:
    """A limit to type in, which must still be enough."""
    short = f"{limit:.10g}"
    return short if float(short) >= limit else repr(limit)


def _fewest_lines(instance: Instance, seconds: float) -> int:
    """The fewest lines on which a schedule was found. Only the first machines decide it."""
    first_stage = first_machine_only(instance, instance.max_wait)
    # A simple rule gives a number that is enough. Then bisection with the search lowers it.
    counts = range(instance.lines, max(instance.jobs, instance.lines) + 1)
    enough = counts[
        bisect_left(counts, True, key=lambda lines: _first_come_first_served(first_stage, lines))
    ]
    fewest_untried = instance.lines + 1
    stop_at = time.monotonic() + seconds
    while fewest_untried < enough and time.monotonic() < stop_at:
        lines = (fewest_untried + enough) // 2
        if _search_meets_limit(first_stage.replace(lines=lines), seconds / 2):
            enough = lines
        else:
            fewest_untried = lines + 1
    return enough


def _first_come_first_served(instance: Instance, lines: int) -> bool:
    """Whether that rule meets the wait limit on so many lines."""
    ticks = instance._ticks
    machines = [(0, -1)] * lines  # when each is free, and its last job if it has had one
    arrivals = zip(ticks.release.tolist(), ticks.processing[:, 0].tolist(), range(instance.jobs))
    for release, length, job in sorted(arrivals):
        if length == 0:  # it passes the first machine, and so never waits
            continue
        free_at, last_job = machines[0]
        if ticks.changeovers is not None and last_job >= 0:
            free_at += int(ticks.changeovers.between(last_job, job)[0])
        start = max(release, free_at)
        if start - release > ticks.max_wait:
            return False
        heapq.heapreplace(machines, (start + length, job))
    return True


def _search_meets_limit(instance: Instance, seconds: float) -> bool:
    if ip.wait_conflict(instance):
        return False
    result = ip.solve(
        instance,
        objective="makespan",
        evaluations=_EVALUATIONS_PER_TRIAL,
        seconds=seconds,
        progress=False,
    )
    return not result.wait_excess
