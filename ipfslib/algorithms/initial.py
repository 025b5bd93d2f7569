"""Plans that are known before a search, and the promise never to return a worse one."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ipfslib.algorithms.idle_time.envelope import START, is_below
from ipfslib.algorithms.idle_time.timing import retime, turns_in
from ipfslib.algorithms.idle_time.trade_off import TradeOff, attained, listed_points
from ipfslib.algorithms.kernels.scoring import COST, MAKESPAN, PENALTY, excess_in
from ipfslib.algorithms.on_demand import OnDemand
from ipfslib.algorithms.run import Outcome, Run
from ipfslib.problem.checker import check
from ipfslib.problem.handover import Handover
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats
from ipfslib.problem.words import counted


def checked_initial(instance: Instance, initial: Schedule) -> Schedule:
    """The user's plan, for these jobs. Where it cannot be run, its operations are pushed later."""
    if not isinstance(initial, Schedule):
        raise TypeError(
            f"initial must be a Schedule, such as result.best(); got {type(initial).__name__}"
        )
    its = initial.instance
    if unmatched := set(its.job_names) ^ set(instance.job_names):
        raise ValueError(
            f"job {min(unmatched)!r} is in only one of the initial plan and the orders. "
            "To add or cancel jobs, use replan."
        )
    if its.machines != instance.machines or initial.line.max() >= instance.lines:
        raise ValueError(
            f"the initial plan uses {counted(initial.line.max() + 1, 'line')} of "
            f"{counted(its.machines, 'machine')}, but the shop has "
            f"{counted(instance.lines, 'line')} of {counted(instance.machines, 'machine')}"
        )
    row_of = {name: row for row, name in enumerate(its.job_names)}
    rows = [row_of[name] for name in instance.job_names]
    line, start, ticks = initial.line[rows], initial.start[rows], instance._ticks
    plan = Schedule(instance, line, start)
    if faults := check(Schedule(instance.replace(max_wait=None), line, start)):
        message = (
            f"The initial plan cannot be run, so it was shifted, keeping its orders. {faults[0]}"
        )
        warnings.warn(message, stacklevel=4)
        start = Handover.of_empty_shop(instance).starts(line, turns_in(plan), plan._start_ticks)
        return Schedule(instance, line, ticks.to_time(start))
    return plan


def with_known_plans(run: Run, outcome: Outcome) -> Outcome:
    """The searches begin with them, but cannot hold every plan, nor every plan's idle time."""
    known = np.array([run.scores_of(plan) for plan in run.known])
    if outcome.trade_off is None:
        return _with_points(run, outcome, known)
    return _with_curves(run, outcome, outcome.trade_off, known)


def _with_points(run: Run, outcome: Outcome, known: Floats) -> Outcome:
    scores = np.vstack([known, outcome.scores])  # so a known plan wins a tie
    scores[:, PENALTY] = excess_in(scores)
    rows = np.lexsort((scores[:, COST], scores[:, MAKESPAN]))
    rows = rows[scores[rows, PENALTY] == scores[:, PENALTY].min()]
    least_so_far = np.minimum.accumulate(np.append(np.inf, scores[rows, COST]))
    rows = rows[np.diff(least_so_far) < 0][run.wanted_points]
    pick = partial(_schedule_in_row, rows.tolist(), run.known, outcome.schedules)
    return replace(outcome, scores=scores[rows], schedules=OnDemand(len(rows), pick))


def _schedule_in_row(
    rows: list[int], known: Sequence[Schedule], found: Sequence[Schedule], index: int
) -> Schedule:
    row = rows[index]
    return known[row] if row < len(known) else found[row - len(known)]


def _with_curves(run: Run, outcome: Outcome, trade_off: TradeOff, known: Floats) -> Outcome:
    excess, points = outcome.scores[0, PENALTY], outcome.scores[:, :PENALTY]
    for plan, (makespan, cost, its_excess) in zip(run.known, known.tolist()):
        is_lower = is_below(trade_off.curve, makespan, cost * (1 + 1e-12))
        if its_excess < excess or (its_excess == excess and is_lower):
            least = run.scores_of(retime(plan, wait=run.wait))[PENALTY]
            others = trade_off.plans if least == excess else []
            trade_off, excess = TradeOff.of([plan, *others], run.wait), least
            points = listed_points(trade_off.curve)
    # A long front lists only a sample, which must hold a point that is as good as each plan.
    beaten = (points[:, None] <= known[:, :PENALTY]).all(axis=2).any(axis=0)
    deadlines = known[~beaten & (known[:, MAKESPAN] >= trade_off.curve[0, START]), MAKESPAN]
    points = attained(trade_off.curve, np.append(points[:, MAKESPAN], deadlines))
    scores = np.column_stack([points, np.full(len(points), excess)])
    schedules = trade_off.schedules_of(run.instance._ticks.to_points(scores))
    return replace(outcome, scores=scores, schedules=schedules, trade_off=trade_off)
