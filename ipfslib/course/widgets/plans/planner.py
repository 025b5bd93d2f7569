"""From an uploaded order book to a downloaded plan."""

import ipfslib as ip
from ipfslib.course.widgets import controls
from ipfslib.course.widgets.plans.runs import Run
from ipfslib.course.widgets.plans.searcher import Results
from ipfslib.course.widgets.plans.solving import SolvingPanel
from ipfslib.problem.instance import require_instance

_ITERATIONS = [("a glance", 50), ("a good look", 2000), ("thorough", 20_000)]


def planner_widget(instance: ip.Instance) -> None:
    """Upload an order book, choose a plan and download it. `instance` is shown until then."""
    planner = Planner(instance)
    planner.solve_now()
    planner.show()


class Planner(SolvingPanel):
    name = "widget-planner"
    alt = "The front of an order book, and the line loads and Gantt chart of the chosen plan."

    def __init__(self, instance: ip.Instance) -> None:
        require_instance(instance)
        super().__init__()
        with self.working():
            self.use(instance, "instance")
        self.effort = controls.menu("Search", _ITERATIONS)
        self.watch(self.effort)
        controls.resize(self.lines, label=40, whole=110)
        controls.resize(self.limit, label=110, whole=190)
        controls.resize(self.effort, label=50, whole=170)
        self.upload.button.layout.margin = "0 14px 0 0"
        self.arrange(
            controls.row(self.upload.button, self.lines, self.limit, self.effort, self.again),
            self.upload.panel,
            self.error,
            self.plans,
        )

    def wanted_runs(self, instance: ip.Instance, python: str) -> tuple[dict[str, Run], Results]:
        search = "local-search"
        run = Run(python, instance, search, ip.preset(search), "enforce", 0, self.effort.value)
        return {"Local search": run}, {}
