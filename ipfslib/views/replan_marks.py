"""What a Gantt chart adds for a plan that was made anew: now, downtime, and what has changed."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D

from ipfslib.problem.changes import changes_of
from ipfslib.problem.dates import when
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation
from ipfslib.views import style

FROZEN = "#0072b2"


def mark_now(ax: Axes, situation: Situation) -> dict[str, Any]:
    """A veil over the past, and a tint over the frozen stretch. Returns the legend's entries."""
    now = situation.now
    ax.axvspan(0, now, color="white", alpha=0.45, lw=0, zorder=2.5, gid="past")
    line = ax.axvline(now, color=style.INK, linewidth=1.6, zorder=3.5, gid="now")
    handles: dict[str, Any] = {f"now {when(situation.instance, now)}": line}
    if situation.freeze:
        thaw = now + situation.freeze
        handles["frozen"] = ax.axvspan(now, thaw, color=FROZEN, alpha=0.16, lw=0, zorder=0.5)
    return handles


def mark_downtime(ax: Axes, corners: Any) -> dict[str, Any]:
    """The blocks are opaque: they cut in two the bar of a job that was interrupted."""
    if not len(corners):
        return {}
    blocks = PolyCollection(
        corners, facecolors="white", edgecolors=style.ALERT, hatch="////", lw=0.8, gid="downtime"
    )
    blocks.set_zorder(2.2)
    return {"machine down": ax.add_collection(blocks, autolim=False)}


def mark_changes(ax: Axes, schedule: Schedule, bars: Any, crowded: bool) -> dict[str, Any]:
    """`bars` holds the corners of every operation, jobs by machines."""
    changes, instance = changes_of(schedule), schedule.instance
    names, takes_time = np.array(instance.job_names, object), instance.processing > 0
    handles: dict[str, Any] = {}
    for label, jobs, dashes, width in (
        ("new job", changes.new, "-", 1.8),
        ("moved to this line", changes.moved, (0, (2.5, 1.5)), 1.2),
    ):
        if jobs:
            outlines = PolyCollection(
                bars[np.isin(names, jobs)[:, None] & takes_time],
                facecolors="none",
                edgecolors=style.INK,
                linewidths=width / 2 if crowded else width,
                linestyles=[dashes],
                zorder=2.6,
                gid=label,
            )
            handles[label] = ax.add_collection(outlines, autolim=False)
    if changes.became_late:
        top_right = bars[np.isin(names, changes.became_late), -1, 3]
        flags = Line2D(*top_right.T, ls="", marker="v", color=style.ALERT, mec="white", mew=0.6)
        flags.set(markersize=5 if crowded else 8, zorder=4.5, gid="became late")
        handles["became late"] = ax.add_line(flags)
    return handles
