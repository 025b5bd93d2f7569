"""`ipfslib check`: verify and score a schedule that a person made or edited."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ipfslib.cli.order_options import FILE, read_orders, reading_options, shop_options

if TYPE_CHECKING:
    from ipfslib import Schedule

MOST_VIOLATIONS = 40


@click.command()
@click.argument("file", type=FILE, nargs=-1, required=True)
@click.argument("schedule", type=FILE)
@shop_options
@click.option("--json", "as_json", is_flag=True, help="Print only JSON.")
@click.option("--plan-sheet", metavar="NAME", help="The sheet of SCHEDULE that holds the plan.")
@reading_options
def check(
    file: tuple[Path, ...], schedule: Path, as_json: bool, plan_sheet: str | None, **options: Any
) -> None:
    """Verify and score SCHEDULE, a plan for the orders in FILE, or in several files.

    SCHEDULE is a CSV, Excel or JSON file that `solve` wrote, edited or not, or your own table:
    job, line, machine and start; or only job and line, in running order.

    Exit status: 0 the plan is valid; 1 it is not; 2 bad input.
    """
    import ipfslib as ip
    from ipfslib.files.request import Request
    from ipfslib.files.schedules.reader import schedule_from
    from ipfslib.files.tables.from_workbook import is_workbook
    from ipfslib.files.tables.source import content_of

    # If the orders are in workbooks, an encoding is meant for the plan.
    are_workbooks = all(is_workbook(content_of(path)[1]) for path in file)
    encoding = None if are_workbooks else options["encoding"]
    instance, orders_request = read_orders(file, options | {"encoding": encoding})
    request = Request(
        sheet=plan_sheet,
        sheet_flag="--plan-sheet",
        decimal=options["decimal"],
        date_order=options["date_order"],
        encoding=options["encoding"],
        command_line=True,
    )
    is_on_a_sheet = orders_request.shop is not None and orders_request.shop.states_lines
    may_add_lines = options["lines"] is None and instance.lines == 1 and not is_on_a_sheet
    written = schedule_from(schedule, instance, request, may_add_lines=may_add_lines)
    violations = written.contradictions + ip.check(written.schedule)
    lines = written.schedule.instance.lines
    if lines != instance.lines:
        request.note(f"Without --lines, the plan's {lines} lines were accepted.")
    if instance.max_wait is None:
        request.note("No wait limit was checked. Give one with --max-wait.")

    click.echo(orders_request.account(), err=as_json)
    click.echo(request.account(), err=as_json)
    if as_json:
        _print_json(written.schedule, violations, orders_request.notes + request.notes)
    else:
        _print_verdict(written.schedule, violations)
    if violations:
        raise SystemExit(1)


def _print_json(schedule: "Schedule", violations: list[str], notes: list[str]) -> None:
    from ipfslib.files import json_format

    answer = json_format.document(
        "check",
        schedule.instance,
        valid=not violations,
        violations=violations,
        schedule=json_format.schedule_fields(schedule),
        notes=notes,
    )
    click.echo(answer, nl=False)


def _print_verdict(schedule: "Schedule", violations: list[str]) -> None:
    from ipfslib.cli.schedule_text import scores
    from ipfslib.files.export.wording import with_unit
    from ipfslib.problem.words import counted

    instance = schedule.instance
    score = scores(schedule)
    if schedule.wait_excess:
        score += f", wait excess {with_unit(schedule.wait_excess, instance)}"
    click.echo(f"\nScore: {score}")
    if not violations:
        click.echo("The plan is valid.")
        return
    click.echo(f"The plan is NOT VALID: {counted(len(violations), 'violation')}.")
    for violation in violations[:MOST_VIOLATIONS]:
        click.echo(f"  {violation}")
    if len(violations) > MOST_VIOLATIONS:
        click.echo(f"  ... and {len(violations) - MOST_VIOLATIONS} more; --json lists them all.")
