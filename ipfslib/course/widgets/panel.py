"""What every widget does alike: answer its controls, put errors in words, and leave a picture."""

import base64
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from importlib.resources import files
from typing import TYPE_CHECKING

import ipywidgets as widgets
from IPython.display import display

from ipfslib.course import lesson

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Panel:
    """Controls, and what they lead to. A subclass makes its controls, and defines `update`."""

    name: str  # of the still picture
    alt: str  # describes the picture for a reader who cannot see it

    def __init__(self) -> None:
        self.error = widgets.HTML(layout={"margin": "0"})
        self._working = False

    def update(self) -> None:
        """Show what follows from the controls as they stand."""
        raise NotImplementedError

    def arrange(self, *parts: widgets.Widget) -> None:
        rules = (files("ipfslib.course.widgets") / "panel.css").read_text("utf-8")
        style = widgets.HTML(f"<style>{rules}</style>", layout={"display": "none"})
        self.box = widgets.VBox([style, *parts])
        for name in ("ipfs-live", self.name, "tex2jax_ignore", "mathjax_ignore"):
            self.box.add_class(name)

    def watch(self, *controls: widgets.Widget, then: Callable[[], None] | None = None) -> None:
        """When a control is changed or clicked, call `then`, and update."""
        for control in controls:
            if isinstance(control, widgets.Button):
                control.on_click(lambda _: self.refresh(then))
            else:
                control.observe(lambda _: self.refresh(then), "value")

    def refresh(self, change: Callable[[], None] | None = None) -> None:
        if self._working:  # one control is setting another
            return
        with self.showing_errors(), self.working():
            if change:
                change()
            self.update()

    @contextmanager
    def showing_errors(self) -> Iterator[None]:
        """An error that is raised in a callback would reach nobody."""
        self.error.value = ""
        try:
            yield
        except Exception as error:
            self.show_error(error)

    def show_error(self, error: Exception) -> None:
        self.error.value = f'<p role="alert">{escape(in_words(error))}</p>'

    @contextmanager
    def working(self) -> Iterator[None]:
        """While this lasts, setting a control causes no update."""
        self._working = True
        try:
            yield
        finally:
            self._working = False

    def show_with_still(self, png: bytes, inches: float, caption: str) -> None:
        """Display the widget, with its first picture for readers who have no kernel."""
        still = {"image/png": base64.b64encode(png).decode(), "text/plain": caption}
        metadata = {"alt": self.alt, "width": round(lesson.SCREEN_DPI * inches)}
        display(self.box._repr_mimebundle_() | still, metadata={"image/png": metadata}, raw=True)

    def show_in_report(self, figure: "Figure", caption: str, **notes: str) -> None:
        lesson.show_with_notes(figure, self.name, f"{self.alt} {caption}", notes)
        lesson.say(lesson.STILL_PICTURE)


def in_words(error: Exception) -> str:
    if isinstance(error, ValueError | OSError) and str(error):
        return str(error)
    return f"That did not work ({type(error).__name__}): {error}"
