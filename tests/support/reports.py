"""Scratch lessons, and a proof-reader for the pages of a report."""

import json
import re
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup

ROOT = Path(__file__).resolve().parents[2]
RESIDUE = {
    "raw LaTeX": r"\\[A-Za-z]{2,}|\$\$|\$[^$\s][^$\n]*\$",
    "a warning": r"\wWarning\b|Traceback \(most recent",
    "a progress bar": r"\d%\||it/s\]|\x1b",
    "a placeholder": r"<Figure size|<Axes[:>]| at 0x[0-9a-f]{6}|[VH]Box\(children",
}


def write_lesson(path, prose, parameters, *code):
    """A notebook whose kernel is not installed here, as after a trip through someone's editor."""
    cells = [{"cell_type": "markdown", "metadata": {}, "source": prose}]
    for tags, source in [(["parameters"], parameters), *(([], source) for source in code)]:
        blank = {"cell_type": "code", "outputs": [], "execution_count": None}
        cells.append({**blank, "metadata": {"tags": tags}, "source": source})
    kernel = {"name": "elsewhere", "display_name": "Elsewhere", "language": "python"}
    notebook = {
        "nbformat": 4,
        "nbformat_minor": 5,
        "metadata": {"kernelspec": kernel},
        "cells": [{"id": f"c{number}", **cell} for number, cell in enumerate(cells)],
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook))


def read_page(path):
    return BeautifulSoup(path.read_bytes(), "html.parser")


def faults_of(path):
    """Everything on a page that a reader offline should not meet."""
    page = read_page(path)
    faults = [f"no alt text: {str(i)[:40]}" for i in page.find_all("img") if not i.get("alt")]
    faults += [f"undrawn formula: {code.text}" for code in page.select("code.latex")]
    for element in page.select("[src], link[href]"):
        address = element.get("src") or element["href"]
        if not address.startswith("data:"):
            faults.append(f"needs another file or the network: {address}")
    for link in page.select("a[href]"):
        address = urlsplit(link["href"])
        target = path.parent / unquote(address.path) if address.path else path
        if address.scheme:
            continue
        if not target.is_file():
            faults.append(f"broken link: {link['href']}")
        elif address.fragment:
            anchored = page if target == path else read_page(target)
            if not anchored.find(id=unquote(address.fragment)):
                faults.append(f"broken anchor: {link['href']}")
    stored = path.with_suffix(".ipynb" if path.stem != "index" else ".html").read_text("utf-8")
    for folder in (ROOT, path.parent, sys.prefix):
        if re.search(rf"(?<![\w+/]){re.escape(str(folder))}", page.text + stored):
            faults.append(f"machine path: {folder}")
    for element in page.select("script, style, .highlight, code"):
        element.extract()
    for fault, pattern in RESIDUE.items():
        faults += [f"{fault}: {found}" for found in re.findall(pattern, page.get_text("\n"))]
    return faults
