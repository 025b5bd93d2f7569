"""The stages of the search: meet the wait limit, find both ends of the front, then sweep it."""

import math
from itertools import pairwise

import numpy as np

from ipfslib import _context
from ipfslib.algorithms.idle_time.envelope import cost_at
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.ends import begin_with_neh, end_with_descent, minimise
from ipfslib.algorithms.local_search.plans import all_plans
from ipfslib.algorithms.local_search.team import Team
from ipfslib.algorithms.local_search.walk import Aim, move_seconds
from ipfslib.algorithms.run import Outcome, Run
from ipfslib.algorithms.settings import LocalSearch
from ipfslib.problem.conflict import wait_conflict

MOVES_PER_ITERATION = 1000
MOST_JOBS_TO_ENUMERATE = 8  # at most 394,353 plans
_ENUMERATION_SHARE = 0.7  # of a given budget; the rest is for annealing, should it not finish
_MAKESPAN_SHARE = 0.3  # of the time for a whole front
_DEADLINES = 4  # in a pass over the front


def search(run: Run, settings: LocalSearch) -> Outcome:
    team, proof = spend_budget(run, settings.workers or _context.workers(), may_enumerate=True)
    return Outcome.of_trade_off(run, team.trade_off(), team.scores(), team.moves, proof)


def spend_budget(run: Run, workers: int, may_enumerate: bool) -> tuple[Team, str]:
    """Returns the team with its archive, and any proof of optimality."""
    archive = Archive(run.instance._ticks, run.wait)
    has_costs = archive.jobs["earliness_weight"].any() or archive.jobs["tardiness_weight"].any()
    objective = run.objective if has_costs else "makespan"
    team = Team(run, archive, workers, _moves(run, archive, objective))
    team.record()
    try:
        if may_enumerate and run.instance.jobs <= MOST_JOBS_TO_ENUMERATE and _try_all(team):
            return team, "Every way to assign and order the jobs, in one order per line, was tried."
        meet_limit(team)
        if objective == "both":
            begin_with_neh(team, "makespan", 0.3)
            begin_with_neh(team, "cost", 0.3)
            _sweep(team)
        else:
            kind = "makespan" if objective == "makespan" else "cost"
            begin_with_neh(team, kind, 0.5)
            minimise(team, kind)
        if objective != "earliness-tardiness":
            end_with_descent(team)
    except KeyboardInterrupt:
        run.interrupted = True
    return team, _proof(team, objective)


def _moves(run: Run, archive: Archive, objective: str) -> float:
    """The budget. Unless told, about 3 s of processor time at 50 jobs, and at most about 12 s."""
    if run.budget.is_given:
        iterations, evaluations, _ = run.budget.limits
        return min(evaluations, iterations * MOVES_PER_ITERATION)
    size = run.instance.jobs / 50
    seconds = 3 * min(size**1.2, size**0.5, 4)
    share = {"both": _MAKESPAN_SHARE, "makespan": 1, "earliness-tardiness": 0}[objective]
    return int(seconds * sum(_moves_per_second(archive, share)))


def _moves_per_second(archive: Archive, share: float) -> tuple[float, float]:
    """Moves for the makespan and for the cost, if the makespan gets this share of the time."""
    return share / move_seconds(archive, "makespan"), (1 - share) / move_seconds(archive, "cost")


def _try_all(team: Team) -> bool:
    """Enumerate, unless that would take most of a budget that was given."""
    run = team.run
    moves = _ENUMERATION_SHARE * team.budget if run.budget.is_given else math.inf
    seconds = _ENUMERATION_SHARE * run.seconds_left()
    for plans in all_plans(run.instance.jobs, run.instance._ticks.lines):
        run.stop_if_cancelled()
        if team.moves + len(plans) > moves or run.clock.seconds() > seconds:
            return False
        team.archive.add(plans)
        team.moves += len(plans)
    team.record()
    return True


def meet_limit(team: Team) -> None:
    """Spend ever larger shares on the wait limit, but not half the budget on a hopeless one."""
    shares = [0.01, 0.05, 0.2]
    if team.archive.excess and not wait_conflict(team.run.instance):
        shares.append(0.5)
    for share in shares:
        if team.archive.excess:
            team.stage([Aim("excess")] * team.width, share, collects=False)


def _sweep(team: Team) -> None:
    """Each stage takes a share of the budget that is left."""
    archive, count = team.archive, team.width * math.ceil(_DEADLINES / team.width)

    def deadlines(steps: int) -> list[float]:
        """Closest together at the short end, where the front is steepest."""
        shares = np.linspace(0, 1, steps + 1) ** 2.5
        return (archive.shortest + (archive.longest - archive.shortest) * shares).round().tolist()

    with team.portion(_makespan_share(team)):
        minimise(team, "makespan")
        _exchange_spare_moves(team)
    with team.portion(0.12):
        minimise(team, "cost", collects=True)
    team.stage([Aim("cost", at) for at in deadlines(4 * count)[1::4]], 0.5, collects=True)
    tightening = [Aim("cost", late, soon, heat=0.4) for soon, late in pairwise(deadlines(count))]
    team.stage(tightening, 0.75, collects=True)
    easing = [Aim("cost", soon, late, heat=0.15) for soon, late in pairwise(deadlines(2 * count))]
    team.stage(easing, 1, collects=True)


def _exchange_spare_moves(team: Team) -> None:
    """A makespan at its bound leaves moves to spare. Spent on the cost, they take far longer.

    The default budget stands for a time, so they are exchanged for as many as take as long.
    Shops without changeovers keep them all, so that their seeds give the results that they did.
    """
    archive = team.archive
    if archive.changeovers is not None and not team.run.budget.is_given:
        worth = min(move_seconds(archive, "makespan") / move_seconds(archive, "cost"), 1)
        team.charge((1 - worth) * max(team.moves_left, 0))


def _makespan_share(team: Team) -> float:
    """As a share of moves if there is no clock. A move for the makespan is the quicker kind."""
    if team.run.budget.seconds:
        return _MAKESPAN_SHARE
    for_makespan, for_cost = _moves_per_second(team.archive, _MAKESPAN_SHARE)
    return for_makespan / (for_makespan + for_cost)


def _proof(team: Team, objective: str) -> str:
    archive = team.archive
    if archive.excess:
        return ""
    is_shortest = archive.is_at_bound("makespan")
    if objective == "makespan":
        return "The makespan equals a lower bound." if is_shortest else ""
    if objective == "both":
        is_ideal = is_shortest and cost_at(archive.front, archive.shortest) == 0
        return "The makespan equals a lower bound, at no cost." if is_ideal else ""
    return "No job is early or late at any cost." if archive.is_at_bound("cost") else ""
