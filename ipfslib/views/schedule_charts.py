"""A schedule as bars along a time axis, and the work on each of its lines."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import ScaledTranslation

from ipfslib.files.export.rows import due_dates
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats
from ipfslib.problem.words import plain
from ipfslib.views import palette, style
from ipfslib.views.bar_labels import BarLabels
from ipfslib.views.outages import outages_of
from ipfslib.views.replan_marks import mark_changes, mark_downtime, mark_now
from ipfslib.views.shift_axis import mark_pauses
from ipfslib.views.time_axis import clock_within, label_time

HALF_BAR = 0.42  # of a row
LINE_GAP = 0.6  # rows between lines
MOST_EMPTY_LINES = 12  # with more, only the lines that have jobs are shown
MOST_NAME_LETTERS = 24  # of a machine's name
MOST_LEGEND_COLUMNS = 4
MOST_FAMILIES_NAMED = 8  # in the legend
FEW_JOBS = 60  # up to here, due dates can be told apart


def gantt(
    schedule: Schedule,
    ax: Axes | None = None,
    *,
    due: bool = False,
    waits: bool = True,
    overlaps: bool = True,
    legend: bool = True,
) -> Axes:
    """A row per machine of each line, a bar per operation, and a dashed line at the makespan.

    due: add a row per line that joins each job's completion to its due date.
    waits: outline the first operation of each job that starts after the wait limit.
    overlaps: underline in black the times at which a machine holds two jobs.
    Positions are in the instance's unit of time, also when the axis shows a calendar.
    Closed time is folded to a line. Jobs of one family have one colour, and changeovers are thin.
    A schedule from `replan` also shows now, downtime, and the jobs that are new, moved or late.
    """
    lines = _lines_shown(schedule)
    instance, start, end = schedule.instance, schedule.start, schedule.end
    due = due and instance.due is not None
    row_names = [style.literal(name, MOST_NAME_LETTERS) for name in instance.machine_names]
    if due:
        row_names.append("due")
    rows_per_line = len(row_names) + LINE_GAP
    rows = rows_per_line * len(lines)
    height = 1.2 + min(0.3 * rows, 2.4 + 0.09 * rows, 11)  # the more rows, the thinner each
    ax = style.axes_or_new(ax, (9.5, height))
    first_row = np.searchsorted(lines, schedule.line) * rows_per_line  # of each job
    row = first_row[:, None] + np.arange(instance.machines)  # of each operation
    colours = _job_colours(schedule)
    crowded = _is_crowded(schedule, lines)

    names = [name for name in instance.job_names for _ in range(instance.machines)]
    operation_colours = np.repeat(colours, instance.machines, axis=0)
    bars = _bar_corners(start, end, row)
    _draw_bars(ax, bars, operation_colours, crowded, "operations")
    _name_bars(ax, _bar_corners(*_longer_pieces(schedule), row), names)

    makespan_line = ax.axvline(schedule.makespan, color=style.INK, linestyle="--", linewidth=1)
    handles: dict[str, Any] = {f"makespan {plain(round(schedule.makespan, 6))}": makespan_line}
    if schedule.changeovers.any():
        handles["changeover"] = _draw_changeovers(ax, schedule, row)
    late = schedule._excess_ticks > 0
    if waits and late.any():
        outlines = PolyCollection(
            _bar_corners(start[late, 0], end[late, 0], first_row[late]),
            facecolors="none",
            edgecolors=style.ALERT,
            linewidths=0.5 if crowded else 1.3,
            gid="waits",
        )
        handles["starts after the wait limit"] = _add(ax, outlines)
    if overlaps and len(corners := _overlap_corners(schedule, row)):
        corners[:, [0, 3], 1] += 1.4 * HALF_BAR  # lower the top edge, to leave names legible
        underlines = PolyCollection(corners, facecolors=style.INK, zorder=3, gid="overlaps")
        handles["two jobs at once"] = _add(ax, underlines)
    latest = end.max()
    if situation := schedule._situation:
        handles |= mark_now(ax, situation)
        handles |= mark_downtime(ax, _outage_corners(schedule, lines, rows_per_line))
        handles |= mark_changes(ax, schedule, bars.reshape(*row.shape, 4, 2), crowded)
        latest = max(latest, situation.now)
    if due and instance.due is not None:
        handles["due date"] = _mark_due_dates(ax, schedule, first_row + instance.machines, colours)
        latest = max(latest, instance.due.max())

    ax.set(xlim=(min(start.min(), 0), _right_limit(latest)), ylim=(rows - 0.8, -0.8))
    label_time(ax, instance)
    clock = clock_within(ax, instance)
    if clock is not None and mark_pauses(ax, clock):
        handles["closed time, folded"] = Line2D([], [], color=style.MUTED, linewidth=0.7)
    handles |= _family_handles(instance)
    _label_machines(ax, len(lines), row_names)
    _label_and_shade_lines(ax, lines, len(row_names))
    if legend:
        below_axis = ax.transAxes + ScaledTranslation(0, -0.38, ax.figure.dpi_scale_trans)
        style.legend(
            ax,
            list(handles.values()),
            list(handles),
            ncols=min(len(handles), MOST_LEGEND_COLUMNS),
            borderpad=0.7,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below_axis,
        )
    return ax


def line_loads(schedule: Schedule, ax: Axes | None = None) -> Axes:
    """A bar per line: the processing time of its jobs, stacked in their order, and the mean."""
    lines = _lines_shown(schedule)
    instance, loads = schedule.instance, schedule.loads
    ax = style.axes_or_new(ax, (6.5, min(1.2 + 0.45 * len(lines), 11)))
    work, end = instance.processing.sum(axis=1), np.zeros(instance.jobs)
    for jobs in schedule.sequences:
        end[jobs] = np.cumsum(work[jobs])
    bars = _bar_corners(end - work, end, np.searchsorted(lines, schedule.line))
    _draw_bars(ax, bars, _job_colours(schedule), _is_crowded(schedule, lines), "work")
    _name_bars(ax, bars, instance.job_names)
    ax.axvline(loads.mean(), color=style.INK, linestyle=":", linewidth=1)
    rows = range(0, len(lines), _label_step(ax, len(lines)))
    ax.set_yticks(rows, [f"Line {lines[row] + 1}: {loads[lines[row]]:.7g}" for row in rows])
    ax.tick_params(axis="y", length=0)
    ax.set(xlim=(0, _right_limit(loads.max())), ylim=(len(lines) - 0.4, -0.6))
    ax.set_xlabel(style.with_unit("Load", instance.unit) + "; dotted: the mean")
    return ax


def _lines_shown(schedule: Schedule) -> list[int]:
    if not isinstance(schedule, Schedule):
        raise TypeError(
            f"schedule must be a Schedule, such as result.best(); got {type(schedule).__name__}"
        )
    used, lines = np.unique(schedule.line).tolist(), schedule.instance.lines
    return used if lines - len(used) > MOST_EMPTY_LINES else list(range(lines))


def _is_crowded(schedule: Schedule, lines: list[int]) -> bool:
    """Whether the bars are so thin that edges would hide them."""
    return schedule.instance.jobs > 40 * len(lines)


def _right_limit(latest: float) -> float:
    return 1.02 * latest if latest else 1


def _job_colours(schedule: Schedule) -> Floats:
    instance = schedule.instance
    if instance.family is None:
        return to_rgba_array(palette.JOB_COLOURS)[palette.colour_numbers(schedule)]
    return to_rgba_array(palette.family_colours(instance))[instance._family_numbers]


def _family_handles(instance: Instance) -> dict[str, Patch]:
    if instance.family is None or len(instance._families) > MOST_FAMILIES_NAMED:
        return {}
    return {
        style.literal(family, MOST_NAME_LETTERS): Patch(color=colour)
        for family, colour in zip(instance._families, palette.family_colours(instance))
    }


def _draw_changeovers(ax: Axes, schedule: Schedule, row: Floats) -> Any:
    """A thin bar up to each operation."""
    needed, end = schedule.changeovers > 0, schedule.start
    start = end - schedule.changeovers
    corners = _bar_corners(start[needed], end[needed], row[needed], HALF_BAR / 2.5)
    return _add(ax, PolyCollection(corners, facecolors="#444444", lw=0, gid="changeovers"))


def _longer_pieces(schedule: Schedule) -> tuple[Floats, Floats]:
    """Each operation's start and end; or where an outage cuts it in two, its longer piece's."""
    start, end = schedule.start.copy(), schedule.end.copy()
    for line, machine, down, back in outages_of(schedule):
        before, after = down - start[:, machine], end[:, machine] - back
        is_cut = (schedule.line == line) & (before > 0) & (after > 0)
        end[is_cut & (before > after), machine] = down
        start[is_cut & (before <= after), machine] = back
    return start, end


def _outage_corners(schedule: Schedule, lines: list[int], rows_per_line: float) -> Any:
    shown = [outage for outage in outages_of(schedule) if outage.line in lines]
    line, machine, down, back = np.reshape(shown, (-1, 4)).T
    return _bar_corners(down, back, np.searchsorted(lines, line) * rows_per_line + machine)


def _bar_corners(start: Any, end: Any, row: Any, half_height: float = HALF_BAR) -> Any:
    """The corners of each bar: top left, bottom left, bottom right and top right."""
    left, right, middle = np.ravel(start), np.ravel(end), np.ravel(row)
    top, bottom = middle - half_height, middle + half_height  # rows are numbered downwards
    return np.stack([left, top, left, bottom, right, bottom, right, top], axis=1).reshape(-1, 4, 2)


def _draw_bars(ax: Axes, corners: Any, colours: Floats, crowded: bool, gid: str) -> None:
    edge = 0 if crowded else 0.5
    # The edge of a bar of no length would cut in two the bar of a job that it passes.
    edges = np.where(corners[:, 2, 0] > corners[:, 0, 0], edge, 0)
    _add(ax, PolyCollection(corners, facecolors=colours, edgecolors="white", lw=edges, gid=gid))


def _name_bars(ax: Axes, corners: Any, names: Sequence[str]) -> None:
    _add(ax, BarLabels(ax, names, corners[:, 0], corners[:, 2]))


def _add(ax: Axes, collection: Any) -> Any:
    return ax.add_collection(collection, autolim=False)


def _overlap_corners(schedule: Schedule, row: Floats) -> Any:
    """A bar wherever an operation starts before an earlier one on its machine has ended."""
    corners = []
    for line in np.unique(schedule.line):
        jobs = schedule.line == line
        order = np.argsort(schedule.start[jobs], axis=0)
        start = np.take_along_axis(schedule.start[jobs], order, axis=0)
        end = np.take_along_axis(schedule.end[jobs], order, axis=0)
        until = np.minimum(np.maximum.accumulate(end)[:-1], end[1:])
        overlap = until - start[1:] > 1e-12 * np.abs(until)  # by more than a rounding error
        corners.append(_bar_corners(start[1:][overlap], until[overlap], row[jobs][1:][overlap]))
    return np.concatenate(corners)


def _mark_due_dates(ax: Axes, schedule: Schedule, row: Floats, colours: Floats) -> Any:
    """Join each job's completion to its due date, and return a handle for the legend."""
    dates = [np.nan if date is None else date for date in due_dates(schedule.instance)]
    due = np.maximum(dates, 0)  # what is overdue is marked at time zero
    height = row.copy()
    for jobs in schedule.sequences:  # a lane for each job, so that the links do not merge
        height[jobs] += np.linspace(-0.6, 0.7, len(jobs) + 2)[1:-1]
    links = np.stack([schedule.completion, height, due, height], axis=1).reshape(-1, 2, 2)
    few = schedule.instance.jobs <= FEW_JOBS
    _add(ax, LineCollection(list(links), colors=colours, linewidths=2 if few else 0.4))
    ax.scatter(
        due,
        height,
        s=22 if few else 5,
        c=colours,
        marker="D",
        edgecolors=style.INK,
        linewidths=0.5,
        zorder=3,
        clip_on=False,
        gid="due",
    )
    return ax.plot([], [], "D", markersize=4, color="white", markeredgecolor=style.INK)[0]


