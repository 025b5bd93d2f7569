"""The data of one scheduling problem."""

import hashlib
import html
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import ArrayLike

from ipfslib.problem import validate
from ipfslib.problem.calendar import Calendar, require_calendar
from ipfslib.problem.changeovers import Label, checked_changeover, checked_family
from ipfslib.problem.clock import SECONDS, Clock
from ipfslib.problem.ticks import LARGEST_TIME, NO_LIMIT, Ticks
from ipfslib.problem.validate import Flags, Floats
from ipfslib.problem.words import counted, plain

if TYPE_CHECKING:
    import pandas as pd

_SINCE_FORMAT_2 = ("family", "changeover", "calendar")


@validate.known_keywords
@dataclass(frozen=True, init=False, eq=False, repr=False)
class Instance:
    """Jobs to be run on identical lines, each with the same machines in the same order.

    `processing` has a row per job and a column per machine. `due`, `release` and the weights
    are one value, or one per job. A job must start on its first machine at most `max_wait`
    after its release. Without `due`, earliness-tardiness is zero; a negative one is overdue.
    `unit` names the unit of time, and `origin` is the calendar time of time zero.

    `family` is a label per job; by default each job is its own. `changeover` is the time that a
    machine needs between two jobs: one time for any change of family, a table [from, to], or
    such a table per machine. Arrays follow `sorted(set(family))`, or without `family` the jobs'
    order. A pandas table is matched by its labels.

    With a `calendar`, all these numbers are working time: they stand still while the shop is
    closed, and work resumes after a pause. It needs an `origin`, and "s", "min", "h" or "d" as
    the `unit`.
    """

    processing: Floats
    due: Floats | None
    release: Floats
    lines: int
    max_wait: float | None
    earliness_weight: Floats
    tardiness_weight: Floats
    job_names: tuple[str, ...]
    machine_names: tuple[str, ...]
    name: str
    unit: str | None
    origin: datetime | None
    family: tuple[Label, ...] | None
    changeover: Floats | None
    calendar: Calendar | None
    _also_counted: ClassVar[tuple[Sequence[float], ...]] = ()  # see `_counting`

    def __init__(
        self,
        processing: ArrayLike,
        *,
        due: ArrayLike | None = None,
        release: ArrayLike | None = None,
        lines: int = 1,
        max_wait: float | None = None,
        earliness_weight: ArrayLike = 1,
        tardiness_weight: ArrayLike = 1,
        job_names: Iterable[object] | None = None,
        machine_names: Iterable[object] | None = None,
        name: str = "",
        unit: str | None = None,
        origin: datetime | None = None,
        family: Iterable[object] | None = None,
        changeover: Any = None,
        calendar: Calendar | None = None,
    ) -> None:
        times = validate.numbers("processing", processing)
        if times.ndim != 2 or times.size == 0:
            raise ValueError(
                "processing must have a row per job and a column per machine, at least one of "
                f"each, as in [[3, 2], [1, 4]]; got shape {times.shape}"
            )
        if origin is not None and not isinstance(origin, datetime):
            raise TypeError(f"origin must be a datetime or None; got {origin!r}")
        if calendar is not None:
            _check_calendar(calendar, origin, unit)
        jobs, machines = times.shape
        unlimited = max_wait is None or (isinstance(max_wait, float) and max_wait == np.inf)
        vars(self).update(
            processing=times,
            due=None if due is None else validate.per_job("due", due, jobs, negative=True),
            release=validate.per_job("release", 0 if release is None else release, jobs),
            lines=validate.whole("lines", lines, 1, 100_000),
            max_wait=None if unlimited else validate.number("max_wait", max_wait),
            earliness_weight=validate.per_job("earliness_weight", earliness_weight, jobs),
            tardiness_weight=validate.per_job("tardiness_weight", tardiness_weight, jobs),
            job_names=validate.labels("job_names", job_names, jobs, "J"),
            machine_names=validate.labels("machine_names", machine_names, machines, "M"),
            name=str(name),
            unit=None if unit is None else str(unit),
            origin=origin,
            calendar=calendar,
        )
        vars(self)["family"] = checked_family(family, self.job_names)
        vars(self)["changeover"] = checked_changeover(
            changeover, self._families, self.machine_names
        )
        latest = max(self.release.max(), 0 if self.due is None else np.abs(self.due).max())
        if self._most_work + latest > LARGEST_TIME:
            raise ValueError(
                f"processing, release and due must add up to at most {LARGEST_TIME:g}; "
                "use a larger unit of time"
            )

    @property
    def jobs(self) -> int:
        return int(self.processing.shape[0])

    @property
    def machines(self) -> int:
        return int(self.processing.shape[1])

    @cached_property
    def _families(self) -> list[Label]:
        """The labels, in the order of a changeover table's rows."""
        return list(self.job_names) if self.family is None else sorted(set(self.family))

    @cached_property
    def _family_numbers(self) -> list[int]:
        """Each job's row in a changeover table."""
        rows = {label: row for row, label in enumerate(self._families)}
        return [rows[label] for label in self.family or self.job_names]

    @cached_property
    def _is_dated(self) -> Flags:
        """Whether each job has a due date. One without is held as due at 0, with no weights."""
        if self.due is None:
            return np.zeros(self.jobs, bool)
        return (self.due != 0) | (self.earliness_weight + self.tardiness_weight != 0)

    @property
    def _format(self) -> int:
        """The first stored format that can hold it. Writing that one keeps older readers going."""
        return 1 if all(getattr(self, key) is None for key in _SINCE_FORMAT_2) else 2

    @property
    def _most_work(self) -> float:
        """The time for all operations one after another, each after the longest changeover."""
        longest = 0 if self.changeover is None else self.changeover.max()
        return float(self.processing.sum() + longest * self.processing.size)

    @cached_property
    def _ticks(self) -> Ticks:
        return Ticks.of(self, *self._also_counted)

    @cached_property
    def _max_wait_ticks(self) -> float:
        """Also a limit that `_ticks` drops, as only a delayed plan could reach it."""
        if self._ticks.max_wait == NO_LIMIT and self.max_wait is not None:
            return float(self._ticks.from_time(self.max_wait))
        return self._ticks.max_wait

    def _counting(self, moments: Sequence[float], lengths: Sequence[float]) -> "Instance":
        """An equal instance, whose ticks are fine enough for these times too."""
        copy = self.replace()
        vars(copy)["_also_counted"] = moments, lengths
        return copy

    def _only(self, jobs: Any) -> "Instance":
        """The same shop, with some of the jobs."""
        per_job = ("processing", "due", "release", "earliness_weight", "tardiness_weight")
        changes = {
            key: getattr(self, key)[jobs] for key in per_job if getattr(self, key) is not None
        }
        changes["job_names"] = [self.job_names[job] for job in jobs]
        changes["family"] = self.family and [self.family[job] for job in jobs]
        if self.changeover is not None and self.changeover.ndim:
            rows = np.array(self._family_numbers)[jobs]
            rows = rows if self.family is None else np.unique(rows)
            changes["changeover"] = self.changeover[..., rows[:, None], rows]
        return self.replace(**changes)

    @cached_property
    def _clock(self) -> Clock | None:
        """What turns its times into dates, if it has an origin and a real unit."""
        if self.origin is None or self.unit not in SECONDS:
            return None
        return Clock(self.origin, self.unit, self.calendar)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the numbers, the same on every system. Names and dates play no part."""
        shape = (self.jobs, self.machines, self.lines, self.max_wait, self.due is None)
        digest = hashlib.sha256(repr(shape).encode())
        weights = (self.earliness_weight, self.tardiness_weight)
        for values in (self.processing, self.release, self.due, *weights):
            if values is not None:
                digest.update((values + 0.0).astype("<f8").tobytes())  # + 0.0 turns -0.0 into 0.0
        if self.changeover is not None and self.changeover.any():
            digest.update(repr((self._family_numbers, self.changeover.shape)).encode())
            digest.update((self.changeover + 0.0).astype("<f8").tobytes())
        return digest.hexdigest()

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some arguments changed, as in `instance.replace(lines=4)`."""
        arguments = {field.name: getattr(self, field.name) for field in fields(self)}
        if self.family is not None and "family" not in changes:
            arguments["family"] = _with_added_jobs(self.family, self.job_names, changes)
        return Instance(**(arguments | changes))

    def to_dict(self) -> dict[str, Any]:
        """The arguments, as values that JSON can hold."""
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        for key, value in data.items():
            if isinstance(value, np.ndarray):
                data[key] = value.tolist()
            elif isinstance(value, tuple):
                data[key] = list(value)
        for key in _SINCE_FORMAT_2:  # an instance without them is stored as format 1 has it
            if data[key] is None:
                del data[key]
        if self.calendar is not None:
            closed = [day.isoformat() for day in self.calendar.closed]
            data["calendar"] = {"shifts": self.calendar.shifts, "closed": closed}
            if self.origin and isinstance(self.origin.tzinfo, ZoneInfo):
                data["time_zone"] = self.origin.tzinfo.key  # the origin's text has only an offset
        return data | {"origin": self.origin.isoformat() if self.origin else None}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Instance":
        origin = datetime.fromisoformat(data["origin"]) if data.get("origin") else None
        arguments = dict(data)
        if (zone := arguments.pop("time_zone", None)) and origin:
            origin = origin.replace(tzinfo=ZoneInfo(zone))
        if isinstance(data.get("calendar"), Mapping):
            arguments["calendar"] = Calendar(**data["calendar"])
        return cls(**{**arguments, "origin": origin})

    def to_frame(self) -> "pd.DataFrame":
        """A row per job: family, release, due date, weights, and its time on each machine."""
        import pandas as pd

        index = pd.Index(self.job_names, name="job")
        about = ("family", "release", "due", "earliness_weight", "tardiness_weight")
        columns = {key: getattr(self, key) for key in about if getattr(self, key) is not None}
        times = pd.DataFrame(self.processing, index=index, columns=list(self.machine_names))
        return pd.concat([pd.DataFrame(columns, index=index), times], axis=1)

    def _identity(self) -> tuple[object, ...]:
        names = self.job_names, self.machine_names, self.family
        # Shifts follow the clock on the wall, so for them 06:00+01:00 is not 05:00+00:00.
        shifts = (self.calendar, self.origin.utcoffset()) if self.calendar and self.origin else None
        return self.fingerprint, names, self.unit, self.origin, shifts

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_also_counted": self._also_counted}
        return Instance.from_dict, (self.to_dict(),), state  # copies stay read-only

    def __repr__(self) -> str:
        limit = "no wait limit" if self.max_wait is None else f"wait limit {plain(self.max_wait)}"
        changeovers = "" if self.changeover is None else ", changeovers"
        shifts = "" if self.calendar is None else f", shifts {self.calendar.shifts}"
        if self.calendar is not None and self.calendar.closed:
            shifts += f", {counted(len(self.calendar.closed), 'closed day')}"
        return (
            f"Instance{' ' + self.name if self.name else ''}: {counted(self.jobs, 'job')}, "
            f"{counted(self.machines, 'machine')}, {counted(self.lines, 'line')}, {limit}"
            f"{changeovers}{shifts}"
        )

    def _repr_html_(self) -> str:
        return html_summary(repr(self), self.to_frame())


