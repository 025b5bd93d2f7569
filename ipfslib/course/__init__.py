"""What the lessons are made with: figures, computed prose, checked exercises and widgets."""

from typing import TYPE_CHECKING

from ipfslib._lazy import lazy_exports

if TYPE_CHECKING:
    from ipfslib.course.exercises import exercise as exercise
    from ipfslib.course.lesson import headline as headline
    from ipfslib.course.lesson import save_table as save_table
    from ipfslib.course.lesson import say as say
    from ipfslib.course.lesson import show as show
    from ipfslib.course.order_files import download_path as download_path
    from ipfslib.course.order_files import sample_orders as sample_orders
    from ipfslib.course.widgets.balancing import lbp_widget as lbp_widget
    from ipfslib.course.widgets.exploring import explorer as explorer
    from ipfslib.course.widgets.front import front_widget as front_widget
    from ipfslib.course.widgets.generations import generations_widget as generations_widget
    from ipfslib.course.widgets.metrics import metrics_widget as metrics_widget
    from ipfslib.course.widgets.operators import operators_widget as operators_widget
    from ipfslib.course.widgets.planner import planner_widget as planner_widget
    from ipfslib.course.widgets.scheduler import scheduler_widget as scheduler_widget
    from ipfslib.course.widgets.statistics import statistics_widget as statistics_widget
    from ipfslib.course.widgets.taguchi import taguchi_widget as taguchi_widget

_HOMES = {
    "exercise": ".exercises",
    "headline": ".lesson",
    "download_path": ".order_files",
    "sample_orders": ".order_files",
    "save_table": ".lesson",
    "say": ".lesson",
    "show": ".lesson",
    "lbp_widget": ".widgets.balancing",
    "explorer": ".widgets.exploring",
    "front_widget": ".widgets.front",
    "generations_widget": ".widgets.generations",
    "metrics_widget": ".widgets.metrics",
    "operators_widget": ".widgets.operators",
    "planner_widget": ".widgets.planner",
    "scheduler_widget": ".widgets.scheduler",
    "statistics_widget": ".widgets.statistics",
    "taguchi_widget": ".widgets.taguchi",
}

__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
