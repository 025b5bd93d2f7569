"""A rounded copy, for an instance whose numbers have too many digits for the solver."""

import math

import numpy as np

from ipfslib.problem.instance import Instance
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.words import plain

_MOST_TICKS = 1e9
_MOST_COST = 1e14  # in ticks times steps of weight
_TIME_DIGITS, _WEIGHT_DIGITS = 5, 4  # that a copy keeps, of its span and of its heaviest weight


def countable(instance: Instance) -> bool:
    """Whether ticks and costs are few enough for the solver's whole numbers."""
    ticks = instance._ticks
    weight = ticks.earliness_weight.sum() + ticks.tardiness_weight.sum()
    return _span(ticks) <= _MOST_TICKS and _span(ticks) * weight <= _MOST_COST


def can_be_rounded(instance: Instance) -> bool:
    """Whether a copy would have clearly fewer ticks. That never holds for a copy itself."""
    return _span(instance._ticks) > 2 * 10**_TIME_DIGITS


def rounded(instance: Instance) -> tuple[Instance, str]:
    """Nearly the same instance, in other units, and its steps in words."""
    ticks = instance._ticks
    grain = _last_place(ticks.to_time(_span(ticks)), _TIME_DIGITS)
    heaviest = max(instance.earliness_weight.max(), instance.tardiness_weight.max())
    weight_grain = _last_place(heaviest or 1, _WEIGHT_DIGITS)
    grains = dict.fromkeys(("processing", "release", "due", "max_wait", "changeover"), grain)
    grains |= dict.fromkeys(("earliness_weight", "tardiness_weight"), weight_grain)
    changes = {}
    for name, step in grains.items():
        if (values := getattr(instance, name)) is not None:
            changes[name] = np.round(values / step)
    # However short an operation is, it must keep its turn on the machine.
    changes["processing"] = np.maximum(changes["processing"], ticks.processing > 0)
    words = f"times in steps of {plain(grain)} and weights in steps of {plain(weight_grain)}"
    return instance.replace(**changes), words


def _span(ticks: Ticks) -> int:
    """From the earliest due date, if that is before time zero, to the horizon."""
    return ticks.horizon - min(int(ticks.due.min()), 0)


def _last_place(number: float, digits: int) -> float:
    return float(10.0 ** (math.ceil(math.log10(number)) - digits))
