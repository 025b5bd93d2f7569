"""Reading a plan beside its orders, and the options that say how far it has got."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ipfslib.cli import BadInput
from ipfslib.cli.order_options import read_orders

if TYPE_CHECKING:
    from ipfslib import Instance, Schedule
    from ipfslib.files.request import Request
    from ipfslib.files.schedules.record import Record
    from ipfslib.problem.downtime import Place

Options = dict[str, Any]

down_option = click.option(
    "--down",
    metavar="LINE:MACHINE=TIME",
    multiple=True,
    help='A machine that is down from --now until TIME, as in "2:Welding=2027-03-16 14:00" or '
    "1:3=130. Lines and machines count from 1. May be repeated.",
)


def now_option(required: bool) -> Any:
    return click.option(
        "--now",
        metavar="TIME",
        required=required,
        help='The present: a date such as "2027-03-16 06:00", or a time from time zero.',
    )


def plan_request(options: Options, sheet: str | None = None) -> "Request":
    from ipfslib.files.request import Request

    shared = {name: options[name] for name in ("decimal", "date_order", "encoding")}
    return Request(sheet=sheet, sheet_flag="--plan-sheet", command_line=True, **shared)


def read_orders_beside_plan(
    files: tuple[Path, ...], options: Options
) -> tuple["Instance", "Request"]:
    """If the orders are in workbooks, an encoding is meant for the plan."""
    from ipfslib.files.tables.from_workbook import is_workbook
    from ipfslib.files.tables.source import content_of

    are_workbooks = all(is_workbook(content_of(path)[1]) for path in files)
    return read_orders(files, options | {"encoding": None} if are_workbooks else options)


def states_lines(orders: "Instance", request: "Request", options: Options) -> bool:
    is_on_a_sheet = request.shop is not None and request.shop.states_lines
    return options["lines"] is not None or orders.lines > 1 or is_on_a_sheet


def read_initial(
    files: tuple[Path, ...], path: Path, options: Options
) -> tuple["Schedule", "Request"]:
    """The plan's starts, for the times of the orders."""
    from ipfslib.cli.schedule_text import scores
    from ipfslib.files.schedules.reader import schedule_from
    from ipfslib.problem.checker import check
    from ipfslib.problem.schedule import Schedule

    orders, request = read_orders_beside_plan(files, options)
    of_plan, may_add_lines = plan_request(options), not states_lines(orders, request, options)
    plan = schedule_from(path, orders, of_plan, may_add_lines=may_add_lines).schedule
    if plan.instance.lines != orders.lines:
        of_plan.note(f"Without --lines, the plan's {plan.instance.lines} lines were taken.")
    plan = Schedule(orders.replace(lines=plan.instance.lines), plan.line, plan.start)
    of_plan.facts.append(f"Initial plan: {scores(plan)}")
    if violations := check(plan):
        of_plan.note(f"The initial plan is not valid, so it is only a guide. {violations[0]}")
    return plan, _joined(request, of_plan)


def read_old_plan(
    files: tuple[Path, ...], path: Path, options: Options
) -> tuple["Record", "Request"]:
    from ipfslib.files.schedules.as_saved import saved_orders
    from ipfslib.files.schedules.record import read_record
    from ipfslib.files.tables.source import open_source
    from ipfslib.files.time_options import time_option
    from ipfslib.problem.dates import on_calendar, when

    orders, request = read_orders_beside_plan(files, options)
    of_plan = plan_request(options)
    file = open_source(path, None, of_plan)
    saved = saved_orders(file, orders.machine_names)
    if saved and (inherited := _options_of(saved, orders, request, options)):
        options = options | inherited
        orders, request = read_orders_beside_plan(files, options)
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in inherited)
        request.note(f"Not given, and so taken from {path}: {flags}.")
    now = on_calendar(orders, time_option("--now", options["now"], orders, request))
    may_add_lines = not states_lines(orders, request, options)
    record = read_record(file, saved, orders, now, of_plan, may_add_lines)
    of_plan.facts.append(f"Now: {when(record.orders, record.now)}")
    return record, _joined(request, of_plan)


def _options_of(
    saved: "Instance", orders: "Instance", request: "Request", options: Options
) -> Options:
    """What the old plan knows of the shop, and neither the orders nor the options say."""
    inherited: Options = {}
    if saved.lines > 1 and not states_lines(orders, request, options):
        inherited["lines"] = saved.lines
    has_shop_sheet = request.shop is not None and request.shop.states_lines
    states_wait = has_shop_sheet or orders.max_wait is not None or options["max_wait"] is not None
    if saved.max_wait is not None and not states_wait:
        inherited["max_wait"] = saved.max_wait
    if not orders.unit and saved.unit in ("s", "min", "h", "d"):
        inherited["unit"] = saved.unit
    if saved._clock and not orders.origin:
        inherited["start"] = saved.origin
    if saved.calendar and not orders.calendar:
        inherited["shifts"] = saved.calendar.shifts
        if saved.calendar.closed:
            inherited["closed"] = saved.calendar.closed
    return inherited


def read_down_options(
    options: Options, orders: "Instance", past: Options, request: "Request"
) -> dict["Place", float]:
    """`past` has `now`, and perhaps the `previous` plan, whose machines may have come back."""
    from ipfslib.files.downtime_text import read_down
    from ipfslib.problem.dates import when

    was_down = past["previous"]._downtime.until if "previous" in past else {}
    down: dict[Place, float] = {}
    for text in options["down"]:
        place, back = read_down("--down", text, orders, request)
        if back < past["now"] and place not in was_down:
            raise BadInput(
                f'--down "{text}": {when(orders, back)} is before --now, '
                f"{when(orders, past['now'])}. Give the time at which the machine will be back."
            )
        if down.setdefault(place, max(back, 0)) != max(back, 0):
            raise BadInput(f'--down "{text}": that machine is given twice. Keep one.')
    return down


def _joined(request: "Request", other: "Request") -> "Request":
    request.facts += other.facts
    request.notes += other.notes
    return request
