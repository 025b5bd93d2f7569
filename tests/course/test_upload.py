"""The upload of orders without a browser: its messages are sent as the scripts send them."""

import io
import re
import warnings

import openpyxl
import pytest

import ipfslib as ip
from ipfslib.course.widgets.upload import button, panel
from ipfslib.course.widgets.upload.panel import OrdersUpload
from ipfslib.files.limits import MOST_BYTES
from tests.support.reports import ROOT

BOOK = "job,due,Ship,Cut,Weld\nA,9,20,1,2\nB,8,30,3,4\n"


class User:
    def __init__(self, folder):
        self.folder, self.requests, self.arriving_at_changes = folder, [], []
        self.upload = OrdersUpload(lambda: self.arriving_at_changes.append(self.upload.arriving))
        self.upload.button.send = self.requests.append

    def send(self, *buffers, **message):
        self.upload.button._handle_custom_msg(message, list(buffers))

    def uploads(self, content, name="orders.csv"):
        content = content.encode() if isinstance(content, str) else content
        (self.folder / name).write_bytes(content)
        self.send(kind="chosen", transfer=name, name=name, size=len(content))
        while "start" in (request := self.requests.pop()):
            self.send(content[request["start"] : request["end"]], kind="chunk", transfer=name)

    def changes(self, **change):
        self.upload.panel._handle_custom_msg({"file": self.upload.files} | change, [])

    def gives(self, column, role):
        self.changes(column=column, role=role)

    @property
    def shown(self):
        return self.upload.panel.shown

    @property
    def roles(self):
        return [column["role"] for column in self.shown["columns"]]

    @property
    def menus(self):
        return {option["name"]: option for option in self.shown["options"]}

    def reads(self, arguments=""):
        """The instance, which the Python must give too, with just these arguments."""
        instance, python = self.upload.read()
        assert python.removesuffix(")").partition(", ")[2] == arguments
        with warnings.catch_warnings(action="ignore"):
            assert eval(python, {"ip": ip}).to_dict() == instance.to_dict()
        return instance

    def is_told(self, cause):
        with pytest.raises(ValueError, match=cause):
            self.upload.read()


@pytest.fixture
def user(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return User(tmp_path)


@pytest.mark.parametrize("name", ["wide.csv", "long.csv", "export.csv", "template.xlsx"])
def test_a_sample_arrives_in_chunks_and_needs_no_option(user, monkeypatch, name):
    monkeypatch.setattr(button, "CHUNK_BYTES", 100)
    assert not user.upload.chosen and user.upload.panel.layout.display == "none"
    user.uploads((ROOT / "data" / "orders" / name).read_bytes(), name)
    assert user.reads().machine_names == ("Cutting", "Welding", "Painting", "Packing")
    assert user.arriving_at_changes == [True, False]
    assert user.upload.chosen and user.upload.panel.layout.display is None
    assert not any("wait limit" in fact for fact in user.shown["facts"])


def test_the_rows_menu_is_for_bare_numbers_too_but_not_for_json(user):
    user.uploads("2 2\n1 2\n3 4\n", "square.txt")
    user.changes(option="rows", value="jobs")
    assert "rows" in user.menus
    assert user.reads("rows='jobs'").processing.tolist() == [[1, 2], [3, 4]]
    user.uploads('{"processing": [[1, 2]]}', "orders.json")
    assert user.reads().jobs == 1 and "rows" not in user.menus


def test_a_shop_workbook_shows_its_roles_and_what_its_other_sheets_gave(user):
    user.uploads((ROOT / "data" / "orders" / "shop.xlsx").read_bytes(), "shop.xlsx")
    assert user.roles[:4] == ["job", "product", "quantity", "release"]
    assert {"family", "product", "quantity"} <= set(user.shown["roles"])
    assert user.reads().lines == 2
    for sheet in ("Products", "Changeovers", "Shifts", "Shop"):
        assert any(f'sheet "{sheet}"' in fact for fact in user.shown["facts"])
    user.gives(2, "ignore")
    assert user.reads("ignore=['Quantity']").processing.max() == 4


def test_the_menus_choose_between_times_per_piece_and_those_of_the_orders(user):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["Job", "Product", "Qty", "Weld"], ["A", "P1", 3, 9], ["B", "P1", 4, 8]):
        book.active.append(row)
    for row in (["Product", "Cut"], ["P1", 2]):
        (book["Products"] if "Products" in book else book.create_sheet("Products")).append(row)
    book.save(content)
    user.uploads(content.getvalue(), "both.xlsx")
    user.is_told('use "ignore" in its menu. For those here, use "processing time" in its menu')
    user.gives(3, "ignore")
    assert user.reads("ignore=['Weld']").processing.tolist() == [[6], [8]]
    user.gives(3, "processing_time")
    assert user.upload.read()[0].processing.tolist() == [[9], [8]]


