"""What a lesson shows its reader, and what it leaves behind for the report."""

import base64
import inspect
import io
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from IPython import get_ipython
from IPython.display import display

from ipfslib._atomic import write_atomically
from ipfslib._context import report_folder

if TYPE_CHECKING:
    import pandas as pd

NOTE = "ipfslib"  # the key, in an output's metadata, under which the report finds our notes
PLAN_VIEW = "plan_view"  # the note on a still picture that lets a page show the live view instead
STILL_PICTURE = "*A still picture. Run this cell in JupyterLab to get its controls.*"
SCREEN_DPI = 96
SHARPNESS = 1.5  # pixels drawn per pixel shown


def show(figure: Any, name: str, alt: str) -> None:
    """Display a figure (or the figure of some axes), save it as figures/NAME.png, and close it.

    `alt` describes the picture for a reader who cannot see it.
    """
    show_with_notes(figure, name, alt, {})


def show_with_notes(figure: Any, name: str, alt: str, notes: dict[str, str]) -> None:
    """Like `show`, with more notes for the report in the output's metadata."""
    import matplotlib.pyplot as plt
    import numpy as np

    if not isinstance(alt, str) or not alt.strip():
        raise ValueError("alt must be a sentence that describes the figure.")
    artist = np.ravel(np.asarray(figure, dtype=object))[0]  # of an array of axes, any will do
    if not hasattr(artist, "figure"):
        raise TypeError(f"figure must be a Matplotlib Figure or Axes, not {type(figure).__name__}.")
    whole = artist.figure.figure  # the second step climbs out of a subfigure
    buffer = io.BytesIO()
    try:
        whole.savefig(
            buffer, format="png", dpi=SCREEN_DPI * SHARPNESS, bbox_inches="tight", facecolor="white"
        )
    finally:
        plt.close(whole)
    png = buffer.getvalue()
    _save("figures", name, ".png", png)
    width = int.from_bytes(png[16:20], "big")  # from the PNG header
    about_picture = {"alt": alt, "width": round(width / SHARPNESS)}
    _display(
        {"image/png": base64.b64encode(png).decode(), "text/plain": alt},
        {"image/png": about_picture, NOTE: {"figure": name, **notes}},
    )


def say(markdown: str) -> None:
    """Show prose that was computed, so that its numbers are never out of date."""
    text = inspect.cleandoc(markdown)
    _display({"text/markdown": text, "text/plain": text}, {})


def save_table(frame: "pd.DataFrame", name: str) -> None:
    """Write a table as tables/NAME.csv. The index is kept unless it only numbers the rows."""
    only_numbers_rows = not any(frame.index.names) and frame.index.dtype.kind in "iu"
    text = frame.to_csv(index=not only_numbers_rows, lineterminator="\n")
    _save("tables", name, ".csv", text.encode())


def headline(markdown: str, figures: Sequence[str] = (), tables: Sequence[str] = ()) -> None:
    """File this lesson's main findings for the report's front page; the lesson shows nothing.

    `figures` and `tables` are names given to `show` and `save_table` in the same lesson.
    """
    if isinstance(figures, str) or isinstance(tables, str):
        raise TypeError('figures and tables must be lists of names, such as ["fronts"].')
    note = {"text": inspect.cleandoc(markdown), "figures": list(figures), "tables": list(tables)}
    _display({"text/plain": ""}, {NOTE: {"headline": note}})


def _display(bundle: dict[str, str], metadata: dict[str, Any]) -> None:
    if get_ipython() is not None:
        display(bundle, metadata=metadata, raw=True)
    elif bundle["text/plain"]:
        print(bundle["text/plain"])


def _save(subfolder: str, name: str, suffix: str, content: bytes) -> None:
    if not re.fullmatch(r"\w[\w.-]*", name):
        raise ValueError(f"name {name!r} becomes a file name: use letters, digits, _ and - only.")
    folder = report_folder() / subfolder
    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(folder / f"{name}{suffix}", content)
