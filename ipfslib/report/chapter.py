"""An executed lesson, stored as a notebook that also holds the record of its run."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ipfslib._atomic import write_atomically
from ipfslib.course.lesson import NOTE
from ipfslib.report.plan import SIGNATURE, Lesson

FORMAT = 1
LEADING_LESSON = "10_claims"


@dataclass(frozen=True)
class Chapter:
    lesson: Lesson
    notebook: dict[str, Any]

    @property
    def record(self) -> dict[str, Any]:
        """Its parameters, seconds, date, versions, hardware, headlines and warnings."""
        return self.notebook["metadata"][NOTE]

    @property
    def figures(self) -> dict[str, dict[str, Any]]:
        """The outputs of `course.show`, by name."""
        return {
            name: output
            for cell in self.notebook["cells"]
            for output in cell.get("outputs", [])
            if (name := output.get("metadata", {}).get(NOTE, {}).get("figure"))
        }


def save_chapter(out: Path, lesson: Lesson, notebook: Any, record: dict[str, Any]) -> Chapter:
    notebook["metadata"][NOTE] = {"generator": SIGNATURE, "format": FORMAT, **record}
    text = json.dumps(notebook, indent=1, ensure_ascii=False, default=sorted)
    write_atomically(out / lesson.path.name, text.encode())
    return Chapter(lesson, json.loads(text))


def load_chapters(out: Path, course: list[Lesson]) -> list[Chapter]:
    """The lessons that this run or an earlier one left in a report folder."""
    chapters = []
    for lesson in course:
        if (path := out / lesson.path.name).is_file():
            try:
                chapter = Chapter(lesson, json.loads(path.read_bytes()))
                number = chapter.record["format"]
            except (ValueError, KeyError) as error:
                raise ValueError(f"{path} is damaged. Remove it, and run again.") from error
            if number > FORMAT:
                raise ValueError(
                    f"{path} has format {number}, from a newer ipfslib. "
                    "Upgrade ipfslib, or choose another folder with --out."
                )
            chapters.append(chapter)
    return chapters


def with_headlines(chapters: list[Chapter]) -> list[Chapter]:
    """The chapters that have findings to report, with the verdicts on the paper first."""
    found = [chapter for chapter in chapters if chapter.record["headlines"]]
    return sorted(found, key=lambda chapter: chapter.lesson.name != LEADING_LESSON)
