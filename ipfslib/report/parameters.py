"""A lesson's parameters, and values for them that were typed on the command line."""

import ast
import math
import os
import re
from pathlib import Path
from typing import Any

WORDS = {"true": True, "yes": True, "false": False, "no": False, "none": None}


def declared(source: str) -> dict[str, Any]:
    """The names and defaults in a parameters cell, whose values are plain literals."""
    defaults = {}
    for statement in ast.parse(source).body:
        match statement:
            case (
                ast.Assign(targets=[ast.Name(name)], value=value)
                | ast.AnnAssign(target=ast.Name(name), value=ast.expr() as value)
            ):
                defaults[name] = ast.literal_eval(value)
    return defaults


def typed(name: str, text: str, default: Any) -> Any:
    """Read `text` as a value of the same kind as the parameter's default."""
    if isinstance(default, str):
        return _anchored(text)
    value = _literal(text)
    if default is None:
        return _anchored(value) if isinstance(value, str) else value
    if isinstance(default, bool):
        if value in (True, False):
            return bool(value)
        kind = "true or false"
    elif isinstance(default, int | float):
        if value is None or (type(value) in (int, float) and math.isfinite(value)):
            return value
        kind = "a number"
    elif isinstance(default, list | tuple):
        if value is None or text.lstrip().startswith(("[", "(")):
            if not isinstance(value, str):
                return list(value) if isinstance(value, tuple) else value
            text = text.strip("[]() ")
        example = default[0] if default else None
        return [typed(name, item.strip(" '\""), example) for item in text.split(",")]
    elif isinstance(value, type(default)):
        return value
    else:
        kind = f"a {type(default).__name__}"
    raise ValueError(f"-p {name}: {text!r} is not {kind}. Give a value such as {default!r}.")


def _literal(text: str) -> Any:
    if text.lower() in WORDS:
        return WORDS[text.lower()]
    if re.search(r"(?<![\w'\"])\d+_\d", text):  # Python would read the group 20_05 as 2005
        return text
    if text.isdecimal():  # and would refuse 08
        return int(text)
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError):
        return text


def _anchored(text: str) -> str:
    """Lessons run in the report's folder, so the name of a file must not depend on ours."""
    return str(Path(text).resolve()) if Path(text).suffix and os.path.isfile(text) else text
