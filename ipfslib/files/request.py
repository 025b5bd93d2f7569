"""What the caller said about a file, and what the reader has to say in return."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any

from ipfslib.files.cells.headers import unit_named
from ipfslib.files.cells.vocabulary import INSTANCE_UNITS
from ipfslib.problem import validate
from ipfslib.problem.calendar import Calendar, require_calendar

if TYPE_CHECKING:
    from ipfslib.files.shop.reader import Shop


@dataclass(kw_only=True)
class Request:
    """The options of one reading. `facts` gathers what was read, and `notes` what was assumed."""

    unit: str | None = None
    start: Any = None
    sheet: str | None = None
    machines: Sequence[str] | None = None
    ignore: Sequence[str] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    rows: str | None = None
    case: int | str | None = None
    calendar: Calendar | None = None
    closed: Sequence[date] = ()  # more closed days, for whichever calendar applies
    command_line: bool = False
    has_menus: bool = False  # the caller chooses from menus, and types no options
    sheet_flag: str = "--sheet"
    start_name: str = "start"
    shop: "Shop | None" = None  # what the sheets beside the orders say, once they are found
    facts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.unit is not None:
            self.unit = unit_named(str(self.unit)) or self.unit
            validate.choice("unit", self.unit, INSTANCE_UNITS)
        if self.decimal is not None:
            validate.choice("decimal", self.decimal, (".", ","))
        if self.date_order is not None:
            validate.choice("date_order", self.date_order, ("dmy", "mdy", "ymd"))
        if self.rows is not None:
            validate.choice("rows", self.rows, ("jobs", "machines"))
        if self.case is not None and not isinstance(self.case, str):
            self.case = validate.whole("case", self.case, 1)
        if self.calendar is not None:
            require_calendar(self.calendar)
        if not isinstance(self.columns, Mapping):
            raise TypeError('columns must map roles to headers, as in {"due": "Ship by"}')
        self.ignore = _as_names(self.ignore)
        if self.machines is not None:
            self.machines = _as_names(self.machines)

    def option(self, name: str, *example: str) -> str:
        """An option as the caller would type it, in Python or on the command line."""
        if self.command_line:
            flag = self.sheet_flag if name == "sheet" else "--" + name.replace("_", "-")
            return f"{flag} {_for_shell(','.join(example))}"
        value = list(example) if name in ("machines", "ignore") else example[0]
        return f"{name}={value!r}"

    def column_option(self, role: str, header: str) -> str:
        """The option that gives a column a role, as the caller would type it."""
        if self.command_line:
            return f"--column {_for_shell(f'{role}={header}')}"
        return f"columns={{{role!r}: {header!r}}}"

    def machines_option(self, names: list[str]) -> str:
        """The option that lists these machines, cut short if they are many."""
        example = names if len(names) <= 12 else [*names[:12], "..."]
        return self.option("machines", *example)

    @property
    def lines_option(self) -> str:
        return "--lines" if self.command_line else "lines="

    def refuse(self, options: Sequence[str], cause: str) -> None:
        """An option that was given, but does not apply, is an error."""
        for name in options:
            if getattr(self, name) not in (None, [], {}):
                flag = {"sheet": self.sheet_flag, "columns": "--column"}.get(name, f"--{name}")
                option = flag if self.command_line else f"{name}="
                raise ValueError(f"{cause}, so {option} does not apply. Leave it out.")

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def account(self) -> str:
        return "\n".join([*self.facts, *(f"Note: {text}" for text in self.notes)])

    def report(self, explain: Callable[[str], object] | None) -> None:
        """Tell `explain` everything. Without it, the notes become a warning."""
        if explain is not None:
            explain(self.account())
        elif self.notes:
            warnings.warn("\n".join(self.notes), stacklevel=4)  # at the user's own call


def _as_names(values: Any) -> list[str]:
    return [values] if isinstance(values, str) else [str(value) for value in values]


def _for_shell(text: str) -> str:
    """In double quotation marks where needed, which every shell accepts."""
    return text if re.sub("[=,_]", "", text).isalnum() else f'"{text}"'
