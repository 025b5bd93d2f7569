"""Write the invented shop workbooks. The same seed gives the same cells.

python -m benchmarks.shop_workbooks               # template.xlsx and shop.xlsx, in data/orders
python -m benchmarks.shop_workbooks month.xlsx    # 1,000 orders, 30 families, 4 lines of 10
"""

import random
import sys
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

Rows = list[list[Any]]

MONDAY = datetime(2027, 3, 15)
ORDERS_HEADER = ["Job", "Product", "Quantity", "Release", "Due", "Earliness weight"]
ORDERS_HEADER += ["Tardiness weight"]
SHIFTS: Rows = [
    ["Shift", "Days", "From", "To", None, "Closed"],
    ["Early", "Mon-Fri", time(6), time(10), None, date(2027, 3, 26)],
    ["Early", "Mon-Fri", time(10, 30), time(14), None, date(2027, 3, 29)],
    ["Late", "Mon-Fri", time(14), time(18)],
    ["Late", "Mon-Fri", time(18, 30), time(22)],
]
PRODUCTS: Rows = [
    ["Product", "Family", "Cutting (min)", "Welding (min)", "Painting (min)", "Packing (min)"],
    ["Shelf, white", "White", 1.2, 1.5, 2.2, 0.8],
    ["Locker, white", "White", 2.5, 3.2, 3.6, 1.5],
    ["Trolley, yellow", "Yellow", 2, 3, 2.8, 1.2],
    ["Barrier, yellow", "Yellow", 1.5, 1.8, 2.5, 0.6],
    ["Toolbox, red", "Red", 1.4, 2.2, 2, 1],
    ["Cabinet, red", "Red", 2.8, 3, 4, 1.6],
    ["Shelf, black", "Black", 1.2, 1.5, 2.2, 0.8],
    ["Bench, black", "Black", 2.4, 3.5, 3.2, 1.4],
]
PAINT_CHANGES: Rows = [  # light after dark needs a thorough cleaning
    ["From \\ To (min)", "White", "Yellow", "Red", "Black"],
    ["White", 0, 30, 30, 30],
    ["Yellow", 75, 0, 30, 30],
    ["Red", 105, 90, 0, 30],
    ["Black", 120, 105, 75, 0],
]
INSTRUCTIONS: Rows = [
    ["Sheet", "How to fill it in"],
    ["All", "Replace the examples with your own. A sheet that you do not need may be left empty."],
    [
        "Orders",
        "A row per job, with a name that no other job has. Release is when it can begin, and Due "
        "is when it is promised. The weights say what a minute early or late costs; delete both "
        "columns if all jobs count alike. Columns such as Customer may be added.",
    ],
    [
        "Products",
        "A row per product, and a column per machine in the order in which jobs visit them. Each "
        "cell is the time for one piece; 0 means that the product passes that machine. End the "
        "headers with (s), (min) or (h). Products of one family need no changeover between them. "
        "If you know whole jobs' times instead, put the machines' columns on the Orders sheet, "
        "and delete the products.",
    ],
    [
        "Changeovers",
        "The time from the family of a row to the family of a column, on the machine named above "
        "the table. Copy the table further down for another machine, or delete the name if it "
        "holds for all. One number will do too, or a list headed From, To, Time.",
    ],
    [
        "Shifts",
        "A row for each stretch of work, so a break is the gap between two rows. Days are written "
        "as Mon-Fri, Sat or Mon, Wed. A night such as 22:00 to 06:00 belongs to the day on which "
        "it begins. List holidays under Closed. With no shifts, the lines run around the clock.",
    ],
    [
        "Shop",
        "The number of identical lines; the longest that a job may wait from its release to its "
        "start, if there is a limit; and when the plan starts, if not at the first release.",
    ],
    ["Then run", "ipfslib solve template.xlsx --out plan.xlsx"],
]


def template() -> dict[str, Rows]:
    orders = [
        ["WO-101", "Shelf, white", 20, _at(0, 6), _at(0, 10), 1, 2],
        ["WO-102", "Toolbox, red", 15, _at(0, 6), _at(0, 10), 1, 4],
        ["WO-103", "Locker, white", 10, _at(0, 7), _at(0, 12), 1, 2],
        ["WO-104", "Bench, black", 12, _at(0, 8), _at(0, 12), 1, 4],
        ["WO-105", "Trolley, yellow", 15, _at(0, 9), _at(0, 14), 1, 1],
        ["WO-106", "Shelf, white", 25, _at(0, 11), _at(0, 16), 1, 2],
    ]
    used = {order[1] for order in orders}
    return {
        "Orders": [ORDERS_HEADER, *orders],
        "Products": [PRODUCTS[0], *(row for row in PRODUCTS if row[0] in used)],
        "Changeovers": [["Painting"], *PAINT_CHANGES],
        "Shifts": SHIFTS,
        "Shop": _settings(lines=2),
        "How to fill it in": INSTRUCTIONS,
    }


