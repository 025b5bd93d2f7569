"""Figures with fixed margins, which draw twice as fast as fitted ones, and hold still."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import plain
from ipfslib.views import style
from ipfslib.views.schedule_charts import LINE_GAP, MOST_EMPTY_LINES, MOST_NAME_LETTERS

DPI = 120
# All lengths are in inches.
WIDTH = 9.5
_TITLE_HEIGHT, _X_AXIS_HEIGHT, _LEGEND_HEIGHT, _RIGHT_MARGIN = 0.32, 0.52, 0.25, 0.3


class _Panel(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float
    label_offset: float  # from the y axis to its label


def fixed_panels(
    height: float,
    left_margins: Sequence[float],
    *,
    gantt_of: Schedule | None = None,
    legend: bool = False,
) -> tuple[Figure, list[Axes]]:
    """A row of panels, one for each left margin.

    Below them there is a last panel to suit the Gantt chart of a schedule, or room for a legend.
    """
    gantt_panels = []
    row_bottom = 0.0
    if gantt_of is not None:
        gantt = _gantt_panel(gantt_of)
        gantt_panels.append(gantt)
        row_bottom = gantt.bottom + gantt.height + _TITLE_HEIGHT
    elif legend:
        row_bottom = _LEGEND_HEIGHT
    row_bottom += _X_AXIS_HEIGHT

    width = (WIDTH - sum(left_margins) - _RIGHT_MARGIN) / len(left_margins)
    row_panels = []
    for index, margin in enumerate(left_margins):
        left = sum(left_margins[: index + 1]) + index * width
        row_panels.append(_Panel(left, row_bottom, width, height, min(margin - 0.22, 0.62)))

    figure = Figure(figsize=(WIDTH, row_bottom + height + _TITLE_HEIGHT))
    figure.set_layout_engine("none")
    return figure, [_add_axes(figure, panel) for panel in row_panels + gantt_panels]


def _gantt_panel(schedule: Schedule) -> _Panel:
    instance = schedule.instance
    lines = min(instance.lines, instance.jobs + MOST_EMPTY_LINES)
    rows = lines * (instance.machines + 1 + LINE_GAP)  # one row is for due dates
    letters = max(len(name) for name in (*instance.machine_names, "due"))
    left = 0.3 + 0.075 * min(letters, MOST_NAME_LETTERS)
    legend_rows = 3 if schedule._situation else 1
    return _Panel(
        left=left,
        bottom=_X_AXIS_HEIGHT + legend_rows * _LEGEND_HEIGHT,
        width=WIDTH - left - 2 * _RIGHT_MARGIN,  # the lines' names are on the right
        height=min(0.6 + 0.13 * rows, 7),
        label_offset=0,
    )


def _add_axes(figure: Figure, panel: _Panel) -> Axes:
    height = figure.get_figheight()
    ax = figure.add_axes(
        (panel.left / WIDTH, panel.bottom / height, panel.width / WIDTH, panel.height / height)
    )
    style.tidy_axes(ax)
    ax.xaxis.set_label_coords(0.5, -0.27 / panel.height)
    ax.yaxis.set_label_coords(-panel.label_offset / panel.width, 0.5)
    return ax


def set_title(ax: Axes, title: str) -> None:
    # A stated height spares Matplotlib from measuring the axes.
    ax.set_title(style.literal(title, 110), fontsize=10, y=1)


def add_legend(figure: Figure) -> None:
    """One legend for all that is labelled in the panels. Ask `fixed_panels` for its room."""
    handles = {
        label: handle
        for ax in figure.axes
        for handle, label in zip(*ax.get_legend_handles_labels())
    }
    style.legend(
        figure,
        list(handles.values()),
        list(handles),
        ncols=len(handles),
        loc="lower center",
        borderaxespad=0,
        columnspacing=1.2,
        handletextpad=0.4,
    )


def png_of(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(
        buffer, format="png", dpi=DPI, facecolor="white", pil_kwargs={"compress_level": 1}
    )
    return buffer.getvalue()


def describe_objectives(schedule: Schedule) -> str:
    values = {"makespan": schedule.makespan, "earliness-tardiness": schedule.earliness_tardiness}
    if schedule.wait_excess:
        values["wait excess"] = schedule.wait_excess
    return ", ".join(f"{name} {plain(round(value, 6))}" for name, value in values.items())
