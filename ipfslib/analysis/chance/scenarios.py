"""What chance does to a shop: the random draws, which are the same for every plan.

Each job, by its name, and each machine of each line has its own stream of random numbers. So two
plans meet the same bad luck, and the difference between them is not lost in noise. These are
"common random numbers".
"""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from ipfslib.problem import validate
from ipfslib.problem.ticks import LARGEST_TIME
from ipfslib.problem.validate import Floats, Ints

BATCH = 250  # scenarios that are drawn together; an array has a column for each
LARGEST_SPREAD = 3
MOST_FAILURES = 50_000  # of one machine in one scenario


@dataclass(frozen=True)
class Chance:
    """How much processing times vary, how often machines fail, and for how long.

    `spread` is the standard deviation of an operation's time, divided by its mean. A machine fails
    `failure_rate` times per unit of time in which it is up, busy or not. `repair` is the mean
    length of a repair.
    """

    spread: float = 0
    failure_rate: float = 0
    repair: float = 0

    def __post_init__(self) -> None:
        vars(self).update(
            spread=validate.number("spread (0.1 is 10%)", self.spread, 0, LARGEST_SPREAD),
            failure_rate=validate.number("failure_rate", self.failure_rate),
            repair=validate.number("repair", self.repair, 0, LARGEST_TIME),
        )

    @property
    def has_failures(self) -> bool:
        return self.failure_rate > 0 and self.repair > 0

    def failures_in(self, uptime: float) -> float:
        """How many failures to expect of one machine. Too many to draw are an error."""
        expected = self.failure_rate * float(uptime)
        if expected > MOST_FAILURES:
            raise ValueError(
                f"With a failure every {1 / self.failure_rate:g} units of time, a machine would "
                f"fail more than {MOST_FAILURES:,} times during the plan. Check the unit, or add "
                "such frequent stops to the processing times."
            )
        return expected


@dataclass(frozen=True)
class Scenario:
    """One course of events, for a simulation. `stress` meets the same as its scenario `number`."""

    chance: Chance
    seed: int = 0
    number: int = 0

    def factors(self, job: str, machines: int) -> Floats:
        """What the planned time of the job with this name is multiplied by, on each machine."""
        batch, column = divmod(self.number, BATCH)
        return time_factors(self.chance, self.seed, batch, job, machines)[:, column].copy()

    def failures(self, line: int, machine: int) -> Iterator[tuple[float, float]]:
        """When a machine fails and when it is back, again and again. Empty if it never fails."""
        if not self.chance.has_failures:
            return
        batch, column = divmod(self.number, BATCH)
        failures = Failures(self.chance, self.seed, batch, line, machine)
        for turn in count():
            if turn == len(failures.back):
                failures.draw(2 * turn + 8)
            fails = failures.uptime[turn, column] + failures.lost[turn, column]
            yield float(fails), float(failures.back[turn, column])


def time_factors(chance: Chance, seed: int, batch: int, job: str, machines: int) -> Floats:
    """Lognormal factors with a mean of 1 for one job's times, machines by scenarios."""
    variance = math.log1p(chance.spread**2)
    normal = _stream("time", seed, batch, job).standard_normal((machines, BATCH))
    return np.exp(math.sqrt(variance) * normal - variance / 2)


class Failures:
    """The failures of one machine in a batch of scenarios, drawn as far as they are needed.

    A machine's "uptime" is a clock that stands still while the machine is down. By that clock no
    operation is ever interrupted. The arrays have a row per failure: the `uptime` when it strikes,
    the time `lost` to the repairs before it, and the time at which the machine is `back`.
    """

    def __init__(self, chance: Chance, seed: int, batch: int, line: int, machine: int) -> None:
        self._chance, self._key = chance, (seed, batch, line, machine)
        self.uptime = self.lost = self.back = np.zeros((0, BATCH))

    def uptime_at(self, time: Floats) -> Floats:
        """What the machine's clock shows at these times, which have a column per scenario."""
        if not self._chance.has_failures:
            return time
        share_up = 1 / (1 + self._chance.failure_rate * self._chance.repair)
        while not len(self.back) or (self.back[-1] <= time).any():
            self._draw_more(time.max() * share_up)
        pending = _first_above(self.back, time)
        return np.minimum(time - self.lost.take(pending), self.uptime.take(pending))

    def time_at(self, uptime: Floats) -> Floats:
        """When the machine's clock shows this. Where it stands still, when it goes on again."""
        if not self._chance.has_failures:
            return uptime
        while not len(self.uptime) or (self.uptime[-1] <= uptime).any():
            self._draw_more(uptime.max())
        return uptime + self.lost.take(_first_above(self.uptime, uptime))

    def draw(self, failures: int) -> None:
        """Draw the first so many failures. Drawing more of them does not change these."""
        self.uptime = self._running_totals("uptime", 1 / self._chance.failure_rate, failures)[1:]
        self.lost = self._running_totals("repair", self._chance.repair, failures)
        self.back = self.uptime + self.lost[1:]

    def _draw_more(self, uptime: float) -> None:
        """More than before, and enough to cover this uptime in nearly any scenario."""
        expected = self._chance.failures_in(uptime)
        self.draw(max(int(expected + 4 * math.sqrt(expected)), len(self.back)) + 8)

    def _running_totals(self, kind: str, mean: float, rows: int) -> Floats:
        """The sums of none, one, two and so on of so many exponential times."""
        totals = np.zeros((rows + 1, BATCH))
        _stream(kind, *self._key).standard_exponential(out=totals[1:])
        totals *= mean
        return totals.cumsum(axis=0, out=totals)


def _stream(*key: int | str) -> np.random.Generator:
    digest = hashlib.sha256(" ".join(map(str, key)).encode(errors="surrogatepass")).digest()
    return np.random.default_rng(int.from_bytes(digest, "little"))


def _first_above(rising: Floats, limits: Floats) -> Ints:
    """For each limit, the flat index of the first greater value in its column. There must be one.

    This is a binary search, in all columns at once.
    """
    first = np.zeros(limits.shape, np.int64) + np.arange(BATCH)
    rows_left = len(rising)
    while rows_left > 1:
        half = rows_left // 2
        first += half * BATCH * (rising[half - 1 :].take(first) <= limits)
        rows_left -= half
    return first
