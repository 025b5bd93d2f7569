"""The explorer's controls, and the runs that they ask for."""

from collections.abc import Callable
from html import escape
from typing import NamedTuple

import ipywidgets as widgets
from IPython import get_ipython
from IPython.display import display

import ipfslib as ip
from ipfslib import _context
from ipfslib.algorithms.settings import WAITS
from ipfslib.course.widgets import controls
from ipfslib.course.widgets.explorer.disturbance_panel import DisturbancePanel
from ipfslib.course.widgets.explorer.order_menu import UPLOAD, OrderMenu
from ipfslib.course.widgets.explorer.scores import scores_table
from ipfslib.course.widgets.explorer.script import script, steps_to_disturb, steps_to_plan
from ipfslib.course.widgets.explorer.settings_panel import SettingsPanel, with_help
from ipfslib.course.widgets.plans.edits import Edit
from ipfslib.course.widgets.plans.runs import Disturbance, Run
from ipfslib.course.widgets.plans.searcher import Results
from ipfslib.course.widgets.plans.solving import SolvingPanel
from ipfslib.problem.instance import require_instance
from ipfslib.problem.situation import situation_of
from ipfslib.views.palette import label_of
from ipfslib.views.plan_view.data import Choice

_ALGORITHMS = ("local-search", "nsga2-lbp", "nsga2", "mopso-lbp", "mopso", "milp")
_TICKED_AT_FIRST = ("local-search", "nsga2-lbp")  # the default search, and the paper's best
_ITERATIONS = [("a glance", 100), ("a good look", 2000), ("thorough", 20_000)]
MOST_JOBS_FOR_MILP = 12
_COPY_BUTTON = (
    '<button class="jupyter-button" onclick="navigator.clipboard.writeText('
    "this.nextSibling.textContent).then(() => this.textContent = 'Copied')\">Copy</button>"
)


class Stage(NamedTuple):
    """A disturbance, and what was shown when it came."""

    disturbance: Disturbance
    steps: list[str]  # the Python that leads up to it from the stage before
    runs: dict[str, Run]
    results: Results
    edits: list[Edit]
    choice: Choice


def explorer(instance: ip.Instance | None = None) -> None:
    """Compare algorithms and their settings on sample orders, an upload, or this instance."""
    widget = Explorer(instance)
    if _context.is_batch() or get_ipython() is None:
        widget.solve_now()
        widget.show()
    else:
        widget.refresh()  # the search goes on while the page loads
        display(widget.box)


