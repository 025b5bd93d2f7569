"""What a report run will do, settled and checked before anything runs."""

import difflib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ipfslib.report.parameters import declared, typed

SIGNATURE = "ipfslib reproduce"  # in each page and notebook we write, so we replace only our own


@dataclass(frozen=True)
class Lesson:
    path: Path
    title: str
    defaults: dict[str, Any]

    @property
    def name(self) -> str:
        return self.path.stem


@dataclass(frozen=True)
class Plan:
    course: list[Lesson]
    runs: list[tuple[Lesson, dict[str, Any]]]  # each with the parameters that are to change
    out: Path
    is_full: bool
    workers: int | None
    scheduler: str | None
    timeout: int


def make_plan(
    folder: Path,
    out: Path,
    *,
    quick: bool = False,
    only: Sequence[str] = (),
    parameters: Mapping[str, str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    timeout: int = 3600,
) -> Plan:
    """Raises ValueError for an unknown lesson or parameter, or a folder that is not ours to use."""
    course = find_lessons(folder)
    wanted = {_lesson_called(name, course).name for name in only}
    chosen = [lesson for lesson in course if lesson.name in wanted or not only]
    texts = dict(parameters or {})
    known = sorted({name for lesson in chosen for name in lesson.defaults})
    for name in texts:
        if name not in known:
            guess = "".join(
                f" Did you mean {n}?" for n in difflib.get_close_matches(name, known, 1)
            )
            raise ValueError(
                f"-p {name}: no lesson to be run has this parameter.{guess} "
                f"They have: {', '.join(known)}."
            )
    if quick:
        texts.setdefault("quick", "true")
    runs = [
        (lesson, {n: typed(n, texts[n], d) for n, d in lesson.defaults.items() if n in texts})
        for lesson in chosen
    ]
    plan = Plan(course, runs, out.resolve(), not (texts or only), workers, scheduler, timeout)
    _protect_other_files(plan)
    return plan


def find_lessons(folder: Path) -> list[Lesson]:
    """The numbered notebooks of a folder, in order."""
    paths = sorted(p for p in folder.glob("*.ipynb") if re.fullmatch(r"\d\d_\w+", p.stem))
    if not paths:
        raise ValueError(f"There are no lessons, named like 01_problem.ipynb, in {folder}.")
    return [_read_lesson(path) for path in paths]


def _read_lesson(path: Path) -> Lesson:
    try:
        cells = json.loads(path.read_bytes())["cells"]
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} is not a readable notebook. Restore or move it.") from error
    prose = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    heading = re.search(r"^# (.+)", prose, re.MULTILINE)
    tagged = [c for c in cells if "parameters" in c["metadata"].get("tags", [])]
    try:
        defaults = declared("".join(tagged[0]["source"])) if tagged else {}
    except (ValueError, SyntaxError) as error:
        raise ValueError(
            f"{path.name}: its parameters cell must hold plain values only, such as seed = 1."
        ) from error
    return Lesson(path, heading[1].strip() if heading else path.stem, defaults)


def _lesson_called(text: str, course: list[Lesson]) -> Lesson:
    stem = Path(text).stem
    for lesson in course:
        number, _, topic = lesson.name.partition("_")
        if stem in (lesson.name, topic) or stem.zfill(2) == number:
            return lesson
    names = ", ".join(lesson.name for lesson in course)
    raise ValueError(f"--only {text}: there is no such lesson. Choose from: {names}.")


def _protect_other_files(plan: Plan) -> None:
    names = [f"{lesson.name}.{kind}" for lesson in plan.course for kind in ("ipynb", "html")]
    for name in [*names, "index.html", *(["README.md"] if plan.is_full else [])]:
        path = plan.out / name
        if path.exists() and f'"{SIGNATURE}"'.encode() not in path.read_bytes():
            raise ValueError(
                f"{path} is not part of a report, and would be overwritten. "
                "Choose another folder with --out."
            )
