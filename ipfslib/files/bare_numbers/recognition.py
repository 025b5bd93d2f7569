"""Telling counts and bare numbers from a table, which may hold nothing but numbers too."""

import re
from collections import Counter
from itertools import islice

from ipfslib.files.bare_numbers.cases import INSTANCE_TITLE, cases_in
from ipfslib.files.bare_numbers.counts import could_be_counts, possible_counts
from ipfslib.files.bare_numbers.layouts import Evidence, Fit, fits_of
from ipfslib.files.bare_numbers.rows import Row, rows_in, words_in
from ipfslib.files.limits import MOST_JOBS, MOST_MACHINES

_CHARACTERS_SEARCHED = 100_000
_ROWS_SEARCHED = 300
_MOST_ROWS = 2 * MOST_JOBS * (MOST_MACHINES + 3)  # pairs, one number to a row


def is_benchmark(text: str) -> bool:
    """Whether the text starts with counts. If it clearly does, the rest may be damaged."""
    top = list(islice(rows_in(text[:_CHARACTERS_SEARCHED]), _ROWS_SEARCHED))
    if not top or not could_be_counts(top[0]) or text.count("\n") > _MOST_ROWS:
        return False
    counts = next(possible_counts(top), None)
    if counts and counts.has_taillards_heading:
        return True
    if _has_header(top) or _has_words_in_most_rows(top):
        return False
    if (counts and counts.is_named) or any(row.label for row in top[1:]):
        return True
    usual_width, _ = Counter(row.width for row in top[1:]).most_common(1)[0]
    if top[0].width <= 2 and top[0].width != usual_width:
        return True

    rows = list(rows_in(text))
    cases = cases_in(rows)
    fits = fits_of(cases[0])
    if len(cases) == 1 and is_grid(rows):
        return any(_is_no_accident(fit, rows) for fit in fits)
    return bool(fits) or len(cases) > 1 or _is_like_taillards_counts(top[0], usual_width)


def is_grid(rows: list[Row]) -> bool:
    """Whether the first row is like all the others, so that it might be a job."""
    return all(row.width == rows[0].width and not row.label for row in rows)


def _is_no_accident(fit: Fit, rows: list[Row]) -> bool:
    """Among so many layouts, some will fit a grid of times. Only the simplest ones count."""
    counts, layout, first = fit.counts, fit.layout, rows[0]
    has_delimiters = bool(re.search("[,;|]", first.text))
    is_classic = fit.is_taillards or (layout.has_pairs and layout.is_plain)
    if is_classic and not has_delimiters and not first.above:
        return True
    if layout.has_pairs and fit.processing.size > 2 and counts.machines > 1:
        return True
    has_lines_first = first.values == [counts.lines, counts.jobs, counts.machines]
    if not (layout.is_plain and (counts.is_usual_order or has_lines_first)):
        return False
    if counts.jobs == 1 and (first.above or has_delimiters):
        return False
    if len(first.values) == 1:
        return not (counts.spare or first.above)
    is_explained = not (has_delimiters and counts.spare) and (counts.lines or 1) <= counts.jobs
    return fit.evidence == Evidence.CLEAR and is_explained


def _is_like_taillards_counts(first: Row, usual_width: int) -> bool:
    return first.width != usual_width and usual_width in first.values[:2]


def _has_header(rows: list[Row]) -> bool:
    """Whether some words stand above the numbers as the names of their columns."""
    widest = max(row.width for row in rows)
    for at, row in enumerate(rows):
        if at > 0 and row.label:
            break
        if row.heading:
            continue
        for text in row.above:
            if not INSTANCE_TITLE.fullmatch(text) and _is_header(text, row, widest):
                return True
    return False


def _is_header(text: str, row: Row, widest: int) -> bool:
    for delimiter in ",;|\t":
        if delimiter in text and delimiter in row.text:
            names = [name for name in text.split(delimiter) if name.strip()]
            return len(names) >= max(2, widest - 1)  # an index column has no name
    return len(text.split()) == row.width == widest > 1


def _has_words_in_most_rows(rows: list[Row]) -> bool:
    """As where rows start with names, and only a title or a total is all numbers."""
    titles = [text for row in rows[1:] if not row.heading for text in row.above]
    with_values = sum(any(word[:1].isdigit() for word in words_in(text)) for text in titles)
    with_strays = sum(
        row.stray is not None and not re.fullmatch(r"\d+,\d+", row.stray) for row in rows[1:]
    )
    return 2 * with_strays + with_values > len(rows) - 1 or all(row.heading for row in rows[1:])
