"""Several files that hold one order book between them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ipfslib.files import json_format
from ipfslib.files.request import Request
from ipfslib.files.tables.source import Source, open_source
from ipfslib.files.tables.table import Grid


def open_as_one(sources: Sequence[Any], name: str | None, request: Request) -> Source:
    """Their tables, as if they were the sheets of one workbook."""
    if not sources:
        raise ValueError("The list of sources is empty. Give at least one file or table.")
    files = [open_source(source, name, request) for source in sources]
    if len(files) == 1:
        return files[0]
    names = [file.name for file in files]
    grids: list[Grid] = []
    for number, file in enumerate(files, 1):
        if json_format.is_json(file.name, file.text):
            raise ValueError(f"{file.name} is JSON, and only tables can be joined. Read it alone.")
        # Bytes and pandas tables have no names of their own to tell them apart.
        own_name = file.name if names.count(file.name) == 1 else f"{file.name} (no. {number})"
        grids += [replace(grid, file=own_name) for grid in file.grids()]
    return Source(names[0], sheets=grids)
