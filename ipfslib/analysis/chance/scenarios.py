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
                failures.draw(turn + 8)
            fails = failures.uptime[turn, column] + failures.lost[turn, column]
            yield float(fails), float(failures.back[turn, column])


def time_factors(chance: Chance, seed: int, batch: int, job: str, machines: int) -> Floats:
    """Lognormal factors with a mean of 1 for one job's times, machines by scenarios."""
    variance = math.log1p(chance.spread**2)
    normal = _stream(seed, batch, "job", job).standard_normal((machines, BATCH))
    return np.exp(math.sqrt(variance) * normal - variance / 2)


class Failures:
    """The failures of one machine in a batch of scenarios, drawn as far as they are needed.

    A machine's "uptime" is a clock that stands still while the machine is down. By that clock no
    operation is ever interrupted. The arrays have a row per failure: `uptime` when it strikes, the
    time `lost` to the repairs before it, and the time at which the machine is `back`.
    """

    def __init__(self, chance: Chance, seed: int, batch: int, line: int, machine: int) -> None:
        self._chance = chance
        self._stream = _stream(seed, batch, "machine", line, machine)
        self.uptime = self.back = np.zeros((0, BATCH))
        self.lost = np.zeros((1, BATCH))

    def uptime_at(self, time: Floats) -> Floats:
        """What the machine's clock shows at these times, which have a column per scenario."""
        if not self._chance.has_failures:
            return time
        cycle = 1 / self._chance.failure_rate + self._chance.repair
        while not len(self.back) or (self.back[-1] <= time).any():
            self._draw_for(time.max() / cycle)
        repaired = _count_up_to(self.back, time)
        return np.minimum(time - _rows(self.lost, repaired), _rows(self.uptime, repaired))

    def time_at(self, uptime: Floats) -> Floats:
        """When the machine's clock shows this. Where it stands still, when it goes on again."""
        if not self._chance.has_failures:
            return uptime
        while not len(self.uptime) or (self.uptime[-1] <= uptime).any():
            self._draw_for(uptime.max() * self._chance.failure_rate)
        return uptime + _rows(self.lost, _count_up_to(self.uptime, uptime))

    def _draw_for(self, expected: float) -> None:
        """Draw enough for nearly any scenario in which this many failures are expected."""
        if expected > MOST_FAILURES:
            raise ValueError(
                f"At a failure rate of {self._chance.failure_rate:g}, each machine would fail more "
                f"than {MOST_FAILURES:,} times during the plan. Check the unit of the rate, or add "
                "such frequent stops to the processing times."
            )
        self.draw(max(int(expected + 4 * math.sqrt(expected)) - len(self.back), 0) + 8)

    def draw(self, more: int) -> None:
        """Add failures. They come out the same, whether they are drawn at once or in parts."""
        lengths = self._stream.standard_exponential((more, 2, BATCH))
        uptime, lost = (
            lengths[:, 0] / self._chance.failure_rate,
            lengths[:, 1] * self._chance.repair,
        )
        if len(self.uptime):
            uptime[0] += self.uptime[-1]
        lost[0] += self.lost[-1]
        self.uptime = np.concatenate([self.uptime, uptime.cumsum(axis=0)])
        self.lost = np.concatenate([self.lost, lost.cumsum(axis=0)])
        self.back = self.uptime + self.lost[1:]


def _stream(*key: int | str) -> np.random.Generator:
    digest = hashlib.sha256(" ".join(map(str, key)).encode(errors="surrogatepass")).digest()
    return np.random.default_rng(int.from_bytes(digest, "little"))


def _rows(table: Floats, rows: Ints) -> Floats:
    """For each scenario, these rows of its own column."""
    return table.take(rows * BATCH + np.arange(BATCH))


def _count_up_to(rising: Floats, limits: Floats) -> Ints:
    """How many values of its column are at most each limit. The last row must exceed them all.

    This is `np.searchsorted`, for all columns at once.
    """
    counts = np.zeros(limits.shape, np.int64)
    for power in reversed(range(len(rising).bit_length())):
        last_of_step = np.minimum(counts + 2**power, len(rising)) - 1
        counts += 2**power * (_rows(rising, last_of_step) <= limits)
    return counts
