"""A file that has arrived. It is parsed once, however often its menus are changed."""

from dataclasses import replace

from ipfslib.files.bare_numbers.cases import cases_in
from ipfslib.files.bare_numbers.recognition import is_benchmark
from ipfslib.files.bare_numbers.rows import rows_in
from ipfslib.files.json_format import is_json
from ipfslib.files.orders.sheet_choice import order_table
from ipfslib.files.request import Request
from ipfslib.files.shop.reader import Shop
from ipfslib.files.tables.source import Source, open_source
from ipfslib.files.tables.table import Table


class UploadedFile:
    def __init__(self, name: str, content: bytes) -> None:
        """Raises ValueError for what is neither text nor a workbook."""
        self.name, self._content = name, content
        source = open_source(content, name, Request())
        self.guessed_encoding = source.guessed_encoding
        self.sheets = [str(grid.sheet) for grid in source.sheets or ()]
        self.is_stored = is_json(name, source.text)
        self.is_table = not (self.is_stored or is_benchmark(source.text))
        has_cases = not (self.is_stored or self.is_table)
        self.cases = len(cases_in(list(rows_in(source.text)))) if has_cases else 1
        self._source = source
        self._encoding: str | None = None

    def applicable(self, options: dict[str, str]) -> dict[str, str]:
        """Those options, perhaps chosen for an earlier file, that this one has a menu for."""
        kept = dict(options)
        if not self.guessed_encoding:
            kept.pop("encoding", None)
        if self.cases == 1:
            kept.pop("case", None)
        if kept.get("sheet") not in self.sheets:
            kept.pop("sheet", None)
        return kept

    def source(self, encoding: str | None) -> Source:
        if encoding != self._encoding:
            self._source = open_source(self._content, self.name, Request(encoding=encoding))
            self._encoding = encoding
        if self.is_table:
            self._source = replace(self._source, sheets=self._source.grids())
        return self._source

    def table(self, options: dict[str, str]) -> Table | None:
        """None if no table is found. Reading the file then says why."""
        if not self.is_table:
            return None
        try:
            shop = self.shop(options)
            sheet, rows = options.get("sheet"), options.get("rows")
            return order_table(shop.other_sheets, Request(sheet=sheet, rows=rows, shop=shop))
        except ValueError:
            return None

    def shop(self, options: dict[str, str]) -> Shop:
        grids = self.source(options.get("encoding")).grids()
        return Shop(grids, Request(sheet=options.get("sheet")))
