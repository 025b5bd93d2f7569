"""What `save` writes opens as its reader would open it, and reads back."""

import csv
import io
from datetime import datetime, timedelta
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

import ipfslib as ip

NAMES = ("=1+1", "<b>", "$x$", "</script>", "007", "Müller, A")
ZERO = datetime(2027, 3, 15, 6)
SMALL = ip.Instance(
    [[2, 3], [4, 1], [1, 1]], due=9, lines=2, job_names=[*"abc"], machine_names=["Cut", "Weld"]
)


@pytest.fixture(scope="module", params=[None, ZERO], ids=["numbers", "calendar"])
def result(request):
    rng = np.random.default_rng(1)
    instance = ip.Instance(
        rng.integers(1, 4000, (6, 3)) / 1000,
        release=[0, 0, 0.5, 1 / 3, 2, 2],
        due=rng.integers(5, 20, 6),
        lines=2,
        max_wait=9,
        job_names=NAMES,
        machine_names=["Cutting", "Welding", "Packing"],
        unit="h",
        origin=request.param,
    )
    return ip.solve(instance)


def schedule_from(text, instance=SMALL):
    return ip.read_schedule(text.replace(" / ", "\n").encode(), instance, name="p.csv")


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json"])
def test_plans_and_instances_read_back(result, suffix, tmp_path):
    chosen, path = result.schedules[-1], tmp_path / f"plan.{suffix}"
    ip.save(result, path, chosen=chosen)
    assert ip.read_schedule(path, result.instance) == chosen
    ip.save(result.instance, path)
    again = ip.read_instance(path, lines=2, max_wait=9)
    assert again.job_names == NAMES and again.origin == result.instance.origin
    assert np.allclose(again.to_frame(), result.instance.to_frame(), rtol=1e-14)


def test_json_loads_back_whole(result, tmp_path):
    path = tmp_path / "saved.json"
    for thing in (result.instance, result.best()):
        ip.save(thing, path)
        assert ip.load(path) == thing
    ip.save(result, path, chosen=result.schedules[0])
    assert ip.load(path).to_dict() == result.to_dict()
    assert ip.read_schedule(path) == result.schedules[0]
    assert ip.read_instance(path) == result.instance


def test_names_stay_text(result, tmp_path):
    for suffix in ("xlsx", "csv", "html", "svg", "png", "pdf"):
        ip.save(result, tmp_path / f"plan.{suffix}")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Summary", "Front", "Jobs", "Line 1", "Line 2", "Orders"]
    assert {cell.value for cell in book["Jobs"]["A"][1:]} == set(NAMES)
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as stream:
        assert {row["job"] for row in csv.DictReader(stream)} == {"'=1+1", *NAMES[1:]}
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "<b>" not in page and page.count("</script>") == 2 and "http" not in page
    assert ElementTree.parse(tmp_path / "plan.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")


def test_a_long_plan_gets_a_page_per_stretch(tmp_path):
    instance = ip.Instance(np.full((150, 2), 5))
    ip.save(ip.Schedule.from_sequences(instance, [range(150)]), tmp_path / "plan.pdf")
    assert (tmp_path / "plan.pdf").read_bytes().count(b"/Type /Page ") > 2


def test_a_plan_never_replaces_its_orders(tmp_path):
    orders = tmp_path / "orders.csv"
    ip.save(SMALL, orders)
    before = orders.read_bytes()
    plan = ip.load_balance(ip.read_instance(orders))
    for path, cause in (
        (orders, "order book"),
        (tmp_path / "p.xls", ".xlsx"),
        (tmp_path / "no/p.csv", "folder"),
    ):
        with pytest.raises(ValueError, match=cause):
            ip.save(plan, path)
    assert orders.read_bytes() == before and list(tmp_path.iterdir()) == [orders]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("table.csv", "job,Cut\na,1\n"),
        ("json.csv", '{"processing": [[1]]}'),
        ("taillard.tsv", "2\t1\n3\t4\n"),
    ],
)
@pytest.mark.parametrize("opened", [False, True], ids=["path", "open file"])
def test_orders_are_kept_however_they_were_read(name, content, opened, tmp_path):
    orders = tmp_path / name
    orders.write_text(content)
    with orders.open() as stream:
        instance = ip.read_instance(stream if opened else orders)
    schedule = ip.Schedule.from_sequences(instance, [range(instance.jobs)])
    with pytest.raises(ValueError, match="order book"):
        ip.save(schedule, orders)
    assert orders.read_text() == content


