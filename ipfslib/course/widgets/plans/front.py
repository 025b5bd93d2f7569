"""Point along a front, and see the schedule behind each point."""

import ipfslib as ip
from ipfslib.course.widgets.plans.panel import PlanPanel
from ipfslib.views import palette
from ipfslib.views.plan_view.data import series_of


def front_widget(result: ip.Result) -> None:
    """Go from the shortest schedule of a result to its most punctual one, and edit any of them."""
    Front(result).show()


class Front(PlanPanel):
    name = "widget-front"
    alt = "A front with one point ringed, and the line loads and Gantt chart of that point."

    def __init__(self, result: ip.Result) -> None:
        if not isinstance(result, ip.Result):
            raise TypeError(f"result must be what ip.solve returns; got {type(result).__name__}")
        super().__init__()
        [run] = series_of({palette.label_of(result.algorithm): result})
        self.plans.show_run(run)
        self.arrange(self.error, self.plans)
