"""Figures with fixed margins, which draw twice as fast as fitted ones, and hold still."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import plain
from ipfslib.views import style

DPI = 120
WIDTH = 9.5  # inches, as are the margins
_TITLE, _AXIS, _LEGEND, _RIGHT = 0.32, 0.52, 0.25, 0.3


def sheet(
    height: float,
    lefts: Sequence[float] = (0.85,),
    *,
    under: Schedule | None = None,
    legend: bool = False,
) -> tuple[Figure, list[Axes]]:
    """A row of panels, one for each left margin, and below it one for a schedule's Gantt chart."""
    below = _LEGEND * legend
    boxes = []
    if under is not None:
        instance = under.instance
        rows = min(instance.lines, instance.jobs + 12) * (instance.machines + 1.6)
        tall = min(0.6 + 0.13 * rows, 7)
        left = 0.3 + 0.075 * min(24, max(3, *map(len, instance.machine_names)))
        boxes.append((left, _AXIS + _LEGEND, WIDTH - left - 2 * _RIGHT, tall))
        below = _AXIS + _LEGEND + tall + _TITLE
    wide = (WIDTH - sum(lefts) - _RIGHT) / len(lefts)
    boxes[:0] = [
        (sum(lefts[: at + 1]) + at * wide, below + _AXIS, wide, height) for at in range(len(lefts))
    ]
    whole = below + _AXIS + height + _TITLE
    figure = Figure(figsize=(WIDTH, whole))
    figure.set_layout_engine("none")
    for (x, y, across, up), left in zip(boxes, [*lefts, 0]):
        ax = figure.add_axes((x / WIDTH, y / whole, across / WIDTH, up / whole))
        ax.spines[["top", "right"]].set_visible(False)
        ax.set_axisbelow(True)
        ax.tick_params(labelsize=9)
        ax.xaxis.set_label_coords(0.5, -0.27 / up)
        ax.yaxis.set_label_coords(-min(left - 0.22, 0.62) / across, 0.5)
    return figure, figure.axes


def title(ax: Axes, words: str) -> None:
    # A stated height spares Matplotlib from measuring the axes.
    ax.set_title(style.literal(words, 110), fontsize=10, y=1)


def key(figure: Figure) -> None:
    """One legend under a `sheet` that has room for it, of all that is labelled in its panels."""
    named = {
        label: handle
        for ax in figure.axes
        for handle, label in zip(*ax.get_legend_handles_labels())
    }
    place = {"loc": "lower center", "borderaxespad": 0, "columnspacing": 1.2, "handletextpad": 0.4}
    style.legend(figure, list(named.values()), list(named), ncols=len(named), **place)


def objectives(schedule: Schedule) -> str:
    makespan, cost, excess = (
        plain(round(value, 6))
        for value in (schedule.makespan, schedule.earliness_tardiness, schedule.wait_excess)
    )
    words = f"makespan {makespan}, earliness-tardiness {cost}"
    return f"{words}, wait excess {excess}" if schedule.wait_excess else words
