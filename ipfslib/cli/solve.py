"""`ipfslib solve`: from an order book to a checked schedule."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from ipfslib.cli.order_options import FILE, read_orders, reading_options, shop_options
from ipfslib.cli.plan_options import read_initial
from ipfslib.cli.search_options import ALGORITHMS, checked_targets, search_arguments, search_options
from ipfslib.cli.stress_text import stress_options


@click.command()
@click.argument("file", type=FILE, nargs=-1, required=True)
@shop_options
@search_options(ALGORITHMS)
@click.option("--initial", type=FILE, metavar="PLAN", help="Start from this plan, and do no worse.")
@stress_options
@reading_options
def solve(file: tuple[Path, ...], initial: Path | None, **options: Any) -> None:
    """Plan the orders in FILE.

    FILE is a CSV, TSV or Excel table with a row per job or per operation, our JSON, or a
    benchmark file of bare numbers. Without shifts, lines run around the clock.
    Several tables are joined by the jobs' names, such as times in one and due dates in another.

    \b
        ipfslib solve orders.xlsx --lines 2 --max-wait 40 --out plan.xlsx

    Exit status: 0 done; 1 the wait limit or the deadline was not met; 2 bad input.
    """
    import ipfslib as ip
    from ipfslib.cli.answer import answer

    targets = checked_targets(options["out"], [*file, initial] if initial else file)
    if initial is None:
        plan, (instance, request) = None, read_orders(file, options)
    else:
        plan, request = read_initial(file, initial, options)
        instance = plan.instance
    search = partial(ip.solve, instance, initial=plan, **search_arguments(options))
    answer(search, instance, request, targets, options)
