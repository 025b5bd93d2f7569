"""The plan view with a kernel behind it, which times edited plans and makes files."""

import json
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from importlib.resources import files
from typing import Any

import anywidget
import traitlets

import ipfslib as ip
from ipfslib.course.widgets.plans.edits import Edits
from ipfslib.views.plan_view import assets
from ipfslib.views.plan_view.data import Choice, Series, view_data

OWN_PLAN = Choice(run=-1, point=0)
_ADAPTER = (files("ipfslib.course.widgets.plans") / "view.js").read_text("utf-8")


class PlanView(anywidget.AnyWidget):
    """The browser follows the front by itself, and tells us afterwards what it has chosen."""

    _esm = f"{assets.script()}\nconst MARKUP = {json.dumps(assets.markup())};\n{_ADAPTER}"
    _css = assets.style()

    data = traitlets.Any().tag(sync=True)
    edits = traitlets.Any().tag(sync=True)
    chosen = traitlets.Any().tag(sync=True)
    stale = traitlets.Any().tag(sync=True)  # not None while `data` answers an earlier question
    suffix = traitlets.Unicode(".xlsx").tag(sync=True)  # the format that is offered first

    def __init__(self, guard: Callable[[], AbstractContextManager[None]]) -> None:
        """`guard` shows an error that a request from the browser causes."""
        super().__init__()
        self.series: list[Series] = []
        self.history = Edits()
        self.choice = Choice(0, 0)
        self.played_to: float | None = None  # the time of the playback, if the user has moved it
        self.guard = guard
        self.on_choice: Callable[[], None] = lambda: None
        # The browser's other requests: to cancel a search, and its greeting once it is drawn.
        self.handlers: dict[str, Callable[[], None]] = {}
        self._stamp = 0  # counts the contents, so that a request about an earlier one is dropped
        self.observe(self._follow_the_browser, "chosen")
        self.on_msg(lambda _, request, __: self.receive(request))

    def show(self, series: list[Series], data: dict[str, Any]) -> None:
        """`data` is `view_data` of the series. Edits last for as long as their results do."""
        stays_on_edit = self.choice == OWN_PLAN and not self._new_in(series)
        self.series, self.played_to = series, None
        self.history.carry_over(series)
        self._stamp += 1
        with self.hold_sync():
            self.data, self.stale = data | {"stamp": self._stamp}, None
            is_own = stays_on_edit and self.history.stack
            self.show_edits(OWN_PLAN if is_own else Choice(**data["chosen"]))

    def show_run(self, run: Series) -> None:
        self.show([run], view_data([run], Choice(0, run.knee)))

    def choice_in(self, series: list[Series]) -> Choice:
        """What to show first: a new run, by preference of the same algorithm; or what was shown."""
        before = self.run if self.series else None
        places = self._new_in(series) or range(len(series))
        same = [place for place in places if before and series[place].label == before.label]
        place = (same or places)[0]
        run = series[place]
        is_unchanged = before and run.result is before.result and run.points == before.points
        keeps_point = is_unchanged and self.choice != OWN_PLAN
        return Choice(place, self.choice.point if keeps_point else run.knee)

    def _new_in(self, series: list[Series]) -> list[int]:
        shown = {run.result for run in self.series}
        return [place for place, run in enumerate(series) if run.result not in shown]

    def choose(self, choice: Choice) -> None:
        self.chosen = {"stamp": self._stamp, **choice._asdict()}

    @property
    def run(self) -> Series:
        """The run whose plan is shown, or was edited."""
        return self._run_of(self.choice)

    @property
    def schedule(self) -> ip.Schedule:
        return self._schedule_of(self.choice)

    def edit(self, sequences: list[list[int]], origin: Choice, request: str = "") -> None:
        """Show the plan with these orders. `origin` is the plan that they were changed from."""
        follows_edit = origin == OWN_PLAN
        began_at = self.history.last.began_at if follows_edit else origin
        self.history.add(sequences, self._run_of(origin), began_at, follows_edit)
        self.show_edits(OWN_PLAN, request)

    def undo(self) -> None:
        if self.history.can_undo:
            undone = self.history.undo()
            self.show_edits(OWN_PLAN if undone.follows_edit else undone.began_at)

    def show_edits(self, choice: Choice, request: str = "") -> None:
        edits = self.history.data()
        with self.hold_sync():
            self.edits = edits and edits | {"answers": request}
            self.choose(choice)
        self.on_choice()

    def receive(self, request: Mapping[str, Any]) -> None:
        kind, files = request["kind"], []
        if kind in self.handlers:
            self.handlers[kind]()
        elif self.stale is None and request.get("stamp") == self._stamp:
            with self.guard():
                if kind == "edit":
                    self.edit(request["sequences"], Choice(**request["from"]), request["request"])
                    return  # `edits` holds the answer
                if kind == "undo":
                    self.undo()
                elif kind == "time":
                    self.played_to = request["time"]
                elif kind == "download":
                    choice, is_before = Choice(**request["chosen"]), request.get("isBefore", False)
                    files.append(self._file(choice, request["suffix"], is_before))
        # Whatever happened, the browser must hear of it: it shows that it is waiting.
        self.send({"request": request["request"]}, files)

    def _file(self, choice: Choice, suffix: str, is_before: bool) -> bytes:
        from ipfslib.saving import rendered

        schedule, result = self._schedule_of(choice), self._run_of(choice).result
        if is_before and schedule._situation:
            return rendered(schedule._situation.before, suffix)
        if choice == OWN_PLAN or result is None:  # a status such as "optimal" would not hold
            return rendered(schedule, suffix)
        return rendered(result, suffix, schedule)

    def _follow_the_browser(self, _: object) -> None:
        choice = Choice(self.chosen["run"], self.chosen["point"])
        exists = choice != OWN_PLAN or self.history.stack
        if self.chosen["stamp"] == self._stamp and exists:
            self.choice = choice
            self.on_choice()

    def _run_of(self, choice: Choice) -> Series:
        return self.history.last.run if choice == OWN_PLAN else self.series[choice.run]

    def _schedule_of(self, choice: Choice) -> ip.Schedule:
        if choice == OWN_PLAN:
            return self.history.last.schedule
        return self.series[choice.run].schedules[choice.point]
