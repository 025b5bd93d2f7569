"""A button that uploads a file in chunks.

ipywidgets' own sends a file as one message, and the server closes the socket on one over 10 MiB.
Here the browser announces a file, and the kernel asks for one chunk after another.
"""

from pathlib import Path
from typing import Any, Protocol

import anywidget
import traitlets

from ipfslib.files.limits import MOST_BYTES, MOST_MEGABYTES

CHUNK_BYTES = 2**20


class Receiver(Protocol):
    def file_chosen(self, name: str) -> None: ...
    def file_arrived(self, name: str, content: bytes) -> None: ...
    def file_refused(self, cause: str) -> None: ...


class UploadButton(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("button.js")
    _css = Path(__file__).with_name("button.css")
    most_bytes = traitlets.Int(MOST_BYTES).tag(sync=True)

    def __init__(self, receiver: Receiver) -> None:
        super().__init__()
        self._receiver = receiver
        self._transfer: str | None = None  # the browser's name for the upload that is under way
        self._name, self._size, self._content = "", 0, bytearray()
        self.on_msg(self._on_message)

    def _on_message(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        if message["kind"] == "chosen":
            self._begin(message["transfer"], message["name"], message["size"])
        elif message["transfer"] != self._transfer:
            return  # another file has been chosen since
        elif message["kind"] == "chunk" and buffers and len(buffers[0]):
            self._content += buffers[0]
            self._continue()
        else:
            self._refuse(
                f"The browser could not read {self._name}. It may be a folder, be locked by "
                "another program, or have changed meanwhile. Choose it again."
            )

    def _begin(self, transfer: str, name: str, size: int) -> None:
        self._transfer, self._name, self._size, self._content = transfer, name, size, bytearray()
        self._receiver.file_chosen(name)
        if size > MOST_BYTES:
            self._refuse(
                f"{name} is larger than the limit of {MOST_MEGABYTES} MB. "
                "Delete the columns and sheets that are not needed, or split it up."
            )
        else:
            self._continue()

    def _continue(self) -> None:
        start = len(self._content)
        if start < self._size:
            self.send({"transfer": self._transfer, "start": start, "end": start + CHUNK_BYTES})
            return
        content = bytes(self._content)
        self._end()
        self._receiver.file_arrived(self._name, content)

    def _refuse(self, cause: str) -> None:
        self._end()
        self._receiver.file_refused(cause)

    def _end(self) -> None:
        self.send({"transfer": self._transfer, "ended": True})
        self._transfer, self._content = None, bytearray()
