"""Changeovers as a list: From, To, perhaps Machine, and a time or a time for each machine."""

from collections.abc import Iterator

from ipfslib.files.cells.cell import filled, text_of
from ipfslib.files.cells.headers import key, unit_named, words
from ipfslib.files.shop import vocabulary as known
from ipfslib.files.shop.changeover_sheet import ChangeoverSheet, Rule, times_in, unit_in
from ipfslib.files.shop.sheets import table_of
from ipfslib.files.shop.vocabulary import name_key
from ipfslib.files.tables.table import Column, Table

_FAMILY = frozenset(("family", "familie", "famille", "familia"))  # alone, it is the one changed to


def heads_list(sheet: ChangeoverSheet, number: int) -> bool:
    row = sheet.rows[number]
    names = set(map(name_key, filled(row)))
    if times_in(row):
        return False
    if names & known.FROM and names & known.TO:
        return len(names) > 2
    return bool(names & (known.MACHINE | _FAMILY)) and any(
        _names_times(text_of(cell)) for cell in row
    )


def list_rules(sheet: ChangeoverSheet, header_row: int) -> Iterator[Rule]:
    table = table_of(sheet.grid, header_row)
    sides = [_column_for(table, known.FROM), _column_for(table, known.TO | _FAMILY)]
    machine_column = _column_for(table, known.MACHINE)
    time_columns = _time_columns(sheet, table, [*sides, machine_column])
    titles = [cell for row in table.titles.values() for cell in filled(row)]
    unit = unit_in([*titles, time_columns[0].header])
    machines_of_title = sheet.machines_under(titles, header_row)

    for number, row in sheet.rows.items():
        if default := sheet.default(number, unit):
            yield from (default._replace(machine=machine) for machine in machines_of_title)
        elif number <= header_row or row == sheet.rows[header_row]:
            sheet.require_no_times(number)
        elif len(filled(row)) == 1 and not times_in(row):  # a heading or a footnote
            machines_of_title = sheet.machines_under(filled(row), number)
        else:
            before, after = _families(sheet, table, number, sides)
            for column in time_columns:
                if len(time_columns) > 1 or sheet.machine(column.name):
                    machines = sheet.machines_in(column.name, header_row, column)
                elif machine_column:
                    machines = sheet.machines_in(row[machine_column.index], number, machine_column)
                else:
                    machines = machines_of_title
                cell, its_unit = row[column.index], column.unit or unit
                for machine in machines:
                    yield Rule(machine, before, after, cell, its_unit, sheet.grid, number, column)


def _column_for(table: Table, names: frozenset[str]) -> Column | None:
    return next((column for column in table.columns if key(column.name) in names), None)


def _time_columns(sheet: ChangeoverSheet, table: Table, taken: list[Column | None]) -> list[Column]:
    """Those that are headed as times or as machines; failing that, those that hold times."""
    free = [
        column
        for column in table.columns
        if column not in taken and key(column.name) not in known.REMARKS
    ]
    with_times = [column for column in free if times_in(table.cells(column))]
    by_header = [
        column for column in free if _names_times(column.header) or sheet.machine(column.name)
    ]
    if any(sheet.machine(column.name) for column in by_header):  # so one that is misspelt is told
        return list(dict.fromkeys(by_header + with_times))
    if not by_header and not with_times:
        raise table.header_error(f'no column holds times. {table.column_list} Add "Time".')
    return by_header or with_times


def _names_times(header: str) -> bool:
    names = {key(header), *words(header)}
    has_unit = unit_in([header]) or unit_named(header)
    return bool(has_unit or names & (known.TIME | known.CHANGEOVERS))


def _families(
    sheet: ChangeoverSheet, table: Table, number: int, sides: list[Column | None]
) -> list[str | None]:
    """From and to. Both may be blank in a row that gives a default, but not just one."""
    cells = [table.cell(number, side) if side else "" for side in sides]
    families = [None if sheet.means_any(cell) else text_of(cell) for cell in cells]
    for side, cell in zip(sides, cells):
        if side and cell == "" and any(families):
            raise table.error(number, side, 'the cell is blank. Name a family, or write "any".')
    return families
