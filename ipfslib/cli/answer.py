"""From a result to the answer of `solve` or `replan`: one plan, checked, printed and written."""

import warnings
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import ipfslib as ip
from ipfslib._atomic import write_atomically
from ipfslib.algorithms.result import Result, gap_in_words
from ipfslib.cli import INTERRUPTED, wait_advice
from ipfslib.cli.schedule_text import (
    changes_in_words,
    front_table,
    job_table,
    scores,
    time_and_date,
)
from ipfslib.cli.stress_text import read_chance, stress_fields, stress_in_words
from ipfslib.files import json_format
from ipfslib.files.export.wording import breach
from ipfslib.files.request import Request
from ipfslib.files.time_options import time_option
from ipfslib.problem.changes import changes_of
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import with_downtime
from ipfslib.saving import rendered

ADVICE_SECONDS = 3.0


def answer(
    search: Callable[[], Result],
    instance: Instance,
    request: Request,
    targets: list[Path],
    options: dict[str, Any],
    **against: Any,
) -> None:
    """`against` holds further arguments for `check`."""
    as_json, deadline = options["as_json"], options["deadline"]
    if deadline is not None:
        deadline = time_option("--deadline", deadline, instance, request)
    chance = read_chance(options, instance, request)
    click.echo(request.account(), err=as_json)

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The initial plan")  # the account has told of it
        result = search()
    schedule, alerts = _choose_schedule(result, deadline)
    _require_valid(schedule, against)
    if not as_json:
        _print_result(result, schedule, deadline, alerts)
    failures = _write_files(targets, result, schedule, alerts, as_json)

    fields: dict[str, Any] = {"advice": None, "notes": request.notes + alerts}
    if chance is not None and not result.interrupted:
        from ipfslib.analysis.chance.stress import stress

        outcome = stress(schedule, **asdict(chance), seed=options["seed"])
        fields["stress"] = stress_fields(outcome, deadline)
        click.echo(f"\n{stress_in_words(outcome, deadline)}", err=as_json)
    # The advice is for a shop in which nothing has begun.
    if result.wait_excess and not result.interrupted and schedule._situation is None:
        seconds = min(options["seconds"] or ADVICE_SECONDS, ADVICE_SECONDS)
        advice = wait_advice.advise(result, schedule, seconds)
        fields["advice"] = asdict(advice)
        click.echo(f"\n{wait_advice.in_words(advice, instance)}", err=as_json)
    if as_json:
        _print_json(result, schedule, fields)
    if failures:
        raise click.ClickException(" ".join(failures))
    if result.interrupted:
        raise SystemExit(INTERRUPTED)
    if result.wait_excess or alerts:
        raise SystemExit(1)


def _choose_schedule(result: Result, deadline: float | None) -> tuple[Schedule, list[str]]:
    """The schedule to recommend, and an alert if it misses the deadline."""
    if deadline is None:
        return result.best(), []
    shortest = float(result.front[0, 0])
    if shortest <= deadline * (1 + 1e-13):  # allow for rounding
        ticks = result.instance._ticks  # a schedule on whole ticks has times that people can write
        last_whole_tick = float(ticks.to_time(ticks.from_time(deadline) // 1))
        return result.best(max(last_whole_tick, shortest)), []
    missed = f"MISSES THE DEADLINE of {time_and_date(deadline, result.instance)}"
    return result.schedules[0], [f"{missed}: this is the shortest plan found"]


def _require_valid(schedule: Schedule, against: dict[str, Any]) -> None:
    """A wait limit that is known to be broken is reported elsewhere. All other rules must hold."""
    if schedule.wait_excess:
        without_limit = schedule.instance.replace(max_wait=None)
        unlimited = Schedule(without_limit, schedule.line, schedule.start)
        schedule = with_downtime(unlimited, schedule._downtime)
    if violations := ip.check(schedule, **against):
        raise click.ClickException(f"The plan failed its check, so it is withheld: {violations[0]}")


def _print_result(
    result: Result, schedule: Schedule, deadline: float | None, alerts: list[str]
) -> None:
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
    if schedule._situation is not None:
        click.echo(f"{changes_in_words(schedule)}\n")
    for alert in filter(None, [breach(schedule), *alerts]):
        click.secho(f"This plan {alert}.", fg="red", bold=True)
    keeps_wait_limit = schedule.instance.max_wait is not None and not schedule.wait_excess
    kept = "releases, the wait limit" if keeps_wait_limit else "releases"
    if schedule.instance.changeover is not None:
        kept += ", changeovers"
    click.echo(f"Checked: no overlaps; {kept} and the order of machines are kept.")
    if schedule._situation is not None:
        click.echo("Checked: what has begun stays, and nothing runs on a machine that is down.")


def _print_json(result: Result, schedule: Schedule, fields: dict[str, Any]) -> None:
    instance = schedule.instance
    document = json_format.document(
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
        **fields,
        **_shift_fields(schedule),
        **_replanning_fields(schedule),
    )
    click.echo(document, nl=False)


def _replanning_fields(schedule: Schedule) -> dict[str, Any]:
    """With the instance and the situation, the answer can be replanned in its turn."""
    if schedule._situation is None:
        return {}
    return {
        "changes": changes_of(schedule)._asdict(),
        "instance": schedule.instance.to_dict(),
        "situation": schedule._situation.to_dict(),
    }


def _shift_fields(schedule: Schedule) -> dict[str, Any]:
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
    targets: list[Path], result: Result, schedule: Schedule, alerts: list[str], as_json: bool
) -> list[str]:
    """Write every file that can be written, and return what went wrong with the others."""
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
