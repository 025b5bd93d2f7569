"""`ipfslib replan`: from a plan that is under way and today's orders to a new plan."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from ipfslib.cli.order_options import FILE, reading_options, shop_options
from ipfslib.cli.plan_options import down_option, now_option, read_down_options, read_old_plan
from ipfslib.cli.search_options import ALGORITHMS, checked_targets, search_arguments, search_options
from ipfslib.cli.stress_text import stress_options


@click.command()
@click.argument("orders", type=FILE, nargs=-1, required=True)
@click.argument("plan", type=FILE)
@now_option(required=True)
@down_option
@click.option(
    "--freeze", metavar="T", default="0", help="Keep to the old plan for this long: 120 or 2h."
)
@click.option(
    "--move-price",
    metavar="T",
    default="0",
    help="Move a job to another line only if that gains this much time.",
)
@shop_options
@search_options([*ALGORITHMS, "lbp"])
@stress_options
@reading_options
def replan(orders: tuple[Path, ...], plan: Path, **options: Any) -> None:
    """Keep what has begun in PLAN, and plan the rest of today's ORDERS.

    PLAN is a workbook, CSV or JSON file that `solve` or `replan` wrote. Where work did not go as
    planned, fill in "Actual start" and "Actual end", or type over "Start" and "End".
    ORDERS may have new, changed and fewer rows, but must keep the jobs that have begun.

    \b
        ipfslib replan orders.xlsx monday.xlsx --now "2027-03-16 06:00"
            --down "2:Welding=2027-03-16 14:00" --out tuesday.xlsx

    Exit status: 0 done; 1 the wait limit or the deadline was not met; 2 bad input.
    """
    import ipfslib as ip
    from ipfslib.cli.answer import answer
    from ipfslib.files.time_options import duration_option

    targets = checked_targets(options["out"], [*orders, plan])
    (old, now, instance), request = read_old_plan(orders, plan, options)
    down = read_down_options(options, instance, {"previous": old, "now": now}, request)
    search = partial(
        ip.replan,
        old,
        now,
        instance=instance,
        down=down,
        freeze=duration_option("--freeze", options["freeze"], instance.unit, request),
        move_price=duration_option("--move-price", options["move_price"], instance.unit, request),
        **search_arguments(options),
    )
    answer(search, instance, request, targets, options, previous=old, now=now, down=down)
