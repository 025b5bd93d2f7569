"""The pages of a report: the front page, one page per lesson, and the record of the run."""

import json
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from ipfslib._atomic import write_atomically
from ipfslib.report.chapter import FORMAT, Chapter, with_headlines
from ipfslib.report.plan import SIGNATURE, Lesson
from ipfslib.report.polish import polish
from ipfslib.report.progress import clock
from ipfslib.report.render import cell_html, code_styles, markdown_html, output_html


def write_book(
    out: Path, course: list[Lesson], chapters: list[Chapter], failed: dict[str, str]
) -> None:
    """Write every page afresh, so that links and navigation match what the folder holds."""
    templates = Environment(
        loader=PackageLoader("ipfslib.report"), autoescape=True, undefined=StrictUndefined
    )
    templates.filters["clock"] = clock
    pages = {chapter.lesson.name: chapter for chapter in chapters}
    shared = {"course": course, "pages": pages, "generator": SIGNATURE, "styles": code_styles()}

    def write(name: str, template: str, **values: Any) -> None:
        html = templates.get_template(template).render(name=name, **shared, **values)
        write_atomically(out / f"{name}.html", html.encode())

    around = [None, *(chapter.lesson for chapter in chapters), None]
    for before, chapter, after in zip(around, chapters, around[2:]):
        body, sections = polish("\n".join(map(cell_html, chapter.notebook["cells"])), out, pages)
        values = {"body": body, "sections": sections, "before": before, "after": after}
        write(chapter.lesson.name, "lesson.html", chapter=chapter, **values)

    records = {
        name: {key: value for key, value in chapter.record.items() if key != "headlines"}
        for name, chapter in pages.items()
    }
    provenance = json.dumps({"format": FORMAT, "lessons": records, "failed": failed}, indent=1)
    write_atomically(out / "provenance.json", provenance.encode())
    write(
        "index",
        "index.html",
        findings=[
            (c.lesson, polish(_findings(c), out, pages)[0]) for c in with_headlines(chapters)
        ],
        failed=failed,
        quick=[name for name, record in records.items() if record["parameters"].get("quick")],
        tables=sorted(path.name for path in out.glob("tables/*.csv")),
        settings=_settings(chapters),
    )


def _findings(chapter: Chapter) -> str:
    parts, figures = [], chapter.figures
    for headline in chapter.record["headlines"]:
        parts.append(markdown_html(headline["text"]))
        parts += [output_html(figures[name]) for name in headline["figures"] if name in figures]
        if links := [f"[`{name}.csv`](tables/{name}.csv)" for name in headline["tables"]]:
            parts.append(markdown_html(f"Data: {', '.join(links)}"))
    return "\n".join(parts)


def _settings(chapters: list[Chapter]) -> dict[str, dict[str, str]]:
    """Hardware and versions. Lessons run at different times may differ; then all are given."""
    settings: dict[str, dict[str, str]] = {}
    for kind in ("hardware", "versions"):
        seen: dict[str, set[str]] = {}
        for chapter in chapters:
            for key, value in chapter.record[kind].items():
                seen.setdefault(key, set()).add(str(value))
        settings[kind] = {key: " or ".join(sorted(values)) for key, values in seen.items()}
    return settings
