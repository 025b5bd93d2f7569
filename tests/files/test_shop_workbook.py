"""A workbook with sheets for products, changeovers, shifts and the shop, beside its orders."""

import csv
import io
import re
from datetime import date, datetime, time, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner

import ipfslib as ip
from benchmarks import shop_workbooks
from ipfslib import course
from ipfslib.cli import main
from ipfslib.files.export.rows import order_rows
from ipfslib.files.read import instance_from
from ipfslib.files.request import Request
from ipfslib.files.shop.export import shop_sheets

MONDAY = datetime(2027, 3, 15, 6)
TIMED = "Job,Family,Cut (min),Paint (min) / a,red,1,2 / b,blue,3,4 / c,red,5,6"
COUNTED = "Job,Product,Quantity / a,P1,3 / b,P2,10 / c,P1,1"
PRODUCTS = "Product,Family,Cut,Paint / P1,red,0.1,2 / P2,blue,1.5,0"
DATED = "Job,Release,Due,Cut (min),Paint (min) / a,2027-03-15 06:00,2027-03-16 07:00,1,2"
MATRIX = ",red,blue / red,0,5 / blue,7,0"
TABLE = [[0, 7], [5, 0]]  # blue comes first
NONE = [[0, 0], [0, 0]]


def rows_of(sheet):
    """Rows are parted by " / " and cells by commas. Numbers become numbers."""
    if not isinstance(sheet, str):
        return sheet
    return [
        [float(cell) if re.fullmatch(r"-?\d+\.?\d*", cell) else cell or None for cell in row]
        for row in (text.split(",") for text in sheet.split(" / "))
    ]


