"""Hand-made order books: what is read, what is said, and what is refused."""

import io
import re
import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import ipfslib as ip
from ipfslib import course

SHARED = Path(__file__).resolve().parents[3] / "shared" / "data"


def read(text, **options):
    said = []
    content = text.replace(" / ", "\n").encode() if isinstance(text, str) else text
    return ip.read_instance(content, name="o.csv", explain=said.append, **options), said[0]


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def test_the_three_samples_are_one_instance():
    wide, long, export = (
        ip.read_instance(course.sample_orders(name), lines=2, max_wait=40)
        for name in ("wide.csv", "long.csv", "export.csv")
    )
    assert wide == long == export.replace(unit=None, origin=None)
    assert (export.unit, export.origin) == ("min", datetime(2027, 3, 15, 6))
    assert export.processing.sum(axis=0).tolist() == [489, 672, 533, 285]  # the file's total row


@pytest.mark.parametrize(
    ("text", "machines", "note"),
    [
        ("job,Quantity,Cut,Weld / a,9,1,2 / b,8,3,4", "Cut Weld", '"Quantity" were ignored'),
        ("job,Cut,Prio,Weld,Total / a,1,1,2,3 / b,3,2,4,7", "Cut Weld", '"Prio", "Total"'),
        ("job,Ab,Cd,All / a,1,2,3 / b,3,4,7 / c,1,1,2", "Ab Cd", '"All" were ignored'),
        ("job,Cut,Weld,Zork / a,1,2,9 / b,3,4,9", "Cut Weld Zork", '"Zork" was taken as a machine'),
        ("job,Cut,Weld,Oven / a,1,2, / b,3,4,", "Cut Weld", 'No times were found in "Oven"'),
        ("job,Cut time,Weld time / a,1,2 / b,3,4", "Cut Weld", "Ignored columns: none"),
        ("job,machine_g,machine_h / a,1,2 / b,3,4", "machine_g machine_h", "not stated"),
        ("job,Cut,Finish / a,1,2 / b,3,4", "Cut Finish", "No due dates"),
        ("job,Ab,Cd,Ef / a,1,2,n/a / b,3,4,5 or so", "Ab Cd", 'No times were found in "Ef"'),
        ("job,Cut,Weld,weight / a,1,2,5 / b,3,4,6", "Cut Weld", "{'tardiness_weight': 'weight'}"),
        ("job,10,20 / a,1,2 / b,3,4", "10 20", "Jobs: 2"),
        (",Cut,Weld / 0,1,2 / 1,3,4", "Cut Weld", "Jobs: 2 (0, 1)"),
        ("Cut,Weld / 1,2 / 3,4", "Cut Weld", "numbered from J1"),
        ("job,Cut,Weld / ,min,min / a,1,2 / b,3,4", "Cut Weld", "Unit of time: min"),
        ("job,Time (h), / ,Cut,Weld / a,1,2 / b,3,4", "Cut Weld", "Unit of time: h"),
        ("Times in hours / job,Cut,Weld / a,1,2 / b,3,4", "Cut Weld", "Unit of time: h"),
        ("job,Cut,Weld / a,1,2 / b,3,4 / ,4,6", "Cut Weld", "Skipped rows: 4"),
        (
            "job,Cut,Weld / a,1,2 / b,3,4 / Total time,4,6 / Average,2,3",
            "Cut Weld",
            "Skipped rows: 4",
        ),
        ("job Cut  Weld / a  1 2 / b 3   4", "Cut Weld", "spaces"),
        ("sep=; / job;Cut;Weld / a;1;2 / b;3;4", "Cut Weld", "semicolons"),
        ("job,Cut,Weld,Notes / a,1,2,call, then ship / b,3,4,", "Cut Weld", '"Notes"'),
        ("job,machine,time / a,Cut,1 / ,Weld,2 / b,cut,3 / ,Weld,4", "Cut Weld", "per operation"),
        ("job,op,machine,time / a,20,W,2 / b,10,C,3 / a,10,C,1 / b,20,W,4", "C W", 'step = "op"'),
        ("job,machine,time,qty / a,7,1,5 / a,3,2,5 / b,7,3,6 / b,3,4,6", "7 3", '"qty"'),
    ],
)
def test_machines_are_found_and_the_rest_is_mentioned(text, machines, note):
    instance, said = read(text)
    assert instance.machine_names == tuple(machines.split())
    assert instance.processing[:, :2].tolist() == [[1, 2], [3, 4], [1, 1]][: instance.jobs]
    assert note in said


