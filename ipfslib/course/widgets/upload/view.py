"""The fold "How the file was read": what view.js is given to show.

It is one widget, since a menu for each of 200 columns would be slow to make from ipywidgets,
whose labels also typeset what stands between dollar signs.
"""

from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ipfslib.course.widgets.upload import roles
from ipfslib.course.widgets.upload.reading import Reading
from ipfslib.course.widgets.upload.wording import LABELS
from ipfslib.files.cells.cell import text_of
from ipfslib.files.cells.vocabulary import INSTANCE_UNITS

_SAMPLES = 3
_LONGEST_TEXT = 80
_ENCODINGS = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gbk": "simplified Chinese",
    "cp950": "traditional Chinese",
    "cp949": "Korean",
    "cp850": "DOS",
    "mac_roman": "old Mac",
}
_FOR_OPERATIONS = (*roles.OPERATION_ROLES, "unit")


class ReadingView(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("view.js")
    _css = Path(__file__).with_name("view.css")
    shown = traitlets.Dict().tag(sync=True)

    def show(self, file: int, reading: Reading | None, *, doing: str = "", error: str = "") -> None:
        """`file` counts the files, and comes back with each change of a menu."""
        self.shown = {
            "revision": self.shown.get("revision", 0) + 1,  # a change always gets an answer
            "file": file,
            "doing": doing,
            "error": error,
            "notes": reading.notes if reading else [],
            "facts": reading.facts if reading else [],
            "columns": _columns(reading) if reading else [],
            "options": _options(reading) if reading else [],
            "labels": roles.LABELS,
            "roles": [
                role for role in roles.LABELS if role not in (*_FOR_OPERATIONS, *roles.DATE_OF)
            ],
            "operation_roles": _FOR_OPERATIONS,
        }
        self.layout.display = None


def _columns(reading: Reading) -> list[dict[str, Any]]:
    if reading.trial is None:
        return []
    columns = []
    for column, cells in reading.trial.survey.sample.items():
        if not column.header and not cells:
            continue
        role = reading.roles.get(column.index, "")
        own_roles = {role, reading.found.get(column.index)} & roles.DATE_OF.keys()
        samples = list(dict.fromkeys(cells))[:_SAMPLES]
        columns.append(
            {
                "index": column.index,
                "header": column.header[:_LONGEST_TEXT],
                "name": reading.trial.name_of(column.index)[:_LONGEST_TEXT],
                "samples": [text_of(cell)[:_LONGEST_TEXT] for cell in samples],
                "role": role,
                "own_roles": list(own_roles),
            }
        )
    return columns


def _options(reading: Reading) -> list[dict[str, Any]]:
    """Each has a `blank`, which says what holds if nothing is chosen. A box has no `choices`."""
    file, options = reading.file, []

    def add(name: str, choices: list[tuple[str, str]] | None, blank: str = "from the file") -> None:
        value = reading.options.get(name, "")
        options.append(
            {
                "name": name,
                "label": LABELS[name],
                "value": value,
                "blank": blank,
                "choices": choices,
            }
        )

    if len(file.sheets) > 1:
        guess = "the likeliest"
        if reading.trial and "sheet" not in reading.options:
            guess = f"guessed: {reading.trial.table.grid.sheet}"
        add("sheet", [(sheet, sheet) for sheet in file.sheets], guess)
    if "rows" in reading.options or not (reading.has_route or file.is_stored):
        add("rows", [("jobs", "jobs"), ("machines", "machines")])
    if file.guessed_encoding:
        encodings = [(name, f"{name} ({script})") for name, script in _ENCODINGS.items()]
        add("encoding", encodings, f"guessed: {file.guessed_encoding}")
    if file.cases > 1:
        add("case", [(str(case), str(case)) for case in range(1, file.cases + 1)], "the first")
    add("unit", [(unit, unit) for unit in INSTANCE_UNITS])
    add("date_order", [(order, order) for order in ("dmy", "mdy", "ymd")])
    if file.is_table:
        add("decimal", [(".", ". (point)"), (",", ", (comma)")])
    add("start", None, "the first release")
    if reading.has_route:
        add("route", None, "as in the file")
    return options
