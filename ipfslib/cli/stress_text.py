"""The options that ask for a stress test of the recommended plan, and its outcome in words."""

from typing import TYPE_CHECKING, Any

import click

from ipfslib.cli import BadInput
from ipfslib.cli.order_options import as_one_decorator

if TYPE_CHECKING:
    from ipfslib import Instance
    from ipfslib.analysis.chance.scenarios import Chance
    from ipfslib.analysis.chance.stress import Stress
    from ipfslib.files.request import Request

stress_options = as_one_decorator(
    [
        click.option(
            "--spread",
            metavar="P",
            help="Stress the plan with processing times that vary by this much: 10% or 0.1.",
        ),
        click.option(
            "--failure-every",
            metavar="T",
            help="Stress the plan with machines that each run this long between failures, "
            "on average: 480 or 8h.",
        ),
        click.option("--repair", metavar="T", help="The mean length of a repair: 30 or 30min."),
    ]
)


def read_chance(
    options: dict[str, Any], instance: "Instance", request: "Request"
) -> "Chance | None":
    """What the options say of chance, or None if they ask for no stress test."""
    from ipfslib.analysis.chance.scenarios import Chance

    spread, every, repair = options["spread"], options["failure_every"], options["repair"]
    if (every is None) != (repair is None):
        raise BadInput(
            "--failure-every and --repair go together, as in --failure-every 8h --repair 30min."
        )
    if every is None:
        return None if spread is None else Chance(_read_spread(spread))
    chance = Chance(
        spread=0 if spread is None else _read_spread(spread),
        failure_rate=1 / _read_length("--failure-every", every, instance, request),
        repair=_read_length("--repair", repair, instance, request),
    )
    try:  # no plan gives its busiest machine less to do
        chance.failures_in(instance.processing.sum(axis=0).max() / instance.lines)
    except ValueError as error:
        raise BadInput(f"--failure-every {every}: {error}") from None
    return chance


def _read_spread(text: str) -> float:
    from ipfslib.analysis.chance.scenarios import LARGEST_SPREAD

    number, is_percent = text.strip().removesuffix("%"), text.strip().endswith("%")
    try:
        spread = float(number.replace(",", ".")) / (100 if is_percent else 1)
    except ValueError:
        spread = -1
    # A bare 2 is more likely meant as 2% than as 200%.
    if not 0 <= spread <= (LARGEST_SPREAD if is_percent else 1):
        raise BadInput(
            f"--spread must be a percentage from 0% to {LARGEST_SPREAD:.0%}, such as 10%, or a "
            f"share from 0 to 1, such as 0.1; got {text!r}"
        )
    return spread


def _read_length(name: str, text: str, instance: "Instance", request: "Request") -> float:
    from ipfslib.files.time_options import duration_option

    length = duration_option(name, text, instance.unit, request)
    if not length:
        raise BadInput(f"{name} must be more than 0. For no failures, leave it out.")
    return float(length)


def stress_in_words(outcome: "Stress", deadline: float | None) -> str:
    from ipfslib.analysis.chance.stress import percent
    from ipfslib.cli.schedule_text import _aligned, _printable, time_and_date

    instance, summary = outcome.schedule.instance, outcome._summary()
    header = ["", "makespan", "earliness-tardiness"]
    rows = []
    for statistic, makespan in summary["makespan"].items():
        cost = summary["earliness_tardiness"][statistic]
        if statistic != "planned":
            makespan, cost = _rounded(makespan), _rounded(cost)
        label = statistic.replace("%", "th percentile")
        rows.append([label, time_and_date(makespan, instance), cost])
    if instance.due is None:
        header, rows = header[:2], [row[:2] for row in rows]
    lines = [outcome._heading(), _aligned(header, rows, text_columns=[""])]
    lines += map(_printable, outcome._risks())
    if deadline is not None:
        share = percent(outcome.chance_of_meeting(deadline))
        lines.append(
            f"Chance of meeting the deadline of {time_and_date(deadline, instance)}: {share}"
        )
    return "\n".join(lines)


def _rounded(estimate: float) -> float:
    """To a whole number, or to three digits if that is finer."""
    return float(round(estimate)) if estimate >= 100 else float(f"{estimate:.3g}")


def stress_fields(outcome: "Stress", deadline: float | None) -> dict[str, Any]:
    """The outcome for --json. Like the rest of that answer, it counts in the instance's unit."""
    from dataclasses import asdict

    from ipfslib.problem.dates import when

    instance, summary = outcome.schedule.instance, outcome._summary()
    dates = {name: when(instance, time, is_end=True) for name, time in summary["makespan"].items()}
    return {
        "scenarios": len(outcome.makespan),
        **asdict(outcome._chance),
        **summary,
        "makespan_dates": dates if instance._clock else None,
        "late": dict(zip(instance.job_names, outcome._late.tolist())),
        "chance_of_breaking_wait_limit": outcome.chance_of_breaking_wait_limit,
        "chance_of_meeting_deadline": None
        if deadline is None
        else outcome.chance_of_meeting(deadline),
    }
