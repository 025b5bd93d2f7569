"""Schedules and order books as Excel workbooks: what each sheet holds, and how it looks."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import groupby
from typing import Any

from ipfslib.files.downtime_text import down_in_words
from ipfslib.files.export.rows import (
    JobRow,
    OperationRow,
    Row,
    change_rows,
    changeover_time,
    count_late_jobs,
    fields_in_use,
    job_rows,
    operation_rows,
    order_rows,
    replanned_at,
)
from ipfslib.files.export.wording import breach, header_with_unit, shown
from ipfslib.files.schedules.checksum import CHECKSUM_LABEL, checksum
from ipfslib.files.schedules.replanned import AS_PLANNED, DOWN, REPLANNED_AT
from ipfslib.files.shop.export import shop_sheets
from ipfslib.problem.calendar import Calendar
from ipfslib.problem.changes import changes_of
from ipfslib.problem.checker import check
from ipfslib.problem.dates import on_calendar
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule

MOST_ROWS = 1_000_000  # about as many as a sheet holds
_LENGTHS_OF_TIME = ("wait", "earliness", "tardiness", "changeover", "stop")
_SHOWN_IN_RED = re.compile("breaks the wait limit|misses the deadline", re.I)
_NOT_ALLOWED_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def orders_workbook(instance: Instance) -> bytes:
    return _workbook_bytes({"Orders": order_rows(instance), **shop_sheets(instance)})


def schedule_workbook(
    schedule: Schedule, front: Sequence[Sequence[float]] = (), about: Sequence[Row] = ()
) -> bytes:
    """Summary, front, jobs, a dispatch list per line, and the orders and the shop.

    `about` holds further rows for the summary.
    """
    instance = schedule.instance
    if instance.processing.size > MOST_ROWS:
        raise ValueError(f"A workbook holds at most {MOST_ROWS:,} operations. Save as CSV.")
    sheets = {"Summary": _summary_sheet(schedule, about)}
    if schedule._situation and any(changes_of(schedule)):
        sheets["Changes"] = change_rows(schedule)
    if front:
        sheets["Front"] = _front_sheet(schedule, front)
    sheets["Jobs"] = _table(JobRow._fields, job_rows(schedule), schedule)
    fields = [field for field in OperationRow._fields if field != "line"]
    for line, operations in groupby(operation_rows(schedule), lambda row: row.line):
        header, *rows = _table(fields, operations, schedule)
        sheets[f"Line {line}"] = [
            [*header, "Actual start", "Actual end"],
            *([*row, None, None] for row in rows),
        ]
    sheets |= {"Orders": order_rows(instance), **shop_sheets(instance)}
    if schedule._situation:  # the starts of a first plan follow from its Jobs sheet
        fields = ["job", "line", "machine", "start"]
        sheets[AS_PLANNED] = _table(fields, operation_rows(schedule), schedule)
    return _workbook_bytes(sheets)


def _summary_sheet(schedule: Schedule, about: Sequence[Row]) -> list[Row]:
    instance = schedule.instance
    wait_limit = "none" if instance.max_wait is None else instance.max_wait
    rows: list[Row] = [
        ["Plan", instance.name or "Production plan"],
        ["Check", _verdict(schedule)],
        *about,
        *_replanning_rows(schedule),
        [header_with_unit("Makespan", instance), schedule.makespan],
        ["Earliness-tardiness", schedule.earliness_tardiness],
        ["Late jobs", count_late_jobs(schedule)],
        ["Jobs planned", instance.jobs],
        ["Lines", instance.lines],
        ["Route", ", ".join(instance.machine_names)],
        [header_with_unit("Wait limit", instance), wait_limit],
    ]
    if instance.changeover is not None:
        rows += [
            ["Changeovers", int((schedule.changeovers > 0).sum())],
            [header_with_unit("Changeover time", instance), changeover_time(schedule)],
        ]
    if instance.origin is not None:
        rows += [
            ["Time zero", instance.origin],
            ["All done at", on_calendar(instance, schedule.makespan, is_end=True)],
            *_calendar_rows(instance.calendar),
        ]
        if instance.origin.tzinfo:
            rows.append(["Time zone", instance.origin.tzname()])
    editing = "Edit the Line sheets or the Jobs sheet, then run: ipfslib check ORDERS THIS-FILE"
    replanning = (
        "Fill in the actual times that differ, then run: "
        "ipfslib replan ORDERS THIS-FILE --now TIME --out NEW-FILE"
    )
    return [
        *rows,
        ["To change it", editing],
        ["To replan", replanning],
        [CHECKSUM_LABEL, checksum(schedule)],
    ]


def _replanning_rows(schedule: Schedule) -> list[Row]:
    if schedule._situation is None:
        return []
    return [
        [REPLANNED_AT, replanned_at(schedule)],
        *([DOWN, text] for text in down_in_words(schedule._downtime, schedule.instance)),
        ["Changes", changes_of(schedule).in_words()],
    ]


def _calendar_rows(calendar: Calendar | None) -> list[Row]:
    if calendar is None:
        always = "Lines are taken to run around the clock: no shifts, breaks or weekends."
        return [["Calendar", always]]
    return [
        ["Shifts", calendar.shifts],
        ["Closed days", ", ".join(map(str, calendar.closed)) or "none"],
        ["Calendar", "Work resumes after a pause. Lengths of time count only open time."],
    ]


def _verdict(schedule: Schedule) -> str:
    if warning := breach(schedule):
        return warning
    violations = check(schedule)
    return f"NOT VALID: {violations[0]}" if violations else "passed"


def _front_sheet(schedule: Schedule, front: Sequence[Sequence[float]]) -> list[Row]:
    instance = schedule.instance
    chosen = (schedule.makespan, schedule.earliness_tardiness)
    points = sorted({chosen, *((makespan, cost) for makespan, cost in front)})
    columns: list[Row] = [
        [header_with_unit("Makespan", instance), *(makespan for makespan, _ in points)],
        ["Earliness-tardiness", *(cost for _, cost in points)],
    ]
    if instance.origin is not None:
        ends = [on_calendar(instance, makespan, is_end=True) for makespan, _ in points]
        columns.append(["All done at", *ends])
    columns.append(["Chosen", *("this plan" if point == chosen else None for point in points)])
    return [list(row) for row in zip(*columns)]


def _table(
    fields: Sequence[str], rows: Iterable[JobRow | OperationRow], schedule: Schedule
) -> list[Row]:
    def header(field: str) -> str:
        name = field.capitalize().replace("_", " ")
        return header_with_unit(name, schedule.instance) if field in _LENGTHS_OF_TIME else name

    fields = fields_in_use(fields, schedule)
    return [list(map(header, fields)), *([getattr(row, name) for name in fields] for row in rows)]


def _workbook_bytes(sheets: dict[str, list[Row]]) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        writer = _SheetWriter(book.create_sheet(title), rows)
        if title == AS_PLANNED:
            writer.sheet.sheet_state = "hidden"
        if title == "Summary":
            writer.write_labelled_rows()
        else:
            writer.write_table()
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


class _SheetWriter:
    """Fills a sheet so that it is easy to read and prints one page wide."""

    def __init__(self, sheet: Any, rows: list[Row]) -> None:
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Alignment, Font, PatternFill

        self.sheet, self.rows = sheet, rows
        self.new_cell = WriteOnlyCell
        self.bold = Font(name="Calibri", size=11, bold=True)
        self.red = Font(name="Calibri", size=11, bold=True, color="C1121F")
        self.shaded = PatternFill("solid", fgColor="E6ECF2")
        self.wrapped = Alignment("left", "top", wrap_text=True)
        self.right_aligned = Alignment("right", indent=2)
        has_seconds = any(
            isinstance(value, datetime) and value.second for row in rows for value in row
        )
        self.date_format = "yyyy-mm-dd hh:mm:ss" if has_seconds else "yyyy-mm-dd hh:mm"
        self._lay_out_page()

    def write_labelled_rows(self) -> None:
        """Rows of a label and a value."""
        for label, value in self.rows:
            cells = [self._header_cell(label), self._cell(value)]
            for cell in cells:
                cell.alignment = self.wrapped
            self.sheet.append(cells)

    def write_table(self) -> None:
        """A header row that stays in view and has filters, and the rows below it."""
        from openpyxl.utils import get_column_letter

        header, *body = self.rows
        self.sheet.freeze_panes = "B2"
        self.sheet.print_title_rows = "1:1"
        self.sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(self.rows)}"
        header_cells = [self._header_cell(name) for name in header]
        for cell, below in zip(header_cells, body[0]):
            if not isinstance(below, str | None):  # numbers and dates stand to the right
                cell.alignment = self.right_aligned
        self.sheet.append(header_cells)
        for row in body:
            # Numbers need no style, and are written much faster as they are.
            self.sheet.append(
                [self._cell(value) if isinstance(value, str | datetime) else value for value in row]
            )

    def _lay_out_page(self) -> None:
        from openpyxl.utils import get_column_letter

        sheet = self.sheet
        for number, values in enumerate(zip(*self.rows[:500]), 1):
            width = max(len(shown(value)) for value in values) + 5
            sheet.column_dimensions[get_column_letter(number)].width = min(max(width, 9), 90)
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToHeight = 0  # any number of pages long
        sheet.page_setup.orientation = "landscape" if len(self.rows[0]) > 6 else "portrait"
        sheet.oddHeader.center.text = "&A"  # the sheet's name
        sheet.oddFooter.center.text = "Page &P of &N"

    def _header_cell(self, text: str) -> Any:
        cell = self._cell(text)
        cell.font, cell.fill = self.bold, self.shaded
        return cell

    def _cell(self, value: Any) -> Any:
        if isinstance(value, str):
            cell = self.new_cell(self.sheet, _NOT_ALLOWED_IN_XML.sub(" ", value))
            cell.data_type = "s"  # "=1+1" and "#N/A" are names here
            if value.startswith(("=", "+", "-", "@")):
                cell.quotePrefix = True
            if _SHOWN_IN_RED.match(value):
                cell.font = self.red
        elif isinstance(value, datetime):
            cell = self.new_cell(self.sheet, value.replace(tzinfo=None))
            cell.number_format = self.date_format
        else:
            cell = self.new_cell(self.sheet, value)
        return cell
