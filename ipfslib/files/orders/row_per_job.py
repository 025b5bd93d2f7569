"""An order book with a row per job: which of its columns are machines."""

import re
from collections import Counter
from itertools import compress

from ipfslib.files.cells.amounts import rough_size
from ipfslib.files.cells.headers import is_machine_like, key
from ipfslib.files.limits import require_size
from ipfslib.files.orders import labels
from ipfslib.files.orders.columns import Survey
from ipfslib.files.orders.routes import hold_routes
from ipfslib.files.tables.table import Column, names_of

_TIME_WORD = re.compile(r"^(?:time|duration)[ _:-]+(?:on |at )?|[ _-]+(?:time|duration)$", re.I)
_CELLS_COMPARED = 50  # of each column


def find_machine_columns(survey: Survey) -> list[Column]:
    columns = likely_machine_columns(survey)
    if not columns:
        return [_only_machine(survey)]
    _require_distinct_headers(survey, columns)
    _check_doubtful_columns(survey, columns)
    _check_for_routes(survey, columns)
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
        width = survey.table.width_as_written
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


def surely_machines(columns: list[Column]) -> list[Column]:
    """Those whose header shows it: by a machine's name, or by a unit or numbering they share."""
    in_series = _in_series(columns)
    with_unit = [column for column in columns if column.unit]
    units = Counter(column.unit for column in with_unit)

    def is_sure(column: Column) -> bool:
        if column in in_series or labels.name_machines([column.name]):
            return True
        if column.unit:
            return units[column.unit] > 1 or max(units.values()) == 1
        return _has_machines_name(column) and not in_series  # "Tooling" beside M1 and M2

    return list(filter(is_sure, columns))


def _check_doubtful_columns(survey: Survey, columns: list[Column]) -> None:
    """Refuse, or add a note on, a column whose header does not show that it is a machine."""
    request, certain = survey.request, surely_machines(columns)
    doubtful = [column for column in columns if column not in certain]
    nameless = [column for column in doubtful if not (column.unit or _has_machines_name(column))]
    # If most columns have a unit, or a number as in M1 and M2, one that lacks it is suspect.
    with_unit = [column for column in columns if column.unit]
    numbered = [column for column in _in_series(columns) if re.search(r"\d", column.name)]
    plausible = [column for column in columns if column not in nameless]
    share_a_pattern = plausible in (with_unit, numbered) and len(plausible) > max(len(nameless), 1)
    for column in nameless:
        if share_a_pattern or _stands_apart(survey, column, plausible, columns):
            raise _question(survey, column, columns)
    doubtful += _second_series_of_symbols(certain)
    if len(doubtful) == 1:
        ignore_it = request.option("ignore", doubtful[0].header)
        request.note(f"{doubtful[0]} was taken as a machine. If it is not one, use {ignore_it}.")
    elif doubtful:
        request.note(
            f"{names_of(doubtful)} were taken as machines, since they hold numbers. If one is "
            f"not, leave it out, as in {request.option('ignore', doubtful[-1].header)}."
        )


def _check_for_routes(survey: Survey, columns: list[Column]) -> None:
    """Beside "Time 1" and "Time 2", the columns "Machine 1" and "Machine 2" may hold routes."""
    by_series: dict[str | None, list[Column]] = {}
    for column in _in_series(columns):
        by_series.setdefault(labels.series_of(column.name), []).append(column)
    for series in by_series.values():
        is_half = 2 * len(series) == len(columns)
        if is_half and len(survey.table.rows) > 2 and hold_routes(survey.table, series):
            headers = [column.header for column in series]
            raise survey.table.header_error(
                f"{names_of(series)} seem to hold the numbers of machines, and no times. If all "
                f"jobs take the same route, use {survey.request.option('ignore', *headers)}."
            )


def _question(survey: Survey, column: Column, columns: list[Column]) -> ValueError:
    request = survey.request
    names = [machine.name for machine in columns]
    keep_it = f"list the machines in order: {request.machines_option(names)}"
    if request.has_menus:
        keep_it = f"use {request.option('machines', column.header)}"
    ignore_it = request.option("ignore", column.header)
    return survey.table.header_error(
        f"it is not clear whether this is a machine. If not, use {ignore_it}. If so, {keep_it}.",
        column,
    )


def _has_machines_name(column: Column) -> bool:
    """A lone letter, such as q, could stand for anything."""
    return is_machine_like(column.name) and len(key(column.name)) > 1


def _in_series(columns: list[Column]) -> list[Column]:
    are_in_series = labels.in_a_series([column.name for column in columns])
    return list(compress(columns, are_in_series))


def _second_series_of_symbols(columns: list[Column]) -> list[Column]:
    """After p1 and p2, the columns s1 and s2 may be setups."""
    symbols = [column for column in columns if re.fullmatch(r"[a-z]\d+", key(column.name))]
    return [column for column in symbols if key(column.name)[0] != key(symbols[0].name)[0]]


def _stands_apart(
    survey: Survey, column: Column, certain: list[Column], columns: list[Column]
) -> bool:
    """Whether a column with a role, such as the due date, lies between it and each machine."""
    if certain and certain[0].index < column.index < certain[-1].index:
        return False
    between = survey.layout.used
    if not certain:  # no header is understood, so dates or words may have a role too
        between += [other for other in survey.unexplained if survey.sample[other]]

    def is_parted_from(machine: Column) -> bool:
        left, right = sorted((column.index, machine.index))
        return any(left < other.index < right and other not in columns for other in between)

    return all(map(is_parted_from, certain or columns[-1:]))


def _sizes(survey: Survey, column: Column) -> list[float]:
    return [rough_size(cell) for cell in survey.sample[column][:_CELLS_COMPARED]]
