"""The files that orders and plans were read from, so that `save` spares them."""

import os
from pathlib import Path
from typing import Any

from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation

_protected: set[Path] = set()
_plans: set[tuple[Path, int]] = set()


def protect(source: Any, is_json: bool) -> None:
    """Remember a source, if it is a path or a file that was opened from one."""
    path = _path_of(source)
    if path is None:
        return
    if is_json and path.suffix.lower() == ".json":
        return  # a schedule that is saved under this name holds its orders too
    _protected.add(path.resolve())


def is_protected(path: Path) -> bool:
    return path.exists() and any(known.exists() and path.samefile(known) for known in _protected)


def protect_plan(source: Any, schedule: Schedule) -> None:
    if path := _path_of(source):
        _plans.add((path.resolve(), _hash_of(schedule)))


def holds_old_plan(path: Path, situation: Situation | None) -> bool:
    """Whether the plan that a replan began from was read there."""
    if situation is None or not path.exists():
        return False
    before = _hash_of(situation.before)
    return any(plan == before and known.exists() and path.samefile(known) for known, plan in _plans)


def _hash_of(schedule: Schedule) -> int:
    return hash((schedule.instance.job_names, schedule.line.tobytes(), schedule.start.tobytes()))


def _path_of(source: Any) -> Path | None:
    if isinstance(source, str | os.PathLike):
        return Path(source).expanduser()
    try:
        path = Path(source.name)
        # An upload or a member of an archive has a name too, which is not that of a file here.
        return path if os.path.samestat(os.fstat(source.fileno()), path.stat()) else None
    except (AttributeError, TypeError, ValueError, OSError):
        return None
