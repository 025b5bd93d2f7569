"""The pages of a report: the front page, one page per lesson, and the record of the run."""

import json
from collections import defaultdict
from collections.abc import Collection
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup
from jinja2 import Environment, PackageLoader, StrictUndefined

from ipfslib._atomic import write_atomically
from ipfslib.report.chapter import FORMAT, Chapter
from ipfslib.report.progress import minutes_and_seconds
from ipfslib.report.replication import replication_text
from ipfslib.report.request import SIGNATURE, Request
from ipfslib.report.to_html import cell_html, code_styles, markdown_html, output_html
from ipfslib.views.plan_view import assets

_HEADINGS = ["h1", "h2", "h3", "h4"]


def write_book(request: Request, chapters: list[Chapter], failed: dict[str, str]) -> None:
    """Write every page afresh, so that links and navigation match what the folder holds."""
    out = request.out
    by_name = {chapter.lesson.name: chapter for chapter in chapters}
    page_names = [*by_name, *(page.name for page in request.reference_pages)]
    templates = Environment(
        loader=PackageLoader("ipfslib.report"), autoescape=True, undefined=StrictUndefined
    )
    templates.filters["minutes_and_seconds"] = minutes_and_seconds
    templates.globals.update(
        lessons=request.all_lessons,
        reference_pages=request.reference_pages,
        chapters=by_name,
        generator=SIGNATURE,
        styles=code_styles(),
    )

    def write_page(name: str, template: str, **values: Any) -> None:
        html = templates.get_template(template).render(name=name, **values)
        write_atomically(out / f"{name}.html", html.encode())

    for position, chapter in enumerate(chapters):
        cells = "\n".join(cell_html(cell) for cell in chapter.notebook["cells"])
        body = _finish_html(cells, out, page_names)
        write_page(
            chapter.lesson.name,
            "lesson.html",
            chapter=chapter,
            body=str(body),
            page_end=assets.page_end() if body.select_one("[data-plan-view]") else "",
            sections=[(heading["id"], heading.get_text()) for heading in body.find_all("h2")],
            previous=chapters[position - 1].lesson if position > 0 else None,
            next=chapters[position + 1].lesson if position + 1 < len(chapters) else None,
        )
    for page in request.reference_pages:
        cells = "\n".join(cell_html(cell) for cell in json.loads(page.path.read_bytes())["cells"])
        body = _finish_html(cells, out, page_names)
        write_page(page.name, "reference.html", title=page.title, body=str(body))
    _write_provenance(out, chapters, failed)
    replication = markdown_html(replication_text(out, chapters, _figure_html, _table_links))
    write_page(
        "index",
        "index.html",
        replication=str(_finish_html(replication, out, page_names)),
        headlines={
            name: str(_finish_html(_headlines_html(chapter), out, page_names))
            for name, chapter in by_name.items()
        },
        failed=failed,
        quick=[name for name in by_name if by_name[name].record["parameters"].get("quick")],
        tables=sorted(path.name for path in out.glob("tables/*.csv")),
        provenance={part: _merged(chapters, part) for part in ("hardware", "versions")},
    )


def _write_provenance(out: Path, chapters: list[Chapter], failed: dict[str, str]) -> None:
    records = {}
    for chapter in chapters:
        record = dict(chapter.record)
        del record["headlines"]
        records[chapter.lesson.name] = record
    text = json.dumps({"format": FORMAT, "lessons": records, "failed": failed}, indent=1)
    write_atomically(out / "provenance.json", text.encode())


def _headlines_html(chapter: Chapter) -> str:
    """Its text, with the figures and tables folded away."""
    parts = []
    for headline in chapter.record["headlines"]:
        parts.append(markdown_html(headline["text"]))
        figures = "".join(_figure_html(chapter, name) for name in headline["figures"])
        if folded := figures + markdown_html(_table_links(headline["tables"])):
            parts.append(f"<details><summary>Figures and data</summary>{folded}</details>")
    return "\n".join(parts)


def _figure_html(chapter: Chapter, name: str) -> str:
    return output_html(chapter.figures[name]) if name in chapter.figures else ""


def _table_links(names: list[str]) -> str:
    links = [f"[`{name}.csv`](tables/{name}.csv)" for name in names]
    return f"Data: {', '.join(links)}" if links else ""


def _merged(chapters: list[Chapter], part: str) -> dict[str, str]:
    """One part of the chapters' records. Where they differ, every value is given."""
    seen = defaultdict(set)
    for chapter in chapters:
        for key, value in chapter.record[part].items():
            seen[key].add(str(value))
    return {key: " or ".join(sorted(values)) for key, values in seen.items()}


def _finish_html(html: str, out: Path, page_names: Collection[str]) -> BeautifulSoup:
    """Make the changes that need the whole page, or the whole book, to be known."""
    page = BeautifulSoup(html, "html.parser")
    _add_anchors(page)
    _mend_links(page, out, page_names)
    _make_tables_scroll(page)
    _add_missing_alt_text(page)
    return page


def _add_anchors(page: BeautifulSoup) -> None:
    taken: set[str] = set()
    for heading in page.find_all(_HEADINGS):
        anchor = "-".join(heading.get_text().split())  # as in JupyterLab, so links work in both
        while not anchor or anchor in taken:
            anchor += "-"
        taken.add(anchor)
        heading["id"] = anchor


def _mend_links(page: BeautifulSoup, out: Path, page_names: Collection[str]) -> None:
    """Point a link to a lesson at its page. A link to what the report lacks becomes plain text."""
    for link in page.find_all("a", href=True):
        address = urlsplit(str(link["href"]))
        if address.scheme or not address.path:  # another site, or this very page
            continue
        target = Path(unquote(address.path))
        if target.suffix == ".ipynb" and target.stem in page_names:
            fragment = f"#{address.fragment}" if address.fragment else ""
            link["href"] = f"{target.stem}.html{fragment}"
        elif target.is_absolute() or ".." in target.parts or not (out / target).is_file():
            link.unwrap()


def _make_tables_scroll(page: BeautifulSoup) -> None:
    for table in page.select("table:not(.ipfs-plan table)"):
        table.attrs.pop("border", None)
        table.wrap(page.new_tag("div", attrs={"class": "scroll", "tabindex": "0"}))


def _add_missing_alt_text(page: BeautifulSoup) -> None:
    for image in page.find_all("img"):
        if not image.get("alt"):
            heading = image.find_previous(_HEADINGS)
            image["alt"] = f"Figure in “{heading.get_text()}”" if heading else "Figure"
