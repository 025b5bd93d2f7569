"""LaTeX drawn as SVG when the report is built, so that pages need no script, font or network."""

import re
import sys
import xml.etree.ElementTree as ET
from functools import cache
from html import escape

import ziamath
from ziamath.tex import tex2mml

EM = 16  # units of the drawing per letter height of the page
SIZE = 17.5  # the formula font is smaller than a text font of the same size
RUNAWAY_HEIGHT = 900  # ziamath stretches a bracket this far when it misjudges what is inside
TAG = re.compile(r"\\tag\*?\{([^{}]*)\}")


@cache
def formula(latex: str, *, inline: bool) -> str:
    """The HTML for one formula. One that cannot be drawn is shown as code, with a warning."""
    try:
        return _svg(latex, inline=True) if inline else _displayed(latex)
    except Exception as error:  # the parser's errors share no base class
        print(f"Cannot draw the formula {latex.strip()}: {error!r}", file=sys.stderr)
        return f'<code class="latex">{escape(latex)}</code>'


def _displayed(latex: str) -> str:
    label = ""
    if len(tags := TAG.findall(latex)) == 1:
        latex, label = TAG.sub("", latex), f'<span class="tag">({escape(tags[0])})</span>'
    latex = TAG.sub(r"\\qquad \\text{(\1)}", latex)
    latex = re.sub(r"\\(begin|end)\{equation\*?\}", "", latex)
    latex = re.sub(r"\\(begin|end)\{align\}", r"\\\1{aligned}", latex)  # Jupyter numbers no rows
    latex = re.sub(r"\\(sum|prod)(?=[_^])", r"\\\1\\limits", latex)
    return f'<span class="formula">{_svg(latex, inline=False)}{label}</span>'


def _svg(latex: str, *, inline: bool) -> str:
    ziamath.config.svg2 = False  # plain paths: shared glyphs would repeat ids across a page
    ziamath.config.precision = 2
    markup = tex2mml(" ".join(latex.split()), inline=inline)
    spoken = " ".join(filter(None, map(str.strip, ET.fromstring(markup).itertext())))
    if "\\" in spoken.replace("\\ ", ""):
        raise ValueError("it has an unknown command")
    svg = ziamath.Math(markup, size=SIZE).svgxml()
    _, top, width, height = map(float, svg.attrib["viewBox"].split())
    if height > RUNAWAY_HEIGHT and "\\left" in latex:
        return _svg(re.sub(r"\\(left|right)\b\.?", "", latex), inline=inline)
    svg.attrib = {
        "viewBox": svg.attrib["viewBox"],
        "class": "math",
        "role": "img",
        "aria-label": spoken,
        "style": f"width:{width / EM:.3f}em;height:{height / EM:.3f}em;"
        f"vertical-align:{-(top + height) / EM:.3f}em",
    }
    return ET.tostring(svg, encoding="unicode")
