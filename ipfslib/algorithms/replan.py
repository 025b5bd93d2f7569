"""A new plan for a shop in which something has changed."""

from collections.abc import Mapping
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np

from ipfslib.algorithms.budget import Budget
from ipfslib.algorithms.idle_time.trade_off import TradeOff, listed_points
from ipfslib.algorithms.lbp.balancing import table_order
from ipfslib.algorithms.lbp.evaluator import Evaluator
from ipfslib.algorithms.rest import Rest, RestOfPlan
from ipfslib.algorithms.result import Result
from ipfslib.algorithms.run import Outcome, Run
from ipfslib.algorithms.settings import PRESETS, WAITS, Decoding, Settings, settings_of
from ipfslib.algorithms.solve import finish, load_kernels, name_of, new_run, search
from ipfslib.problem import validate
from ipfslib.problem.handover import NO_LINE
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation, situation_of

_MOST_LINES_TO_TRY = 10  # for the new jobs, in plans that only shift


@validate.known_keywords
def replan(
    schedule: Schedule,
    now: float | datetime,
    *,
    instance: Instance | None = None,
    down: Mapping[tuple[int, Any], float | datetime] | None = None,
    freeze: float = 0,
    move_price: float = 0,
    algorithm: str | Settings = "local-search",
    objective: str = "both",
    wait: str = "enforce",
    seed: int = 0,
    iterations: int | None = None,
    evaluations: int | None = None,
    seconds: float | None = None,
    progress: bool | None = None,
) -> Result:
    """Keep what began before `now`, and plan the rest. The result is for the whole order book.

    schedule: what has happened, and what was to come.
    instance: the book as it is now, with the jobs that are done. Jobs are matched by name.
    down: for each (line, machine), from 0, the time at which that machine is back. An operation
        that it interrupts resumes then, and in the result's instance its time includes the stop.
    freeze: for this long after `now`, keep to the old plan as far as that can be done.
    move_price: a job moves to another line only if that gains this much in an objective.
    algorithm: as in `solve`, or "lbp" for the load balancing procedure alone.

    The other options are those of `solve`. The result is never worse than keeping the orders and
    shifting the times. Its `changes` lists what moved, and which jobs became late.
    """
    if isinstance(algorithm, str):
        validate.choice("algorithm", algorithm, [*PRESETS, "lbp"])
    settings = None if algorithm == "lbp" else settings_of(algorithm)
    validate.choice("wait", wait, WAITS)
    budget = Budget.checked(iterations, evaluations, seconds)
    situation = situation_of(schedule, now, instance, down, freeze, move_price)
    rest = RestOfPlan(situation, wait)
    run = new_run(rest, _shifted_plans(situation), objective, wait, seed, budget, progress)
    name = "lbp" if settings is None else name_of(settings)
    if not len(rest.jobs):
        return finish(run, name, _only_retime)
    if settings is None:
        return finish(run, name, _balance)
    load_kernels(settings, situation.instance)
    return finish(run, name, partial(search, settings=settings))


def _shifted_plans(situation: Situation) -> list[Schedule]:
    """Ways to keep the orders. The first is the one that a result is measured against."""
    plans = [situation.shifted, situation.schedule(situation.shifted.sequences)]
    if (situation.old_line == NO_LINE).any() and 1 < situation.lines <= _MOST_LINES_TO_TRY:
        plans += [situation.shifted_with_others_on(line) for line in range(situation.lines)]
    return plans


def _only_retime(run: Run) -> Outcome:
    trade_off = TradeOff.of(run.known[:1], run.wait)
    points = listed_points(trade_off.curve)[run.wanted_points]
    scores = np.column_stack([points, np.zeros(len(points))])
    run.record(0, 0, scores)
    proof = "Every job has begun or is kept, so only the idle time was left to choose."
    return Outcome.of_trade_off(run, trade_off, scores, 0, proof)


def _balance(run: Run) -> Outcome:
    plan = _balanced(run.rest, run.wait)
    scores = run.scores_of(plan)[None]
    run.record(0, 1, scores)
    return Outcome(scores, [plan], evaluations=1)


def balanced(situation: Situation, wait: str = "enforce") -> Schedule:
    """The load balancing procedure's own plan for the rest, even if shifting is better."""
    rest = RestOfPlan(situation, wait)
    return _balanced(rest, wait) if len(rest.jobs) else situation.schedule([])


def _balanced(rest: Rest, wait: str) -> Schedule:
    decoding = Decoding()
    order = np.array(table_order(rest.instance, decoding.critical_share), np.uint32)
    return Evaluator(rest, decoding, wait).schedule(order)
