"""Following a run from another thread, and stopping it, as a widget must."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

from ipfslib.problem.validate import Floats


class Watcher:
    """What another thread can see of a run, and its way to stop it.

    share: of the budget spent, from 0 to 1. It stays 0 where that is unknown.
    front: the best so far, as in `Result.front`, or None before the first. It is replaced, and
        never changed in place.
    wait_excess: of that front.
    """

    def __init__(self) -> None:
        self._cancelled = Event()
        self._forget_last_run()

    def _forget_last_run(self) -> None:
        self.share = 0.0
        self.front: Floats | None = None
        self.wait_excess = 0.0

    def cancel(self) -> None:
        """End the run as Ctrl-C would, and any later run that this watches. From any thread."""
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()


_current: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Within the block, `solve` reports to the watcher. Other threads are not affected."""
    token = _current.set(watcher)
    try:
        yield
    finally:
        _current.reset(token)


def watcher_for_new_run() -> Watcher | None:
    """The watcher of this block, if there is one, with nothing left of an earlier run."""
    if watcher := _current.get():
        watcher._forget_last_run()
    return watcher
