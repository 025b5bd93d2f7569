"""The floor of a shop: jobs arrive, run down one of the lines, and leave."""

from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.words import counted
from ipfslib.views import palette, style

MOST_JOBS, MOST_LINES, MOST_MACHINES = 7, 4, 5  # places drawn; with more, one holds dots
MOST_NAME_LETTERS = 11
# Lengths, in about inches. Heights are measured downwards from the middle of the floor.
_BOX_WIDTH, _MACHINE_HEIGHT, _JOB_HEIGHT = 1.1, 0.45, 0.26
_MACHINE_STEP, _LINE_STEP, _JOB_STEP = 1.45, 1.0, 0.32
_AISLE = 0.8  # between the jobs and the lines


def shop(instance: Instance, ax: Axes | None = None) -> Axes:
    """A sketch of the lines and their machines, with jobs arriving on the left and leaving right.

    Of many jobs, lines or machines, it shows the first few, some dots, and the last.
    """
    require_instance(instance)
    lines = _places(instance.lines, MOST_LINES)
    machines = _places(instance.machines, MOST_MACHINES)
    jobs = _places(instance.jobs, MOST_JOBS)
    lines_end = _MACHINE_STEP * (len(machines) - 1) + _BOX_WIDTH
    entrance, way_out = -_AISLE, lines_end + _AISLE
    left, right = entrance - _BOX_WIDTH - 0.1, way_out + _BOX_WIDTH + 0.1
    half_height = max(_LINE_STEP * len(lines), _JOB_STEP * len(jobs) + 0.6) / 2 + 0.05
    ax = style.axes_or_new(ax, (min(right - left, 9.5), 2 * half_height + 0.4))

    for line, y in zip(lines, _centred(len(lines), _LINE_STEP)):
        if line is None:
            _write(ax, lines_end / 2, y, "⋮")
            continue
        ax.text(0, y - _MACHINE_HEIGHT / 2 - 0.07, f"Line {line + 1}", fontsize=9)
        _arrow(ax, (entrance, 0), (0, y))
        _draw_machines(ax, instance, machines, y)
        _arrow(ax, (lines_end, y), (way_out, 0))
    _draw_jobs(ax, instance, jobs, entrance - _BOX_WIDTH - 0.05, "Jobs arrive")
    _draw_jobs(ax, instance, jobs, way_out + 0.05, "Jobs leave")
    reach = _JOB_STEP * len(jobs) / 2  # without these rails, the arrows seem to mean one job
    ax.vlines([entrance, way_out], -reach, reach, color=style.INK, linewidth=1)

    ax.set(xlim=(left, right), ylim=(half_height, -half_height))
    ax.set_title(
        f"{counted(instance.jobs, 'job')}, and {counted(instance.lines, 'line')} "
        f"of {counted(instance.machines, 'machine')}"
    )
    ax.set_axis_off()
    return ax


def _places(count: int, most: int) -> list[int | None]:
    """The numbers of the things to draw, with None for those that are left out."""
    if count <= most:
        return list(range(count))
    return [*range(most - 2), None, count - 1]


def _centred(count: int, step: float) -> list[float]:
    return [step * (place - (count - 1) / 2) for place in range(count)]


def _draw_machines(ax: Axes, instance: Instance, machines: list[int | None], y: float) -> None:
    lefts = [_MACHINE_STEP * place for place in range(len(machines))]
    for machine, x in zip(machines, lefts):
        if machine is None:
            _write(ax, x + _BOX_WIDTH / 2, y, "⋯")
        else:
            _box(ax, x, y, _MACHINE_HEIGHT, instance.machine_names[machine], "white", style.INK)
    for x, next_x in pairwise(lefts):
        _arrow(ax, (x + _BOX_WIDTH, y), (next_x, y))


def _draw_jobs(ax: Axes, instance: Instance, jobs: list[int | None], x: float, title: str) -> None:
    heights = _centred(len(jobs), _JOB_STEP)
    _write(ax, x + _BOX_WIDTH / 2, heights[0] - _JOB_STEP, title)
    for job, y in zip(jobs, heights):
        if job is None:
            _write(ax, x + _BOX_WIDTH / 2, y, "⋮")
        else:
            colour = palette.JOB_COLOURS[job % len(palette.JOB_COLOURS)]
            _box(ax, x, y, _JOB_HEIGHT, instance.job_names[job], colour, "none")


def _box(ax: Axes, x: float, y: float, height: float, name: str, fill: str, edge: str) -> None:
    """A box whose left side has its middle at (x, y)."""
    ax.add_patch(Rectangle((x, y - height / 2), _BOX_WIDTH, height, facecolor=fill, edgecolor=edge))
    _write(ax, x + _BOX_WIDTH / 2, y, style.literal(name, MOST_NAME_LETTERS))


def _write(ax: Axes, x: float, y: float, text: str) -> None:
    ax.text(x, y, text, ha="center", va="center", fontsize=10)


def _arrow(ax: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    ax.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": style.INK})