@pytest.mark.parametrize(
    ("text", "options", "times", "release", "due"),
    [
        ("job;M1;due / a;1.250;2.000,5", {}, [1250], 0, 2000.5),
        ("job;M1;due / a;1.250;3", {"decimal": "."}, [1.25], 0, 3),
        ("job,M1 (h),M2 (s),due_d / a,1.5,30,2", {}, [90, 0.5], 0, 2880),
        ("job,M1 (min),due (min) / a,90,30", {"unit": "h"}, [1.5], 0, 0.5),
        ("job,M1 (mm:ss),due / a,1:30,2:00:00", {}, [1.5], 0, 120),
        ("job,M1,M2,M3,due / a,PT1H30M,1½ h,1h30,1 day", {}, [90, 90, 90], 0, 1440),
        ("job,machine,time,unit,due (h) / a,C,2,h,9 / a,W,5,min,9", {}, [120, 5], 0, 540),
        ("job,M1 (h),release,due / a,1,08:00,2:30 PM", {"start": "06:00"}, [1], 2, 8.5),
        ("job,M1 (h),release,due / a,1,08:00,14:30", {"start": "2027-03-15 06:00"}, [1], 2, 8.5),
        ("job,M1 (h),release,due / a,1,46461.25,46461.75", {}, [1], 0, 12),
        ("job,M1 (h),release,due / a,1,20270315,20270316", {}, [1], 0, 24),
        ("job,M1,release,due / a,1,0,45000", {}, [1], 0, 45000),
        ("job,M1 (d),release,due / a,1,03/04/2027,03/05/2027", {"date_order": "dmy"}, [1], 0, 30),
        ("job,M1 (d),release,due / a,1,03/04/2027,03/15/2027", {}, [1], 0, 11),
        ("job,M1 (h),release,due / a,1,2027-03-15T06:00Z,2027-03-15T09:00+02:00", {}, [1], 0, 1),
        (
            "job,M1 (h),due date,due time / a,1,2027-03-15,14:00",
            {"start": "2027-03-15"},
            [1],
            0,
            14,
        ),
        (
            "job,M1 (h),release,due / a,1,1. März 2027,2. März 2027",
            {"start": "2027-03-03"},
            [1],
            0,
            -24,
        ),
        (
            "job,Zork,M2,M1 / a,7,2,1",
            {"machines": ["m1", "M2"], "columns": {"due": "zork"}},
            [1, 2],
            0,
            7,
        ),
    ],
)
def test_times_worked_out_by_hand(text, options, times, release, due):
    instance, _ = read(text, **options)
    assert (instance.processing[0].tolist(), instance.release[0], instance.due[0]) == (
        times,
        release,
        due,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,Cut,Weld / a,1,2 / b,3,n/a", 'row 3, column "Weld": "n/a" is not a time'),
        ("job,Cut,Weld / a,1,2 / b,,4", 'row 3, column "Cut": the cell is blank'),
        ("job,Cut,Weld / a,1,-2", 'row 2, column "Weld": "-2" is negative'),
        ("job,Cut,Weld / a,1,two / b,3,four / c,5,6", 'row 2, column "Weld": "two"'),
        ("job,Cut,Weld / a,1,2 / b,,", 'row 3, column "Cut": the cell is blank'),
        (
            "job,Cut / a,1 / b,2 / a,3",
            'row 4, column "job": duplicate job "a", which is also in row 2',
        ),
        ("job,Ab,Cd,Ef / a,1,x1,3 / b,3,y,4 / c,1,2,3", 'row 2, column "Cd": "x1"'),
        ("job,Cut,Cut / a,1,2", "duplicate header"),
        ("job,Cut,due / a,1,5,9 / b,2,9", "row 2: there are 4 cells"),
        ("job,Cut,Weld,due / a,1,5,9 / b,2,9 / c,1,1,9", 'row 3, column "due": there are 3 cells'),
        ('job,Cut,Weld,Notes / a,1,2,"big / b,3,4,x', "row 2: a quotation mark is left open"),
        ("job,M1,M2,Zork / a,1,2,9", "ignore=['Zork']"),
        ("job,Zork,due,Cut,Weld / a,5,9,1,2", "machines=['Zork', 'Cut', 'Weld']"),
        ("job,Cut (min/pc),Qty / a,1,2", "times per piece"),
        ("job,due,due date,Cut / a,1,2,3", "could be the due"),
        ("job;Cut / a;1.250", "could be 1.25 or 1250. Name the decimal mark with decimal='.'"),
        ("job,M1 (h),release / a,1,03/04/2027", "could be 03 April or 04 March. Use date_order="),
        ("job,M1 (h),release / a,1,13/04/2027 / b,1,04/13/2027", "in another order"),
        (
            "job,M1 (h),release / a,1,2027-02-30",
            'row 2, column "release": "2027-02-30" is not a date',
        ),
        ("job,M1,release / a,1,2027-03-15", "unit='min'"),
        ("job,M1 (h),due / a,1,2027-03-15", "start='2027-03-15 06:00'"),
        ("job,M1 (h),release,due / a,1,2027-03-15,5", '"5" is not a date'),
        ("job,M1,M2 / a,1:30,5", '"5" has no unit'),
        ("job,machine,time / a,C,1 / a,W,2 / b,C,3", 'row 4, column "machine": missing operation'),
        ("job,machine,time / a,C,1 / a,C,2", "duplicate operation"),
        ("job,machine,time / a,C,1 / a,W,2 / b,W,3 / b,C,4", "same route"),
        ("job,machine,time,due / a,C,1,5 / a,W,2,6", 'has "6" here but "5" in row 2'),
        ("machine,time / C,1 / W,2 / C,3 / W,4", 'no column is headed "job"'),
        ("Machine,Time / Cut,1 / Weld,3", "the rows seem to be machines"),
        ("job,customer / a,b", "no column holds processing times"),
        ("1,2,x / 3,4,y", "no header row"),
        ("job,Cut", "no jobs"),
        ("", "is empty"),
        ("%PDF-1.4", "is a PDF"),
        ("<html><body>", "web page"),
        ("PK\x03\x04 broken", "cannot be opened as a workbook"),
        ('{"format": 4}', "newer ipfslib"),
        ('{"format": 1}', "'instance' is missing"),
        ('{"processing": [[1], [2, 3]]}', "ragged"),
        ("3 2 / 1 2 3 / 4 5", "line 3: 3 jobs and 2 machines (line 1) need"),
        ("2 1 / 3 / 0 5 / 0 6 / Duedate / 9", "there are 1 due dates"),
        ("99999 5 / 1 2 3", "the limit is 10,000"),
    ],
)
def test_refusals_name_the_place_and_the_cause(text, message):
    with pytest.raises(ValueError, match="^o.csv.*" + re.escape(message)):
        read(text)


