"""Columns that give each job's route, as job shop data has them, and so hold no times."""

from ipfslib.files.cells.cell import quoted, text_of
from ipfslib.files.orders.labels import are_positions
from ipfslib.files.tables.table import Column, Table
from ipfslib.problem.words import listed


def routes_in(table: Table, columns: list[Column]) -> dict[int, list[str]]:
    """By row, for those that fill all of these columns."""
    rows = {
        number: [text_of(row[column.index]) for column in columns]
        for number, row in table.rows.items()
    }
    return {number: route for number, route in rows.items() if all(route)}


def hold_routes(table: Table, columns: list[Column]) -> bool:
    """Whether every row names the same machines once each, by number from 0 or 1 or by name."""
    routes = list(routes_in(table, columns).values())
    if len(columns) < 2 or len(routes) < 2:
        return False
    machines = sorted(set(routes[0]), key=lambda name: (len(name), name))
    are_names = all(name[0].isalpha() for name in machines)
    if len(machines) < len(columns) or not (are_names or are_positions(machines)):
        return False
    return all(set(route) == set(machines) for route in routes)


def shared_route(table: Table, job: Column, columns: list[Column]) -> list[str]:
    """The route of all jobs. If they have several, the shop is a job shop, which is refused."""
    (first, route), *others = routes_in(table, columns).items()
    for number, other in others:
        if other != route:
            cause = (
                f"{quoted(table.cell(number, job))} visits {listed(other)}, but "
                f"{quoted(table.cell(first, job))} visits {listed(route)}. That is a job shop: "
                "here all jobs must take the same route."
            )
            raise table.error(number, None, cause)
    return route
