"""The upload of an order book: its button, its menus, and the instance that they give."""

from collections.abc import Callable
from typing import Any

from ipfslib.course.widgets.panel import in_words
from ipfslib.course.widgets.upload.button import UploadButton
from ipfslib.course.widgets.upload.reading import Reading
from ipfslib.course.widgets.upload.roles import Roles
from ipfslib.course.widgets.upload.uploaded_file import UploadedFile
from ipfslib.course.widgets.upload.view import ReadingView
from ipfslib.problem.instance import Instance


class OrdersUpload:
    """`on_change` is called when a file is chosen, arrives or is refused, or a menu is changed."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.button = UploadButton(self)
        self.panel = ReadingView(layout={"display": "none", "width": "100%", "margin": "2px 0"})
        self.panel.on_msg(self._menu_changed)
        self.files = 0  # how many have been chosen
        self.arriving = False
        self._on_change = on_change
        self._reading: Reading | None = None
        self._error = "No file has been uploaded yet."  # why there is no instance
        # What the user chose in the menus, and the headers of the table that it was chosen for.
        self._options: dict[str, str] = {}
        self._choices: Roles = {}
        self._headers: list[str] = []

    @property
    def chosen(self) -> bool:
        return self.files > 0

    @property
    def states_lines(self) -> bool:
        """Whether the file that `read` gives says how many lines there are. Most tables do not."""
        is_on_a_sheet = self._reading is not None and self._reading.has_lines_on_a_sheet
        return is_on_a_sheet or self.read()[0].lines > 1

    def read(self) -> tuple[Instance, str]:
        """The instance in the file that was chosen last, and the Python that reads it."""
        if self._error or self._reading is None or self._reading.instance is None:
            raise ValueError(self._error)
        return self._reading.instance, self._reading.python

    def file_chosen(self, name: str) -> None:
        self.files += 1
        self.arriving, self._reading = True, None
        self._error = f"{name} is still being uploaded."
        self.panel.show(self.files, None, doing=f"Uploading {name}…")
        self._tell_of_change()

    def file_arrived(self, name: str, content: bytes) -> None:
        self.panel.show(self.files, None, doing=f"Reading {name}…")
        self._settle(lambda: self._read_new(UploadedFile(name, content)))

    def file_refused(self, cause: str) -> None:
        self._conclude(cause)

    def _menu_changed(self, _: object, change: dict[str, Any], buffers: object) -> None:
        if self._reading is None or change["file"] != self.files:
            return  # a menu of the previous file
        file = self._reading.file
        if "column" in change:
            self._choices.pop(change["column"], None)  # the latest choice must come last
            if change["role"]:
                self._choices[change["column"]] = change["role"]
        elif change["value"].strip():
            self._options[change["option"]] = change["value"]
        else:
            self._options.pop(change["option"], None)
        self._settle(lambda: self._read_again(file, change.get("option")))

    def _read_new(self, file: UploadedFile) -> Reading:
        """The choices hold for a file with the same headers as the last."""
        self._options = file.applicable(self._options)
        table = file.table(self._options)
        if table is None or table.headers != self._headers:
            if self._options:
                table = file.table({})
            self._options, self._choices = {}, {}
        self._headers = table.headers if table else []
        return Reading(file, table, self._options, self._choices)

    def _read_again(self, file: UploadedFile, changed: str | None) -> Reading:
        table = file.table(self._options)
        headers = table.headers if table else []
        is_respelt = changed == "encoding" and len(headers) == len(self._headers)
        if headers != self._headers and not is_respelt:
            self._choices = {}
        self._headers = headers
        return Reading(file, table, self._options, self._choices)

    def _settle(self, read: Callable[[], Reading]) -> None:
        try:
            self._reading = read()
        except Exception as error:  # raised in a callback, it would reach nobody
            self._conclude(in_words(error))
        else:
            self._conclude(self._reading.error)

    def _conclude(self, error: str) -> None:
        self.arriving, self._error = False, error
        self.panel.show(self.files, self._reading, error=error)
        self._tell_of_change()

    def _tell_of_change(self) -> None:
        try:
            self._on_change()
        except Exception as error:
            self.panel.show(self.files, self._reading, error=in_words(error))
