"""The cells of a workbook that hold an error, or a formula that was never calculated.

python-calamine gives these as blanks or zeros, which would pass for "no due date" or "no time".
So they are looked up in the file itself, in each format's own way.
"""

import re
import struct
from collections.abc import Iterator
from xml.etree import ElementTree

from ipfslib.files.cells.cell import UNCALCULATED

Failures = dict[tuple[int, int], str]  # what stands in for the cell at a row and column, from 1

# The patterns for cells give the letters of the column and the number of the row.
XLSX_CELL = rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]+)(\d+)"'
_FORMULA = rb"<(?:\w+:)?f\b[^>]*>[^<]*(?:</(?:\w+:)?f>)?\s*"
_VALUE = rb"<(?:\w+:)?v"
_ERROR_CELL = re.compile(
    XLSX_CELL + rb'[^>]*\bt="e"[^>]*>\s*(?:%b)?%b>([^<]+)' % (_FORMULA, _VALUE)
)
_FORMULA_CELL = re.compile(XLSX_CELL + rb"([^>]*)>\s*%b(%b[^>]*>([^<]*))?" % (_FORMULA, _VALUE))
_ASKS_FOR_CALCULATION = re.compile(rb'fullCalcOnLoad="(?:1|true)"')

_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_XLS_FORMULA, _XLS_SHEET, _XLS_TRUTH_OR_ERROR, _XLS_END = 0x06, 0x85, 0x205, 0x0A
_SMALL_SECTOR, _SMALL_STREAM, _DIRECTORY_ENTRY = 64, 4096, 128  # bytes

_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_ODS_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


def column_number(letters: bytes) -> int:
    """1 for A, and 27 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def failures_in_xlsx(sheet: bytes, workbook: bytes) -> Failures:
    """A program that cannot calculate writes no result; or it writes 0, and asks Excel to."""
    found = []
    # The patterns are slow on a large sheet, so a quick search comes first.
    if b't="e"' in sheet:
        for letters, row, error in _ERROR_CELL.findall(sheet):
            found.append((row, letters, error.decode(errors="replace")))
    if b"<f" in sheet or b":f>" in sheet:
        no_results = (b"", b"0") if _ASKS_FOR_CALCULATION.search(workbook) else (b"",)
        for letters, row, attributes, has_result, result in _FORMULA_CELL.findall(sheet):
            gives_text = bool(has_result) and b't="str"' in attributes
            if result in no_results and not gives_text:
                found.append((row, letters, UNCALCULATED))
    return {(int(row), column_number(letters)): text for row, letters, text in found}


def failures_in_ods(content_xml: bytes) -> list[Failures]:
    """For each sheet."""
    if b":formula=" not in content_xml:
        return []
    sheets = ElementTree.fromstring(content_xml).iter(_ODS_TABLE + "table")
    return [dict(_failures_in_ods_sheet(sheet)) for sheet in sheets]


def _failures_in_ods_sheet(sheet: ElementTree.Element) -> Iterator[tuple[tuple[int, int], str]]:
    row = 1
    for cells in sheet.iter(_ODS_TABLE + "table-row"):
        column = 1
        for cell in cells:
            if _ODS_TABLE + "formula" in cell.attrib:
                text = "".join(cell.itertext()).strip()
                if _ODS_ERROR.fullmatch(text):
                    yield (row, column), "#" + text.removeprefix("#")
                elif _ODS_TYPE not in cell.attrib and len(cell) == 0:
                    yield (row, column), UNCALCULATED
            column += int(cell.get(_ODS_TABLE + "number-columns-repeated", 1))
        row += int(cells.get(_ODS_TABLE + "number-rows-repeated", 1))


def failures_in_xls(content: bytes) -> list[Failures]:
    """For each sheet. The workbook's first records say where those of each sheet start."""
    stream = _workbook_stream(content)
    starts = [_number(data, 0) for kind, data in _records(stream, 0) if kind == _XLS_SHEET]
    return [dict(_failures_in_xls_sheet(stream, start)) for start in starts]


def _failures_in_xls_sheet(stream: bytes, start: int) -> Iterator[tuple[tuple[int, int], str]]:
    for kind, data in _records(stream, start):
        if kind == _XLS_TRUTH_OR_ERROR and data[7]:
            code = data[6]
        elif kind == _XLS_FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
            code = data[8]
        else:
            continue
        row, column = struct.unpack_from("<HH", data)
        yield (row + 1, column + 1), _XLS_ERRORS.get(code, "#N/A")


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _XLS_END:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _workbook_stream(content: bytes) -> bytes:
    """An .xls file is a small file system, in which a table gives the next of each sector."""
    size = 1 << content[30]
    sectors = _cut(content, size)[1:]
    table_sectors, more = _numbers(content[76:512]), _number(content, 68)
    for _ in range(min(_number(content, 72), len(sectors))):  # only in files of over 7 MB
        *listed, more = _numbers(sectors[more])
        table_sectors += listed
    following = _numbers(b"".join(sectors[at] for at in table_sectors if at < len(sectors)))

    entries = _cut(_chain(sectors, following, _number(content, 48)), _DIRECTORY_ENTRY)
    by_name = {
        entry[:64].decode("utf-16-le", "replace").split("\0")[0].lower(): entry
        for entry in reversed(entries)
    }
    book = by_name.get("workbook") or by_name["book"]
    if _number(book, 120) < _SMALL_STREAM:  # it lies in a second such system, within the first
        small_sectors = _cut(_chain(sectors, following, _number(entries[0], 116)), _SMALL_SECTOR)
        following = _numbers(_chain(sectors, following, _number(content, 60)))
        sectors = small_sectors
    return _chain(sectors, following, _number(book, 116))


def _chain(sectors: list[bytes], following: list[int], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < len(sectors) and sector not in parts:
        parts[sector], sector = sectors[sector], following[sector]
    return b"".join(parts.values())


def _cut(content: bytes, size: int) -> list[bytes]:
    return [content[start : start + size] for start in range(0, len(content), size)]


def _number(content: bytes, position: int) -> int:
    return int.from_bytes(content[position : position + 4], "little")


def _numbers(content: bytes) -> list[int]:
    return [_number(content, position) for position in range(0, len(content), 4)]
