"""The view's markup, style and script, as text that a page or a widget can hold."""

import json
import re
from importlib.resources import files
from typing import Any

_FOLDER = files("ipfslib.views.plan_view")
_IMPORT_OR_EXPORT = re.compile(r"^import .*\n|^export ", re.MULTILINE)
_START_EVERY_VIEW = """
for (const holder of document.querySelectorAll("[data-plan-view]")) {
  const { data, edits } = JSON.parse(holder.querySelector(":scope > script").textContent);
  new PlanView(holder.querySelector(".ipfs-plan")).show(data, edits);
}
"""


def markup() -> str:
    return (_FOLDER / "view.html").read_text("utf-8")


def style() -> str:
    return (_FOLDER / "view.css").read_text("utf-8")


def script() -> str:
    """All the modules as one text, since a page that is opened from disk can import no file."""
    modules = sorted((_FOLDER / "script").iterdir(), key=lambda file: file.name)
    texts = [file.read_text("utf-8") for file in modules if file.name.endswith(".js")]
    return _IMPORT_OR_EXPORT.sub("", "\n".join(texts))


def packed(data: dict[str, Any], edits: dict[str, Any] | None = None) -> str:
    """What a view shows, as JSON in which no name can end a script element."""
    text = json.dumps({"data": data, "edits": edits}, separators=(",", ":"))
    return text.replace("<", "\\u003c")


def view_html(packed_data: str) -> str:
    """One view, for a page that ends with `page_end`."""
    data = f'<script type="application/json">{packed_data}</script>'
    return f"<div data-plan-view>{markup()}{data}</div>"


def page_end() -> str:
    """What brings all the views of a page to life."""
    return f'<style>{style()}</style><script type="module">{script()}{_START_EVERY_VIEW}</script>'
