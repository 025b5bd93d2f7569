"""Opening what the caller gave: a path, an open file, an upload, bytes or a pandas table."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ipfslib.files.limits import MOST_BYTES, MOST_MEGABYTES
from ipfslib.files.request import Request
from ipfslib.files.tables.decoding import READABLE_FORMATS, decode
from ipfslib.files.tables.from_pandas import frame_grid, is_frame
from ipfslib.files.tables.from_text import text_grid
from ipfslib.files.tables.from_workbook import is_workbook, workbook_grids
from ipfslib.files.tables.table import Grid


@dataclass
class Source:
    """Text, which need not be a table; or else the sheets of a workbook or a pandas table."""

    name: str  # for messages
    text: str = ""
    guessed_encoding: str | None = None
    sheets: list[Grid] | None = None

    def grids(self) -> list[Grid]:
        return self.sheets or [text_grid(self.name, self.text, self.guessed_encoding)]


def open_source(source: Any, name: str | None, request: Request) -> Source:
    if isinstance(source, Source):  # opened before, to be read again with other options
        return source
    if is_frame(source):
        name = name or "the table"
        return Source(name, sheets=[frame_grid(name, source)])
    name, content = content_of(source, name)
    if is_workbook(content):
        return Source(name, sheets=workbook_grids(name, content))
    text, guessed_encoding = decode(name, content, request.encoding)
    if text.lstrip()[:9].lower().startswith(("<!doctype", "<html", "<?xml", "<table", "<svg")):
        raise ValueError(
            f"{name} is a web page or XML. Save it as .xlsx or CSV. {READABLE_FORMATS}"
        )
    return Source(name, text, guessed_encoding)


def content_of(source: Any, name: str | None = None, limited: bool = True) -> tuple[str, bytes]:
    """The name to use in messages, and the bytes, of a path, an open file, an upload or bytes."""
    bytes_to_read = MOST_BYTES + 1 if limited else -1  # -1 reads all
    if isinstance(source, Mapping) and "content" in source:  # as ipywidgets.FileUpload gives it
        name, source = name or source.get("name"), source["content"]
    if isinstance(source, str | os.PathLike):
        name = name or os.fspath(source)
        with Path(source).expanduser().open("rb") as stream:
            content = stream.read(bytes_to_read)
    elif isinstance(source, bytes | bytearray | memoryview):
        content = bytes(source)
    elif hasattr(source, "read"):
        name = name or getattr(source, "name", None)
        data = source.read(bytes_to_read)
        content = data.encode() if isinstance(data, str) else data
    else:
        raise TypeError(
            "source must be a path, a pandas table, an open file or bytes; "
            f"got {type(source).__name__}"
        )
    name = str(name or "the file")
    if limited and len(content) > MOST_BYTES:
        raise ValueError(f"{name} is larger than the limit of {MOST_MEGABYTES} MB.")
    return name, content
