"""Annealing for the makespan, in which a job is offered every place at once.

At a low temperature nearly every single move is refused. Here a step weighs all the places of
one job, or all its trades with other lines, and draws one with a chance that falls with its
energy as exp(-energy / temperature). That is the heat-bath rule.
"""

from typing import Any

import numpy as np

from ipfslib.algorithms.kernels.arrays import Index
from ipfslib.algorithms.kernels.jit import kernel_in_place, kernel_step
from ipfslib.algorithms.kernels.randomness import Random, below
from ipfslib.algorithms.local_search.control import Control, cool_down, warm_up
from ipfslib.algorithms.local_search.places import (
    LINE,
    TAILS,
    TAILS_AFTER,
    Places,
    Table,
    lengths_with_job,
    lengths_with_substitutes,
    put_in,
    take_out,
    update_line,
    write_places,
)
from ipfslib.algorithms.local_search.plans import Plan

# With this noise times the temperature added, the least energy is a draw by that rule.
NOISES = 4096
GUMBEL = np.log(-np.log(np.random.RandomState(0).random_sample(NOISES))).astype(np.float32)


@kernel_in_place
def anneal_places(
    places: Places, controls: Any, steps: int, random: Random, best: Plan, room: Table, rises: Any
) -> None:
    """The best plan goes to `best`. `room` has two rows, and `rises` one, a column per place."""
    control, lines = controls[0], len(places.lengths)
    jobs, line_of = len(best) - lines, places.links[LINE]
    ready, lengths = room[0], room[1]
    for _ in range(steps):
        job = stay = np.uint32(below(random, jobs))
        trading = lines > 1 and below(random, 2) == 0
        if not trading:
            stay = take_out(places, job)
            update_line(places, stay, stay)

        tails = places.tables[TAILS_AFTER if trading else TAILS]
        lengths_with_job(places.tables, job, tails, ready, lengths)
        for place in range(len(rises)):
            ready[place] = places.lengths[line_of[place]]  # now the length before the move
        for place in range(len(rises)):
            rises[place] = energy_of(lengths[place], control) - energy_of(ready[place], control)
        if trading:
            lengths_with_substitutes(places.tables, job, ready, lengths)
            line = line_of[job]
            before = energy_of(places.lengths[line], control)
            for other in range(len(rises)):
                rise = rises[other] + energy_of(lengths[other], control) - before
                rises[other] = np.float32(np.inf) if line_of[other] == line else rise
        rises[job] = 0 if trading else np.inf

        chosen = draw(rises, jobs if trading else jobs + lines, control.temperature, random)
        warm_up(control)
        cool_down(control, np.float64(rises[chosen] - rises[stay]))
        if not trading:
            put_in(places, job, chosen)
            update_line(places, job, chosen)
        elif chosen != job:
            trade(places, job, chosen)
        keep_if_shortest(places, control, best)


@kernel_step
def energy_of(length: Index, control: Control) -> Any:
    """`control.energy`, in the short numbers of which the processor takes eight at a time."""
    overrun = np.int32(length - np.int32(control.deadline))
    rewarded = np.float32(max(overrun, np.int32(-control.band)))
    return np.float32(control.makespan_price) * rewarded + np.float32(max(overrun, np.int32(0)))


@kernel_step
def draw(rises: Any, count: int, temperature: float, random: Random) -> Index:
    least, chosen, first = np.inf, 0, below(random, NOISES)
    for place in range(count):
        noisy = rises[place] + temperature * GUMBEL[(first + place) & (NOISES - 1)]
        if noisy < least:
            least, chosen = noisy, place
    return np.uint32(chosen)


@kernel_step
def trade(places: Places, job: Index, other: Index) -> None:
    """Two jobs on different lines take each other's place."""
    place, its_place = take_out(places, job), take_out(places, other)
    for mover, to in ((job, its_place), (other, place)):
        put_in(places, mover, to)
        update_line(places, mover, to)


@kernel_step
def keep_if_shortest(places: Places, control: Control, best: Plan) -> None:
    makespan = 0
    for length in places.lengths:
        makespan = max(makespan, length)
    if makespan < control.best_value:
        control.best_value, control.deadline = makespan, makespan - 1
        write_places(places.links, len(places.lengths), best)
