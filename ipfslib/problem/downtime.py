"""Machines that are down."""

from collections.abc import Mapping
from numbers import Integral
from types import MappingProxyType
from typing import Any, NamedTuple

from ipfslib.problem.dates import time_from
from ipfslib.problem.instance import Instance
from ipfslib.problem.words import counted, listed

Place = tuple[int, int]  # a line and a machine, from 0


class Downtime(NamedTuple):
    """What a plan knows of breakdowns, so that the next one counts each stop once."""

    until: Mapping[Place, float]  # when each machine that is down is back
    stops: Mapping[tuple[str, int], float]  # how much of a job's time on a machine is a stop
    since: Mapping[Place, float] = MappingProxyType({})  # when it went down, if that is known

    def to_dict(self) -> dict[str, Any]:
        return {
            name: [[*key, value] for key, value in entries.items()]
            for name, entries in self._asdict().items()
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Downtime":
        return cls(*({(a, b): time for a, b, time in data[name]} for name in cls._fields))

    def __reduce__(self) -> tuple[Any, ...]:
        return Downtime.from_dict, (self.to_dict(),)


def checked_down(instance: Instance, down: Any) -> dict[Place, float]:
    if down is None:
        return {}
    expected = "down must map (line, machine) to when it is back, as in {(0, 1): 130}"
    if not isinstance(down, Mapping):
        raise TypeError(f"{expected}; got {down!r:.80}")
    until = {}
    for key, back in down.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise TypeError(f"{expected}; got the key {key!r:.80}")
        line, machine = key
        if isinstance(machine, str) and machine in instance.machine_names:
            machine = instance.machine_names.index(machine)
        if not _is_index(line, instance.lines):
            raise ValueError(
                f"down has {key!r}, but there is no line {line!r}: the shop has "
                f"{counted(instance.lines, 'line')}, counted from 0"
            )
        if not _is_index(machine, instance.machines):
            raise ValueError(
                f"down has {key!r}, but there is no machine {machine!r}: a line has "
                f"{listed(instance.machine_names)}, counted from 0"
            )
        until[int(line), int(machine)] = time_from(instance, f"down[{key!r}]", back)
    return until


def _is_index(value: object, count: int) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and 0 <= int(value) < count
