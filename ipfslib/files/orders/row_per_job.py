"""An order book with a row per job: which of its columns are machines."""

import re
from collections import Counter
from statistics import median

from ipfslib.files.cells.amounts import rough_size
from ipfslib.files.cells.headers import is_machine_like, key
from ipfslib.files.limits import require_size
from ipfslib.files.orders.columns import Survey
from ipfslib.files.tables.table import Column

_TIME_WORD = re.compile(r"^(?:time|duration)[ _:-]+(?:on |at )?|[ _-]+(?:time|duration)$", re.I)
_CELLS_COMPARED = 50  # of each column


def find_machine_columns(survey: Survey) -> list[Column]:
    columns = likely_machine_columns(survey)
    if not columns:
        return [_only_machine(survey)]
    _require_distinct_headers(survey, columns)
    _check_doubtful_columns(survey, columns)
    return columns


def likely_machine_columns(survey: Survey) -> list[Column]:
    """The free columns that hold times, before any doubt about them is raised."""
    columns = _columns_of_times(survey)
    if len(columns) > 2:
        return [column for column in columns if not _is_sum_of_others(survey, column, columns)]
    return columns


def machine_names(columns: list[Column]) -> list[str]:
    """The headers, less a word that they all carry, as in "Cutting time" and "Welding time"."""
    names: list[str] = []
    for column in columns:  # one that was chosen by its place may have no header of its own
        is_own = column.name and column.name not in names
        names.append(column.name if is_own else f"{column.name} {column.place}".strip())
    short_names = [_TIME_WORD.sub("", name) for name in names]
    all_shorten = all(
        short != name and not short.isdigit() for short, name in zip(short_names, names)
    )
    stay_distinct = len(set(short_names)) == len(names)
    return short_names if len(names) > 1 and all_shorten and stay_distinct else names


def _columns_of_times(survey: Survey) -> list[Column]:
    grid, candidates = survey.table.grid, survey.unexplained
    if grid.delimiter:  # cells beyond the header are a fault of their row, and no column
        width = len(grid.rows[survey.table.header_row])
        candidates = [column for column in candidates if column.header or column.index < width]
    numeric = [
        column
        for column in candidates
        if survey.is_numeric(column) or (column.unit and survey.sample[column])
    ]
    require_size(grid.place, machines=len(numeric))
    if not numeric:
        return []
    with_bad_cells = [
        column
        for column in candidates
        if column not in numeric and _is_machine_with_bad_cells(survey, column, numeric)
    ]
    named_like_duration = [  # beside "Cutting", these name a machine and not a role
        column
        for column in survey.free
        if key(column.name) in ("processing", "process") and survey.is_numeric(column)
    ]
    found = {*numeric, *with_bad_cells, *named_like_duration}
    return sorted(found, key=lambda column: column.index)


def _is_machine_with_bad_cells(survey: Survey, column: Column, numeric: list[Column]) -> bool:
    """Such a column must be kept, so that its cells are refused and not passed over."""
    if not column.header or survey.has_dates(column):
        return False
    signs = [
        any(text[0].isdigit() for text in survey.texts(column)),
        is_machine_like(column.name),
        numeric[0].index < column.index < numeric[-1].index,
    ]
    return signs.count(True) >= 2


def _only_machine(survey: Survey) -> Column:
    """In a shop with one machine, its column may be headed "Duration"."""
    survey.assign("duration")
    if "duration" not in survey.layout.roles:
        raise survey.table.header_error(
            f"no column holds processing times. {survey.table.column_list} Give each machine a "
            f"column of times, or name them with {survey.request.option('machines', 'A', 'B')}."
        )
    return survey.layout.roles.pop("duration")


def _is_sum_of_others(survey: Survey, column: Column, columns: list[Column]) -> bool:
    if column not in (columns[0], columns[-1]) or is_machine_like(column.name):
        return False
    totals = _sizes(survey, column)
    rows = zip(*(_sizes(survey, other) for other in columns if other != column))
    gaps = [abs(sum(row) - total) for row, total in zip(rows, totals)]
    return len(gaps) >= 3 and all(gap < 1e-6 for gap in gaps) and any(totals)


def _require_distinct_headers(survey: Survey, columns: list[Column]) -> None:
    table, uses = survey.table, Counter(column.name.casefold() for column in columns)
    or_menu = ", or choose its role in its menu" if survey.request.has_menus else ""
    for column in columns:
        if not column.header:
            cause = f"these numbers have no header. Name or delete the column{or_menu}."
            raise table.header_error(cause, column)
        if uses[column.name.casefold()] > 1:
            cause = f"duplicate header. Give each machine its own name{or_menu}."
            raise table.header_error(cause, column)


def _check_doubtful_columns(survey: Survey, columns: list[Column]) -> None:
    """Refuse, or add a note on, a column whose header does not show that it is a machine."""
    request = survey.request
    with_unit = [column for column in columns if column.unit]
    numbered = _numbered_alike(columns)
    certain = [
        column
        for column in columns
        if column in with_unit or column in numbered or is_machine_like(column.name)
    ]
    doubtful = [column for column in columns if column not in certain]
    # If most columns have a unit, or a number as in M1 and M2, one that lacks it is suspect.
    share_a_pattern = certain in (with_unit, numbered) and len(certain) > max(len(doubtful), 1)
    machines = certain or columns[-1:]
    for column in doubtful:
        if not share_a_pattern and machines[0].index < column.index < machines[-1].index:
            continue
        ignore_it = request.option("ignore", column.header)
        if share_a_pattern or _stands_apart(survey, column, machines):
            names = [machine.name for machine in columns]
            keep_it = f"list the machines in order: {request.machines_option(names)}"
            if request.has_menus:
                keep_it = f"use {request.option('machines', column.header)}"
            raise survey.table.header_error(
                f"it is not clear whether this is a machine. If not, use {ignore_it}. "
                f"If so, {keep_it}.",
                column,
            )
        is_exception = len(certain) > 1 and len(doubtful) <= 2
        if is_exception or _outweighs_the_rest(survey, column, columns):
            request.note(
                f"Column {column} was taken as a machine. If it is not one, use {ignore_it}."
            )


def _numbered_alike(columns: list[Column]) -> list[Column]:
    """The columns whose name differs from another's only in a number."""
    stems = {column: re.sub(r"\d+", "#", key(column.name)) for column in columns}
    uses = Counter(stems.values())
    return [column for column, stem in stems.items() if "#" in stem and uses[stem] > 1]


def _stands_apart(survey: Survey, column: Column, machines: list[Column]) -> bool:
    """Whether a column with a role, such as the due date, lies between it and each machine."""

    def is_parted_from(machine: Column) -> bool:
        left, right = sorted((column.index, machine.index))
        return any(left < used.index < right for used in survey.layout.used)

    return all(map(is_parted_from, machines))


def _outweighs_the_rest(survey: Survey, column: Column, columns: list[Column]) -> bool:
    def typical_size(column: Column) -> float:
        return median([size for size in _sizes(survey, column) if size >= 0] or [0])

    return len(columns) > 2 and typical_size(column) > sum(map(typical_size, columns)) / 2


def _sizes(survey: Survey, column: Column) -> list[float]:
    return [rough_size(cell) for cell in survey.sample[column][:_CELLS_COMPARED]]
