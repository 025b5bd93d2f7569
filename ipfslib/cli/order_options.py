"""The options that say how to read an order book, which the commands for plans share."""

import csv
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ipfslib.files.limits import MOST_LINES

if TYPE_CHECKING:
    from ipfslib.files.request import Request
    from ipfslib.problem.instance import Instance

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)

_SHOP = [
    click.option(
        "--lines",
        type=click.IntRange(1, MOST_LINES),
        metavar="N",
        help="Identical lines.  [default: the file's, or 1]",
    ),
    click.option(
        "--max-wait",
        metavar="W",
        help="Longest wait from release to first start: 40, 1:30, 2h or none.",
    ),
    click.option(
        "--shifts",
        metavar="TEXT",
        help='When the shop is open, as in "Mon-Fri 06:00-14:00; Sat 06:00-12:00".  '
        "[default: the file's, or always]",
    ),
    click.option(
        "--closed", metavar="DATE", multiple=True, help="A day with no shifts. May be repeated."
    ),
]
_READING = [
    click.option("--unit", metavar="s|min|h|d", help="Unit of the plan, and of plain numbers."),
    click.option("--start", metavar="DATE", help="Time zero.  [default: the earliest release]"),
    click.option("--sheet", metavar="NAME", help="The sheet that holds the orders."),
    click.option("--machines", metavar="A,B,...", multiple=True, help="The machines, in order."),
    click.option("--ignore", metavar="A,B,...", multiple=True, help="Columns to leave out."),
    click.option(
        "--column",
        metavar="ROLE=HEADER",
        multiple=True,
        help="The column for job, release, due, earliness_weight, tardiness_weight, machine, "
        "duration, step or unit. May be repeated.",
    ),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option(
        "--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="Order within a date."
    ),
    click.option("--encoding", metavar="NAME", help="Code page of a text file, such as cp1250."),
    click.option(
        "--rows", type=click.Choice(["jobs", "machines"]), help="What each row of times is for."
    ),
    click.option("--case", metavar="N|NAME", help="One of a file's several instances, from 1."),
]


def as_one_decorator(options: list[Any]) -> Callable[[Any], Any]:
    def decorate(function: Any) -> Any:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


shop_options = as_one_decorator(_SHOP)
reading_options = as_one_decorator(_READING)


def read_orders(files: tuple[Path, ...], options: dict[str, Any]) -> tuple["Instance", "Request"]:
    """The instance that the shared options describe, and the account of how it was read."""
    from ipfslib.files.read import instance_from
    from ipfslib.files.request import Request
    from ipfslib.files.time_options import date_option
    from ipfslib.problem.calendar import Calendar

    request = Request(
        unit=options["unit"],
        start=options["start"],
        calendar=None if options["shifts"] is None else Calendar(options["shifts"]),
        sheet=options["sheet"],
        machines=_split_names(options["machines"]) or None,
        ignore=_split_names(options["ignore"]),
        columns=_headers_by_role(options["column"]),
        decimal=options["decimal"],
        date_order=options["date_order"],
        encoding=options["encoding"],
        rows=options["rows"],
        case=options["case"],
        command_line=True,
    )
    request.closed = [date_option("--closed", day, request).date() for day in options["closed"]]
    instance = instance_from(files, request, lines=options["lines"], max_wait=options["max_wait"])
    return instance, request


def _split_names(lists: tuple[str, ...]) -> list[str]:
    """Names separated by commas. One that holds a comma goes in quotation marks."""
    rows = csv.reader(lists, skipinitialspace=True)
    return [name.strip() for row in rows for name in row if name.strip()]


def _headers_by_role(pairs: tuple[str, ...]) -> dict[str, str]:
    headers = {}
    for pair in pairs:
        role, equals, header = pair.partition("=")
        if not equals:
            raise click.BadParameter('write it as due="Ship by".', param_hint="--column")
        headers[role.strip().lower().replace("-", "_").replace(" ", "_")] = header
    return headers
