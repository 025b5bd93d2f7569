"""The options that say how to search and what to write, which `solve` and `replan` share."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from ipfslib.cli import BadInput
from ipfslib.cli.order_options import as_one_decorator

ALGORITHMS = ["local-search", "milp", "nsga2", "nsga2-lbp", "mopso", "mopso-lbp"]


def search_options(algorithms: list[str]) -> Callable[[Any], Any]:
    return as_one_decorator(
        [
            click.option(
                "--out",
                type=click.Path(path_type=Path),
                multiple=True,
                help="Write the plan as .xlsx, .csv, .tsv, .html, .pdf, .png, .svg or .json. "
                "May be repeated.",
            ),
            click.option("--json", "as_json", is_flag=True, help="Print only JSON."),
            click.option(
                "--deadline",
                metavar="T",
                help="Choose the best plan that ends by this time or date.",
            ),
            click.option(
                "--algorithm",
                type=click.Choice(algorithms),
                default=algorithms[0],
                metavar="A",
                help=f"{', '.join(algorithms)}.  [default: {algorithms[0]}]",
            ),
            click.option(
                "--objective",
                type=click.Choice(["both", "makespan", "earliness-tardiness"]),
                default="both",
                metavar="O",
                help="both, makespan or earliness-tardiness.  [default: both]",
            ),
            click.option(
                "--wait",
                type=click.Choice(["enforce", "report"]),
                default="enforce",
                show_default=True,
                help="Keep the wait limit, or only report where it is passed.",
            ),
            click.option(
                "--seed", type=click.IntRange(min=0), default=0, metavar="S", help="[default: 0]"
            ),
            click.option(
                "--seconds",
                type=click.FloatRange(min=0, min_open=True),
                metavar="T",
                help="Search for this long. Without it, a seed always gives the same plan.",
            ),
        ]
    )


def search_arguments(options: dict[str, Any]) -> dict[str, Any]:
    return {name: options[name] for name in ("algorithm", "objective", "wait", "seed", "seconds")}


def checked_targets(out: Iterable[Path], inputs: Iterable[Path]) -> list[Path]:
    """None may be an input, by any path or link."""
    from ipfslib.saving import checked_target

    targets = [checked_target(path) for path in out]
    for path in inputs:
        if any(target.exists() and target.samefile(path) for target in targets):
            raise BadInput(f"--out would replace the input, {path}. Give the plan another name.")
    return targets
