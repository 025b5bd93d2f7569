"""Counts and bare numbers as an instance, with a word on whatever else they could have meant."""

from typing import Any

import numpy as np

from ipfslib.files.bare_numbers.cases import cases_in, choose_case, name_of, without_appendix
from ipfslib.files.bare_numbers.layouts import Evidence, Fit, fits_of
from ipfslib.files.bare_numbers.misfit import misfit_error, require_flow_shop, require_numbers
from ipfslib.files.bare_numbers.recognition import is_grid
from ipfslib.files.bare_numbers.rows import Row, rows_in
from ipfslib.files.cells.cell import quoted
from ipfslib.files.request import Request
from ipfslib.problem.instance import Instance
from ipfslib.problem.validate import Floats
from ipfslib.problem.words import counted, listed, plain

_DUE_DATES = {
    "before": "The numbers before the times",
    "after": "The numbers after the times",
    "first": "The numbers before each job's times",
    "last": "The numbers after each job's times",
}


def read_benchmark(file: str, text: str, request: Request) -> Instance:
    cases = cases_in(list(rows_in(text, request.decimal)))
    place = choose_case(file, cases, request)
    case = _numbers_to_read(cases[place], request)
    require_numbers(file, case, request)
    fits = fits_of(case)
    if not fits:
        raise misfit_error(file, case)
    fit = _choose_fit(file, fits, request)
    require_flow_shop(file, case, fit)

    which = f", case {place + 1} of {len(cases)}" if len(cases) > 1 else ""
    request.facts.append(f"Read {file}{which}: {_described(fit)}")
    _mention_other_fits(fit, fits, request)
    _note_guesses(fit, case, request)
    name = name_of(case) if len(cases) > 1 else ""
    try:
        return Instance(
            fit.processing, name=name, **_shop(fit, request), **_due_dates(fit, request)
        )
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None


def _numbers_to_read(case: list[Row], request: Request) -> list[Row]:
    rows = without_appendix(case)
    if len(rows) < len(case):
        first = case[len(rows)]
        request.note(
            f"The numbers under {quoted(first.above[-1])}, from line {first.number}, were not used."
        )
    return rows


def _choose_fit(file: str, fits: list[Fit], request: Request) -> Fit:
    for fit in fits:
        if request.rows in (None, fit.layout.rows):
            return fit
    raise ValueError(
        f"{file} does not fit {request.option('rows', str(request.rows))}: it has "
        f"{_described(fits[0])}. Leave the option out."
    )


def _described(fit: Fit) -> str:
    counts, layout = fit.counts, fit.layout
    size = f"{counted(counts.jobs, 'job')} on {counted(counts.machines, 'machine')}"
    if layout.has_pairs:
        return f"{size}, as (machine, time) pairs for each job"
    row = "a numbered row" if layout.is_numbered else "a row"
    return f"{size}, with {row} per {layout.rows.removesuffix('s')}"


def _mention_other_fits(fit: Fit, fits: list[Fit], request: Request) -> None:
    """Name the reading that the other value of `rows` gives, if it differs."""
    other = next((each for each in fits if each.layout.rows != fit.layout.rows), None)
    if other is None or request.rows or np.array_equal(other.processing, fit.processing):
        return
    is_clear = fit.evidence == Evidence.CLEAR
    if is_clear and (fit.layout.has_pairs or fit.counts.has_taillards_heading):
        return
    advice = f"For {_described(other)}, use {request.option('rows', other.layout.rows)}"
    # Any grid of times also fits with its counts exchanged, so that alone is no cause for doubt.
    is_usual = fit.counts.is_usual_order and fit.counts.jobs > fit.counts.machines
    if is_clear and is_usual and not other.counts.is_usual_order:
        request.facts.append(advice)
    else:
        request.note(f"The numbers fit two ways, and were read as {_described(fit)}. {advice}.")


def _note_guesses(fit: Fit, case: list[Row], request: Request) -> None:
    counts, first_line = fit.counts, case[0].number
    if is_grid(case) and not counts.is_named and not fit.layout.has_pairs:
        request.note(
            f"The numbers from line {first_line} were taken to start with the counts of jobs and "
            "machines. If they are all times, give the file a header row."
        )
    if counts.spare and len(case[0].values) < 5:  # five are Taillard's, with a seed and bounds
        spare = listed([plain(number) for number in counts.spare])
        request.note(f"After the counts of jobs and machines, {spare} was not used.")
    if counts.lines and not counts.is_usual_order:
        request.note(
            f"The counts were read as {_described(fit)}, in {counted(counts.lines, 'line')}."
        )
    if fit.layout.due:
        request.note(f"{_DUE_DATES[fit.layout.due]} have no label, and were taken as due dates.")


def _shop(fit: Fit, request: Request) -> dict[str, Any]:
    """The arguments of the instance that describe its lines and machines."""
    counts, layout = fit.counts, fit.layout
    shop: dict[str, Any] = {"lines": counts.lines or 1}
    is_in_doubt = len(counts.rows) == 1 or (shop["lines"] > counts.jobs and not layout.has_pairs)
    if shop["lines"] > 1 and is_in_doubt and not counts.is_named:
        # Files in the two oldest layouts put a seed or a bound there, and have always had one line.
        is_old = fit.is_taillards or (layout.has_pairs and layout.is_plain and not fit.blocks)
        if is_old and counts.is_usual_order and len(counts.rows) == 1:
            shop["lines"] = 1
            outcome = f"was not used. If it is the number of lines, use {request.lines_option}"
        else:
            outcome = f"was taken as the number of lines. For another, use {request.lines_option}"
        request.note(f"The {counts.lines} on line {counts.rows[-1].number} {outcome}.")
    if fit.routes is not None:
        shop["machine_names"] = [f"M{machine + 1:g}" for machine in fit.routes[0]]
    if "changeover" in fit.blocks:
        shop["changeover"] = fit.blocks["changeover"].reshape(-1, counts.jobs, counts.jobs)
        request.facts.append("Changeovers: for each machine, a table from job to job")
    return shop


def _due_dates(fit: Fit, request: Request) -> dict[str, Any]:
    """The arguments for releases, due dates and weights. These files count tardiness only."""
    names = ("due", "release", "tardiness_weight")
    given: dict[str, Any] = {name: fit.blocks[name] for name in names if name in fit.blocks}
    if "due" in given or (fit.layout.has_pairs and fit.counts.has_row_for_lines):
        given["earliness_weight"] = 0
    if "reldue" in fit.blocks:
        given |= _reldue(fit.blocks["reldue"].reshape(-1, 4))
    if "due" in given and not np.any(given["earliness_weight"]):
        request.facts.append("Earliness costs nothing")
    return given


def _reldue(table: Floats) -> dict[str, Floats]:
    """A row per job: release, due date, earliness weight and tardiness weight. -1 is none."""
    release, due, earliness, tardiness = np.where(table == -1, [0, 0, 0, 1], table).T
    has_due = table[:, 1] != -1
    if not has_due.any():
        return {"release": release}
    weights = {"earliness_weight": earliness * has_due, "tardiness_weight": tardiness * has_due}
    return {"release": release, "due": due, **weights}
