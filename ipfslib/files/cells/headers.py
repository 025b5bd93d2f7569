"""What a header means: its unit, its role, and whether it names a machine."""

import difflib
import re
import unicodedata
from enum import IntEnum, auto
from functools import cache, lru_cache

from ipfslib.files.cells.vocabulary import (
    CLUES,
    MACHINE_WORDS,
    NEUTRAL_WORDS,
    NOT_A_TIME,
    NOT_A_TIME_ENDINGS,
    NOT_WORK,
    ROLE_HEADERS,
    STAGE_WORDS,
    UNITS,
    UNMISTAKABLE_UNITS,
    VAGUE,
    WEIGHT_ROLES,
    WEIGHT_WORDS,
)

_PLAIN_BRACKETS = str.maketrans("（）［］", "()[]")
# Each gives a name, and a last word that may be a unit: "Cutting (min)", "Cutting in min".
_ENDS_IN_BRACKETS = re.compile(r"(.*?)[\s_]*[(\[]([^()\[\]]+)[)\]][ *:]*")
_ENDS_IN_WORD = re.compile(r"(.+?)(?:[\s_,/-]+in)?[\s_,/-]+([^\W\d_]+\.?|[hms:]+)", re.I)
_CLOCK_FORMAT = re.compile(r"h+:mm?(:ss)?|mm?:ss", re.I)
# Each gives what stands before and after "per" or a slash: "Units per hour", "Feed (m/min)".
_PER = re.compile(r"(\S*)[\s_](?:per|pro|par|por)[\s_]([^\W\d_]+)", re.I)
_SLASH = re.compile(r"([^\s_/]+) ?/ ?([^\W\d_]+)")


class Match(IntEnum):
    """How a header matches a role. The smaller, the surer."""

    EXACT = auto()  # "Due date"
    SYNONYM = auto()  # "Deadline"
    CLUE = auto()  # "Due at dock"
    MISSPELT = auto()  # "Dedline"
    LOOSE = auto()  # "Delivery"; for a job, "Batch"
    ANY_NAME = auto()  # for a job only: "ID", "Name"
    ANY_ITEM = auto()  # for a job only: "Part", "No."


# What the groups in `ROLE_HEADERS` stand for.
_GROUPS = (Match.EXACT, Match.SYNONYM, Match.LOOSE, Match.ANY_NAME, Match.ANY_ITEM)


def words(text: str) -> list[str]:
    """The words of a header, in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)  # camelCase
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def key(text: str) -> str:
    """The form in which names are compared: "duedate" for "Due Date" and "due_date"."""
    return "".join(words(text))


def unit_named(text: str) -> str | None:
    return UNITS.get(key(text))


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, str | None]:
    """A header's name and unit, as in "Cutting (min)". A clock gives "h:mm" or "mm:ss"."""
    text = header.translate(_PLAIN_BRACKETS)[:200]
    if _is_rate(text):
        return header, None
    in_brackets = _ENDS_IN_BRACKETS.fullmatch(text)
    parts = in_brackets or _ENDS_IN_WORD.fullmatch(text)
    name, last_word = parts.groups() if parts else (header, "")
    if _CLOCK_FORMAT.fullmatch(last_word.strip()):
        return name or header, "h:mm" if "h" in last_word.lower() else "mm:ss"
    unit = unit_named(last_word)
    if unit and (len(key(last_word)) > 1 or _is_unit_letter(name, last_word, bool(in_brackets))):
        return name or header, unit
    unit = _unit_anywhere(text)
    return name if unit and in_brackets else header, unit


def _is_rate(header: str) -> bool:
    """Whether it is something per unit of time. "Cutting / min" only states a unit."""
    if (per := _PER.search(header)) and unit_named(per[2]):
        return True
    for above, below in _SLASH.findall(header):
        is_counted = key(above) in (NOT_A_TIME - NOT_WORK) | {"parts", "items", "jobs", ""}
        if unit_named(below) and (is_counted or re.search(r"[(\[]", above)):
            return not unit_named(above) or key(above) == "m"  # but not "(h/min)"
    return False


def _is_unit_letter(name: str, letter: str, in_brackets: bool) -> bool:
    """Whether a letter is a unit, unlike those of "Machine H", "Line D" and "Length (m)"."""
    name_words = set(words(name))
    if name_words & (CLUES["release"] | CLUES["due"]):
        return True
    if key(name) in ("machine", "station", "stage", "step", "op", "m", "p"):
        return False
    if name_words & NOT_A_TIME:
        return False
    return in_brackets or letter in "hs"


