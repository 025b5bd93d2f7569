"""A Gantt chart to hand out: titled, and as wide as its jobs need."""

import io
from collections.abc import Sequence

import numpy as np

from ..files.plan_tables import breach, shown, with_unit
from ..problem.schedule import Schedule
from . import style
from .gantt_chart import gantt

NARROWEST, WIDEST = 11.0, 60.0  # inches
MOST_PIXELS = 9000


def picture(schedule: Schedule, kind: str, warnings: Sequence[str] = ()) -> bytes:
    instance = schedule.instance
    few = instance.jobs <= 60
    rows = (instance.machines + 1.6) * len(np.unique(schedule.line))
    size = (_width(schedule), 1.8 + min(0.32 * rows, max(7, 0.16 * rows), 40))
    figure, ax = style.panels(size=size)
    gantt(schedule, ax, due=few)
    ax.grid(axis="x", color=style.FAINT, linewidth=0.6)
    title = (
        f"{instance.name or 'Plan'}: makespan {with_unit(schedule.makespan, instance)}, "
        f"earliness-tardiness {shown(schedule.earliness_tardiness)}"
    )
    figure.suptitle(style.literal(title, 130), x=0.1 / size[0], ha="left", fontsize=12)
    if alerts := [text for text in (breach(schedule), *warnings) if text]:
        words = "\n".join(style.literal(text, 130) for text in alerts)
        ax.set_title(words, loc="left", color=style.ALERT, fontsize=10, weight="bold")
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=min(150, MOST_PIXELS / max(size)), facecolor="white")
    return buffer.getvalue()


def _width(schedule: Schedule) -> float:
    """Wide enough for most jobs' names to fit on their longest bar."""
    instance = schedule.instance
    longest = np.quantile(instance.processing.max(axis=1), 0.1)
    if not longest:
        return NARROWEST
    name = 0.06 * min(np.median([len(name) for name in instance.job_names]), 10) + 0.05
    return float(np.clip(1.5 + name * schedule.makespan / longest, NARROWEST, WIDEST))
