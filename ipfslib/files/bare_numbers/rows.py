"""Text as rows of numbers, each with the words that stand above it.

A row is a line of the file. Elsewhere in the code, a line is a production line.
"""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

_NUMBER = re.compile(r"-?(\d{1,15}(\.\d*)?|\.\d+)([eE][+-]?\d\d?)?")
_NUMERIC = re.compile(r"-?\.?\d[\d.,]*([eE][+-]?\d+)?")  # meant as a number, such as 1,5
_COMMENT = re.compile(r"#.*|//.*|(?<!\S)%.*")

_COUNTS = {
    "jobs": "jobs|n(?= ?=)",
    "machines": "machines|stages|m(?= ?=)",
    "lines": "lines|factories|f(?= ?=)",
    "seed": "(?:initial |time |machine )?seed",
    "bound": "(?:upper|lower) bound",
}
_COUNT = re.compile("|".join(f"(?P<{count}>{words})" for count, words in _COUNTS.items()), re.I)
_ONLY_COUNTS = re.compile(
    rf"(?:{'|'.join(_COUNTS.values())}|(?:number|num|nb|no|of|and)(?![a-z])|[\W\d_])+", re.I
)
_LABELS = {  # as they are written in lower case, with nothing but their letters
    "times": "processingtimes?.*|times",
    "reldue": "reldue",
    "due": "duedate.*|due|duetimes|deadlines?",
    "release": "release(s|dates?|times?)?",
    "tardiness_weight": "(tardiness)?weights?",
    "changeover": "ssd|sdst|(sequencedependent)?(setup|changeover)(s|times)?",
}
_LABEL_AND_NUMBERS = re.compile(r"(?P<label>[a-zA-Z _-]{3,30})[:= ]\s*(?P<numbers>-?\d.*)")


class Row(NamedTuple):
    number: int
    text: str
    values: list[float]  # up to the first word that is no number
    stray: str | None  # that word
    width: int  # in words
    above: tuple[str, ...]  # the titles, headings and labels since the last row

    @property
    def label(self) -> str | None:
        """The kind of block that starts here, such as "due"."""
        return next(filter(None, map(label_in, reversed(self.above))), None)

    @property
    def heading(self) -> list[str]:
        """What the words above say that these numbers count, such as jobs and machines."""
        if not self.above:
            return []
        text = self.above[-1]
        counts = [str(match.lastgroup) for match in _COUNT.finditer(text)]
        if _letters(text).startswith("numberofjobs") and len(self.values) > 1:
            return counts if "machines" in counts else ["jobs", "machines"]
        return counts if _ONLY_COUNTS.fullmatch(text) and len(counts) == len(self.values) else []


def rows_in(text: str, decimal: str | None = None) -> Iterator[Row]:
    above: list[str] = []
    for number, whole_line in enumerate(text.splitlines(), 1):
        line = _COMMENT.sub("", whole_line).strip()
        if not line:
            continue
        label, line = _label_and_rest(line, whole_line)
        if label:
            above.append(label)
        words = words_in(line, decimal)
        are_numeric = [bool(_NUMERIC.fullmatch(word)) for word in words]
        if all(are_numeric) or (are_numeric[0] and sum(are_numeric) >= max(2, len(words) / 2)):
            values = list(map(float, takewhile(_NUMBER.fullmatch, words)))
            stray = words[len(values)] if len(values) < len(words) else None
            yield Row(number, line, values, stray, len(words), tuple(above))
            above = []
        elif any(map(str.isalnum, line)):  # not just a rule, such as +++++
            above.append(line)


def words_in(line: str, decimal: str | None = None) -> list[str]:
    """Commas separate the words only where nothing else does: in "7,5 2,5" they are decimal."""
    line = line.rstrip(",;| \t")
    if decimal == ",":
        line = re.sub(r"(?<=\d),(?=\d)", ".", line)
    if ";" in line or "|" in line:
        return [word.strip() for word in re.split("[;|]", line)]
    cells = [cell.strip() for cell in line.split(",")]
    return cells if all(len(cell.split()) < 2 for cell in cells) else line.split()


def label_in(text: str) -> str | None:
    letters = _letters(text)
    return next((label for label, words in _LABELS.items() if re.fullmatch(words, letters)), None)


def _label_and_rest(line: str, whole_line: str) -> tuple[str, str]:
    """Part the words from the numbers in "Due: 30 18", "jobs = 4" or "4 # jobs"."""
    if not re.search("[a-zA-Z]", whole_line):
        return "", line
    numbers = re.findall(r"\d+", whole_line)
    if len(numbers) == len(_COUNT.findall(whole_line)) > 0 and _ONLY_COUNTS.fullmatch(whole_line):
        return whole_line, " ".join(numbers)
    match = _LABEL_AND_NUMBERS.fullmatch(line)
    if match and label_in(match["label"]):
        return match["label"], match["numbers"]
    return "", line


def _letters(text: str) -> str:
    return re.sub("[^a-z]", "", text.lower())
