"""Controls of one width, whose labels have room."""

from collections.abc import Iterable
from html import escape
from typing import Any

import ipywidgets as widgets

WIDTH = "296px"
LARGEST_SEED = 10**9


def _label_options(label: str) -> dict[str, Any]:
    label_width = f"{max(112, round(6.6 * len(label)))}px"
    return {
        "description": label,
        "style": {"description_width": label_width},
        "layout": {"width": WIDTH},
    }


def resize(control: Any, *, label: int, whole: int) -> None:
    """Give a control and its label other widths, in pixels."""
    control.style.description_width, control.layout.width = f"{label}px", f"{whole}px"


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    """A slider of whole numbers, unless `step` is a float."""
    kind = widgets.FloatSlider if isinstance(step, float) else widgets.IntSlider
    return kind(value=value, min=low, max=high, step=step, **_label_options(label))


def number(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    """A box for a whole number, unless `step` is a float."""
    kind = widgets.BoundedFloatText if isinstance(step, float) else widgets.BoundedIntText
    return kind(value=value, min=low, max=high, step=step, **_label_options(label))


def text(label: str, placeholder: str) -> widgets.Text:
    return widgets.Text(placeholder=placeholder, continuous_update=False, **_label_options(label))


def menu(label: str, options: Iterable[Any], value: Any = None) -> widgets.Dropdown:
    """`options` are values, or pairs of a label and a value."""
    chosen = {} if value is None else {"value": value}
    return widgets.Dropdown(options=list(options), **chosen, **_label_options(label))


def set_options(dropdown: widgets.Dropdown, options: list[Any]) -> None:
    """Change a menu's options, and keep its choice if that is still among them."""
    if list(dropdown.options) != options:
        before = dropdown.value
        dropdown.options = options
        dropdown.value = before if before in options else options[0]


def checkbox(label: str, value: bool = False) -> widgets.Checkbox:
    return widgets.Checkbox(value, description=label, indent=False, layout={"width": "140px"})


def button(label: str, *, main: bool = False) -> widgets.Button:
    colours = {"button_color": "#0072b2", "text_color": "white"} if main else {}
    return widgets.Button(description=label, style=colours, layout={"width": "auto"})


def player(slider: widgets.IntSlider, milliseconds: int) -> widgets.Play:
    """Play and pause buttons that move a slider."""
    play = widgets.Play(value=slider.value, min=slider.min, max=slider.max, interval=milliseconds)
    play.show_repeat = False
    widgets.jslink((slider, "value"), (play, "value"))
    return play


def heading(title: str) -> widgets.HTML:
    return widgets.HTML(f"<h4>{escape(title)}</h4>")


def help_line(words: str) -> widgets.HTML:
    return widgets.HTML(f'<p class="ipfs-help">{escape(words)}</p>')


def row(*parts: widgets.Widget) -> widgets.HBox:
    """Side by side, and wrapping where the window is narrow."""
    return widgets.HBox(parts, layout={"flex_flow": "row wrap", "align_items": "center"})
