"""`ipfslib solve`: from an order book to a checked schedule."""

import warnings
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ipfslib.cli import INTERRUPTED, BadInput
from ipfslib.cli.order_options import FILE, read_orders, reading_options, shop_options

if TYPE_CHECKING:
    from ipfslib import Instance, Result, Schedule
    from ipfslib.cli.wait_advice import Advice
    from ipfslib.files.request import Request

ALGORITHMS = ["local-search", "milp", "nsga2", "nsga2-lbp", "mopso", "mopso-lbp"]
ADVICE_SECONDS = 3.0


@click.command()
@click.argument("file", type=FILE, nargs=-1, required=True)
@shop_options
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    multiple=True,
    help="Write the plan as .xlsx, .csv, .tsv, .html, .pdf, .png, .svg or .json. May be repeated.",
)
@click.option("--json", "as_json", is_flag=True, help="Print only JSON.")
@click.option(
    "--deadline", metavar="T", help="Choose the best plan that ends by this time or date."
)
@click.option(
    "--algorithm",
    type=click.Choice(ALGORITHMS),
    default=ALGORITHMS[0],
    metavar="A",
    help=f"{', '.join(ALGORITHMS)}.  [default: {ALGORITHMS[0]}]",
)
@click.option(
    "--objective",
    type=click.Choice(["both", "makespan", "earliness-tardiness"]),
    default="both",
    metavar="O",
    help="both, makespan or earliness-tardiness.  [default: both]",
)
@click.option(
    "--wait",
    type=click.Choice(["enforce", "report"]),
    default="enforce",
    show_default=True,
    help="Keep the wait limit, or only report where it is passed.",
)
@click.option("--seed", type=click.IntRange(min=0), default=0, metavar="S", help="[default: 0]")
@click.option(
    "--seconds",
    type=click.FloatRange(min=0, min_open=True),
    metavar="T",
    help="Search for this long. Without it, a seed always gives the same plan.",
)
@reading_options
def solve(file: tuple[Path, ...], out: tuple[Path, ...], as_json: bool, **options: Any) -> None:
    """Plan the orders in FILE.

    FILE is a CSV, TSV or Excel table with a row per job or per operation, our JSON, or a
    benchmark file of bare numbers. Without shifts, lines run around the clock.
    Several tables are joined by the jobs' names, such as times in one and due dates in another.

    \b
        ipfslib solve orders.xlsx --lines 2 --max-wait 40 --out plan.xlsx

    Exit status: 0 done; 1 the wait limit or the deadline was not met; 2 bad input.
    """
    import ipfslib as ip
    from ipfslib.cli import wait_advice
    from ipfslib.saving import checked_target

    targets = [checked_target(path) for path in out]
    for path in file:
        if any(target.exists() and target.samefile(path) for target in targets):
            raise BadInput(f"--out would replace the input, {path}. Give the plan another name.")
    instance, request = read_orders(file, options)
    deadline = _read_deadline(options["deadline"], instance, request)
    click.echo(request.account(), err=as_json)

    settings = {name: options[name] for name in ("objective", "wait", "seed", "seconds")}
    result = ip.solve(instance, options["algorithm"], **settings)
    schedule, alerts = _choose_schedule(result, deadline)
    _require_valid(schedule)
    if not as_json:
        _print_result(result, schedule, deadline, alerts)
    failures = _write_files(targets, result, schedule, alerts, as_json)

    advice = None
    if result.wait_excess and not result.interrupted:
        seconds = min(options["seconds"] or ADVICE_SECONDS, ADVICE_SECONDS)
        advice = wait_advice.advise(result, schedule, seconds)
        click.echo(f"\n{wait_advice.in_words(advice, instance)}", err=as_json)
    if as_json:
        _print_json(result, schedule, advice, request.notes + alerts)
    if failures:
        raise click.ClickException(" ".join(failures))
    if result.interrupted:
        raise SystemExit(INTERRUPTED)
    if result.wait_excess or alerts:
        raise SystemExit(1)


def _read_deadline(text: str | None, instance: "Instance", request: "Request") -> float | None:
    from ipfslib.files.cells.amounts import amount_of
    from ipfslib.files.cells.dates import is_date, time_on
    from ipfslib.files.time_options import date_option, duration_option

    if text is None:
        return None
    if is_date(text):
        if instance._clock is None:
            raise BadInput(
                "--deadline is a date, but the orders have no calendar dates. Add --start."
            )
        return time_on(instance._clock, date_option("--deadline", text, request))
    amount = amount_of(text)
    if instance.origin and amount and amount.is_clock:
        raise BadInput(
            f"--deadline {text} could be a time of day or a length of time. Write it as "
            f'"{instance.origin:%Y-%m-%d} {text}", or as a number from time zero.'
        )
    return duration_option("--deadline", text, instance.unit, request)


