"""The last pass over a page: anchors, links that lead somewhere, scrolling tables, alt text."""

from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup, Tag

HEADINGS = ["h1", "h2", "h3", "h4"]


def polish(html: str, out: Path, pages: Collection[str]) -> tuple[str, list[tuple[str, str]]]:
    """Return the finished HTML, and its sections as (anchor, title). `pages` are lesson names."""
    soup = BeautifulSoup(html, "html.parser")
    anchors: set[str] = set()
    for heading in soup.find_all(HEADINGS):
        anchor = "-".join(heading.get_text().split())  # as in JupyterLab, so links work in both
        while not anchor or anchor in anchors:
            anchor += "-"
        anchors.add(anchor)
        heading["id"] = anchor
    for link in soup.find_all("a", href=True):
        _redirect(link, out, pages)
    for table in soup.find_all("table"):
        table.attrs.pop("border", None)
        table.wrap(soup.new_tag("div", attrs={"class": "scroll", "tabindex": "0"}))
    for image in soup.find_all("img"):
        if not image.get("alt"):
            section = image.find_previous(HEADINGS)
            image["alt"] = f"Figure in “{section.get_text()}”" if section else "Figure"
    sections = [(str(heading["id"]), heading.get_text()) for heading in soup.find_all("h2")]
    return str(soup), sections


def _redirect(link: Tag, out: Path, pages: Collection[str]) -> None:
    """Point a link to a lesson at its page. A link to what the report lacks becomes plain text."""
    address = urlsplit(str(link["href"]))
    if address.scheme or not address.path:
        return
    target = Path(unquote(address.path))
    if target.suffix == ".ipynb" and target.stem in pages:
        link["href"] = f"{target.stem}.html" + (f"#{address.fragment}" if address.fragment else "")
    elif target.is_absolute() or ".." in target.parts or not (out / target).is_file():
        link.unwrap()