def test_blank_cells_are_settled_aloud():
    text = "job,release,due,late cost,Cut / a,,9,,1 / b,2,,3,1"
    instance, said = read(text)
    assert instance.release.tolist() == [0, 2]
    assert instance.earliness_weight.tolist() == instance.tardiness_weight.tolist() == [1, 0]
    assert all(note in said for note in ("No release for a", "No due date for b", "weight for a"))
    with pytest.warns(UserWarning, match="No due date for b"):
        ip.read_instance(io.StringIO(text.replace(" / ", "\n")))


def test_a_job_is_not_a_total_for_its_name_alone():
    instance, _ = read("job,due,Cut / Total Oil,9,1 / Sum 41,9,2 / Max,9,2 / Total,27,5")
    assert instance.job_names == ("Total Oil", "Sum 41", "Max")
    assert "was taken as a job" in read("job,Cut,Weld / a,1,2 / b,2,3 / All,3,5")[1]


@pytest.mark.parametrize("algorithm", ["local-search", "milp", "nsga2-lbp"])
def test_an_overdue_order_is_late_from_its_own_due_date(algorithm):
    instance = ip.Instance([[2], [4]], due=[-0.5, 6])
    plan = ip.solve(instance, algorithm, objective="earliness-tardiness").best()
    assert (plan.earliness_tardiness, ip.check(plan)) == (2.5, [])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Żółć łąka", "cp1250"), ("Заказ на сварку", "cp1251"), ("Çà été", "cp1252")],
)
def test_a_guessed_code_page_is_mentioned(name, encoding):
    content = f"job,Cut\n{name},1".encode(encoding)
    assert "encoding=" in read(content)[1]
    assert read(content, encoding=encoding)[0].job_names == (name,)


