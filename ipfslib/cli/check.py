"""`ipfslib check`: verify and score a schedule that a person made or edited."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ipfslib.cli import BadInput
from ipfslib.cli.order_options import FILE, reading_options, shop_options
from ipfslib.cli.plan_options import (
    down_option,
    now_option,
    plan_request,
    read_down_options,
    read_old_plan,
    read_orders_beside_plan,
    states_lines,
)

if TYPE_CHECKING:
    from ipfslib import Schedule

MOST_VIOLATIONS = 40


@click.command()
@click.argument("file", type=FILE, nargs=-1, required=True)
@click.argument("schedule", type=FILE)
@shop_options
@click.option("--json", "as_json", is_flag=True, help="Print only JSON.")
@click.option("--plan-sheet", metavar="NAME", help="The sheet of SCHEDULE that holds the plan.")
@click.option("--previous", type=FILE, metavar="OLD", help="The plan that ran until --now.")
@now_option(required=False)
@down_option
@reading_options
def check(
    file: tuple[Path, ...],
    schedule: Path,
    as_json: bool,
    plan_sheet: str | None,
    previous: Path | None,
    **options: Any,
) -> None:
    """Verify and score SCHEDULE, a plan for the orders in FILE, or in several files.

    SCHEDULE is a CSV, Excel or JSON file that `solve` wrote, edited or not, or your own table:
    job, line, machine and start; or only job and line, in running order.

    With --previous and --now, what has begun must be as it was in that plan.

    Exit status: 0 the plan is valid; 1 it is not; 2 bad input.
    """
    import ipfslib as ip
    from ipfslib.files.schedules.reader import schedule_from
    from ipfslib.files.time_options import time_option

    if (previous is not None or bool(options["down"])) != (options["now"] is not None):
        raise BadInput(
            "--now goes with --previous or --down, as in --previous old.xlsx --now 480: "
            "it says until when the old plan ran, and from when machines are down."
        )
    against: dict[str, Any] = {}
    if previous is not None:
        record, orders_request = read_old_plan(file, previous, options)
        instance, against = record.orders, {"previous": record.schedule, "now": record.now}
    else:
        instance, orders_request = read_orders_beside_plan(file, options)
    request = plan_request(options, plan_sheet)
    may_add_lines = not states_lines(instance, orders_request, options)
    plan, contradictions, replanned_at = schedule_from(
        schedule, instance, request, may_add_lines=may_add_lines, now=against.get("now")
    )
    if previous is not None:
        # The old plan tells how much work was left, so the stops need not be taken on trust.
        plan = ip.Schedule(plan.instance, plan.line, plan.start)
    else:
        if replanned_at is not None:  # it has a past and downtime of its own
            against = {"previous": plan, "now": replanned_at}
        if options["now"] is not None:
            against["now"] = time_option("--now", options["now"], plan.instance, orders_request)
    if against:
        against["down"] = read_down_options(options, plan.instance, against, orders_request)
    violations = contradictions + ip.check(plan, **against)
    if plan.instance.lines != instance.lines:
        request.note(f"Without --lines, the plan's {plan.instance.lines} lines were accepted.")
    if instance.max_wait is None:
        request.note("No wait limit was checked. Give one with --max-wait.")

    click.echo(orders_request.account(), err=as_json)
    click.echo(request.account(), err=as_json)
    if as_json:
        _print_json(plan, violations, orders_request.notes + request.notes)
    else:
        _print_verdict(plan, violations)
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
