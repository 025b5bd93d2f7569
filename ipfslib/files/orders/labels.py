"""What the labels along one edge of a table say: whether they name jobs, machines or neither."""

import re
from collections import Counter
from collections.abc import Callable

from ipfslib.files.cells.amounts import rough_size
from ipfslib.files.cells.headers import Match, is_not_a_time, match_role, split_unit, words
from ipfslib.files.cells.vocabulary import MACHINE_WORDS, ORDER_ROLES, PER_JOB_ROLES, STAGE_WORDS

_MOST_COMPARED = 50


def counts_up(texts: list[str]) -> bool:
    """Whether they are whole numbers in steps of one."""
    if not texts or not all(text.isdecimal() and len(text) < 19 for text in texts):
        return False
    first = int(texts[0])
    return texts == [str(number) for number in range(first, first + len(texts))]


def are_positions(texts: list[str]) -> bool:
    """Whether they count up from 0 or 1, however they are written."""
    sizes = list(map(rough_size, texts))
    return bool(sizes) and sizes in ([*range(len(sizes))], [*range(1, len(sizes) + 1)])


def series_of(label: str) -> str | None:
    """What the labels of a series share: "oven #" for "Oven 2", and "job @" for "Job B"."""
    text = " ".join(words(label))
    series = re.sub(r"\d+", "#", text)
    if series == text:
        series = re.sub(r"\b[a-z]$", "@", text)
    return None if series == text else series


def in_a_series(labels: list[str]) -> list[bool]:
    """For each label, whether another differs from it only in a number or a last letter."""
    series = [(series_of(label), len(label) == 1 and label.islower()) for label in labels]
    uses = Counter(series)  # in which q is not one of A, B and C
    return [name is not None and uses[name, is_small] > 1 for name, is_small in series]


def are_a_series(labels: list[str]) -> bool:
    return _hold_for_most(labels, lambda label: series_of(label) is not None)


def name_jobs(labels: list[str]) -> bool:
    """As "Job 1", "J1" and "Order A" do."""

    def names_a_job(label: str) -> bool:
        stem = (series_of(label) or "").strip("#@ ")
        return stem == "j" or is_sure(stem, "job")

    return _hold_for_most(labels, names_a_job)


def name_machines(labels: list[str], share: float = 0.5) -> bool:
    """As "Machine 1", "M1" and "Welding" do, but not "Housing" or the order M1041."""

    def names_a_machine(label: str) -> bool:
        label_words = words(split_unit(label)[0])
        if re.fullmatch(r"mc?\d{1,2}|m[01]\d\d", "".join(label_words)):
            return True
        return any(MACHINE_WORDS.intersection(_stems(word)) for word in label_words)

    return _hold_for_most(labels, names_a_machine, share)


def heads_machines(header: str) -> bool:
    """Whether a corner such as "Machine" or "Stage / Job" says that machines stand below it."""
    first_part = re.split(r"[/\\]", header)[0]
    return "".join(words(first_part)) in STAGE_WORDS or is_sure(first_part, "machine")


def is_sure(header: str, role: str) -> bool:
    return match_role(header, role) in (Match.EXACT, Match.SYNONYM)


def describes_a_job(label: str) -> bool:
    """As "Due" and "Release" do. A lone letter may as well be a name."""
    return len(label) > 1 and any(is_sure(label, role) for role in PER_JOB_ROLES)


def has_a_meaning(label: str) -> bool:
    """Whether it is a header such as "Due" or "Total", and so no job's or machine's name."""
    if series_of(label):
        return False
    return is_not_a_time(*split_unit(label)) or any(match_role(label, role) for role in ORDER_ROLES)


def _hold_for_most(labels: list[str], test: Callable[[str], bool], share: float = 0.5) -> bool:
    names = [label for label in labels[:_MOST_COMPARED] if label and not has_a_meaning(label)]
    return sum(map(test, names)) > share * len(names)


def _stems(word: str) -> list[str]:
    """Among them "cut" for "cutting", "bake" for "baking" and "oven" for "oven2"."""
    stem = word.rstrip("0123456789")
    if stem.endswith("ing"):
        return [stem[:-3], stem[:-4], stem[:-3] + "e"]
    return [stem]
