"""The replication report that opens the book: a template, filled from the lessons' tables."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined, UndefinedError

from ipfslib.analysis.claims.readings import CHOICES
from ipfslib.report.chapter import Chapter

_LESSON = "10_claims"
_REPLANNING_LESSON = "13_replanning"
_TABLES = (
    "readings",
    "reading_traces",
    "reading_options",
    "reading_fits",
    "gains_by_group",
    "rivals",
    "ablation",
    "feasibility",
    "claims",
    "quoted_gains",
    "study_sizes",
)
ShowFigure = Callable[[Chapter, str], str]  # from a figure's name to its Markdown
LinkTables = Callable[[list[str]], str]


def replication_text(
    out: Path, chapters: list[Chapter], figure: ShowFigure, data: LinkTables
) -> str:
    """The report as Markdown. It is empty unless the book holds a lesson that wrote the tables."""
    chapter = next((each for each in chapters if each.lesson.name == _LESSON), None)
    if chapter is None or "readings" not in chapter.figures:
        return ""
    has_replanning = any(each.lesson.name == _REPLANNING_LESSON for each in chapters)
    try:
        return fill_template(
            "replication.md",
            out / "tables",
            has_replanning=has_replanning,
            figure=lambda name: figure(chapter, name),
            data=lambda *names: data(list(names)),
        )
    except (OSError, LookupError, ValueError, NameError, UndefinedError) as error:
        print(
            f"The front page has no findings: a table of {_LESSON} is missing or changed "
            f"({error}). To write it again, use --only {_LESSON}.",
            file=sys.stderr,
        )
        return ""


def fill_template(name: str, folder: Path, has_replanning: bool = True, **values: Any) -> str:
    """A Markdown template, which knows each table in `folder` by its name."""
    templates = Environment(
        loader=PackageLoader("ipfslib.report"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(number=_number, estimate=_estimate, span=_span, listed=_listed)
    tables = {table: pd.read_csv(folder / f"{table}.csv") for table in _TABLES}
    budgets = folder / "short_budgets.csv"  # a table of an earlier run may lie there too
    values["short_budgets"] = pd.read_csv(budgets) if has_replanning and budgets.is_file() else None
    helpers = {"where": _where, "row": _row, "choices_of": _choices_of}
    return templates.get_template(name).render(**tables, **helpers, **values).strip()


def _where(table: pd.DataFrame, **values: Any) -> pd.DataFrame:
    """The rows that have these values."""
    for column, value in values.items():
        table = table[table[column] == value]
    return table


def _row(table: pd.DataFrame, **values: Any) -> dict[Any, Any]:
    """The first row that has these values."""
    return _where(table, **values).iloc[0].to_dict()


def _choices_of(reading: dict[str, Any]) -> dict[str, str]:
    return {choice: reading[choice] for choice in CHOICES}


def _number(value: float, digits: int = 1) -> str:
    if pd.isna(value):
        return "no estimate"
    return f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")  # adding 0 turns -0 into 0


def _estimate(row: dict[str, Any], digits: int = 1) -> str:
    """A value with its interval."""
    value, low, high = (_number(row[key], digits) for key in ("measured", "ci_low", "ci_high"))
    return value if pd.isna(row["measured"]) else f"{value} ({low} to {high})"


def _span(values: pd.Series, digits: int = 1) -> str:
    """From the least to the greatest."""
    least, greatest = _number(values.min(), digits), _number(values.max(), digits)
    return least if least == greatest else f"{least} to {greatest}"


def _listed(items: Any, nothing: str = "none") -> str:
    words = [str(item) for item in items]
    if len(words) < 2:
        return words[0] if words else nothing
    return f"{', '.join(words[:-1])} and {words[-1]}"
