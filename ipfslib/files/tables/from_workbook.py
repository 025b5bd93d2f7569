"""The sheets of a workbook as grids.

python-calamine reads the values. It tells nothing of failed formulas, hidden rows or a sheet's
extent, so those are looked up in the file itself: the last two only in an .xlsx file.
"""

import html
import io
import re
import zipfile
import zlib
from datetime import time, timedelta

from ipfslib.files.cells.cell import clean, filled, quoted
from ipfslib.files.limits import MOST_BYTES, MOST_CELLS, MOST_MEGABYTES
from ipfslib.files.tables.decoding import READABLE_FORMATS
from ipfslib.files.tables.failed_cells import (
    XLSX_CELL,
    Failures,
    column_number,
    failures_in_ods,
    failures_in_xls,
    failures_in_xlsx,
)
from ipfslib.files.tables.table import Grid, Rows
from ipfslib.problem.words import listed

_ZIP_SIGNATURE = b"PK\x03\x04"  # .xlsx and .ods
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"

_FILLED_CELL = re.compile(XLSX_CELL + rb"[^>]*(?<!/)>(?!</)")
_NEGATIVE_CELL = re.compile(XLSX_CELL + rb"[^>]*>(?:<f[^>]*>[^<]*(?:</f>)?)?<v>(-[\d.E-]+)<")
_HIDDEN_ROW = re.compile(rb'<row [^>]*hidden="(?:1|true)"')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_SIGNATURE, _XLS_SIGNATURE))


def workbook_grids(name: str, content: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    damaged = ValueError(
        f"{name} cannot be opened as a workbook: it is damaged, has a password, or is another "
        f"kind of file. {READABLE_FORMATS}"
    )
    try:
        xml_of = _xml_of_sheets(name, content) if content.startswith(_ZIP_SIGNATURE) else {}
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, OSError):
        raise damaged from None
    for title, xml in xml_of.items():
        _require_small_extent(f'{name}, sheet "{title}"', xml)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [
            (sheet, book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False))
            for sheet in book.sheets_metadata
            if "WorkSheet" in str(sheet.typ)
        ]
        failures = _failures(content, xml_of, book.sheet_names)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library's Rust is no Exception
        raise damaged from None
    if not sheets:
        raise ValueError(f"{name} has no sheet with cells.")

    grids = []
    for sheet, values in sheets:
        xml = xml_of.get(sheet.name, b"")
        rows = {
            number: [clean(value) for value in row]
            for number, row in enumerate(values, 1)
            if row.count("") < len(row)
        }
        _restore_negative_times(rows, xml)
        _mark(rows, failures.get(sheet.name, {}))
        grids.append(
            Grid(
                name,
                {number: row for number, row in sorted(rows.items()) if filled(row)},
                sheet=sheet.name,
                is_hidden=sheet.visible != SheetVisibleEnum.Visible,
                has_hidden_rows=bool(_HIDDEN_ROW.search(xml)),
            )
        )
    return grids


def candidate_sheets(grids: list[Grid], wanted: str | None) -> list[Grid]:
    """The sheet that the caller gave by name or number, or else those that show something."""
    if wanted is None or grids[0].sheet is None:
        return [grid for grid in grids if grid.rows and not grid.is_hidden] or grids
    by_number = {str(number): grid for number, grid in enumerate(grids, 1)}
    by_name = {str(grid.sheet).strip().casefold(): grid for grid in grids}
    if grid := (by_number | by_name).get(str(wanted).strip().casefold()):
        return [grid]
    raise ValueError(
        f"{grids[0].file} has no sheet {quoted(wanted)}. "
        f"Its sheets are {listed([quoted(grid.sheet) for grid in grids])}."
    )


def _xml_of_sheets(name: str, content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise ValueError(
                f"{name} is larger than the limit of {MOST_MEGABYTES} MB once unzipped. "
                "Save the sheet with the orders as CSV."
            )
        members = set(archive.namelist())
        if "xl/workbook.xml" not in members:
            return {}
        links = _attributes_of("Relationship", archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link["Id"]: "xl/" + re.sub("^/?xl/", "", link["Target"]) for link in links}
        return {
            sheet["name"]: archive.read(paths[sheet["id"]])
            for sheet in _attributes_of("sheet", archive.read("xl/workbook.xml"))
            if paths.get(sheet.get("id", "")) in members
        }


def _attributes_of(tag: str, xml: bytes) -> list[dict[str, str]]:
    """The attributes of each element with this tag."""
    return [
        {key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', attributes)}
        for attributes in re.findall(rf"<(?:\w+:)?{tag}\s([^>]*)>", xml.decode(errors="replace"))
    ]


def _require_small_extent(place: str, xml: bytes) -> None:
    """The library fills in the whole rectangle, which one far-off cell can make enormous."""
    addresses = _FILLED_CELL.findall(xml)
    last_column = max({column for column, _ in addresses}, key=column_number, default=b"A")
    last_row = max(map(int, {row for _, row in addresses}), default=1)
    if column_number(last_column) * last_row > MOST_CELLS:
        raise ValueError(
            f"{place} reaches to column {last_column.decode()} and row {last_row:,}, more than "
            f"the limit of {MOST_CELLS:,} cells. Delete what lies far outside the table."
        )


def _failures(content: bytes, xml_of: dict[str, bytes], titles: list[str]) -> dict[str, Failures]:
    """The failed cells of each sheet."""
    if content.startswith(_XLS_SIGNATURE):
        return dict(zip(titles, failures_in_xls(content)))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            return dict(zip(titles, failures_in_ods(archive.read("content.xml"))))
        workbook = archive.read("xl/workbook.xml") if xml_of else b""
    return {title: failures_in_xlsx(xml, workbook) for title, xml in xml_of.items()}


def _restore_negative_times(rows: Rows, xml: bytes) -> None:
    """The library gives -1:30, which a workbook that counts from 1904 can show, as 22:30."""
    if b"<v>-" not in xml:
        return
    for letters, number, days in _NEGATIVE_CELL.findall(xml):
        row, index = rows.get(int(number), []), column_number(letters) - 1
        if index < len(row) and isinstance(row[index], time):
            row[index] = timedelta(seconds=round(float(days) * 24 * 3600))


def _mark(rows: Rows, failures: Failures) -> None:
    for (number, column), text in failures.items():
        row = rows.setdefault(number, [])
        row.extend([""] * (column - len(row)))
        row[column - 1] = text