def workbook(sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, sheet in sheets.items():
        book.create_sheet(title)
        for row in rows_of(sheet):
            book[title].append(row)
    book.save(content)
    return content.getvalue()


def read(options=None, **sheets):
    """The instance, and the account of how it was read."""
    told = []
    instance = ip.read_instance(
        workbook(sheets), name="shop.xlsx", explain=told.append, **(options or {})
    )
    return instance, told[0]


def test_time_is_quantity_times_time_per_piece_with_no_dust():
    instance, told = read(Products=PRODUCTS, Orders=COUNTED)
    assert instance.processing.tolist() == [[0.3, 6], [15, 0], [0.1, 2]]
    assert (instance.unit, instance.machine_names) == ("min", ("Cut", "Paint"))
    assert (instance.job_names, instance.family) == (("a", "b", "c"), ("red", "blue", "red"))
    assert 'sheet "Products": times per piece for 2 products' in told and "Note" not in told


@pytest.mark.parametrize(
    ("products", "unit", "times"),
    [
        ("Product,Cut (s),Paint (s) / P1,7,30", "s", [420, 1800]),
        ("Product,Cut (s/pc),Paint (min per piece) / P1,7,0.7", "min", [7, 42]),
        ("Artikel,Sägen h/Stk,Lackieren h/Stk / p1,0.07,1", "h", [4.2, 60]),
        ("Minutes per piece / Product,Cut per piece,Price,Paint / P1,1.1,9,2", "min", [66, 120]),
        ("Product,Cut (mm:ss),Paint (mm:ss) / P1,0:07,1:30 / Total,0:07,1:30", "min", [7, 90]),
        ("Product,Unit,Cut,Paint / P1,s,7,30", "s", [420, 1800]),
        ([["Name", "Cut", "Paint"], ["P1", "0,07", "1,5"]], "min", [4.2, 90]),
    ],
)
def test_products_in_any_unit(products, unit, times):
    instance, _ = read(Orders="Product,Qty / P1,60 / P1,60", Products=products)
    assert (instance.unit, instance.processing.tolist()) == (unit, [times, times])
    assert not any("p" in name.lower().split() or "/" in name for name in instance.machine_names)
    assert instance.job_names == ("J1", "J2") and len(set(instance.family)) == 1


def test_the_column_of_products_is_the_one_that_their_sheet_lists():
    orders = "Order,Product name,Code,Menge / a,Shelf,P2,2 / b,Desk,P1,1 / Total,,,3"
    assert read(Orders=orders, Products=PRODUCTS)[0].processing.tolist() == [[3, 0], [0.1, 2]]


def test_options_name_roles_and_the_machines_of_the_products():
    orders = "Job,What,How many,Tint / a,P1,3,x / b,P2,2,"
    columns = {"product": "What", "quantity": "How many", "family": "Tint"}
    options = {"columns": columns, "machines": ["Paint", "Cut"], "unit": "h"}
    instance, _ = read(options, Orders=orders, Products=PRODUCTS)
    assert instance.processing.tolist() == [[6, 0.3], [0, 3]]
    assert (instance.family, instance.unit) == (("x", "blue"), "h")
    assert read({"ignore": ["Cut"]}, Orders=COUNTED, Products=PRODUCTS)[0].machines == 1


def test_with_both_kinds_of_time_the_reader_asks_and_both_answers_work():
    sheets = {"Orders": "Job,Product,Quantity,Weld / a,P1,3,9", "Products": PRODUCTS}
    with pytest.raises(ValueError, match=r"use ignore=\['Weld'\].*use machines=\['Weld'\]"):
        read(**sheets)
    assert read({"ignore": ["Weld"]}, **sheets)[0].processing.tolist() == [[0.3, 6]]
    instance, told = read({"machines": ["Weld"]}, **sheets)
    assert instance.processing.tolist() == [[9]] and '"Products" were not used' in told


@pytest.mark.parametrize(
    "others",
    [
        {},
        {"Products": "Product,Price,Colour / P1,9,red"},
        {"Products": "Product,Family,Cut (min)", "Changeovers": "Paint / ,red,blue / red / blue"},
        {"Shifts": "Days,From,To,,Closed", "Shop": "Setting,Value / Lines / Wait limit (min)"},
        {"Summary": "Plan,week / Lines,3 / Wait limit (min),40 / Late jobs,2"},
        {"Setup": "Open this file in Excel", "Holidays": "Who,Left / Ann,3"},
    ],
)
def test_a_book_with_its_own_times_is_read_as_before(others):
    orders = "Job,Product,Family,Quantity,Cut,Paint / a,P1,red,3,1,2 / b,P1,red,4,3,4"
    instance, told = read(Orders=orders, **others)
    expected = ip.Instance([[1, 2], [3, 4]], job_names=["a", "b"], machine_names=["Cut", "Paint"])
    assert instance == expected and instance.changeover is None
    assert 'The numbers in "Quantity" were ignored' in told


@pytest.mark.parametrize("title", ["Products", "Shop", "Early shift"])
def test_a_sheet_of_orders_may_have_any_name(title):
    orders = "Product,Cut,Paint / P1,1,2 / P2,3,4"
    for others in ({}, {"Notes": "Ask Ann"}):
        assert read(**{title: orders}, **others)[0].job_names == ("P1", "P2")


def test_the_released_template_is_still_the_start_of_the_sample():
    template = ip.read_instance(Path(__file__).parent / "released" / "template.xlsx")
    assert template.to_frame().equals(ip.read_instance(course.sample_orders()).to_frame()[:6])


@pytest.mark.parametrize(
    ("sheet", "changeover"),
    [
        ("15", 15),
        ("Changeover time (h),0.25", 15),
        ("Any change of family / 15 min", 15),
        ("From,To,Time / any,any,15", 15),
        (MATRIX, TABLE),
        (
            "Setup times in hours / From/To,Blue,RED,Note / Red,0.25,-,x / Blue,,0.5",
            [[0, 30], [15, 0]],
        ),
        (",,To / ,,red,blue / From,red,0,5 / ,blue,7,0", TABLE),
        ("To \\ From,red,blue / red,0,7 / blue,5,0", TABLE),
        (",red,grey,blue / red,2,1,5 / grey,1,1,1 / blue,7,1,0 / Ask Ann.", [[0, 7], [5, 2]]),
        (f"Paint / {MATRIX}", [NONE, TABLE]),
        (f"Changeovers on the Paint machine (min) / {MATRIX}", [NONE, TABLE]),
        (f"Cut and Paint / {MATRIX}", [TABLE, TABLE]),
        (f"Paint{MATRIX} /  / Cut (h),blue,red / red,1,0 / blue,0,2", [[[0, 120], [60, 0]], TABLE]),
        (
            f"Other machines / ,red,blue / red,0,1 / blue,1,0 / Machine:,Paint / {MATRIX}",
            [[[0, 1], [1, 0]], TABLE],
        ),
        (
            "Machine,From,red,blue / Cut,red,0,0 / ,blue,0,0 / Paint,red,0,5 / Paint,blue,7,0",
            [NONE, TABLE],
        ),
        ("From,To,Time (min) / red,blue,5 / blue,red,7", TABLE),
        ("Von,Nach,Minuten,Bemerkung / red,blue,5,x / Standard,,7", TABLE),
        ("Default,7 / From family,To family,Changeover / red,blue,5", TABLE),
        ("From,To,Time / *,*,1 / red,any,5 / blue,red,7 / red,red,2", [[0, 7], [5, 2]]),
        ("From,To,Time / red,any,5 / any,blue,3 / ,,7", TABLE),
        ("Machine,From,To,Time / Paint,red,blue,5 / Paint,blue,red,7", [NONE, TABLE]),
        ("From,To,Machine,Time / red,blue,,5 / blue,red,all,7 / any,any,Cut,0", [NONE, TABLE]),
        ("From,To,Cut,Paint (s) / red,blue,0,300 / blue,red,0,420", [NONE, TABLE]),
        ("Cut,0 / Paint,9", [NONE, [[0, 9], [9, 0]]]),
        ("Machine,Setup time / Paint,9", [NONE, [[0, 9], [9, 0]]]),
        ("Family,Setup (min) / red,7 / blue,5", TABLE),
    ],
)
def test_changeovers_as_people_write_them(sheet, changeover):
    instance, told = read(Orders=TIMED, Changeovers=sheet)
    assert instance.changeover.tolist() == changeover
    assert instance.family == ("red", "blue", "red")
    assert 'Read shop.xlsx, sheet "Changeovers"' in told and "Note: The numbers" not in told


def test_a_sheet_for_each_machine():
    instance, _ = read(Orders=TIMED, **{"Setup Paint": MATRIX, "Setup Cut": "3"})
    assert instance.changeover.tolist() == [[[0, 3], [3, 0]], TABLE]


@pytest.mark.parametrize(
    ("orders", "family"),
    [
        ("Job,Product,Cut / a,red,1 / b,blue,2", ("red", "blue")),
        ("Job,Product,Colour,Cut / a,P1,red,1 / b,P1,blue,2", ("red", "blue")),
        ("Job,Family,Cut / a,red,1 / b,blue,2 / c,RED,3", ("red", "blue", "red")),
        ("Job,Family,Machine,Time / a,red,X,1 / a,,Y,2 / b,blue,X,3 / b,blue,Y,4", ("red", "blue")),
        ("Product,Cut / blue,1 / red,2", None),
    ],
)
def test_where_the_families_come_from(orders, family):
    instance, _ = read(Orders=orders, Changeovers=MATRIX)
    assert (instance.family, instance.changeover.tolist()) == (family, TABLE)


def test_products_may_give_only_the_families():
    orders, products = "Job,Item,Cut / a,P1,1 / b,P2,2", "Item,Family / P1,red / P2,blue"
    assert read(Orders=orders, Products=products, Changeovers=MATRIX)[0].family == ("red", "blue")


@pytest.mark.parametrize(
    ("sheet", "shifts", "closed"),
    [
        (
            "Days,From,To / Mon-Fri,06:00,14:00 / Sat,6,12 / Sun,closed",
            "Mon-Fri 06:00-14:00; Sat 06:00-12:00",
            [],
        ),
        (
            [["Day", "Start", "End"], ["Monday", time(6), timedelta(days=1)], ["Tue", 0.25, 0.5]],
            "Mon 06:00-24:00; Tue 06:00-12:00",
            [],
        ),
        (
            "Shift,Days,From,To / Day,Mon-Fri,6:00 AM,2 PM / Night,Sun,22:00,02:00 / ,,02:30,06:00",
            "Mon-Fri 06:00-14:00; Sun 22:00-02:00, 02:30-06:00",
            [],
        ),
        (
            "Tag,Von,Bis,Von,Bis / Mo-Do,6:00,10:00,10:30,14:00 / Freitag,6:00,12:00",
            "Mon-Thu 06:00-10:00, 10:30-14:00; Fri 06:00-12:00",
            [],
        ),
        ("Jours,Début,Fin / lundi à vendredi,6h,14h30", "Mon-Fri 06:00-14:30", []),
        ("Days,From,To / Sun,closed / daily,06:00,14:00", "Mon-Sat 06:00-14:00", []),
        ("Week,11 / Days,From,To,Closed / Mon,6,14,2027-03-29", "Mon 06:00-14:00", [29]),
        ("Days,Hours / Weekdays,06:00-14:00", "Mon-Fri 06:00-14:00", []),
        ("Mon-Fri,06:00,14:00 / Closed,2027-03-26,2027-03-29", "Mon-Fri 06:00-14:00", [26, 29]),
        ("Mon-Fri 06:00-14:00; Sat 06:00-12:00", "Mon-Fri 06:00-14:00; Sat 06:00-12:00", []),
        (
            "Days,From,To,Closed / Mon-Fri,06:00,14:00,26.03.2027 / ,,,29.03.2027",
            "Mon-Fri 06:00-14:00",
            [26, 29],
        ),
        (
            [
                ["Days", "From", "To"],
                ["daily", "6:00", "14:00"],
                [],
                ["Closed dates"],
                [date(2027, 3, 26), "Good Friday"],
            ],
            "daily 06:00-14:00",
            [26],
        ),
        (
            "Days,From,To / Mon-Fri,06:00,14:00 / Holiday,2027-03-24,2027-03-26",
            "Mon-Fri 06:00-14:00",
            [24, 25, 26],
        ),
    ],
)
def test_shifts_as_people_write_them(sheet, shifts, closed):
    instance, _ = read(Orders=DATED, Shifts=sheet)
    assert instance.calendar == ip.Calendar(shifts, closed=[date(2027, 3, day) for day in closed])


def test_dates_count_in_the_working_time_of_the_shifts_unless_an_option_gives_others():
    sheets = {"Orders": DATED, "Shifts": "Mon-Fri,06:00,14:00", "Holidays": "Date / 2027-03-26"}
    assert read(**sheets)[0].due.tolist() == [9 * 60]
    request = Request(calendar=ip.Calendar("daily 06:00-08:00"))
    instance = instance_from(workbook(sheets), request, lines=None, max_wait=None)
    assert instance.due.tolist() == [3 * 60] and instance.calendar.closed == (date(2027, 3, 26),)
    assert "replace those in" in request.account()


@pytest.mark.parametrize(
    "sheet",
    [
        "Setting,Value / Lines,3 / Wait limit (h),1.5 / Start,2027-03-15 05:00",
        "Number of lines,3 / Max wait,1.5,h / Start of the plan,15.03.2027 05:00 / Deadline,9",
        "No.,Setting,Value / ,Lines,,3 / 1.5,Wait limit (h) / ,Start,2027-03-15 05:00,a Monday",
        [["Linien", "Wartezeit", "Beginn"], [3, time(1, 30), datetime(2027, 3, 15, 5)]],
    ],
)
def test_the_shop_sheet_gives_lines_wait_limit_and_start_and_options_win(sheet):
    instance, _ = read(Orders=DATED, Shop=sheet)
    assert (instance.lines, instance.max_wait, instance.release.tolist()) == (3, 90, [60])
    instance, _ = read({"lines": 1, "max_wait": "none", "start": MONDAY}, Orders=DATED, Shop=sheet)
    assert (instance.lines, instance.max_wait, instance.release.tolist()) == (1, None, [0])


@pytest.mark.parametrize(
    "titles",
    [
        "ORDERS,products,change-overs,SHIFTS,shop",
        "Aufträge,Produkte,Rüstzeiten,Schichten,Einstellungen",
        "Commandes,Produits,Changements de série,Horaires,Atelier",
        "Pedidos,Productos,Cambios,Turnos,Taller",
        "Sheet1,Sheet2,Sheet3,Sheet4,Sheet5",
    ],
)
def test_sheets_are_known_by_name_or_by_headers_in_any_order(titles):
    sheets = list(shop_workbooks.week().values())
    named = dict(reversed(list(zip(titles.split(","), sheets))))
    assert read(**named)[0] == ip.read_instance(course.sample_orders("shop.xlsx"))


@pytest.mark.parametrize(
    ("title", "sheet", "message"),
    [
        (
            "Orders",
            "Job,Product,Quantity / a,P1,1 / b,P9,1",
            'row 3, column "Product": unknown product "P9"',
        ),
        (
            "Orders",
            "Job,Product,Quantity / a,P1,1 / b,,1",
            'row 3, column "Product": the cell is blank',
        ),
        (
            "Orders",
            "Job,Product,Quantity / a,P1,1 / b,P1,",
            'row 3, column "Quantity": the cell is blank',
        ),
        (
            "Orders",
            "Job,Product,Quantity / a,P1,1 / b,P1,-2",
            'row 3, column "Quantity": "-2" is negative',
        ),
        (
            "Orders",
            "Job,Product,Quantity / a,P1,1 / b,P1,ten",
            'row 3, column "Quantity": "ten" is not a',
        ),
        ("Orders", "Product,Quantity / P1,1 / P2,ten", 'row 3, column "Quantity": "ten" is not a'),
        ("Orders", "Job,Customer,Quantity / a,Ann,1", "row 1: no column names a product"),
        (
            "Orders",
            "Job,Product,Family,Qty / a,P1,pink,1",
            'row 2, column "Family": unknown family "pink"',
        ),
        ("Products", f"{PRODUCTS} / p1,red,1,1", 'row 4, column "Product": duplicate product "p1"'),
        ("Products", f"{PRODUCTS} / P3,red,1,", 'row 4, column "Paint": the cell is blank'),
        ("Products", f"{PRODUCTS} / P3,red,-1,1", 'row 4, column "Cut": "-1" is negative'),
        (
            "Products",
            PRODUCTS.replace("blue", "pink"),
            'row 3, column "Family": unknown family "pink"',
        ),
        (
            "Products",
            PRODUCTS.replace("Cut", "Cut (pcs/h)"),
            'row 1, column "Cut (pcs/h)": give the time for one',
        ),
        ("Changeovers", ",red,blue / red,0,5 / blue", 'row 3, column "red": the cell is blank'),
        (
            "Changeovers",
            ",red,blue / red,0,-5 / blue,7,0",
            'row 2, column "blue": "-5" is negative',
        ),
        (
            "Changeovers",
            ",red,blue / red,0,long / blue,7,0",
            'row 2, column "blue": "long" is not a time',
        ),
        (
            "Changeovers",
            ",red,blue / red,0,5,9 / blue,7,0",
            "row 2, column 4: this time has no family",
        ),
        (
            "Changeovers",
            ",red,blue / red,0,5",
            'row 1, column "blue": this family has a column but no row',
        ),
        ("Changeovers", f"{MATRIX} / grey,1,1", 'row 4, column 1: "grey" has a row but no column'),
        (
            "Changeovers",
            ",red,blue / rde,0,5 / blue,7,0",
            'row 2, column 1: "rde" has a row but no column',
        ),
        (
            "Changeovers",
            f"{MATRIX} / {MATRIX}",
            'row 5, column "red": this changeover is also in row 2',
        ),
        ("Changeovers", f"Oven / {MATRIX}", 'row 2, column 1: unknown machine "Oven"'),
        (
            "Changeovers",
            f"Cut / {MATRIX} / Piant / {MATRIX}",
            'row 6, column 1: unknown machine "Piant"',
        ),
        (
            "Changeovers",
            "From,To,Time / red,blue,5",
            'row 2, column "Time": the table ends here, with no time from "blue" to "red"',
        ),
        ("Changeovers", "From,To,Time / red,,5", 'row 2, column "To": the cell is blank'),
        (
            "Changeovers",
            "From,To,Time / red,blue, / blue,red,1",
            'row 2, column "Time": the cell is blank',
        ),
        (
            "Changeovers",
            "From,To,Time / rde,blue,5 / Default,,1",
            'row 2, column "Time": unknown family "rde"',
        ),
        (
            "Changeovers",
            "Machine,From,To,Time / Oven,red,blue,5",
            'row 2, column "Machine": unknown machine',
        ),
        ("Changeovers", "0,5 / 7,0", "row 1, column 2: the changeovers were not understood"),
        (
            "Shifts",
            "Days,From,To / Mon-Fri,06:00,14:00 / Fri,13:00,15:00",
            'row 3, column "From": Fri 06:00-14:00 and Fri 13:00-15:00 overlap',
        ),
        (
            "Shifts",
            "Days,From,To / Mon,06:00,06:00",
            'row 2, column "From": Mon 06:00-06:00 is empty',
        ),
        ("Shifts", "Days,From,To / Mon,06:00,", 'row 2, column "To": the cell is blank'),
        ("Shifts", "Days,From,To / Mon,,", 'row 2, column "From": "Mon" has no hours'),
        (
            "Shifts",
            "Days,From,To / Mon,06:00,25:00",
            'row 2, column "To": "25:00" is not a time of day',
        ),
        (
            "Shifts",
            "Days,From,To / Someday,06:00,14:00",
            'row 2, column "Days": "Someday" does not name days',
        ),
        (
            "Shifts",
            "Days,From,To,Break / Mon,06:00,14:00,30",
            'row 2, column "Break": give the hours before',
        ),
        (
            "Shifts",
            "Days,From,To / 2027-03-20,06:00,14:00",
            'row 2, column "Days": shifts are the same every week',
        ),
        (
            "Shifts",
            "Days,From,To,Closed / Mon,06:00,14:00,26 March",
            'row 2, column "Closed": "26 March" is not a date',
        ),
        (
            "Shifts",
            "Days,From,To,Closed / Mon,06:00,14:00,Easter",
            'row 2, column "Closed": "Easter" is not a date',
        ),
        ("Shifts", "Shift,Days,From,To / Break,Mon,10:00,10:30", 'row 2, column "Shift": a break'),
        ("Shifts", "Line,Days,From,To / 1,Mon,06:00,14:00", 'row 2, column "Line": all lines'),
        ("Changeovers", "red,blue,5", "row 1, column 3: the changeovers were not understood"),
        ("Shop", "Lines,2.5", 'row 1, column 2: "2.5" is not a number of lines'),
        ("Shop", "Lines,2 / Wait limit,-1", 'row 2, column 2: "-1" is negative'),
        ("Shop", "Lines,2 / Start,soon", "row 2, column 2"),
    ],
)
def test_an_error_names_the_sheet_the_row_and_the_column(title, sheet, message):
    sheets = {"Orders": COUNTED, "Products": PRODUCTS, "Changeovers": MATRIX, title: sheet}
    with pytest.raises(ValueError, match=re.escape(f'shop.xlsx, sheet "{title}", {message}')):
        read(**sheets)


@pytest.mark.parametrize("shape", ["none", "one time", "table", "per machine"])
@pytest.mark.parametrize(
    "family",
    [
        None,
        [10, 2, 1, 2],
        [0, 1, 0, 0],
        ["10", "2", "1", "2"],
        list("AABC"),
        list("zzzz"),
        ["Other", "From", "Job", "Note"],
    ],
)
def test_the_sheets_of_an_instance_read_back_as_the_same_shop(shape, family):
    rng, families = np.random.default_rng(1), len(set(family or range(4)))
    sizes = {"one time": (), "table": (families,) * 2, "per machine": (2, families, families)}
    instance = ip.Instance(
        rng.integers(1, 50, (4, 2)) / 4,
        release=[30, 500, 45, 60],
        due=[900, 480, 2000, 100],
        job_names=["z", "10", "9", "b"],
        machine_names=["A", "B"],
        lines=2,
        max_wait=75,
        unit="min",
        origin=MONDAY,
        family=family,
        changeover=rng.integers(0, 3, sizes[shape]) if shape in sizes else None,
        calendar=ip.Calendar("Mon,Wed-Fri 06:00-14:00; Sun 22:00-02:00, 02:30-05:00", "2027-03-17"),
    )
    assert read(Orders=order_rows(instance), **shop_sheets(instance))[0] == instance


def test_files_count_like_sheets(tmp_path):
    for title, rows in shop_workbooks.week().items():
        with (tmp_path / f"{title.lower()}.csv").open("w", newline="") as stream:
            csv.writer(stream).writerows(rows)
    instance = ip.read_instance(sorted(tmp_path.iterdir()))
    assert instance == ip.read_instance(course.sample_orders("shop.xlsx"))


def test_a_plan_reads_back_as_orders_and_is_held_to_the_lines_of_the_shop_sheet(tmp_path):
    instance = ip.read_instance(course.sample_orders("template.xlsx"))
    ip.save(ip.Schedule.from_sequences(instance, [[0, 2, 4], [1, 3, 5]]), tmp_path / "plan.xlsx")
    assert ip.read_instance(tmp_path / "plan.xlsx", explain=len) == instance
    for lines in (1, 2):
        sheets = shop_workbooks.template() | {"Shop": f"Lines,{lines}"}
        (tmp_path / "shop.xlsx").write_bytes(workbook(sheets))
        paths = [str(tmp_path / name) for name in ("shop.xlsx", "plan.xlsx")]
        assert (CliRunner().invoke(main, ["check", *paths]).exit_code == 0) == (lines == 2)


def test_the_template_without_orders_says_so():
    sheets = shop_workbooks.template() | {"Orders": [shop_workbooks.ORDERS_HEADER]}
    with pytest.raises(ValueError, match='"Orders", row 1: there are no jobs'):
        read(**sheets)


def test_the_released_lesson_can_add_its_rush_order_to_the_template():
    orders = ip.read_instance(course.sample_orders("template.xlsx"))
    per_job = ("processing", "release", "due", "earliness_weight", "tardiness_weight")
    changes = {name: [*getattr(orders, name), getattr(orders, name)[1]] for name in per_job}
    with pytest.warns(UserWarning, match="'Rush order' was put in the family 'White'"):
        changed = orders.replace(job_names=[*orders.job_names, "Rush order"], **changes)
    assert changed.family == (*orders.family, "White")


def test_the_table_of_a_plan_with_shifts_reads_back():
    instance = ip.read_instance(course.sample_orders("template.xlsx"))
    plan = ip.Schedule.from_sequences(instance, [[0, 2, 4], [1, 3, 5]])
    assert ip.read_schedule(plan.operations(), instance) == plan
    edited = plan.operations()
    edited.loc[0, "start_date"] += timedelta(minutes=5)
    with pytest.warns(UserWarning, match='"start" and "start_date" disagree'):
        assert ip.read_schedule(edited, instance) == plan
    only_dates = plan.operations().drop(columns=["start", "end"])
    assert ip.read_schedule(only_dates, instance) == plan


def test_a_plain_shop_has_no_sheets():
    assert shop_sheets(ip.Instance([[1, 2]], lines=2)) == {}


@pytest.mark.parametrize(
    ("name", "sheets"),
    [("template.xlsx", shop_workbooks.template), ("shop.xlsx", shop_workbooks.week)],
)
def test_the_samples_are_what_their_script_writes_and_need_no_note(name, sheets):
    instance, told = read(**sheets())
    assert ip.read_instance(course.sample_orders(name)) == instance and "Note" not in told
    assert instance.lines == 2 and instance.changeover.any() and instance.calendar


def test_the_month_is_read_as_it_was_written():
    sheets = shop_workbooks.month()
    instance, _ = read(**sheets)
    assert (instance.jobs, instance.lines, instance.changeover.shape) == (1000, 4, (10, 30, 30))
    per_piece = {row[0]: row[2:] for row in sheets["Products"]}
    expected = [np.multiply(row[2], per_piece[row[1]]) for row in sheets["Orders"][1:]]
    assert instance.processing.tolist() == np.round(expected, 6).tolist()
    assert instance.changeover[-1, -1].tolist() == sheets["Changeovers"][-2][1:]
