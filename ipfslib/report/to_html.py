"""Cells and their outputs as HTML."""

from html import escape
from typing import Any

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ipfslib.course.lesson import NOTE, PLAN_VIEW
from ipfslib.report.chapter import figure_name
from ipfslib.report.formulas import formula_html
from ipfslib.report.lessons import has_tag
from ipfslib.report.outputs import without_colours
from ipfslib.views.plan_view import assets

_PICTURE_TYPES = ("image/png", "image/jpeg")


class _Renderer(IPythonRenderer):
    """Jupyter's Markdown, with the mathematics drawn here instead of by a script."""

    def block_math(self, body: str) -> str:
        return formula_html(body, inline=False)

    def latex_environment(self, name: str, body: str) -> str:
        return formula_html(f"\\begin{{{name}}}{body}\\end{{{name}}}", inline=False)

    def inline_math(self, body: str) -> str:
        return formula_html(body, inline=True)


def markdown_html(text: str, attachments: dict[str, Any] | None = None) -> str:
    renderer = _Renderer(escape=False, exclude_anchor_links=True, attachments=attachments)
    return MarkdownWithMath(renderer=renderer).render(text)


def code_styles() -> str:
    return HtmlFormatter(style="default").get_style_defs(".highlight")


def cell_html(cell: dict[str, Any], folded: bool = False) -> str:
    """A page that holds a plan view needs `assets.page_end` too."""
    source = "".join(cell["source"])
    if cell["cell_type"] == "markdown":
        return markdown_html(source, cell.get("attachments"))
    if cell["cell_type"] != "code" or not source.strip():
        return ""
    outputs = _outputs_html(cell["outputs"])
    if has_tag(cell, "report"):  # its code only saves tables, and teaches nothing
        return outputs
    if has_tag(cell, "injected-parameters"):
        label = "Changed for this run"
        source = source.removeprefix("# Parameters\n")
    elif has_tag(cell, "parameters"):
        label = "Parameters"
    else:
        label = "Code"
    code = highlight(source, PythonLexer(), HtmlFormatter())
    state = "" if folded else " open"
    return f'<details class="code"{state}><summary>{label}</summary>{code}</details>{outputs}'


def _outputs_html(outputs: list[dict[str, Any]]) -> str:
    """A plan view takes the place of its still picture, which stays for print."""
    parts = []
    follows_view = False
    for output in outputs:
        html = output_html(output)
        view_data = output.get("metadata", {}).get(NOTE, {}).get(PLAN_VIEW)
        if view_data:
            html = f'{assets.view_html(view_data)}<div class="still">{html}</div>'
        elif follows_view:  # the remark that the picture is a still one
            html = markdown_html("*To move jobs by hand, run this cell in JupyterLab.*")
        parts.append(f'<div class="output">{html}</div>')
        follows_view = bool(view_data)
    return "".join(parts)


def output_html(output: dict[str, Any]) -> str:
    if output["output_type"] == "stream":
        return _preformatted("".join(output["text"]))
    if output["output_type"] == "error":
        return _preformatted(f"{output['ename']}: {output['evalue']}")
    data = output["data"]
    for mime_type in _PICTURE_TYPES:
        if mime_type in data:
            return _picture(output, mime_type)
    for mime_type in ("text/html", "image/svg+xml"):
        if mime_type in data:
            return "".join(data[mime_type])
    for mime_type in ("text/markdown", "text/latex"):
        if mime_type in data:
            return markdown_html("".join(data[mime_type]))
    return _preformatted("".join(data.get("text/plain", "")))


def alt_text(output: dict[str, Any], mime_type: str = "image/png") -> str:
    """The description that came with a picture, if any."""
    return output["metadata"].get(mime_type, {}).get("alt") or output["metadata"].get("alt", "")


def _picture(output: dict[str, Any], mime_type: str) -> str:
    encoded = "".join(output["data"][mime_type]).strip()
    attributes = [f'src="data:{mime_type};base64,{encoded}"']
    if width := output["metadata"].get(mime_type, {}).get("width"):
        attributes.append(f'width="{int(width)}"')
    attributes.append(f'alt="{escape(alt_text(output, mime_type))}"')
    image = f"<img {' '.join(attributes)}>"
    if name := figure_name(output):
        image = f'<a href="figures/{escape(name)}.png" title="Open at full size">{image}</a>'
    return f"<figure>{image}</figure>"


def _preformatted(text: str) -> str:
    return f"<pre>{escape(without_colours(text).rstrip())}</pre>" if text.strip() else ""
