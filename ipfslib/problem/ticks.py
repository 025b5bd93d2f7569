"""An instance in whole numbers, so that 0.1 + 0.2 never breaks a limit of 0.3."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from ipfslib.problem.changeovers import Changeovers, changeovers_of
from ipfslib.problem.validate import Floats, Ints

if TYPE_CHECKING:
    from ipfslib.problem.instance import Instance

NO_LIMIT = 2**60
LARGEST_TIME = 1e15  # below 2**53, so that a float still counts ticks exactly

# Decimals, and hours or days that were entered as minutes or seconds.
_DIVISORS = sorted({10**digits * base for digits in range(10) for base in (1, 60, 3600, 86400)})


def common_step(values: Floats, span: float) -> Fraction:
    """The largest step that divides all values, or else the finest that can count to `span`."""
    values = np.unique(np.abs(values[values != 0]))
    if not len(values):
        return Fraction(1)
    divisors = [divisor for divisor in _DIVISORS if divisor * span <= LARGEST_TIME] or [1]
    for divisor in divisors:
        scaled = values * divisor
        nearest = np.rint(scaled)
        if np.all(np.abs(scaled - nearest) <= 1e-14 * scaled):
            return Fraction(math.gcd(*map(int, nearest.tolist())), divisor)
    # A power of two converts back and forth without further rounding.
    return Fraction(2) ** math.ceil(math.log2(span / LARGEST_TIME))


def _count(values: Any, step: Fraction) -> Any:
    return np.rint(np.asarray(values) * float(step.denominator) / float(step.numerator))


@dataclass(frozen=True)
class Ticks:
    """Times in ticks of `step`, and weights in whole multiples of `weight_step`."""

    processing: Ints
    release: Ints
    due: Ints
    max_wait: int
    earliness_weight: Floats
    tardiness_weight: Floats
    lines: int  # no more than there are jobs
    horizon: int  # no sensible schedule ends later
    step: Fraction
    weight_step: Fraction
    changeovers: Changeovers | None  # None also if they all take no time
    waited: Ints | int = 0  # of the wait limit, by each job before its release

    @classmethod
    def of(
        cls, instance: "Instance", moments: Sequence[float] = (), lengths: Sequence[float] = ()
    ) -> "Ticks":
        """It also counts some more `moments`, after which the work may begin, and `lengths`."""
        due = np.zeros(instance.jobs) if instance.due is None else instance.due
        latest = max(moments, default=0)
        span = float(instance._most_work + max(instance.release.max(), np.abs(due).max(), latest))
        binds = instance.max_wait is not None and instance.max_wait < span
        limit: Any = [instance.max_wait] if binds else []
        changeover = np.zeros(()) if instance.changeover is None else instance.changeover
        times = [instance.processing.ravel(), instance.release, due, limit, changeover.ravel()]
        step = common_step(np.concatenate([*times, moments, lengths]), span)
        weights = np.array([instance.earliness_weight, instance.tardiness_weight])
        if instance.due is None:
            weights = np.zeros_like(weights)
        weight_step = common_step(weights.ravel(), float(weights.sum()))
        earliness_weight, tardiness_weight = _count(weights, weight_step)
        processing = _count(instance.processing, step).astype(np.int64)
        release, due_ticks = _count([instance.release, due], step).astype(np.int64)
        work, changeovers = int(processing.sum()), None
        if changeover.any():
            counted = np.asarray(_count(changeover, step), np.int64)
            changeovers = changeovers_of(instance._family_numbers, counted, instance.machines)
            work += int(changeovers.longest_before().sum())
        return cls(
            processing=processing,
            release=release,
            due=due_ticks,
            max_wait=int(_count(instance.max_wait, step)) if binds else NO_LIMIT,
            earliness_weight=earliness_weight,
            tardiness_weight=tardiness_weight,
            lines=min(instance.lines, instance.jobs),
            horizon=work + int(max(release.max(), due_ticks.max(), _count(latest, step))),
            step=step,
            weight_step=weight_step,
            changeovers=changeovers,
        )

    @property
    def has_zero_times(self) -> bool:
        """Whether some job passes some machine."""
        return not self.processing.all()

    def changeovers_in_turn(self, jobs: Any, machine: int) -> Ints:
        """The changeover before each of the jobs that a machine takes in this order."""
        if self.changeovers is None:
            return np.zeros(len(jobs), np.int64)
        return self.changeovers.in_turn(jobs, machine)

    def costs(self, completion: Any) -> Floats:
        """Each job's weighted earliness or tardiness."""
        lateness = completion - self.due
        return np.maximum(-lateness * self.earliness_weight, lateness * self.tardiness_weight)

    def to_time(self, ticks: Any) -> Any:
        return np.multiply(ticks, float(self.step.numerator)) / float(self.step.denominator)

    def to_cost(self, weighted_ticks: Any) -> Any:
        unit = self.step * self.weight_step
        return np.multiply(weighted_ticks, float(unit.numerator)) / float(unit.denominator)

    def from_time(self, time: Any) -> Any:
        """Ticks as floats: whole where rounding alone kept them from it, otherwise fractional."""
        exact = np.multiply(time, float(self.step.denominator)) / float(self.step.numerator)
        nearest = np.rint(exact)
        return np.where(np.abs(exact - nearest) <= 1e-13 * np.abs(exact), nearest, exact)

    def to_points(self, points: Floats) -> Floats:
        """Rows of makespan and earliness-tardiness, in the instance's own units."""
        return np.column_stack([self.to_time(points[:, 0]), self.to_cost(points[:, 1])])