def week(seed: int = 1) -> dict[str, Rows]:
    """Each colour is due all through the week, so long runs of one colour make others late."""
    rng = random.Random(seed)
    products = [row for _ in range(5) for row in rng.sample(PRODUCTS[1:], 8)]
    orders = []
    for count, (product, _, _, _, painting, _) in enumerate(products):
        quantity = 5 * round(rng.uniform(100, 240) / painting / 5)
        due_shift = 1 + count // 5  # two shifts a day, from Monday's last to Friday's first
        due = _at(due_shift // 2, 22 if due_shift % 2 else 14)
        release_day = max(0, due_shift // 2 - rng.choice((2, 3, 4, 4)))
        weight = rng.choice((1, 2, 2, 4))
        orders.append([f"WO-{201 + count}", product, quantity, _at(release_day, 6), due, 0, weight])
    return {
        "Orders": [ORDERS_HEADER, *orders],
        "Products": PRODUCTS,
        "Changeovers": [["Painting"], *PAINT_CHANGES],
        "Shifts": SHIFTS,
        "Shop": _settings(lines=2),
    }


def month(seed: int = 1) -> dict[str, Rows]:
    rng = random.Random(seed)
    machines = [f"Station {number}" for number in range(1, 11)]
    families = [f"F{number:02}" for number in range(1, 31)]
    products = [
        [f"P{number + 1:03}", families[number % 30], *(rng.randint(2, 18) / 10 for _ in machines)]
        for number in range(120)
    ]
    changeovers: Rows = []
    for machine in machines:
        changeovers += [[machine], ["From \\ To (min)", *families]]
        for before in families:
            times = [0 if after == before else rng.randint(5, 30) for after in families]
            changeovers.append([before, *times])
        changeovers.append([])

    closed = [row[5] for row in SHIFTS[1:3]]
    days = [day for day in range(32) if day % 7 < 5 and _at(day, 0).date() not in closed]
    orders = []
    for number in range(1, 1001):
        due = rng.randrange(2, len(days))
        release = max(0, due - rng.randint(3, 8))
        dates = _at(days[release], 6), _at(days[due], rng.choice((14, 22)))
        product, quantity = rng.choice(products)[0], 5 * rng.randint(2, 14)
        orders.append([f"WO-{number:04}", product, quantity, *dates, 1, rng.choice((2, 4, 8))])
    return {
        "Orders": [ORDERS_HEADER, *orders],
        "Products": [["Product", "Family", *(f"{name} (min)" for name in machines)], *products],
        "Changeovers": changeovers,
        "Shifts": SHIFTS,
        "Shop": _settings(lines=4),
    }


def _at(day: int, hour: int) -> datetime:
    return MONDAY + timedelta(days=day, hours=hour)


def _settings(lines: int) -> Rows:
    return [["Setting", "Value"], ["Lines", lines], ["Wait limit (min)"], ["Start", _at(0, 6)]]


def write(sheets: dict[str, Rows], path: Path) -> None:
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        _style(sheet)
    product_menu = DataValidation("list", "Products!$A$2:$A$1000", errorStyle="warning")
    product_menu.add("B2:B2000")
    book["Orders"].add_data_validation(product_menu)
    book.save(path)


def _style(sheet: Any) -> None:
    formats = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}
    is_prose, is_matrix = sheet.title == "How to fill it in", sheet.title == "Changeovers"
    for number, cells in enumerate(sheet.columns, 1):
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width = min(max(len(str(cell.value or "")) for cell in cells) + 5, 100)
        for cell in cells:
            cell.alignment = Alignment("left", "top", wrap_text=is_prose)
            if type(cell.value) in formats:  # also for the rows that are still to be filled in
                cell.number_format = formats[type(cell.value)]
                if sheet.title != "Shop":
                    column.number_format = cell.number_format
            is_header = isinstance(cell.value, str) if is_matrix else cell.row == 1
            if is_header and cell.value:
                cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E6ECF2")
        column.alignment = Alignment("left")
    if not is_matrix:
        sheet.freeze_panes = "A2"


if __name__ == "__main__":
    if len(sys.argv) > 1:
        write(month(), Path(sys.argv[1]))
    else:
        folder = Path(__file__).parents[1] / "data" / "orders"
        write(template(), folder / "template.xlsx")
        write(week(), folder / "shop.xlsx")