def _choose_schedule(result: "Result", deadline: float | None) -> tuple["Schedule", list[str]]:
    """The schedule to recommend, and an alert if it misses the deadline."""
    from ipfslib.cli.schedule_text import time_and_date

    if deadline is None:
        return result.best(), []
    shortest = float(result.front[0, 0])
    if shortest <= deadline * (1 + 1e-13):  # allow for rounding
        ticks = result.instance._ticks  # a schedule on whole ticks has times that people can write
        last_whole_tick = float(ticks.to_time(ticks.from_time(deadline) // 1))
        return result.best(max(last_whole_tick, shortest)), []
    missed = f"MISSES THE DEADLINE of {time_and_date(deadline, result.instance)}"
    return result.schedules[0], [f"{missed}: this is the shortest plan found"]


def _require_valid(schedule: "Schedule") -> None:
    """A wait limit that is known to be broken is reported elsewhere. All other rules must hold."""
    import ipfslib as ip

    if schedule.wait_excess:
        without_limit = schedule.instance.replace(max_wait=None)
        schedule = ip.Schedule(without_limit, schedule.line, schedule.start)
    if violations := ip.check(schedule):
        raise click.ClickException(f"The plan failed its check, so it is withheld: {violations[0]}")


def _print_result(
    result: "Result", schedule: "Schedule", deadline: float | None, alerts: list[str]
) -> None:
    from ipfslib.algorithms.result import gap_in_words
    from ipfslib.cli.schedule_text import front_table, job_table, scores, time_and_date
    from ipfslib.files.export.wording import breach

    click.echo(f"\nStatus: {result.status}. {result.reason}")
    if gap := gap_in_words(result):
        click.echo(gap)
    if len(result.front) > 1:
        click.echo(f"\n{front_table(result.front, schedule)}")
    if result.wait_excess or alerts:
        title = "Least violating plan"
    elif deadline is not None:
        title = f"Best plan for the deadline of {time_and_date(deadline, schedule.instance)}"
    else:
        title = "Recommended plan"
    click.echo(f"\n{title}: {scores(schedule)}\n{job_table(schedule)}\n")
    for alert in filter(None, [breach(schedule), *alerts]):
        click.secho(f"This plan {alert}.", fg="red", bold=True)
    keeps_wait_limit = schedule.instance.max_wait is not None and not schedule.wait_excess
    kept = "releases, the wait limit" if keeps_wait_limit else "releases"
    if schedule.instance.changeover is not None:
        kept += ", changeovers"
    click.echo(f"Checked: no overlaps; {kept} and the order of machines are kept.")


def _print_json(
    result: "Result", schedule: "Schedule", advice: "Advice | None", notes: list[str]
) -> None:
    from ipfslib.algorithms.result import gap_in_words
    from ipfslib.files import json_format

    instance = schedule.instance
    answer = json_format.document(
        "answer",
        instance,
        status=result.status,
        reason=result.reason,
        front=result.front.tolist(),
        bound=result.bound,
        gap=result.gap,
        gap_in_words=gap_in_words(result),
        schedule=json_format.schedule_fields(schedule),
        machines=instance.machine_names,
        lines=instance.lines,
        max_wait=instance.max_wait,
        unit=instance.unit,
        origin=instance.origin.isoformat() if instance.origin else None,
        advice=asdict(advice) if advice else None,
        notes=notes,
        **_shift_fields(schedule),
    )
    click.echo(answer, nl=False)


def _shift_fields(schedule: "Schedule") -> dict[str, Any]:
    """With shifts, the origin is not enough to turn the numbers into dates."""
    instance = schedule.instance
    if instance.calendar is None:
        return {}
    dates = [
        [list(map(str, schedule._dates(job, machine))) for machine in range(instance.machines)]
        for job in range(instance.jobs)
    ]
    stored = instance.to_dict()
    return {"calendar": stored["calendar"], "time_zone": stored.get("time_zone"), "dates": dates}


def _write_files(
    targets: list[Path], result: "Result", schedule: "Schedule", alerts: list[str], as_json: bool
) -> list[str]:
    """Write every file that can be written, and return what went wrong with the others."""
    from ipfslib._atomic import write_atomically
    from ipfslib.saving import rendered

    failures = []
    for target in targets:
        try:
            with warnings.catch_warnings(record=True) as caught:
                write_atomically(target, rendered(result, target.suffix.lower(), schedule, alerts))
        except (OSError, ValueError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            failures.append(f"{target} was not written: {cause}.")
            continue
        click.echo(f"Wrote {target}", err=as_json)
        if any("Glyph" in str(warning.message) for warning in caught):  # from matplotlib
            click.echo(
                "Note: the chart's font lacks some letters. A .html plan has them.", err=True
            )
    return failures
