"""A machine that is down, as people write it: in `--down`, and in a replanned file."""

import re
from collections.abc import Iterator
from datetime import datetime

from ipfslib.files.cells.cell import clean, quoted
from ipfslib.files.request import Request
from ipfslib.files.time_options import time_option
from ipfslib.problem.dates import on_calendar, written
from ipfslib.problem.downtime import Downtime, Place
from ipfslib.problem.instance import Instance
from ipfslib.problem.words import counted, listed

_BETWEEN = r"[ :,;/.-]+"
_PLACES = (
    rf"(?:line|l)? ?(?P<line>\d+){_BETWEEN}(?P<machine>NAME)",
    rf"(?P<machine>NAME){_BETWEEN}(?:on |of )?line ?(?P<line>\d+)",
    r"(?P<machine>NAME)",  # enough for a shop with one line
)
_UNTIL = r"[ ,]*(?:[=@]| (?:until|till|to) ) ?"
_VAGUE_UNTIL = r" ?[ :,;] ?(?=\d)"  # names and dates hold these signs too


def read_down(name: str, text: str, instance: Instance, request: Request) -> tuple[Place, float]:
    """The line and the machine, from 0, and when it is back. `name` is for messages."""
    name = f"{name} {quoted(text)}"
    match = _parts_of(clean(text), instance)
    if match is None or ("line" not in match.groupdict() and instance.lines > 1):
        raise ValueError(
            f"{name} needs a line, a machine and when it is back, {_example(instance)}"
        )
    line = int(match.groupdict().get("line", 1))
    if not 1 <= line <= instance.lines:
        raise ValueError(
            f"{name}: there is no line {line}. The shop has {counted(instance.lines, 'line')}, "
            "counted from 1."
        )
    machine = _machine_called(match["machine"], instance)
    if machine is None:
        raise ValueError(
            f"{name}: there is no machine {quoted(match['machine'])}. Name one of "
            f"{listed(instance.machine_names)}, or give its number from 1, {_example(instance)}"
        )
    return (line - 1, machine), time_option(f"{name}: the time", match["back"], instance, request)


def _parts_of(text: str, instance: Instance) -> re.Match[str] | None:
    longest_first = sorted(map(clean, instance.machine_names), key=len, reverse=True)
    known = "|".join(map(re.escape, longest_first))
    for name, until in (
        (known, _UNTIL),
        (".+?", _UNTIL),
        (known, _VAGUE_UNTIL),
        (".+?", _VAGUE_UNTIL),
    ):
        for place in _PLACES:
            form = f"{place.replace('NAME', name)}{until}(?P<back>[^=@]+)"
            if match := re.fullmatch(form, text, re.I):
                return match
    return None


def _machine_called(text: str, instance: Instance) -> int | None:
    names = [clean(name) for name in instance.machine_names]
    if text in names:
        return names.index(text)
    by_number = {str(machine + 1): machine for machine in range(instance.machines)}
    known = by_number | {name.casefold(): machine for machine, name in enumerate(names)}
    return known.get(text.casefold(), known.get(text.casefold().removeprefix("machine").strip()))


def _example(instance: Instance) -> str:
    back = "130" if instance._clock is None else f"{instance.origin:%Y-%m-%d} 14:00"
    return f'as in "{min(instance.lines, 2)}:{instance.machine_names[0]}={back}".'


def down_in_words(downtime: Downtime, instance: Instance) -> Iterator[str]:
    """A text for each machine that is down, which `read_downtime` takes back."""

    def exactly(time: float) -> str:
        moment = on_calendar(instance, time)
        return written(moment) if isinstance(moment, datetime) else repr(time).removesuffix(".0")

    for (line, machine), back in sorted(downtime.until.items()):
        text = f"line {line + 1}, {instance.machine_names[machine]} until {exactly(back)}"
        since = downtime.since.get((line, machine))
        yield text if since is None else f"{text} (since {exactly(since)})"


def read_downtime(name: str, text: str, instance: Instance, request: Request) -> Downtime:
    """The texts of `down_in_words`, joined by semicolons. They say nothing of stops."""
    until, since = {}, {}
    for one_machine in filter(None, re.split(r"; (?=line \d)", text)):
        down, _, went_down = one_machine.partition(" (since ")
        place, back = read_down(name, down, instance, request)
        until[place] = back
        if went_down:
            since[place] = time_option(name, went_down.removesuffix(")"), instance, request)
    return Downtime(until, {}, since)