def test_a_json_file_may_be_saved_over_since_it_keeps_its_orders(tmp_path):
    path = tmp_path / "week.json"
    ip.save(SMALL, path)
    schedule = ip.Schedule.from_sequences(ip.read_instance(path), [[0, 2], [1]])
    ip.save(schedule, path)
    assert ip.load(path) == schedule and ip.read_instance(path) == SMALL


def test_an_upload_does_not_protect_a_file_of_the_same_name(tmp_path):
    path, upload = tmp_path / "week.csv", io.BytesIO(b"job,Cut\na,1\n")
    path.write_text("an older plan")
    upload.name = str(path)
    ip.save(ip.Schedule.from_sequences(ip.read_instance(upload), [[0]]), path)
    assert path.read_text().startswith("job,line,machine")


@pytest.mark.parametrize(
    "text",
    [
        "job,line / a,1 / c,1 / b,2",
        "Job;Line;Order / c;Line 1;2 / B;Line 2;1 / a;Line 1;1",
        "job,line,Planned start / c,1,2 / a,1,0 / b,2,0",
        "job,line,Cut,Weld / a,1,0,2 / b,2,0,4 / c,1,2,5",
        "job,line,machine,start / a,1,Cut,0 / ,1,Weld,2 / b,2,Cut,0 / b,2,Weld,4 / "
        "c,1,Cut,2 / c,1,Weld,5",
    ],
)
def test_plans_made_by_hand(text):
    assert schedule_from(text) == ip.Schedule(SMALL, [0, 1, 0], [[0, 2], [0, 4], [2, 5]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,line / a,1 / b,2", "missing c"),
        ("job,line / a,1 / b,2 / z,1", 'row 4, column "job": the orders have no job "z"'),
        ("job,line / a,1 / b,2 / c,1 / a,2", "also in row 2"),
        ("job,line / a,1 / b,3 / c,1", "row 3: line 3 is beyond the 2 lines"),
        ("job,line / a,1 / b,n/a / c,1", '"n/a" is not a line'),
        ("job,Cut,Weld / a,2,3 / b,4,1 / c,1,1", 'needs a column "line"'),
        ("job,line,start / a,1,2027-03-15 / b,2,0 / c,1,0", "no calendar"),
        ("job,line,machine,start / a,1,Cut,0 / b,2,Cut,0 / c,1,Cut,2", "missing operation"),
    ],
)
def test_plans_that_cannot_be_read(text, message):
    with pytest.raises(ValueError, match=f"^p.csv.*{message}"):
        schedule_from(text)


@pytest.mark.parametrize(
    ("sheet", "cells", "line", "start"),
    [
        ("Line 2", {"C3": 7, "D3": 8}, [0, 1, 0], [[0, 2], [0, 7], [2, 5]]),
        ("Jobs", {"B3": 2}, [0, 1, 1], [[0, 2], [0, 4], [2, 5]]),
    ],
)
def test_the_edited_sheet_is_the_one_that_is_read(sheet, cells, line, start, tmp_path):
    instance, path = SMALL.replace(unit="min", origin=ZERO), tmp_path / "plan.xlsx"
    ip.save(ip.Schedule.from_sequences(instance, [[0, 2], [1]]), path)
    book = openpyxl.load_workbook(path)
    for address, value in cells.items():
        book[sheet][address] = value if sheet == "Jobs" else ZERO + timedelta(minutes=value)
    book.save(path)
    plan = ip.read_schedule(path, instance, explain=len)
    assert plan.line.tolist() == line and plan.start[:2].tolist() == start[:2]
