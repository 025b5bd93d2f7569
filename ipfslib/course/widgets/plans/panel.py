"""A panel whose answer is the plan view."""

from typing import TYPE_CHECKING

import ipfslib as ip
from ipfslib import _context, views
from ipfslib.course import lesson
from ipfslib.course.widgets.panel import Panel
from ipfslib.course.widgets.plans.view import OWN_PLAN, PlanView
from ipfslib.views.plan_view import assets

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class PlanPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.plans = PlanView(self.showing_errors)

    def show(self) -> None:
        """Display the widget. In a report, the picture carries what a page needs to come alive."""
        figure, caption = self.still()
        if _context.is_batch():
            data = self.plans.data | {"chosen": self.plans.choice._asdict()}
            notes = {lesson.PLAN_VIEW: assets.packed(data, self.plans.edits)}
            self.show_in_report(figure, caption, **notes)
        else:
            from ipfslib.course.widgets.figures import png_of

            self.show_with_still(png_of(figure), figure.get_figwidth(), caption)

    def still(self) -> tuple["Figure", str]:
        """The fronts with the chosen plan ringed, beside its line loads, above its Gantt chart."""
        # Matplotlib takes a second to load, and the explorer opens without it.
        from ipfslib.course.widgets.figures import describe_objectives, fixed_panels, set_title

        schedule: ip.Schedule = self.plans.schedule
        results = {run.label: run.result for run in self.plans.series if run.result}
        whose = "your plan" if self.plans.choice == OWN_PLAN else "this schedule"
        caption = describe_objectives(schedule).capitalize()
        figure, (front, loads, gantt) = fixed_panels(2.4, (0.9, 1.25), gantt_of=schedule)
        set_title(views.fronts(results, front, chosen=schedule), f"The front, with {whose} ringed")
        front.margins(0.08)
        set_title(views.line_loads(schedule, loads), "Work on each line")
        set_title(views.gantt(schedule, gantt, due=True), caption)
        return figure, f"{caption}."
