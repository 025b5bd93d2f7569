"""What a walk minimises, how it is steered, and the best that it has seen."""

from typing import Any

import numpy as np

from ipfslib.algorithms.kernels.jit import kernel_step

CONTROL = np.dtype(
    [
        ("counts_cost", np.bool_),  # or else the walk minimises the makespan
        ("earliness_counts", np.bool_),  # so idle time can pay
        ("enforced", np.bool_),  # the wait limit
        ("idling_is_capped", np.bool_),  # by the wait limit, as there is only one machine
        ("collects", np.bool_),  # plans that may improve the front
        ("stale", np.bool_),  # the lines have not been scored for this deadline
        # The energy of a line.
        ("deadline", np.float64),
        ("makespan_price", np.float64),
        ("band", np.float64),  # how far below the deadline that price reaches
        ("overrun_price", np.float64),  # of each tick beyond the deadline
        ("excess_price", np.float64),
        ("move_price", np.float64),  # of each job that has left its old line
        ("least_price", np.float64),
        ("price_step", np.float64),
        # The thermostat.
        ("temperature", np.float64),
        ("hottest", np.float64),
        ("uphill_share", np.float64),  # of the moves, that it aims for
        # Where the walk is.
        ("place", np.float64),  # along the lines, from 0 to 1
        ("pause", np.float64),  # moves until it collects again
        ("best_excess", np.float64),
        ("best_overrun", np.float64),
        ("best_value", np.float64),
    ],
    align=True,
)
Control = Any  # one such record

_TEMPERATURE_STEP = 0.005
_PRICE_RANGE = 1e5


@kernel_step
def energy(line: Any, control: Control) -> Any:
    """What annealing lowers: the cost, and a price on breaking the deadline or the wait limit.

    A walk for the makespan is also rewarded for any shorter line, but only within the band.
    Otherwise the greatest reward would be for leaving a line empty.
    """
    overrun = line.makespan - control.deadline
    return (
        line.cost
        + line.price
        + control.makespan_price * max(overrun, -control.band)
        + control.overrun_price * max(0.0, overrun)
        + control.excess_price * line.excess
    )


@kernel_step
def warm_up(control: Control) -> None:
    """Every move warms a little, and `cool_down` undoes that when enough of them go uphill."""
    warmer = control.temperature * (1 + _TEMPERATURE_STEP * control.uphill_share)
    control.temperature = min(warmer, control.hottest)


@kernel_step
def cool_down(control: Control, rise: float) -> None:
    if rise > 1e-6 * control.temperature:  # more than rounding
        control.temperature *= 1 - _TEMPERATURE_STEP


@kernel_step
def repriced(price: float, broken: bool, control: Control) -> float:
    """Dearer while its rule is broken and cheaper while not, so that it holds half the time."""
    price *= 1 + control.price_step if broken else 1 - control.price_step
    return min(max(price, control.least_price), _PRICE_RANGE * control.least_price)
