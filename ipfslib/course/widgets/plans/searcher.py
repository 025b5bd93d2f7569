"""Solving on another thread, so that the kernel stays free to show progress and hear Cancel."""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import ipfslib as ip
from ipfslib.algorithms.watching import Watcher, watched_by
from ipfslib.course.widgets.plans.runs import Run
from ipfslib.views.plan_view.data import progress_data

_SECONDS_PER_LOOK = 0.25
_MOST_REMEMBERED = 64
Results = dict[str, ip.Result]


@dataclass
class _Search:
    runs: Mapping[str, Run]
    results: Results
    to_solve: list[str]
    watcher: Watcher = field(default_factory=Watcher)  # of the run under way
    cancelled: bool = False


class Searcher:
    """Only the newest search is heard from.

    `present` may take its time over the results. It returns what then puts them on the screen.
    """

    def __init__(
        self,
        present: Callable[[Results], Callable[[], None]],
        on_progress: Callable[[dict[str, Any]], None],
        on_error: Callable[[Exception], None],
    ) -> None:
        self._present, self._on_progress, self._on_error = present, on_progress, on_error
        self._threads = ThreadPoolExecutor(1)
        self._lock = threading.RLock()
        self._search: _Search | None = None
        self._task: Future[None] | None = None
        self._remembered: dict[Run, ip.Result] = {}

    def start(self, runs: Mapping[str, Run], known: Results) -> None:
        """`known` holds results for some of the runs, which are not made again."""
        with self._lock:
            self.abandon()
            to_solve = [label for label in runs if label not in known]
            self._search = search = _Search(runs, dict(known), to_solve)
            self._on_progress({"doing": "Searching"})
            self._task = self._threads.submit(self._work, search)

    def cancel(self) -> None:
        """Stop, and show the best so far."""
        with self._lock:
            if self._search:
                self._search.cancelled = True
                self._search.watcher.cancel()

    def abandon(self) -> None:
        """Stop, and show nothing."""
        with self._lock:
            self.cancel()
            self._search = None

    def finish(self) -> None:
        """Wait for the search to end. Ctrl-C cancels it."""
        try:
            while self._task and wait([self._task], _SECONDS_PER_LOOK).not_done:
                pass
        except KeyboardInterrupt:
            self.cancel()
            raise

    def _work(self, search: _Search) -> None:
        try:
            for label in search.to_solve:
                self._solve(search, label, search.runs[label])
            if search is self._search:
                found = search.results
                in_order = {label: found[label] for label in search.runs if label in found}
                self._if_newest(search, self._present(in_order))
        except Exception as error:
            self._if_newest(search, partial(self._on_error, error))

    def _solve(self, search: _Search, label: str, run: Run) -> None:
        if run in self._remembered:
            search.results[label] = self._remembered[run]
            return
        with self._lock:
            if search.cancelled and (search.results or search is not self._search):
                return
            search.watcher = watcher = Watcher()
            if search.cancelled:  # before anything was found: take the first plan that there is
                watcher.cancel()

        def solve() -> ip.Result:
            with watched_by(watcher):
                return run.solve()

        with ThreadPoolExecutor(1) as solver:  # this thread reports meanwhile
            task = solver.submit(solve)
            while wait([task], _SECONDS_PER_LOOK).not_done:
                if not threading.main_thread().is_alive():  # Python wants to exit
                    self.abandon()
                self._if_newest(search, lambda: self._on_progress(_progress(search, label)))
        search.results[label] = result = task.result()
        if not result.interrupted:
            self._remembered[run] = result
            if len(self._remembered) > _MOST_REMEMBERED:
                del self._remembered[next(iter(self._remembered))]

    def _if_newest(self, search: _Search, action: Callable[[], None]) -> None:
        with self._lock:
            if search is self._search:
                action()


def _progress(search: _Search, label: str) -> dict[str, Any]:
    watcher, labels = search.watcher, search.to_solve
    fronts = {name: (each.front, each.wait_excess) for name, each in search.results.items()}
    if watcher.front is None:
        doing = f"Starting {label}. The first time, it is compiled, which can take a minute."
    else:
        fronts[label] = watcher.front, watcher.wait_excess
        turn = f" ({labels.index(label) + 1} of {len(labels)})" if len(labels) > 1 else ""
        doing = f"Running {label}{turn}. The front shows the best so far."
    return {
        "doing": "Stopping…" if search.cancelled else doing,
        "share": watcher.share,
        "runs": progress_data(fronts) or None,
        "unit": search.runs[label].instance.unit,
    }