def _label_step(ax: Axes, rows: float, label_points: float = 9.5) -> int:
    """Every how many rows there is room for a label of this height."""
    axes_points = 72 * ax.bbox.height / ax.figure.dpi
    return math.ceil(label_points * rows / axes_points)


def _label_machines(ax: Axes, line_count: int, row_names: list[str]) -> None:
    rows_per_line = len(row_names) + LINE_GAP
    step = _label_step(ax, rows_per_line * line_count, label_points=8.5)
    labelled = range(0, len(row_names) - step + 1, step)
    ticks = [rows_per_line * line + row for line in range(line_count) for row in labelled]
    ax.set_yticks(ticks, [row_names[row] for row in labelled] * line_count)
    ax.tick_params(axis="y", length=0, labelsize=8)


def _label_and_shade_lines(ax: Axes, lines: list[int], row_count: int) -> None:
    """Name the lines in the right margin, and put every other one on a grey band."""
    rows_per_line = row_count + LINE_GAP
    across = ax.get_yaxis_transform()  # x runs from 0 to 1, and y counts rows
    room_to_rotate = _label_step(ax, len(lines), label_points=36) == 1
    rotation = 270 if room_to_rotate else 0
    for index in range(0, len(lines), _label_step(ax, len(lines))):
        middle = rows_per_line * index + (row_count - 1) / 2
        name = f"Line {lines[index] + 1}"
        ax.text(1.005, middle, name, transform=across, va="center", rotation=rotation, fontsize=9)
    tops = rows_per_line * np.arange(0, len(lines), 2) - (1 + LINE_GAP) / 2
    bands = [
        [(0, top), (1, top), (1, top + rows_per_line), (0, top + rows_per_line)] for top in tops
    ]
    _add(ax, PolyCollection(bands, facecolors="#f5f5f5", lw=0, zorder=0, transform=across))
