"""Be the scheduler: move a few jobs by hand, and compare with the optimum."""

import ipfslib as ip
from ipfslib.course.widgets import controls
from ipfslib.course.widgets.plans.panel import PlanPanel
from ipfslib.course.widgets.plans.view import OWN_PLAN
from ipfslib.problem.instance import require_instance
from ipfslib.views.plan_view.data import Choice, series_of

MOST_JOBS = 8  # up to here, `solve` tries every plan
_EARLIEST = "as early as possible"
_SAME_MAKESPAN = "hold back, same makespan"
_FREELY = "hold back freely"


def scheduler_widget(instance: ip.Instance) -> None:
    """Assign and reorder up to eight jobs by hand, and compare the plan with the optimum."""
    Scheduler(instance).show()


class Scheduler(PlanPanel):
    name = "widget-scheduler"
    alt = "A plan made by hand: its place beside the optimal front, its loads and its Gantt chart."

    def __init__(self, instance: ip.Instance) -> None:
        require_instance(instance)
        if max(instance.jobs, instance.lines) > MOST_JOBS:
            raise ValueError(
                f"instance may have at most {MOST_JOBS} jobs and lines, so that its optimum is "
                f"known; got {instance!r}. Use course.explorer(instance) for larger ones."
            )
        super().__init__()
        self.instance = instance
        [self.optimum] = series_of({"Optimum": ip.solve(instance, progress=False)})
        self.timing = controls.menu("Timing", [_EARLIEST, _SAME_MAKESPAN, _FREELY])
        controls.resize(self.timing, label=50, whole=260)
        self.reveal = controls.button("Show an optimum")
        self.restart = controls.button("Start again")
        self.plans.history.timing, self.plans.history.kept = self._timed, 1
        self.plans.show_run(self.optimum)
        self._start_again()
        self.watch(self.timing)
        self.watch(self.reveal, then=self._reveal)
        self.watch(self.restart, then=self._start_again)
        self.arrange(self.error, self.plans, controls.row(self.timing, self.reveal, self.restart))

    def update(self) -> None:
        self.plans.history.retime()
        self.plans.show_edits(OWN_PLAN)

    def _timed(self, earliest: ip.Schedule, *_: object) -> ip.Schedule:
        if self.timing.value == _EARLIEST or earliest.wait_excess:
            return earliest
        return ip.retime(earliest, None if self.timing.value == _FREELY else earliest.makespan)

    def _reveal(self) -> None:
        """An end of the front: the most punctual if jobs are held back freely, or the shortest."""
        if self.timing.value == _FREELY:
            best = self.optimum.schedules[-1]
        else:
            best, self.timing.value = self.optimum.schedules[0], _SAME_MAKESPAN
        self.plans.edit(best.sequences, OWN_PLAN)

    def _start_again(self) -> None:
        jobs, lines = self.instance.jobs, self.instance.lines
        dealt_out = [list(range(line, jobs, lines)) for line in range(lines)]
        self.plans.history.clear()
        self.plans.edit(dealt_out, Choice(0, 0))
