"""A Gantt chart to hand out: titled, and cut into stretches of time where names would not fit."""

import io
import math
import textwrap
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise, zip_longest

import numpy as np
from matplotlib.figure import Figure

from ipfslib.files.export.wording import breach, shown, with_unit
from ipfslib.problem.changes import changes_of
from ipfslib.problem.dates import on_calendar
from ipfslib.problem.schedule import Schedule
from ipfslib.views import style
from ipfslib.views.schedule_charts import FEW_JOBS, LINE_GAP, gantt

NARROWEST, WIDEST, TALLEST = 11.0, 16.0, 45.0  # inches
MOST_PAGES, MOST_BARS = 12, 200_000  # every stretch draws all the bars

Stretch = tuple[float, float]  # from one time to another


def picture(schedule: Schedule, kind: str, warnings: Sequence[str] = ()) -> bytes:
    """The bytes of a "pdf", or of an image such as a "png".

    A PDF has the whole schedule, then a page per stretch. An image has one stretch below another.
    """
    needed_width = _width_for_names(schedule)
    height = _panel_height(schedule, needed_width)
    most_panels = min(
        MOST_PAGES if kind == "pdf" else int(TALLEST / height),
        MOST_BARS // schedule.instance.processing.size,
    )
    panel_count = max(1, min(math.ceil(needed_width / WIDEST), most_panels))
    stretches: list[Stretch] = []
    if panel_count > 1:
        stretches = list(
            pairwise(np.linspace(0, 1.005 * schedule.makespan, panel_count + 1).tolist())
        )
    size = (float(np.clip(needed_width / panel_count, NARROWEST, WIDEST)), height)
    buffer = io.BytesIO()
    if kind == "pdf":
        from matplotlib.backends.backend_pdf import PdfPages

        with PdfPages(buffer) as pages:
            pages.savefig(_figure(schedule, [], size, warnings))
            for stretch in stretches:
                pages.savefig(_figure(schedule, [stretch], size, warnings))
    else:
        figure = _figure(schedule, stretches, size, warnings)
        figure.savefig(buffer, format=kind, dpi=150, facecolor="white")
    return buffer.getvalue()


def _figure(
    schedule: Schedule, stretches: list[Stretch], size: tuple[float, float], warnings: Sequence[str]
) -> Figure:
    """A panel of this size for each stretch, or for the whole schedule if there are none."""
    instance = schedule.instance
    width, height = size
    panel_count = max(1, len(stretches))
    figure, _ = style.panels(panel_count, size=(width, 0.8 + height * panel_count))
    show_due = instance.jobs <= FEW_JOBS and not stretches
    for ax, stretch in zip_longest(figure.axes, stretches):
        gantt(schedule, ax, due=show_due, legend=ax is figure.axes[-1])
        ax.grid(axis="x", color=style.FAINT, linewidth=0.6)
        if stretch:
            ax.set_xlim(stretch)
            begins = on_calendar(instance, stretch[0])
            if isinstance(begins, datetime):
                kind = "Working time" if instance.calendar else "Date and time"
                ax.set_xlabel(f"{kind}, from {begins:%a %d %b %Y %H:%M}")
    title = (
        f"{instance.name or 'Plan'}: makespan {with_unit(schedule.makespan, instance)}, "
        f"earliness-tardiness {shown(schedule.earliness_tardiness)}"
    )
    figure.suptitle(style.literal(title, 120), x=0.1 / width, ha="left", fontsize=12)
    if schedule._situation:
        sentence = textwrap.wrap(changes_of(schedule).in_words(), round(12 * width), max_lines=4)
        figure.supxlabel("\n".join(map(style.literal, sentence)), fontsize=9)
    if alerts := [text for text in (breach(schedule), *warnings) if text]:
        words = "\n".join(style.literal(text, 120) for text in alerts)
        figure.axes[0].set_title(words, loc="left", color=style.ALERT, fontsize=10, weight="bold")
    return figure


def _panel_height(schedule: Schedule, needed_width: float) -> float:
    """In inches. Rows get thinner as they get more, and sooner if there are several panels."""
    rows_per_line = schedule.instance.machines + 1 + LINE_GAP  # one row is for due dates
    rows = rows_per_line * len(np.unique(schedule.line))
    comfortable_height = 7 if needed_width <= WIDEST else 4
    return 1 + min(0.32 * rows, max(comfortable_height, 0.16 * rows), TALLEST - 1)


def _width_for_names(schedule: Schedule) -> float:
    """The inches at which nine jobs in ten have room for their name on their longest bar."""
    instance = schedule.instance
    bar_length = np.quantile(instance.processing.max(axis=1), 0.1)
    if bar_length == 0:
        return NARROWEST
    letters = min(np.median([len(name) for name in instance.job_names]), 10)
    name_width = 0.06 * letters + 0.05
    return float(1.5 + name_width * schedule.makespan / bar_length)
