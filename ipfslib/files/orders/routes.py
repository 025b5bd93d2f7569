"""Columns that give each job's route, as job shop data has them, and so hold no times."""

from ipfslib.files.cells.amounts import rough_size
from ipfslib.files.cells.cell import first_text, text_of
from ipfslib.files.cells.headers import key
from ipfslib.files.cells.vocabulary import TOTALS
from ipfslib.files.orders.labels import are_positions
from ipfslib.files.tables.table import Column, Table
from ipfslib.problem.words import listed


def hold_routes(table: Table, columns: list[Column]) -> bool:
    """Whether every row names the same machines once each, by number from 0 or 1 or by name."""
    routes = list(_routes_in(table, columns).values())
    if len(columns) < 2 or len(routes) < 2 or len(set(routes[0])) < len(columns):
        return False
    machines = set(routes[0])
    are_names = all(name[0].isalpha() for name in machines)
    return (are_names or _are_numbered(machines)) and all(set(row) == machines for row in routes)


def may_hold_routes(table: Table, columns: list[Column]) -> bool:
    """Whether they hold only machines' numbers. A job may skip a machine, or come back to one."""
    machines = {name for route in _routes_in(table, columns).values() for name in route}
    return 1 < len(machines) <= len(columns) and _are_numbered(machines)


def shared_route(table: Table, columns: list[Column]) -> list[str]:
    """The route of all jobs. If they have several, the shop is a job shop, which is refused."""
    (first, route), *others = _routes_in(table, columns).items()
    for number, other in others:
        if other != route:
            cause = (
                f"this job visits {listed(other)}, but that of {table.row_word} {first} visits "
                f"{listed(route)}. That is a job shop: here all jobs must take the same route."
            )
            raise table.error(number, None, cause)
    return route


def _routes_in(table: Table, columns: list[Column]) -> dict[int, list[str]]:
    """By row, for the jobs that fill all of these columns."""
    routes = {
        number: [text_of(row[column.index]) for column in columns]
        for number, row in table.rows.items()
        if key(first_text(row)) not in TOTALS
    }
    return {number: route for number, route in routes.items() if all(route)}


def _are_numbered(machines: set[str]) -> bool:
    return are_positions(sorted(machines, key=rough_size))
