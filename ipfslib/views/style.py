"""The look that all figures share. Nothing here touches pyplot or `rcParams`."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from ipfslib.views import palette

INK = "#222222"
MUTED = "#777777"
FAINT = "#e6e6e6"
ALERT = "#c1121f"
ROUND_STEPS = (1, 2, 5, 10)  # no ticks at 2.5 or 7.5
# The options of `plot` that put a ring around a point.
RING: dict[str, Any] = {"marker": "o", "markersize": 14, "linestyle": "", "fillstyle": "none"}

_METRIC_LABELS = {"nps": "NPS", "hv": "HV", "spread": "Spread", "igd": "IGD", "cpu": "CPU"}


def looks(names: Iterable[object]) -> list[palette.Look]:
    """A look for each name in one figure, with a label that is safe to hand to Matplotlib."""
    return [look._replace(label=literal(look.label)) for look in palette.looks(names)]


def look(name: object) -> palette.Look:
    """The label, colour and marker of one algorithm. For several names, use `looks`."""
    return looks([name])[0]


def colours(names: Iterable[str]) -> dict[str, str]:
    """The colour that `fronts` would give each of these names, for figures of your own."""
    listed = list(names)
    return {name: look.colour for name, look in zip(listed, looks(listed))}


def metric_label(metric: str) -> str:
    return _METRIC_LABELS.get(metric, metric)


def pair_label(a: str, b: str) -> str:
    return " − ".join(map(palette.label_of, (a, b)))


def literal(text: object, longest: int | None = None) -> str:
    """A user's text on one line, escaped so that Matplotlib does not read it as mathematics."""
    words = " ".join(str(text).split())
    if longest is not None and len(words) > longest:
        words = words[: longest - 1] + "…"
    return words.replace("$", r"\$")


def with_unit(quantity: str, unit: str | None) -> str:
    return f"{quantity} ({literal(unit or 'time units')})"


def label_objectives(ax: Axes, unit: str | None) -> None:
    ax.set_xlabel(with_unit("Makespan", unit))
    ax.set_ylabel(with_unit("Earliness-tardiness", unit))


def legend(owner: Any, handles: Sequence[Any], labels: Sequence[str], **options: Any) -> Legend:
    """A legend on axes or a figure that keeps labels with a leading underscore."""
    options = {"frameon": False, "fontsize": 9} | options
    box = owner.legend(handles, [" "] * len(labels), **options)
    for text, label in zip(box.get_texts(), labels):
        text.set_text(label)
    return box


class _NotebookFigure(Figure):
    """A figure that a notebook shows as the value of a cell, with no help from pyplot."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", facecolor="white")
        return buffer.getvalue()


class _NotebookAxes(Axes):
    """Axes that a notebook shows as their whole figure."""

    def _repr_png_(self) -> bytes:
        return self.figure.figure._repr_png_()  # type: ignore[attr-defined]


def panels(
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] | None = None, **options: Any
) -> tuple[Figure, Any]:
    """A figure and its axes, as from `plt.subplots`, but never needing to be closed.

    `size` is the width and height in inches. Other options, such as `sharex` and
    `width_ratios`, go to `Figure.subplots`.
    """
    size = size or (6.5 if columns == 1 else 9.5, 1 + 3 * rows)
    figure = _NotebookFigure(figsize=size, layout="constrained")
    FigureCanvasAgg(figure)
    options["subplot_kw"] = {"axes_class": _NotebookAxes} | options.get("subplot_kw", {})
    axes = figure.subplots(rows, columns, **options)
    for ax in figure.axes:
        tidy_axes(ax)
    return figure, axes


def wrapped_panels(
    count: int, columns: int, size: tuple[float, float] | None = None, **options: Any
) -> tuple[Figure, list[Axes]]:
    """A figure with `count` panels, in as many rows of `columns` as they need."""
    figure, axes = panels(math.ceil(count / columns), columns, size=size, squeeze=False, **options)
    for unused in axes.flat[count:]:
        unused.remove()
    return figure, list(axes.flat[:count])


def tidy_axes(ax: Axes) -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    ax.tick_params(labelsize=9)


def axes_or_new(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    """The caller's axes, or the only axes of a new figure."""
    if ax is None:
        return panels(size=size)[1]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be one Matplotlib Axes or None; got {type(ax).__name__}")
    return ax