def _with_added_jobs(
    family: tuple[Label, ...], jobs: tuple[str, ...], changes: dict[str, Any]
) -> tuple[Label, ...]:
    """Programs from before there were families add a job, and must run on today's template."""
    names = changes.get("job_names")
    if not isinstance(names, list | tuple) or tuple(names[:-1]) != jobs:
        return family
    advice = f"{names[-1]!r} was put in the family {family[0]!r}. For another, give family= too."
    warnings.warn(advice, stacklevel=3)
    return (*family, family[0])


def _check_calendar(calendar: object, origin: datetime | None, unit: str | None) -> None:
    require_calendar(calendar)
    if origin is None:
        raise ValueError(
            "calendar needs an origin, the date and time of time zero, "
            "as in origin=datetime(2027, 3, 15, 6)"
        )
    if unit not in SECONDS:
        raise ValueError(f"calendar needs a unit of 's', 'min', 'h' or 'd'; got {unit!r}")


def html_summary(heading: str, table: "pd.DataFrame") -> str:
    """A line of text above a short table. The classes keep MathJax off users' dollar signs."""
    body = table.to_html(max_rows=12, max_cols=16, float_format=lambda value: f"{value:.7g}")
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><strong>{html.escape(heading)}</strong></p>{body}</div>"
    )


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise TypeError(f"instance must be an Instance; got {type(instance).__name__}")
