"""The annealing loop."""

from typing import Any, NamedTuple

import numpy as np

from ipfslib.algorithms.idle_time.envelope import is_below
from ipfslib.algorithms.kernels.jit import kernel_in_place, kernel_step
from ipfslib.algorithms.kernels.randomness import Random, below
from ipfslib.algorithms.local_search.control import Control, cool_down, energy, repriced, warm_up
from ipfslib.algorithms.local_search.drafts import adopt, complete, estimate, score_line
from ipfslib.algorithms.local_search.lines import Lines, line_count, write_plan
from ipfslib.algorithms.local_search.moves import propose
from ipfslib.algorithms.local_search.plans import Plan, Plans
from ipfslib.problem.validate import Floats

# Quantiles of -log(uniform): a move passes if it costs no more than the temperature times one.
_EXPONENTIAL = -np.log((np.arange(1024) + 0.5) / 1024)
_COLLECT_FREELY = 30  # with more jobs, archiving a plan is dear, and is followed by a pause


class Totals(NamedTuple):
    makespan: float
    cost: float  # with the price of moved jobs, which counts in either objective
    excess: float


@kernel_in_place
def anneal(
    lines: Lines,
    controls: Any,
    moves: int,
    random: Random,
    best: Plan,
    front: Floats,
    front_excess: float,
    collected: Plans,
) -> tuple[int, int]:
    """Try moves, sweeping along the lines so that what is remembered stays useful.

    The best plan goes to `best`, and plans that may improve on the `front` go to `collected`.
    Stops early once that is full. Returns the number of moves tried and of plans collected.
    """
    control, count = controls[0], 0
    if control.stale:
        for line in range(line_count(lines.state)):
            score_line(lines, np.uint64(line), control)
        control.stale = False
    totals = totals_of(lines)
    keep_if_best(lines, control, totals, best, front_excess)
    for move in range(moves):
        steer(control, totals, front_excess, len(lines.jobs))
        drafts = propose(lines.state, lines.order, lines.setups, control.place, random)
        allowance = control.temperature * _EXPONENTIAL[np.uint32(below(random, len(_EXPONENTIAL)))]
        rise = attempt(lines, drafts, control, allowance) if drafts else np.inf
        if rise == np.inf:
            continue
        cool_down(control, rise)
        before, totals = totals, totals_of(lines)
        keep_if_best(lines, control, totals, best, front_excess)
        if totals != before:
            count += collect(lines, control, totals, front, front_excess, collected[count])
        if count == len(collected):
            return move + 1, count
    return moves, count


@kernel_step
def steer(control: Control, totals: Totals, front_excess: float, jobs: int) -> None:
    """Before each move: step along the lines, and adjust the temperature and the prices."""
    control.pause -= 1
    control.place += 1 / jobs
    if control.place >= 1:
        control.place = 0
    warm_up(control)
    if control.counts_cost:
        overruns = totals.makespan > control.deadline
        control.overrun_price = repriced(control.overrun_price, overruns, control)
    if control.enforced:
        waits_longer = totals.excess > min(control.best_excess, front_excess)
        control.excess_price = repriced(control.excess_price, waits_longer, control)


@kernel_step
def attempt(lines: Lines, drafts: int, control: Control, allowance: float) -> float:
    """Adopt the drafts if they raise the energy by no more than the allowance.

    Returns the rise, or infinity if they are refused.
    """
    state, first = lines.state, np.uint32(line_count(lines.state))
    end, rise = np.uint32(first + drafts), 0.0
    for draft in range(first, end):
        estimate(lines, draft, control)
        rise += energy(state[draft], control) - energy(state[state[draft].replaces], control)
    for draft in range(first, end):
        if rise <= allowance:
            estimated = energy(state[draft], control)
            complete(lines, draft, control)
            rise += energy(state[draft], control) - estimated
    if rise > allowance:
        return np.inf
    for draft in range(first, end):
        adopt(lines, draft, control)
    return rise


@kernel_step
def totals_of(lines: Lines) -> Totals:
    makespan = cost = excess = 0.0
    for line in range(line_count(lines.state)):
        makespan = max(makespan, lines.state[line].makespan)
        cost += lines.state[line].cost + lines.state[line].price
        excess += lines.state[line].excess
    return Totals(makespan, cost, excess)


@kernel_step
def keep_if_best(
    lines: Lines, control: Control, totals: Totals, best: Plan, front_excess: float
) -> None:
    if control.counts_cost:
        merit = totals.excess, max(0.0, totals.makespan - control.deadline), totals.cost
    else:
        merit = totals.excess, 0.0, totals.makespan + totals.cost
    if merit < (control.best_excess, control.best_overrun, control.best_value):
        control.best_excess, control.best_overrun, control.best_value = merit
        write_plan(lines, best)
        if control.makespan_price and totals.excess <= front_excess:
            control.deadline = min(control.deadline, totals.makespan - 1)


@kernel_step
def collect(
    lines: Lines, control: Control, totals: Totals, front: Floats, front_excess: float, out: Plan
) -> bool:
    """Write the plan out if it may improve on the front, and say whether it was."""
    if not control.collects or control.pause > 0 or totals.excess > front_excess:
        return False
    cost = lines.opening.cost + totals.cost
    if not is_below(front, max(control.deadline, totals.makespan), cost):
        return False
    write_plan(lines, out)
    control.pause = len(lines.jobs) - _COLLECT_FREELY
    return True
