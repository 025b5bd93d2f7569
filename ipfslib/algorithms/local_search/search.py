"""The stages of the search: meet the wait limit, find both ends of the front, then sweep it."""

import math
from itertools import pairwise

import numpy as np

from ipfslib import _context
from ipfslib.algorithms.idle_time.envelope import cost_at
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.ends import begin_with_neh, end_with_descent, minimise
from ipfslib.algorithms.local_search.plans import (
    Plan,
    all_plans,
    count_on_distinct_lines,
    plan_of,
    plans_on_distinct_lines,
    with_job_anywhere,
)
from ipfslib.algorithms.local_search.team import Team
from ipfslib.algorithms.local_search.walk import Aim, move_seconds
from ipfslib.algorithms.run import Outcome, Run
from ipfslib.algorithms.settings import LocalSearch
from ipfslib.problem.conflict import wait_conflict
from ipfslib.problem.handover import NO_LINE

MOVES_PER_ITERATION = 1000
MOST_JOBS_TO_ENUMERATE = 8  # at most 394,353 plans
_MOST_PLANS = 400_000  # to enumerate, where lines differ
_MOST_OPERATIONS = 5e7  # to time, in trying new jobs in every place
_REPLAN_SECONDS = 1.5  # of processor time, at most, unless a budget is given
_ENUMERATION_SHARE = 0.7  # of a given budget; the rest is for annealing, should it not finish
_MAKESPAN_SHARE = 0.3  # of the time for a whole front
_DEADLINES = 4  # in a pass over the front


def search(run: Run, settings: LocalSearch) -> Outcome:
    team, proof = spend_budget(run, settings.workers or _context.workers(), may_enumerate=True)
    return Outcome.of_trade_off(run, team.trade_off(), team.scores(), team.moves, proof)


def spend_budget(run: Run, workers: int, may_enumerate: bool) -> tuple[Team, str]:
    """Returns the team with its archive, and any proof of optimality."""
    rest = run.rest
    known = [plan_of(rest.sequences_in(schedule)) for schedule in run.known]
    archive = Archive(rest.instance._ticks, run.wait, rest.opening, known)
    has_costs = archive.earliness_counts or archive.jobs["tardiness_weight"].any()
    objective = run.objective if has_costs or archive.opening.cost_price else "makespan"
    team = Team(run, archive, workers, _moves(run, archive, objective))
    team.record()
    try:
        if may_enumerate and len(archive.jobs) <= MOST_JOBS_TO_ENUMERATE and _try_all(team):
            jobs = "the jobs that are left" if run.situation else "the jobs"
            return team, f"Every way to assign and order {jobs}, in one order per line, was tried."
        if run.situation:
            _fit_in_new_jobs(team, known[0])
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
    size = len(archive.jobs) / 50
    seconds = min(3 * size**1.2, 3 * size**0.5, _REPLAN_SECONDS if run.situation else 12)
    share = {"both": _MAKESPAN_SHARE, "makespan": 1, "earliness-tardiness": 0}[objective]
    return int(seconds * sum(_moves_per_second(archive, share)))


def _moves_per_second(archive: Archive, share: float) -> tuple[float, float]:
    """Moves for the makespan and for the cost, if the makespan gets this share of the time."""
    return share / move_seconds(archive, "makespan"), (1 - share) / move_seconds(archive, "cost")


def _try_all(team: Team) -> bool:
    """Enumerate, unless that would take most of a budget that was given."""
    run, size = team.run, (len(team.archive.jobs), team.archive.lines)
    if run.situation and count_on_distinct_lines(*size) > _MOST_PLANS:
        return False
    moves = _ENUMERATION_SHARE * team.budget if run.budget.is_given else math.inf
    seconds = _ENUMERATION_SHARE * run.seconds_left()
    for plans in plans_on_distinct_lines(*size) if run.situation else all_plans(*size):
        run.stop_if_cancelled()
        if team.moves + len(plans) > moves or run.clock.seconds() > seconds:
            return False
        team.archive.add(plans)
        team.moves += len(plans)
    team.record()
    return True


def _fit_in_new_jobs(team: Team, plan: Plan) -> None:
    """Try each in every place, as a planner would. Annealing seldom moves a job that far."""
    archive, (jobs, machines) = team.archive, team.archive.processing.shape
    places = jobs + archive.lines - 1
    affordable = min(_MOST_OPERATIONS / (jobs * machines), team.moves_left / 2) // places
    for job in np.flatnonzero(archive.opening.old_line == NO_LINE)[: int(affordable)].tolist():
        archive.add(with_job_anywhere(plan, jobs, job))
        team.moves += places
        plan = archive.plan_for(0 if team.run.objective == "makespan" else math.inf)


def meet_limit(team: Team) -> None:
    """Spend ever larger shares on the wait limit, but not half the budget on a hopeless one."""
    shares = [0.01, 0.05, 0.2]
    # After a breakdown, some excess is the rule.
    if team.archive.excess and not team.run.situation and not wait_conflict(team.run.instance):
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
    """
    archive = team.archive
    if not team.run.budget.is_given:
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
    but = " but that of the jobs that are kept" if archive.opening.cost else ""
    if objective == "both":
        is_ideal = is_shortest and cost_at(archive.front, archive.shortest) <= archive.opening.cost
        return f"The makespan equals a lower bound, at no cost{but}." if is_ideal else ""
    return f"No job is early or late at any cost{but}." if archive.is_at_bound("cost") else ""
