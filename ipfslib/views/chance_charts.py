"""How plans fare in a stress test."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ipfslib.analysis.chance.stress import Stress
from ipfslib.problem import validate
from ipfslib.views import style


def stress_curves(
    outcomes: Mapping[str, Stress], objective: str = "makespan", ax: Axes | None = None
) -> Axes:
    """For each plan, the chance that an objective is at most a given value, and its planned value.

    `outcomes` maps a plan's name to what `ip.stress` returned for it. `objective` is "makespan"
    or "earliness-tardiness". The further left a curve lies, the safer the plan.
    """
    is_mapping = isinstance(outcomes, Mapping) and len(outcomes) > 0
    if not is_mapping or not all(isinstance(each, Stress) for each in outcomes.values()):
        raise TypeError('outcomes must map names to stress tests, as in {"A": ip.stress(plan)}')
    validate.choice("objective", objective, ("makespan", "earliness-tardiness"))
    attribute = objective.replace("-", "_")
    ax = style.axes_or_new(ax)
    looks, curves = style.looks(outcomes), []
    for look, outcome in zip(looks, outcomes.values()):
        values = np.sort(getattr(outcome, attribute))
        percent = np.linspace(0, 100, len(values) + 1)
        curves += ax.step([values[0], *values], percent, where="post", color=look.colour)
        planned = getattr(outcome.schedule, attribute)
        ax.axvline(planned, color=look.colour, linestyle="--", linewidth=1)
    unit = next(iter(outcomes.values())).schedule.instance.unit
    ax.set_xlabel(style.with_unit(objective.capitalize(), unit))
    ax.set_ylabel("Chance of this value or less (%)")
    ax.grid(axis="y", color=style.FAINT)
    dashes = Line2D([], [], color=style.MUTED, linestyle="--", linewidth=1)
    labels = [*(look.label for look in looks), "As planned"]
    style.legend(ax, [*curves, dashes], labels, loc="upper left", bbox_to_anchor=(1, 1))
    return ax
