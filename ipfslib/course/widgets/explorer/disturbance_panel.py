"""The explorer's buttons for a rush order and a breakdown, and their details."""

import math
from contextlib import suppress
from datetime import datetime
from html import escape
from typing import Any

import ipywidgets as widgets

import ipfslib as ip
from ipfslib.course.widgets import controls
from ipfslib.course.widgets.explorer import disturbances
from ipfslib.course.widgets.plans.runs import Disturbance
from ipfslib.files.export.wording import with_unit
from ipfslib.problem.dates import when
from ipfslib.problem.downtime import Place
from ipfslib.problem.ticks import LARGEST_TIME

_BUSIEST, _TYPICAL = "the busiest", "a typical job"


class DisturbancePanel:
    def __init__(self) -> None:
        self.rush, self.breakdown = controls.button("Rush order"), controls.button("Breakdown")
        for button in (self.rush, self.breakdown):
            button.add_class("ipfs-needs-time")  # the plan view then tells where its playback is
        self.back, self.all_back = controls.button("Take back"), controls.button("Take all back")
        self.now = controls.text("Now", "playback, or early on")
        self.like = controls.menu("Rush is like", [_TYPICAL])
        self.due = controls.text("Rush is due", "soon")
        self.machine = controls.menu("What fails", [_BUSIEST])
        self.length = controls.text("Down for", "a fifth of the plan")
        self.freeze = controls.number("Freeze for", 0, 0, LARGEST_TIME, 1.0)
        self.price = controls.number("Move price", 0, 0, LARGEST_TIME, 1.0)
        self._places: dict[str, Place] = {}
        self._story = widgets.HTML()
        self._so_far = widgets.VBox([self._story, controls.row(self.back, self.all_back)])
        self.changing = [self.rush, self.breakdown, self.like, self.machine]
        self.tell_of([])

        details = [self.now, self.like, self.due, self.machine, self.length]
        details += [self.freeze, self.price]
        for control in details:
            controls.resize(control, label=80, whole=238)
        advice = controls.help_line("A job changes line only if that gains its move price.")
        fold = widgets.Accordion([widgets.VBox([*details, advice])], titles=["When and what"])
        self.box = widgets.VBox([controls.row(self.rush, self.breakdown), self._so_far, fold])

    def offer_for(self, instance: ip.Instance | None) -> None:
        """None stands for no plan to disturb."""
        self.rush.disabled = self.breakdown.disabled = instance is None
        if instance is not None:
            self._places = {
                f"Line {line + 1}, {name}": (line, machine)
                for line in range(min(instance.lines, instance.jobs))
                for machine, name in enumerate(instance.machine_names)
            }
            controls.set_options(self.machine, [_BUSIEST, *self._places])
            controls.set_options(self.like, [_TYPICAL, *instance.job_names])

    def tell_of(self, so_far: list[Disturbance]) -> None:
        self._so_far.layout.display = None if so_far else "none"
        self.all_back.layout.display = None if len(so_far) > 1 else "none"
        items = "".join(f"<li>{escape(each.words)}</li>" for each in so_far)
        self._story.value = f'<ol class="ipfs-help">{items}</ol>'

    def rush_order(self, schedule: ip.Schedule, played_to: float | None) -> Disturbance:
        instance, now = schedule.instance, self._now(schedule, played_to)
        like = self.like.index - 1 if self.like.index else disturbances.typical_job(instance)
        due = _time_in(self.due, instance)
        if due is None:
            work = disturbances.times_of(schedule, like).sum()
            due = round(now + disturbances.round_number(1.5 * work), 9)
        orders, python = disturbances.with_rush_order(schedule, like, now, due)
        words = (
            f"At {when(instance, now)}: {orders.job_names[-1]}, like {instance.job_names[like]}, "
            f"due {when(instance, due, is_end=True)}"
        )
        return Disturbance(words, schedule, now, orders, python, self._options())

    def failure(self, schedule: ip.Schedule, played_to: float | None) -> Disturbance:
        instance, now = schedule.instance, self._now(schedule, played_to)
        place = self._places.get(self.machine.value) or disturbances.busiest_machine(schedule, now)
        length = disturbances.round_number((schedule.makespan - schedule.start.min()) / 5) or 1
        if typed := self.length.value.strip():
            length = _number(typed) or 0
            if length <= 0:
                raise ValueError(f"Down for must be a length of time above 0; got {typed!r}.")
        words = (
            f"At {when(instance, now)}: {instance.machine_names[place[1]]} on line {place[0] + 1} "
            f"is down for {with_unit(length, instance)}"
        )
        options = {"down": {place: round(now + length, 9)}, **self._options()}
        return Disturbance(words, schedule, now, instance, "", options)

    def _now(self, schedule: ip.Schedule, played_to: float | None) -> float:
        """Never before the last disturbance: what was done then cannot be planned again."""
        instance, last = schedule.instance, schedule._situation.now if schedule._situation else 0
        typed = _time_in(self.now, instance)
        if typed is not None:
            if not last <= typed <= schedule.makespan:
                span = f"{when(instance, last)} to {when(instance, schedule.makespan, is_end=True)}"
                raise ValueError(f"Now must lie in what is left, {span}; got {self.now.value}.")
            return typed
        if played_to is None or played_to >= schedule.makespan:  # watched to its end
            return disturbances.part_way(schedule)
        return max(played_to, last)

    def _options(self) -> dict[str, Any]:
        options = {"freeze": self.freeze.value, "move_price": self.price.value}
        return {name: value for name, value in options.items() if value}


def _number(typed: str) -> float | None:
    with suppress(ValueError):
        if math.isfinite(float(typed)):
            return float(typed)
    return None


def _time_in(box: widgets.Text, instance: ip.Instance) -> float | None:
    """None if the box is empty."""
    typed, clock = box.value.strip(), instance._clock
    time = _number(typed)
    if time is None and clock is not None:
        with suppress(ValueError):
            time = clock.time_of(datetime.fromisoformat(typed))
    if time is None and typed:
        example = "120" if clock is None else f"120 or {when(instance, 0)}"
        raise ValueError(f"{box.description} must be a time such as {example}; got {typed!r}.")
    return time
