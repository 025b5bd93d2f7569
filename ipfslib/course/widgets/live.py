"""A panel whose answer is a Matplotlib picture, redrawn in place."""

from collections.abc import Iterator
from contextlib import contextmanager
from html import escape

import ipywidgets as widgets
from matplotlib.figure import Figure

from ipfslib import _context
from ipfslib.course.widgets.figures import png_of
from ipfslib.course.widgets.panel import Panel


class Live(Panel):
    """Controls, a caption and a picture. A subclass makes its controls, and defines `draw`."""

    def __init__(self) -> None:
        super().__init__()
        self.picture = widgets.Image(format="png")
        self.picture.layout = {"width": "100%", "max_width": "920px", "margin": "0"}
        self.caption, self.busy = widgets.HTML(), widgets.HTML()
        self.caption.layout.min_height = "48px"  # two lines, so that the picture does not jump
        self.caption.add_class("ipfs-caption")
        self.view = widgets.VBox([self.busy, self.error, self.caption, self.picture])
        self.view.add_class("ipfs-view")

    def draw(self) -> tuple[Figure, str]:
        """The picture for the controls as they stand, and its caption as plain text."""
        raise NotImplementedError

    def update(self) -> None:
        self._present(*self.draw())

    def show_error(self, error: Exception) -> None:
        super().show_error(error)
        self.caption.value = ""
        self.picture.add_class("ipfs-stale")

    def announce(self, doing: str) -> None:
        self.busy.value = f'<span role="status"><progress></progress> {escape(doing)}…</span>'

    def show(self) -> None:
        with self.working():
            figure, caption = self.draw()
        if _context.is_batch():
            self.show_in_report(figure, caption)
        else:
            self._present(figure, caption)
            self.show_with_still(bytes(self.picture.value), figure.get_figwidth(), caption)

    @contextmanager
    def working(self) -> Iterator[None]:
        """The busy sign is up while this lasts."""
        self.announce("Working")
        try:
            with super().working():
                yield
        finally:
            self.busy.value = ""

    def _present(self, figure: Figure, caption: str) -> None:
        self.picture.value = png_of(figure)
        self.picture.remove_class("ipfs-stale")
        self.caption.value = "".join(f"<p>{escape(line)}</p>" for line in caption.splitlines())