class Explorer(SolvingPanel):
    name = "widget-explorer"
    alt = "The fronts of several runs, and the line loads and Gantt chart of the ringed point."

    def __init__(self, instance: ip.Instance | None = None) -> None:
        if instance is not None:
            require_instance(instance)
        super().__init__()
        self.plans.suffix = ".csv"
        self.orders = OrderMenu(instance)
        self.checkboxes = {
            name: controls.checkbox(label_of(name), name in _TICKED_AT_FIRST)
            for name in _ALGORITHMS
        }
        self.effort = controls.menu("Search", _ITERATIONS)
        self.wait = controls.menu("The limit is", zip(("enforced", "only reported"), WAITS))
        self.seed = controls.number("Seed", 0, 0, controls.LARGEST_SEED)
        self.settings_panels = {name: SettingsPanel(name) for name in _ALGORITHMS}
        named = [(label_of(name), name) for name in _ALGORITHMS]
        self.edited_algorithm = controls.menu("Settings of", named, "nsga2-lbp")
        self.shown_panel = widgets.VBox([self.settings_panels["nsga2-lbp"].box])
        self.pin, self.unpin = controls.button("Pin this run"), controls.button("Clear pins")
        self.pins: list[tuple[Run, ip.Result]] = []
        self.trouble = DisturbancePanel()
        self.stages: list[Stage] = []
        self._undisturbed: ip.Instance | None = None
        self.table, self.code = widgets.HTML(), widgets.HTML()
        self.python = ""
        self._updated_later += [self.table, self.code, self.pin, *self.trouble.changing]
        with self.working():
            self._take_orders()
            self._take_effort()
        self._connect()
        self._lay_out()

    def _connect(self) -> None:
        self.watch(*self.orders.all, then=self._take_orders)
        self.watch(self.effort, then=self._take_effort)
        self.watch(self.wait, self.seed, *self.checkboxes.values())
        for panel in self.settings_panels.values():
            self.watch(*panel.all, then=self._tick_edited_algorithm)
        self.edited_algorithm.observe(self._show_settings, "value")
        self.pin.on_click(self._pin)
        self.unpin.on_click(self._clear_pins)
        self.trouble.rush.on_click(lambda _: self._disturb(self.trouble.rush_order))
        self.trouble.breakdown.on_click(lambda _: self._disturb(self.trouble.failure))
        self.trouble.back.on_click(lambda _: self._go_back_to(-1))
        self.trouble.all_back.on_click(lambda _: self._go_back_to(0))
        self.plans.on_choice = self._follow_choice

    def _lay_out(self) -> None:
        for control in (*self.orders.all, self.effort):
            controls.resize(control, label=50, whole=250)
        for control in (self.lines, self.limit):
            controls.resize(control, label=110, whole=250)
        for checkbox in self.checkboxes.values():
            checkbox.layout.width = "122px"
        settings = [
            *with_help(self.wait, "Only reported: plans may break the wait limit."),
            *with_help(self.seed, "Fixes every random choice. Try another to see luck's part."),
            *with_help(self.edited_algorithm, "Each starts at its default, or the paper's values."),
            self.shown_panel,
        ]
        # They scroll by themselves, so that the plans stay in sight.
        folded = widgets.VBox(settings, layout={"max_height": "300px", "overflow": "hidden auto"})
        side = [
            controls.heading("The shop"),
            self.orders.box,
            self.upload.button,
            self.lines,
            self.limit,
            controls.help_line("How long a job may wait to start."),
            controls.heading("Disturb the plan that is shown"),
            self.trouble.box,
            controls.heading("Algorithms to compare"),
            controls.row(*self.checkboxes.values()),
            controls.help_line(f"The MILP is exact, for up to {MOST_JOBS_FOR_MILP} jobs."),
            self.effort,
            controls.row(self.pin, self.unpin, self.again),
            controls.help_line("A pinned run stays for comparison."),
            widgets.Accordion([folded], titles=["Settings"]),
        ]
        python = widgets.Accordion([self.code], titles=["The Python that reproduces this"])
        main = [self.upload.panel, self.error, self.plans, self.table, python]
        columns = [
            widgets.VBox(side, layout={"flex": "0 0 256px", "margin": "0 14px 0 0"}),
            widgets.VBox(main, layout={"flex": "1 1 600px", "min_width": "0"}),
        ]
        self.arrange(widgets.HBox(columns, layout={"flex_flow": "row wrap"}))

    def take_upload(self) -> None:
        if self.orders.menu.value != UPLOAD:
            self.orders.choose_upload()
            self._take_orders()

    def _take_orders(self) -> None:
        self.orders.fold()
        self.wait.value = self.orders.wait
        if self.orders.menu.value == UPLOAD:
            self.uses_upload = True
        else:
            self.use(*self.orders.chosen())

    def _take_effort(self) -> None:
        for panel in self.settings_panels.values():
            if panel.iterations:
                panel.iterations.value = self.effort.value

    def _show_settings(self, _: object) -> None:
        self.shown_panel.children = [self.settings_panels[self.edited_algorithm.value].box]

    def _tick_edited_algorithm(self) -> None:
        self.checkboxes[self.edited_algorithm.value].value = True

    def _pin(self, _: object) -> None:
        if not self.results:  # a quick click can beat the disabling
            return
        label = self.plans.run.label
        run, result = self.runs[label], self.results[label]
        if not any(result is pinned for _, pinned in self.pins):
            self.pins.append((run, result))
            self.rearrange()

    def _clear_pins(self, _: object) -> None:
        self.pins.clear()
        self.rearrange()

    def _disturb(self, make: Callable[[ip.Schedule, float | None], Disturbance]) -> None:
        """A mistake in the details is told at once, and the plans stay."""
        if not self.results:  # a quick click can beat the disabling
            return
        plans, label = self.plans, self.plans.run.label
        with self.showing_errors():
            new = make(plans.schedule, plans.played_to)
            situation_of(new.schedule, new.now, new.orders, **new.options)
            steps = steps_to_plan(self.runs, {label: self.results[label]}, plans)
            shown = self.runs, self.results, plans.history.stack.copy(), plans.choice
            self.stages.append(Stage(new, steps + steps_to_disturb(new), *shown))
            self.refresh()

    def _go_back_to(self, place: int) -> None:
        """Show the very plan that was disturbed, unless other runs are wanted by now."""
        if not self.stages:
            return
        stage = self.stages[place]
        del self.stages[place:]
        self.trouble.tell_of([each.disturbance for each in self.stages])
        self.runs = {}  # and so it stays, if a control holds a mistake
        self.refresh()
        if self.runs == stage.runs:
            self.searcher.abandon()
            self._present(stage.results)()
            self.plans.history.stack = stage.edits
            self.plans.show_edits(stage.choice)

    def wanted_runs(self, instance: ip.Instance, python: str) -> tuple[dict[str, Run], Results]:
        """The ticked algorithms, then the runs that were pinned on these same jobs."""
        milp = self.checkboxes["milp"]
        milp.disabled = instance.jobs > MOST_JOBS_FOR_MILP
        milp.value &= not milp.disabled
        if instance != self._undisturbed:  # another shop, in which none of that has happened
            self._undisturbed, self.stages = instance, []
        self.trouble.tell_of([stage.disturbance for stage in self.stages])
        disturbance = self.stages[-1].disturbance if self.stages else None
        runs, known = {}, {}
        for name, panel in self.settings_panels.items():
            if self.checkboxes[name].value:
                runs[label_of(name)] = Run(
                    source=python,
                    instance=disturbance.orders if disturbance else instance,
                    algorithm=name,
                    settings=panel.settings(),
                    wait=self.wait.value,
                    seed=self.seed.value,
                    iterations=panel.iterations.value if panel.iterations else None,
                    disturbance=disturbance,
                )
        for number, (run, result) in enumerate(self.pins, 1):
            same_shop = run.instance.replace(lines=instance.lines, max_wait=instance.max_wait)
            if run.disturbance is disturbance and (disturbance or same_shop == instance):
                label = f"Pin {number}: {label_of(run.algorithm)}"
                runs[label], known[label] = run, result
        if not runs:
            raise ValueError("Tick at least one algorithm.")
        return runs, known

    def show_results(self) -> None:
        self.pin.disabled, self.unpin.disabled = not self.results, not self.pins
        self._follow_choice()
        self.table.value = scores_table(self.runs, self.results) if self.results else ""

    def _follow_choice(self) -> None:
        self.trouble.offer_for(self.plans.schedule.instance if self.results else None)
        self.python = ""
        if self.results:
            earlier = [step for stage in self.stages for step in stage.steps]
            self.python = script(earlier + steps_to_plan(self.runs, self.results, self.plans))
        self.code.value = self.python and f"{_COPY_BUTTON}<pre>{escape(self.python)}</pre>"
