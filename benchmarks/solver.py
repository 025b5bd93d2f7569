"""The local search against best known values and against peers. Each part prints a table."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from benchmarks import fronts, generated, known_values, month, replanning
from benchmarks.bench import Bench
from benchmarks.public_data import COST, MAKESPAN
from benchmarks.run_log import RunLog
from benchmarks.tables import Table

Part = Callable[[Bench], Table]


def _several_lines(objective: str, fewest: int, most: int, target: str) -> Part:
    arguments = {"objective": objective, "fewest": fewest, "most": most, "target": target}
    return partial(known_values.several_lines, **arguments)


PARTS: dict[str, Part] = {
    "tiny": fronts.tiny,
    "small": known_values.small,
    "20-makespan": _several_lines(MAKESPAN, 20, 20, "+0.02%, at worst +1%"),
    "20-tardiness": _several_lines(COST, 20, 20, "0 on every number of lines"),
    "50-makespan": _several_lines(MAKESPAN, 50, 50, "+0.25%, at worst +1%"),
    "50-tardiness": _several_lines(COST, 50, 50, "-1% on every number of lines"),
    "large-makespan": _several_lines(MAKESPAN, 100, 500, "+0.3%, at worst +1%"),
    "large-tardiness": _several_lines(COST, 100, 500, "-2%"),
    "one-line-makespan": partial(known_values.single_line, objective=MAKESPAN, target="+0.8%"),
    "one-line-completion": partial(known_values.single_line, objective=COST, target="+0.5%"),
    "changeovers-20": partial(known_values.with_changeovers, jobs=20, target="+0.05%"),
    "changeovers-50": partial(known_values.with_changeovers, jobs=50, target="+0.8%"),
    "month": month.beside_rules,
    "stress": replanning.stress_time,
    "replanning": replanning.beside_shifting,
    "one-machine": generated.one_machine,
    "shapes": generated.shapes,
    "paper": fronts.paper,
    "arrivals": fronts.arrivals,
    "pyjobshop": known_values.beside_pyjobshop,
}
GROUPS = ("20", "50", "large", "one-line", "changeovers")  # each is the parts that begin so


@click.command(help=__doc__)
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder that holds parallel-lines/, one-line/, changeovers/ and common-due-date/.",
)
@click.option(
    "--only",
    multiple=True,
    type=click.Choice([*PARTS, *GROUPS]),
    help="A part to run. May be repeated.  [default: all]",
)
@click.option(
    "--match",
    multiple=True,
    metavar="PATTERN",
    help="Only instances with such a name, as in 'Ta05?_3'. May be repeated.",
)
@click.option(
    "--peers",
    type=click.IntRange(min=0),
    default=1,
    help="Run NEH, iterated greedy and pymoo on every Nth instance; 0 for none. "
    "The parts shapes, one-machine and pyjobshop always run theirs.",
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    multiple=True,
    default=(0, 1, 2),
    show_default=True,
    help="May be repeated. The peers use the first.",
)
@click.option(
    "--time-factor",
    type=click.FloatRange(min=0, min_open=True),
    default=1.0,
    help="Multiply every budget of time by this, as when looking for records.",
)
@click.option(
    "--records",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where to keep new runs' schedules that are below a value of parallel-lines/.",
)
@click.option(
    "--log",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Add each run to this CSV file, and skip runs that are in it. "
    "Start a new file when the code changes.",
)
def main(
    data: Path | None,
    only: tuple[str, ...],
    match: tuple[str, ...],
    peers: int,
    seed: tuple[int, ...],
    time_factor: float,
    records: Path | None,
    log: Path | None,
) -> None:
    bench = Bench(RunLog(log), data, records, peers, seed, match, time_factor)
    for name, part in PARTS.items():
        if not only or name in only or name.rpartition("-")[0] in only:
            click.echo(part(bench))


if __name__ == "__main__":
    main()