def test_one_stray_byte_does_not_spoil_utf_8():
    assert read("job,Cut\nSöhne Müßig,1\n".encode() + b"Caf\xe9,2")[0].job_names == (
        "Söhne Müßig",
        "Café",
    )


def test_pandas_tables_and_uploads():
    path = course.sample_orders("wide.csv")
    instance = ip.read_instance(path)
    assert ip.read_instance(pd.read_csv(path)) == ip.read_instance(instance.to_frame()) == instance
    upload = {"name": "week.csv", "content": memoryview(path.read_bytes())}
    assert ip.read_instance(upload).name == "week"
    assert ip.read_instance(pd.DataFrame([[1, 2], [3, 4]])).processing.tolist() == [[1, 2], [3, 4]]
    typed = pd.DataFrame(
        {
            "job": ["a", "b"],
            "release": pd.to_datetime(["2027-03-28 01:00", "2027-03-28 04:00"]).tz_localize(
                "Europe/Paris"
            ),
            "due": pd.to_datetime([None, None]),
            "Cut": pd.to_timedelta(["1h", "90s"]),
        }
    )
    instance = ip.read_instance(typed, max_wait="1:30")
    assert instance.release.tolist() == [0, 120]  # the clocks go forward that night
    assert (instance.processing.tolist(), instance.max_wait, instance.due) == (
        [[60], [1.5]],
        90,
        None,
    )


def test_sheets():
    week = [["job", "due", "Cut"], ["a", 5, 1]]
    content = workbook(Rates=[["Item", "Hours"], ["x", 3]], One=week, Two=[week[0], ["b", 5, 2]])
    instance, said = read(content)
    assert instance.job_names == ("a",) and '"Two"' in said
    assert read(content, sheet="two")[0].job_names == ("b",)
    with pytest.raises(ValueError, match="no sheet"):
        read(content, sheet="Three")
    with pytest.raises(ValueError, match='sheet "One", row 2'):  # not the next sheet instead
        read(workbook(One=[week[0], ["a", "soon", 1]], Two=week))


@pytest.mark.parametrize(("cell", "cause"), [("#REF!", "#REF!"), ("=1+1", "never calculated")])
def test_a_failed_formula_is_no_blank(cell, cause):
    with pytest.raises(ValueError, match=f'row 3, column "due".*{cause}'):
        read(workbook(Orders=[["job", "due", "Cut"], ["a", 5, 1], ["b", cell, 1]]))


def test_size_limits():
    def book(jobs, machines):
        header = "job," + ",".join(f"M{k}" for k in range(machines))
        return header + "".join(f"\nJ{job}" + ",1" * machines for job in range(jobs))

    assert read(book(10_000, 2))[0].jobs == 10_000
    assert read(book(2, 200))[0].machines == 200
    zipped, far, content = io.BytesIO(), openpyxl.Workbook(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(50_000_001))
    far.active["A1"] = far.active["XFD1000000"] = "x"
    far.save(content)
    tables = [book(10_001, 1), book(300_000, 1), book(1, 201), book(1, 5000)]
    for source in [*tables, bytes(50_000_001), zipped.getvalue(), content.getvalue()]:
        with pytest.raises(ValueError, match="limit"):
            read(source)


def test_benchmark_formats():
    assert read("3 2 / 1 2 3 / 4 5 6")[0].processing.tolist() == [[1, 4], [2, 5], [3, 6]]
    parallel, _ = read("2 2 / 3 / 0 1 1 2 / 0 3 1 4 / Duedate / 7 / 8")
    assert parallel == ip.Instance([[1, 2], [3, 4]], due=[7, 8], lines=3, earliness_weight=0)


@pytest.mark.skipif(
    not SHARED.is_dir(), reason="the public benchmark files are not in ../shared/data"
)
def test_public_benchmark_files():
    published = ip.read_instance(SHARED / "taillard" / "tai20_5_0.fsp")
    assert (published.processing == ip.benchmark("taillard", "20_05", 1).processing).all()
    parallel = ip.read_instance(SHARED / "parallel-lines" / "Ta001_3.txt")
    assert (parallel.processing == published.processing).all() and parallel.lines == 3