def test_a_column_may_be_given_the_role_of_the_family(user):
    user.uploads("job,Tint,Cut,Weld\nA,red,1,2\nB,blue,3,4\n")
    user.gives(1, "family")
    assert user.reads("columns={'family': 'Tint'}").family == ("red", "blue")


def test_a_collection_has_a_menu_of_its_cases(user):
    user.uploads((ROOT / "tests/files/hard_files/collection.txt").read_bytes(), "cases.txt")
    assert user.reads().jobs == 4 and "case" in user.menus
    user.changes(option="case", value="2")
    assert user.reads("case='2'").jobs == 3


def test_the_previous_file_is_never_given_for_the_next(user):
    user.uploads(BOOK)
    user.send(kind="chosen", transfer="slow", name="slow.csv", size=10)
    user.is_told("slow.csv is still being uploaded")
    user.changes(file=1, column=0, role="due")
    user.send(kind="failed", transfer="slow")
    user.is_told("could not read slow.csv")
    user.send(kind="chosen", transfer="huge", name="huge.csv", size=MOST_BYTES + 1)
    assert user.requests[-1] == {"transfer": "huge", "ended": True}
    user.send(b"late chunk", kind="chunk", transfer="slow")
    user.is_told("huge.csv is larger than the limit of 50 MB")
    user.uploads("")
    user.is_told("orders.csv is empty")
    assert (user.upload.files, user.upload.arriving, user.roles) == (4, False, [])


def test_unexpected_errors_are_shown(user, monkeypatch):
    user.upload._on_change = lambda: 1 / 0
    user.uploads(BOOK)
    assert "ZeroDivisionError" in user.shown["error"]
    monkeypatch.setattr(panel, "UploadedFile", None)
    user.uploads(BOOK)
    user.is_told("That did not work")


def test_a_role_is_taken_from_the_column_that_had_it_and_given_back(user):
    user.uploads(BOOK)
    assert user.shown["columns"][2]["samples"] == ["20", "30"]
    user.gives(2, "due")
    assert user.roles == ["job", "ignore", "due", "processing_time", "processing_time"]
    assert list(user.reads("columns={'due': 'Ship'}").due) == [20, 30]
    user.gives(2, "ignore")
    assert list(user.reads("ignore=['Ship']").due) == [9, 8]
    user.gives(1, "processing_time")
    assert user.reads("machines=['due', 'Cut', 'Weld']").due is None


def test_a_machine_may_have_a_header_that_suggests_a_job(user):
    user.uploads("Batch,Cut\n5,1\n7,3\n")
    user.gives(0, "processing_time")
    assert user.upload.read()[0].machine_names == ("Batch", "Cut")


@pytest.mark.parametrize(
    ("header", "column", "role", "arguments", "machines"),
    [
        ("M1,M2,Extra", 3, "ignore", "ignore=['Extra']", "M1 M2"),
        ("M1,M2,Extra", 3, "processing_time", "machines=['M1', 'M2', 'Extra']", "M1 M2 Extra"),
        ("Due,Due,Cut", 2, "due", "columns={'due': '(column 3)'}", "Cut"),
        ("Cut,Cut,Weld", 2, "ignore", "ignore=['(column 3)']", "Cut Weld"),
        ("Cut,,Weld", 2, "release", "columns={'release': '(column 3)'}", "Cut Weld"),
        (
            "Cut,Cut,",
            2,
            "processing_time",
            "machines=['Cut', '(column 3)', '(column 4)']",
            "Cut Cut (column 3) (column 4)",
        ),
    ],
)
def test_one_choice_mends_a_failed_read(user, header, column, role, arguments, machines):
    user.uploads(f"job,{header}\nA,1,2,4\nB,4,5,6\n")
    user.is_told("menu")
    assert user.roles == ["job", "", "", ""]
    user.gives(column, role)
    assert " ".join(user.reads(arguments).machine_names) == machines


def test_a_time_of_day_goes_with_its_date(user):
    user.uploads(
        "job,Release,Due date,Due time,Ship,Cut (h)\n"
        "A,2027-03-01 00:00,2027-03-02,14:00,2027-03-05,1\n"
    )
    assert user.reads().due[0] == 38
    user.gives(3, "ignore")
    assert user.reads("ignore=['Due time']").due[0] == 24
    user.gives(4, "due")
    assert user.reads("columns={'due': 'Ship'}").due[0] == 96
    assert user.shown["columns"][3]["own_roles"] == ["due_time_of_day"]
    user.gives(3, "due_time_of_day")
    assert user.reads().due[0] == 38


def test_rows_become_operations_and_the_route_is_typed(user):
    user.uploads("Ref,Where,Long\nA,Saw,5\nA,Oven,6\nB,Saw,7\nB,Oven,8\n")
    user.is_told("duplicate job")
    user.gives(2, "duration")
    assert user.roles == ["job", "machine", "duration"]
    user.gives(2, "processing_time")
    user.is_told("duplicate job")
    user.gives(1, "machine")
    user.changes(option="route", value="Oven, Saw")
    instance = user.reads("columns={'machine': 'Where'}, machines=['Oven', 'Saw']")
    assert instance.processing.tolist() == [[6, 5], [8, 7]]


