"""What the planner and the explorer share: orders, lines and a wait limit lead to plans."""

import re
from collections.abc import Callable
from typing import Any

import ipfslib as ip
from ipfslib.course.widgets import controls
from ipfslib.course.widgets.plans.panel import PlanPanel
from ipfslib.course.widgets.plans.runs import Run
from ipfslib.course.widgets.plans.searcher import Results, Searcher
from ipfslib.course.widgets.upload.panel import OrdersUpload
from ipfslib.files.cells.vocabulary import INSTANCE_UNITS
from ipfslib.views.plan_view.data import series_of, view_data


class SolvingPanel(PlanPanel):
    """Any change marks the plans as stale at once. They come back when their search has ended."""

    def __init__(self) -> None:
        super().__init__()
        self.upload = OrdersUpload(on_change=lambda: self.refresh(self.take_upload))
        self.lines = controls.number("Lines", 1, 1, 100_000)
        self.limit = controls.text("Wait limit", "none")
        self.again = controls.button("Search again")
        self.again.layout.display = "none"
        self.uses_upload = False
        self.runs: dict[str, Run] = {}
        self._known: Results = {}
        self.results: Results = {}  # of the runs, or none while the plans are stale
        self.searcher = Searcher(self._present, self._show_progress, self._fail)
        self.plans.handlers = {"cancel": self.searcher.cancel, "greet": self._send_again}
        self._updated_later = [self.plans, self.error, self.again.layout]
        self._failure: Exception | None = None
        self._shop_of_file = 0  # the upload whose lines and wait limit the controls have taken
        self.watch(self.lines, self.limit, self.again)

    def wanted_runs(self, instance: ip.Instance, python: str) -> tuple[dict[str, Run], Results]:
        """The runs to show, and results for any of them that need no search."""
        raise NotImplementedError

    def show_results(self) -> None:
        """Called when `results` has changed, for what a subclass shows beside the plans."""

    def use(self, instance: ip.Instance, python: str) -> None:
        """Plan these orders. `python` is an expression that makes them."""
        self._given, self.uses_upload = (instance, python), False
        self._set_shop(instance.lines, instance.max_wait)

    def take_upload(self) -> None:
        self.uses_upload = True

    def refresh(self, change: Callable[[], None] | None = None) -> None:
        if not self._working:
            self._mark_stale()  # first, as the change may fail
        super().refresh(change)

    def update(self) -> None:
        self.upload.panel.layout.display = None if self.uses_upload else "none"
        if self.uses_upload and self.upload.arriving:
            return
        base, python = self._read_upload() if self.uses_upload else self._given
        unit = f" ({base.unit})" if base.unit in INSTANCE_UNITS else ""
        self.limit.description = f"Wait limit{unit}"
        instance = base.replace(lines=self.lines.value, max_wait=_wait_limit(self.limit.value))
        self._question = instance, python
        self.runs, self._known = self.wanted_runs(*self._question)
        self.searcher.start(self.runs, self._known)

    def rearrange(self) -> None:
        """Show other known results beside the present ones. A cancelled search is not resumed."""
        searched = {label: each for label, each in self.results.items() if label not in self._known}
        if not searched:
            self.refresh()
            return
        self.runs, self._known = self.wanted_runs(*self._question)
        found = searched | self._known
        self._present({label: found[label] for label in self.runs if label in found})()

    def solve_now(self) -> None:
        """Search, and wait for the end. Errors are raised: there is no widget yet to show them."""
        self._failure = None
        with self.working():
            self.update()
        self.searcher.finish()
        if self._failure:
            raise self._failure

    def _read_upload(self) -> tuple[ip.Instance, str]:
        instance, python = self.upload.read()
        if self._shop_of_file != self.upload.files:
            # Where a file says nothing of lines or waiting, keep the user's choice. But the limit
            # of the sample that was shown before would mislead.
            if self.upload.states_lines:
                self.lines.value = instance.lines
            if instance.max_wait is not None or not self._shop_of_file:
                self._set_shop(self.lines.value, instance.max_wait)
            self._shop_of_file = self.upload.files
        return instance, python

    def _set_shop(self, lines: int, max_wait: float | None) -> None:
        self.lines.value = lines
        self.limit.value = "" if max_wait is None else repr(max_wait).removesuffix(".0")
        self._shop_of_file = 0

    def _mark_stale(self) -> None:
        self.searcher.abandon()
        self.plans.stale, self.results = {"search": None}, {}
        self.again.layout.display = "none"
        self.show_results()

    def _show_progress(self, search: dict[str, Any]) -> None:
        self.plans.stale = {"search": search}

    def _fail(self, error: Exception) -> None:
        self._failure = error
        self._mark_stale()
        self.show_error(error)

    def _present(self, results: Results) -> Callable[[], None]:
        series = series_of(results)
        data = view_data(series, self.plans.choice_in(series))

        def put_on_screen() -> None:
            self.results = results
            self.plans.show(series, data)
            searched = self.runs.keys() - self._known.keys()
            was_cancelled = any(run not in results or results[run].interrupted for run in searched)
            self.again.layout.display = None if was_cancelled else "none"
            self.show_results()

        return put_on_screen

    def _send_again(self) -> None:
        """A page that was still loading has missed what the search sent meanwhile."""
        for widget in self._updated_later:
            widget.send_state()


def _wait_limit(text: str) -> float | None:
    typed = text.strip().lower()
    if typed in ("", "none"):
        return None
    if not re.fullmatch(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", typed):
        raise ValueError(
            "The wait limit must be a number such as 40 or 2.5, or empty for no limit; "
            f"got {text!r}."
        )
    return int(typed) if typed.isdigit() else float(typed)
