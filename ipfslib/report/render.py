"""Cells and their outputs as HTML."""

from html import escape
from typing import Any

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ipfslib.course.lesson import NOTE
from ipfslib.report.mathematics import formula
from ipfslib.report.tidy import without_colours

PICTURES = ("image/png", "image/jpeg")


class _Renderer(IPythonRenderer):
    """Jupyter's Markdown, with the mathematics drawn here instead of by a script."""

    def block_math(self, body: str) -> str:
        return formula(body, inline=False)

    def latex_environment(self, name: str, body: str) -> str:
        return formula(f"\\begin{{{name}}}{body}\\end{{{name}}}", inline=False)

    def inline_math(self, body: str) -> str:
        return formula(body, inline=True)


def markdown_html(text: str, attachments: dict[str, Any] | None = None) -> str:
    renderer = _Renderer(escape=False, exclude_anchor_links=True, attachments=attachments)
    return MarkdownWithMath(renderer=renderer).render(text)


def code_styles() -> str:
    return HtmlFormatter(style="default").get_style_defs(".highlight")


def cell_html(cell: dict[str, Any]) -> str:
    source = "".join(cell["source"])
    if cell["cell_type"] == "markdown":
        return markdown_html(source, cell.get("attachments"))
    if cell["cell_type"] != "code" or not source.strip():
        return ""
    tags = cell["metadata"].get("tags", [])
    label = "Parameters" if "parameters" in tags else "Code"
    if "injected-parameters" in tags:
        label, source = "Changed for this run", source.removeprefix("# Parameters\n")
    code = highlight(source, PythonLexer(), HtmlFormatter())
    outputs = "".join(f'<div class="output">{output_html(o)}</div>' for o in cell["outputs"])
    return f'<details class="code" open><summary>{label}</summary>{code}</details>{outputs}'


def output_html(output: dict[str, Any]) -> str:
    if output["output_type"] == "stream":
        return _preformatted("".join(output["text"]))
    if output["output_type"] == "error":
        return _preformatted(f"{output['ename']}: {output['evalue']}")
    data = output["data"]
    if picture := next((kind for kind in PICTURES if kind in data), None):
        return _picture(output, picture)
    for kind in ("text/html", "image/svg+xml"):
        if kind in data:
            return "".join(data[kind])
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return markdown_html("".join(data[kind]))
    return _preformatted("".join(data.get("text/plain", "")))


def alt_text(output: dict[str, Any], kind: str = "image/png") -> str:
    """The description that came with a picture, if any."""
    return output["metadata"].get(kind, {}).get("alt") or output["metadata"].get("alt", "")


def _picture(output: dict[str, Any], kind: str) -> str:
    width = output["metadata"].get(kind, {}).get("width")
    image = (
        f'<img src="data:{kind};base64,{"".join(output["data"][kind]).strip()}"'
        + (f' width="{int(width)}"' if width else "")
        + f' alt="{escape(alt_text(output, kind))}">'
    )
    if name := output["metadata"].get(NOTE, {}).get("figure"):
        image = f'<a href="figures/{escape(name)}.png" title="Open at full size">{image}</a>'
    return f"<figure>{image}</figure>"


def _preformatted(text: str) -> str:
    return f"<pre>{escape(without_colours(text).rstrip())}</pre>" if text.strip() else ""