def _unit_anywhere(header: str) -> str | None:
    """The unit in "Hours on lathe", "Due (days after start)" or "CuttingMin"."""
    header_words = words(header)
    for word in header_words:
        leads = len(header_words) > 1 and word == header_words[0]  # "Min stock", "Sec coating"
        if word in UNMISTAKABLE_UNITS or (word in ("min", "sec") and not leads):
            return UNITS[word]
    return None


@lru_cache(maxsize=4096)
def match_role(header: str, role: str) -> Match | None:
    """How sure it is that a header means this role, or None if it does not."""
    name, unit = split_unit(header)
    unbracketed = re.sub(r"\s*[(\[].*[)\]]", "", name) or name
    known = _known_headers(role)
    if match := known.get(key(name)) or known.get(key(unbracketed)):
        return match
    if role == "job" and header == "#":
        return Match.ANY_ITEM
    if role == "job" and _is_corner(header):
        return Match.ANY_NAME
    if role == "duration" and unit and unit_named(name):  # nothing but a unit: "Hours"
        return Match.SYNONYM
    if role not in CLUES:
        return None

    name_words = set(words(name))
    names_a_weight = bool(name_words & WEIGHT_WORDS)
    if name_words & CLUES[role] and names_a_weight == (role in WEIGHT_ROLES):
        contrary_words = (MACHINE_WORDS | NOT_A_TIME) - WEIGHT_WORDS - NEUTRAL_WORDS
        return None if contrary_words.intersection(words(unbracketed)) else Match.CLUE
    if not name_words & MACHINE_WORDS and _is_misspelling(key(unbracketed), role):
        return Match.MISSPELT
    return None


def _is_corner(header: str) -> bool:
    """Whether it names both edges of a table, as "Job / Machine" does."""
    parts = [key(part) for part in re.split(r"[/\\]", header)]
    machines = [part for part in parts if part in STAGE_WORDS or part == "m"]
    jobs = [part for part in parts if part in _known_headers("job")]
    return len(machines) == len(jobs) == 1


@cache
def _known_headers(role: str) -> dict[str, Match]:
    known: dict[str, Match] = {}
    for match, group in zip(_GROUPS, ROLE_HEADERS[role]):
        for header in group.split():
            known.setdefault(header, match)
    return known


def _is_misspelling(header: str, role: str) -> bool:
    """Short words are left out, since a letter more or less makes another word of them."""
    candidates = [
        known
        for known, match in _known_headers(role).items()
        if match <= Match.SYNONYM and len(known) > 6
    ]
    closest = difflib.get_close_matches(header, candidates, n=1, cutoff=0.85)
    return bool(closest) and closest[0][0] == header[0]


def is_machine_like(name: str) -> bool:
    """Whether a header reads as a machine: "Welding", "Oven 2", "M3" or "B"."""
    name_words = [word.rstrip("0123456789") for word in words(name)]
    if name_words == ["drawing"]:  # a document's number, more often than a machine
        return False
    if (NOT_A_TIME - VAGUE).intersection(name_words):
        return False
    if name_words and name_words[-1] in VAGUE - {"line"}:  # "Paint colour", but "Paint line"
        return False
    if re.fullmatch(r"[^\W\d]{0,2}\d+|[^\W\d]", key(name)):  # a number or a letter
        return True
    return any(word in MACHINE_WORDS or word.endswith("ing") for word in name_words)


def is_not_a_time(name: str, unit: str | None) -> bool:
    """Whether a header names a count, a rate, a price, a code, a total or the like."""
    name_words = re.findall(r"[^\W\d]+", " ".join(words(name)))
    if _is_rate(name) or (name.isalpha() and name.endswith(NOT_A_TIME_ENDINGS)):
        return True
    if unit and unit != "w":  # "Week" is more often a week's number than a time
        is_date_like = key(name) in ("start", "end", "tag", "day")
        return is_date_like or bool(NOT_WORK.intersection(name_words))
    if re.search(r"[$€£%#]$|[(\[][$€£%]", name) and not name.startswith("$"):
        return True
    if not name_words or is_machine_like(name):
        return False
    ends_vaguely = name_words[-1] in VAGUE | {"drawing"}
    return ends_vaguely or bool((NOT_A_TIME - VAGUE).intersection(name_words))