def test_the_rows_menu_turns_a_table_and_the_roles_follow(user):
    user.uploads("7,3\n2,8\n9,4\n")
    assert '"machines" in the Rows menu' in user.shown["notes"][0]
    user.changes(option="rows", value="machines")
    user.gives(2, "due")
    instance = user.reads("rows='machines', columns={'due': 'M3'}")
    assert (instance.processing.tolist(), instance.due.tolist()) == ([[7, 2], [3, 8]], [9, 4])


def test_a_step_is_not_passed_over_in_a_row_per_job(user):
    user.uploads(BOOK)
    user.gives(2, "step")
    user.is_told("only a table with a row per operation has a step")


def test_one_of_200_machines_is_left_out_by_one_name(user):
    headers = ",".join(f"M{machine}" for machine in range(1, 202))
    user.uploads(f"job,{headers}\nA{',1' * 201}\n")
    user.is_told("the limit is 200")
    user.gives(7, "ignore")
    assert user.reads("ignore=['M7']").machines == 200


def test_choices_last_while_the_headers_do(user):
    user.uploads(BOOK)
    user.gives(2, "ignore")
    user.changes(option="unit", value="h")
    user.uploads(BOOK + "C,7,40,5,6\n", "later.csv")
    assert user.reads("unit='h', ignore=['Ship']").jobs == 3
    user.uploads(BOOK.replace("Ship", "Paint"))
    assert user.reads().unit is None


def test_an_encoding_is_offered_and_kept_only_where_it_is_a_guess(user):
    book = "job,Cut\nŞaft,3\n"
    user.uploads(book.encode("cp1254"))
    user.changes(option="encoding", value="cp1254")
    assert user.reads("encoding='cp1254'").job_names == ("Şaft",)
    user.uploads(book)
    assert user.reads().job_names == ("Şaft",) and "encoding" not in user.menus


def test_the_sheets_are_a_menu_and_a_role_does_not_change_the_sheet(user):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for title, job in [("May", "A"), ("June", "B")]:
        sheet = book.create_sheet(title)
        sheet.append(["job", "due", "Cut", "Weld"] if title == "May" else ["job", "due", "X", "Y"])
        sheet.append([job, 9, 1, 2])
    book.save(content)
    user.uploads(content.getvalue(), "book.xlsx")
    assert [name for name, _ in user.menus["sheet"]["choices"]] == ["Sheet", "May", "June"]
    user.gives(3, "ignore")
    assert user.upload.read()[0].job_names == ("A",)
    user.changes(option="sheet", value="Sheet")
    user.is_told("is empty")
    user.changes(option="sheet", value="June")
    assert user.reads("sheet='June'").machine_names == ("X", "Y")


@pytest.mark.parametrize("content", ['{"processing": [[1, 2]], "lines": 3}', "2 2\n1 2\n3 4\n"])
def test_a_file_that_is_no_table_has_no_roles(user, content):
    user.uploads(content, "case.txt")
    assert user.reads().machines == 2 and user.roles == []


@pytest.mark.parametrize(
    ("content", "start", "advice"),
    [
        ("job,due,Cut\nA,2027-03-01,1\n", "", '"min" in the Unit of time menu'),
        ("job,due,Cut (h)\nA,2027-03-01,1\n", "", "in the Time zero box"),
        ("job,due,Cut (h)\nA,2027-03-01,1\n", "soon", 'Time zero: "soon" is not a date'),
        ("job,due,Cut (h)\nA,2027-03-01,1\n", "01/02/2027", '"dmy" in the Order in dates menu'),
        ("job,due,Cut (h)\nA,5,1\n", "06:00", "Time zero needs a date"),
        ("job;Cut\nA;1,250\n", "", '"," in the Decimal mark menu'),
        ("job,Qty,Cut\nA,5,1\n", "", "To use a column, give it a role with its menu."),
        ("job,Cut\nA,5\nA,1\nB,2\n", "", '"job name" in its menu'),
        ("job,Notes\nA,none\n", "", '"processing time" in their menus'),
        ("job,machine,time\nA,X,1\nA,Y,2\nB,Y,3\nB,X,4\n", "", '"X, Y" in the Route box'),
        ("2 2\n1 2\n3 4\n", "2027-03-01", '"min" in the Unit of time menu'),
    ],
)
def test_advice_names_a_menu(user, content, start, advice):
    user.uploads(content)
    user.changes(option="start", value=start)
    said = " ".join([user.shown["error"], *user.shown["notes"], *user.shown["facts"]])
    assert advice in said
    assert not re.search(r"\w=|--\w", said)
