"""Making an executed notebook fit to hand on: no progress bars, dead widgets or local paths."""

import re
import sys
import tempfile
from pathlib import Path
from typing import Any

from ipfslib._resources import PACKAGE
from ipfslib.course.lesson import NOTE

WIDGET = "application/vnd.jupyter.widget-view+json"


def without_colours(text: str) -> str:
    return re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", text)


def without_paths(value: Any, out: Path) -> Any:
    """Text, or nested lists and dictionaries of it, with this machine's folders left out."""
    if isinstance(value, dict):
        return {key: without_paths(item, out) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [without_paths(item, out) for item in value]
    if not isinstance(value, str):
        return value
    folders = [out, PACKAGE.parent, sys.prefix, Path.cwd(), Path.home(), tempfile.gettempdir()]
    for folder in sorted(map(str, folders), key=len, reverse=True):
        if len(Path(folder).parts) > 1:
            whole = rf"(?<![\w./\\]){re.escape(folder)}"
            value = re.sub(rf"{whole}(?![\w/\\.-])", ".", re.sub(rf"{whole}[/\\]", "", value))
    return value


def tidy(notebook: Any, out: Path) -> dict[str, list[Any]]:
    """Clean a notebook in place, and return the headlines and warnings taken out of it."""
    notes: dict[str, list[Any]] = {"headlines": [], "warnings": []}
    notebook.metadata.pop("papermill", None)
    for cell in notebook.cells:
        cell.metadata.pop("papermill", None)
        if "injected-parameters" in cell.metadata.get("tags", []):
            cell.source = without_paths(cell.source, out)
        if cell.cell_type == "code":
            kept = [output for output in cell.outputs if _belongs(output, notes)]
            cell.outputs = _joined(kept)
            for output in cell.outputs:
                _clean(output, out)
    return without_paths(notes, out)


def _belongs(output: Any, notes: dict[str, list[Any]]) -> bool:
    if output.get("name") == "stderr":
        notes["warnings"] += re.findall(r"\w*Warning: .*", without_colours(output.text))
        return False
    if headline := output.get("metadata", {}).get(NOTE, {}).get("headline"):
        notes["headlines"].append(headline)
        return False
    if WIDGET in output.get("data", {}):  # only a static picture outlives the kernel
        del output.data[WIDGET]
        return any(kind != "text/plain" for kind in output.data)
    return True


def _joined(outputs: list[Any]) -> list[Any]:
    """Printed text arrives in pieces."""
    joined: list[Any] = []
    for output in outputs:
        if joined and output.output_type == joined[-1].output_type == "stream":
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def _clean(output: Any, out: Path) -> None:
    if output.output_type == "stream":
        last_drawn = re.sub(r"[^\n]*\r", "", output.text.replace("\r\n", "\n"))
        output.text = without_paths(without_colours(last_drawn), out)
    for kind, content in output.get("data", {}).items():
        if kind.startswith("text/"):
            output.data[kind] = without_paths(content, out)
