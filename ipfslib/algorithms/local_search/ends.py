"""Finding one end of the front: the shortest makespan, or the least cost."""

import itertools

from ipfslib.algorithms.local_search.beams import Beam, CostBeam, MakespanBeam
from ipfslib.algorithms.local_search.insertion import descend, neh, neh_for_tardiness
from ipfslib.algorithms.local_search.team import Team
from ipfslib.algorithms.local_search.walk import Aim, move_seconds
from ipfslib.algorithms.run import Run

# Each share is of the budget that is left by then.
_ANNEALING_TRIAL, _BEAM_TRIAL = 0.2, 0.12
_BEAM_SHARES = (0.15, 0.8)  # the first beam's plan helps the second to prune
_SHORT_WALKS_SHARE = 0.3

_SHORT_WALK = {"makespan": 30, "cost": 2}  # moves, times the cube of the number of jobs
_HEATS = (1, 2, 4)  # of the short walks
_REFINING_HEAT = 0.15
_MOST_RACERS = 6  # on each thread
_FEWEST_JOBS_FOR_A_BEAM = 30  # on each line
_MOST_CELLS = 6e6  # plans times jobs in a beam, which then takes about 200 MB
_A_MOMENT = 0.02  # seconds that NEH and the descent may take, however small the budget is


def minimise(team: Team, kind: str, collects: bool = False) -> None:
    """Spend what is left on beams, if they do better in a trial, and then on annealing."""
    heat = 1.0
    if _suits_a_beam(team, kind):
        team.stage([Aim(kind)] * team.width, _ANNEALING_TRIAL, collects=collects, racing=True)
        if _beam_improves(team, kind, _BEAM_TRIAL):
            heat = _REFINING_HEAT
            for share in _BEAM_SHARES:
                _beam_improves(team, kind, share)
    _anneal(team, Aim(kind, heat=heat), collects)


def _anneal(team: Team, aim: Aim, collects: bool) -> None:
    """While time is short, one slow cooling is best. With time to spare, it is better to vary.

    A slow walk ends in the widest valley, which need not be the deepest. So short walks at
    several heats come first, and then several slow ones race each other.
    """
    archive = team.archive
    short_walk = max(_SHORT_WALK[aim.kind] * len(archive.jobs) ** 3, 20_000)

    def walks_left() -> float:
        moves_in_time = team.seconds_left / move_seconds(archive, aim.kind)
        return min(team.moves_left / team.width, moves_in_time) / short_walk

    with team.portion(_SHORT_WALKS_SHARE):
        heats = itertools.cycle(_HEATS if walks_left() >= len(_HEATS) else ())
        for heat in heats:
            if (count := walks_left()) < 1 or archive.is_at_bound(aim.kind):
                break
            team.stage([Aim(aim.kind, heat=heat)] * team.width, 1 / count, collects=collects)
    if not archive.is_at_bound(aim.kind):
        racers = int(min(max(walks_left() / 3, 1), _MOST_RACERS))
        team.stage([aim] * team.width * racers, 1, collects=collects, racing=True)


def _suits_a_beam(team: Team, kind: str) -> bool:
    archive = team.archive
    if not (archive.is_plain and archive.has_empty_lines) or archive.changeovers is not None:
        return False
    if archive.jobs_per_line < _FEWEST_JOBS_FOR_A_BEAM:
        return False
    if kind == "makespan" and (archive.lines > 1 or archive.jobs["release"].any()):
        return False
    beam, (jobs, machines) = _beam_type(kind), archive.processing.shape
    least = jobs * beam.step_seconds(beam.narrowest(jobs, machines), jobs // 2, machines)
    return least < 0.5 * _seconds_of_work(team, kind) and not archive.is_at_bound(kind)


def _beam_type(kind: str) -> type[Beam]:
    return MakespanBeam if kind == "makespan" else CostBeam


def _beam_improves(team: Team, kind: str, share: float) -> bool:
    """Run a beam as wide as a share of the budget allows, and offer its plan to the archive."""
    archive, clock = team.archive, team.run.clock
    if archive.is_at_bound(kind):
        return False
    before, beam = archive.best(kind), _beam_type(kind)(archive)
    pace, (jobs, machines) = move_seconds(archive, kind), archive.processing.shape
    has_time_until = clock.seconds() + team.seconds_left
    with team.portion(share):
        width = _seconds_of_work(team, kind) / jobs / beam.plan_seconds(jobs, machines)
        while beam.jobs_left and beam.width and clock.seconds() < has_time_until:
            width = min(width, _MOST_CELLS / jobs)
            began, plans = clock.seconds(), beam.width
            modelled = beam.step_seconds(
                plans, beam.grow(max(int(width), beam.narrowest(jobs, machines))), machines
            )
            team.charge(modelled / pace)
            # The steps that are left share the budget that is left.
            took = max(clock.seconds() - began, 1e-6)
            affordable_steps = min(team.moves_left * pace / modelled, team.seconds_left / took)
            if plans >= int(width) // 2:  # or else the step was too small to judge by
                width = plans * max(affordable_steps / max(beam.jobs_left, 1), 0.5)
    if beam.width and not beam.jobs_left:
        archive.add(beam.best_plan()[None])
    team.record()
    return archive.best(kind) < before


def begin_with_neh(team: Team, kind: str, share: float) -> None:
    """It may take a share of the time, which is not counted in moves."""
    archive, run = team.archive, team.run
    jobs, machines = archive.processing.shape
    seconds = max(_A_MOMENT, share * _seconds_of_work(team, kind)) - 12e-6 * jobs  # for Python
    if seconds < 0:
        return
    if kind == "cost":
        effort = seconds / (1e-9 * (8 + 1.2 * machines))
        plan = neh_for_tardiness(archive, effort, lambda: _is_overdue(run))
    elif seconds > 1e-9 * jobs * (jobs + archive.jobs_per_line) * (2 + 0.6 * machines):
        plan = neh(archive, lambda: _is_overdue(run))
    else:
        return
    if plan is not None:
        archive.add(plan[None])


def end_with_descent(team: Team) -> None:
    """It may add a few percent to the budget. Its tries are counted, so that it is repeatable."""
    archive, run = team.archive, team.run
    whole = min(team.budget * move_seconds(archive, "makespan"), run.budget.limits[2])
    seconds_per_try = 1e-9 * (40_000 + 1000 * archive.lines + 3 * archive.processing.size)
    most_tries, tries = max(_A_MOMENT, 0.03 * whole) / seconds_per_try, itertools.count()
    before = archive.shortest
    descend(archive, lambda: next(tries) > most_tries or _is_overdue(run, 0.04 * whole))
    if archive.shortest < before:
        team.record()


def _is_overdue(run: Run, grace_seconds: float = 0) -> bool:
    """NEH and the descent ask this at every step, so it also listens for a cancel."""
    run.stop_if_cancelled()
    return run.seconds_left() < -grace_seconds


def _seconds_of_work(team: Team, kind: str) -> float:
    """For how long the budget would keep one thread busy."""
    return min(team.moves_left * move_seconds(team.archive, kind), team.seconds_left)
