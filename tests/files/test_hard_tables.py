"""Tables as people have them: turned, without headers, spread out, and with numbers to spare."""

import re
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

import ipfslib as ip
from ipfslib.cli import main
from tests.files.test_reading import read, workbook

HARD_FILES = Path(__file__).with_name("hard_files")
TIMES = [[7, 2, 9], [3, 8, 4], [12, 5, 1], [2, 6, 11]]
DUE = [30, 18, 34, 21]
BY_JOB = "job,M1,M2,M3 / A,7,2,9 / B,3,8,4 / C,12,5,1 / D,2,6,11"
BY_OPERATION = " / ".join(
    f"{job},{stage},{time}"
    for job, times in zip("ABCD", TIMES)
    for stage, time in enumerate(times, 1)
)
DATES = "job,due / D,21 / B,18 / A,30 / C,34"


def by_job(header, labels=("A", "B", "C", "D"), last=("",) * 4):
    """The 4 x 3 case below a header, with a label before each job and perhaps a cell after it."""
    rows = [[label, *times, extra] for label, times, extra in zip(labels, TIMES, last)]
    lines = [",".join(str(cell) for cell in row if cell != "") for row in rows]
    return " / ".join([header, *lines] if header else lines)


def by_machine(header, labels):
    rows = [[label, *times] for label, times in zip(labels, zip(*TIMES))]
    lines = [",".join(str(cell) for cell in row if cell != "") for row in rows]
    return " / ".join([header, *lines] if header else lines)


def book(**sheets):
    def cells(line):
        return [int(cell) if cell.isdecimal() else cell or None for cell in line.split(",")]

    return workbook(**{name: map(cells, text.split(" / ")) for name, text in sheets.items()})


def files(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text.replace(" / ", "\n"))
    return [folder / f"{name}.csv" for name in texts]


def read_source(source, **options):
    said = []
    return ip.read_instance(source, explain=said.append, **options), said[0]


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("machines-as-rows.csv", "Note: The rows were taken as machines"),
        ("three-sheets.xlsx", 'Note: The numbers in "priority" were ignored'),
        ("weight-column.csv", "{'tardiness_weight': 'w'}"),
        ("headerless.csv", "rows='machines'"),
        ("pandas-index.csv", "Ignored columns: 1 (no header)"),
        ("numbered-machines.csv", "Machines, in order: 1, 2, 3"),
    ],
)
def test_the_hard_files(name, told):
    instance, said = read_source(HARD_FILES / name)
    assert instance.processing.tolist() == TIMES
    assert told in said
    if name == "three-sheets.xlsx":
        assert instance.due.tolist() == DUE


def test_a_table_without_times_is_refused():
    with pytest.raises(ValueError, match="no column holds processing times"):
        read_source(HARD_FILES / "no-times.csv")


@pytest.mark.parametrize(
    ("header", "machines", "jobs"),
    [
        (",J1,J2,J3,J4", "M1 M2 M3", "J1"),
        ("Machine,A,B,C,D", "Ab Cd Ef", "A"),
        ("Stage,Shaft,Gear,Hub,Pin", "1 2 3", "Shaft"),
        ("Machine,41,17,58,3", "Ab Cd Ef", "41"),
        ("Job,1,2,3,4", "M1 M2 M3", "1"),
        ("Job,4,2,3,1", "M1 M2 M3", "4"),
        ("Jobs,A,B,C,D", "Cutting Welding Baking", "A"),
        (",Shaft,Gear,Hub,Pin", "Saw Lathe Mill", "Shaft"),
        (",0,1,2,3", "M1 M2 M3", "0"),
        ("Machine\\Job,1,2,3,4", "1 2 3", "1"),
        ("Job/Machine,J1,J2,J3,J4", "1 2 3", "J1"),
        ("Week 9 / ,Order 7,Order 8,Order 9,Order 12", "Ab Cd Ef", "Order 7"),
        ("", "M1 M2 M3", "J1"),
    ],
)
def test_machines_as_rows_are_known_by_their_labels(header, machines, jobs):
    instance, said = read(by_machine(header, machines.split()))
    assert instance.processing.tolist() == TIMES
    assert (instance.machine_names, instance.job_names[0]) == (tuple(machines.split()), jobs)
    assert "rows='jobs'" in said and "a column per job" in said


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (by_machine("J1,J2,J3,J4", [""] * 3), {}),
        (by_machine(",Machine,J1,J2,J3,J4", ["0,Ab", "1,Cd", "2,Ef"]), {}),
        (by_machine("Machine,Notes,J1,J2,J3,J4", ["Ab,old", "Cd,new", "Ef,hired"]), {}),
        (by_machine("", [""] * 3), {"rows": "machines"}),
        (by_machine("", ["Ab", "Cd", "Ef"]), {"rows": "machines"}),
        (by_machine("Name,Hub,Pin,Rod,Cap", ["Ab", "Cd", "Ef"]), {"rows": "machines"}),
        (by_machine(",J1,J2,J3,J4", ["M1", "M2", "M3"]), {"machines": ["M1", "M2", "M3"]}),
        (by_job(",J1,J2,J3", ["M1", "M2", "M3", "M4"]), {"rows": "jobs"}),
        (by_job("Machine,Ab,Cd,Ef"), {"rows": "jobs"}),
        (by_job("Machine,M1,M2,M3", ["J1", "J2", "J3", "J4"]), {}),
        (by_job("Job,Cut,Weld,Paint", ["M1", "M2", "M3", "M4"]), {}),
        (by_job("Job,Ab,Cd,Ef", ["Drill", "Saw", "Press", "Mixer"]), {}),
        (by_job("Job,A,B,C", ["Housing", "Bearing", "Casing", "Spring"]), {}),
        (by_job("Job,10,20,30", ["M1041", "M1042", "M1043", "M1044"]), {}),
        (by_job("Job,Task 1,Task 2,Task 3"), {}),
        (by_job("", [""] * 4).replace(",", " "), {}),
        (by_job("", [""] * 4).replace(",", ";"), {}),
        (by_job("Times", [""] * 4), {}),
        (by_job("The times of this week", [""] * 4).replace(",", " "), {}),
        (by_job(""), {}),
        (by_job("", [1, 2, 3, 4]), {}),
        (by_job("", [10041, 10017, 10058, 10003]), {}),
        (by_job("0,1,2", [""] * 4), {}),
        (by_job("1,2,3", [""] * 4), {}),
        (by_job(",0,1,2", [0, 1, 2, 3]), {}),
        (by_job(",10,20,30"), {}),
        (by_job("Job/Operation,1.0,2.0,3.0", [1.0, 2.0, 3.0, 4.0]), {}),
        (by_job("Plan for,Order 17 / job,M1,M2,M3"), {}),
        (by_job("Zlec,1,2,3", [1, 2, 3, 4]), {}),
        (by_job("Job,Machine,, / ,1,2,3"), {}),
        (by_job("Jobs \\ Machines,1,2,3", [11, 5, 8, 2]), {}),
        (by_job("M1,M2,M3").replace(",", " "), {}),
        (by_job(",job,M1,M2,M3", ["1,A", "2,B", "3,C", "4,D"]), {}),
        (by_job(",job,M1,M2,M3", ["7,A", "2,B", "3,C", "0,D"]), {}),
        (by_job("Lp,job,Cut,Weld,Paint", ["1,A", "2,B", "3,C", "4,D"]), {}),
        (by_job("i,M1,M2,M3", [1, 2, 3, 4]), {}),
        (by_job("Processing time,O1,O2,O3", [1, 2, 3, 4]), {}),
        (f"job_id,stage_id,processing_time / {BY_OPERATION}", {}),
        (f"Job,Operation No,Time / {BY_OPERATION}", {}),
        (f"Order,Phase,Minutes / {BY_OPERATION}", {}),
        (f"Pedido,Etapa,Tiempo / {BY_OPERATION}", {}),
        (BY_OPERATION, {}),
    ],
)
def test_other_forms_of_the_same_times(text, options):
    assert read(text, **options)[0].processing.tolist() == TIMES


def test_a_first_job_that_counts_up_is_no_header():
    assert read("1,2,3 / 4,5,6")[0].processing.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert read("J1,1,2,3 / J2,9,4,6")[0].job_names == ("J1", "J2")


def test_rows_such_as_due_stand_among_the_machines():
    text = (
        "Time (h),J1,J2,J3,J4,Total / Ab,7,3,12,2,24 / Due,30,18,34,21, / Cd,2,8,5,6,21 / "
        "Customer,w,x,y,z, / Ef,9,4,1,11,25 / Total,18,15,18,19,70"
    )
    instance, said = read(text, machines=["Ab", "Cd", "Ef"])
    assert (instance.processing.tolist(), instance.due.tolist(), instance.unit) == (TIMES, DUE, "h")
    assert 'not taken as jobs: "Total"' in said
    instance, _ = read("M1,7,3,12,2 / Due,30,18,34,21 / M2,2,8,5,6 / M3,9,4,1,11")
    assert (instance.processing.tolist(), instance.due.tolist()) == (TIMES, DUE)


def test_pandas_tables_are_turned_too():
    frame = pd.DataFrame(TIMES, index=list("ABCD"), columns=["M1", "M2", "M3"])
    assert read_source(frame.T)[0] == read_source(frame)[0]
    assert read_source(pd.DataFrame(TIMES).T, rows="machines")[0].processing.tolist() == TIMES


@pytest.mark.parametrize(
    ("header", "told"),
    [
        ("w_j", "{'tardiness_weight': 'w_j'}"),
        ("Units per hour", '"Units per hour" were ignored'),
        ("Welding (pcs/h)", '"Welding (pcs/h)" were ignored'),
        ("Feed (m/min)", '"Feed (m/min)" were ignored'),
        ("Output/h", '"Output/h" were ignored'),
        ("Cutting speed", '"Cutting speed" were ignored'),
        ("订单数量", '"订单数量" were ignored'),
    ],
)
def test_weights_and_rates_are_no_times(header, told):
    instance, said = read(by_job(f"job,M1,M2,M3,{header}", last=[2, 5, 1, 3]))
    assert instance.processing.tolist() == TIMES and told in said


@pytest.mark.parametrize(
    ("header", "doubted"),
    [
        ("job,Cut,Weld,Paint,q", '"q" was'),
        ("job,Cut,Zork,Weld,Paint", '"Zork" was'),
        ("job,M1,M2,M3,Shipping", None),
        ("job,M1,M2,M3,Tooling", '"Tooling" was'),
        ("job,p1,p2,s1,s2", '"s1", "s2" were'),
        ("job,Ab,Cd,Ef,Gh", '"Ab", "Cd", "Ef", "Gh" were'),
        ("job,Ab (min),Cd (min),Ef (min),Warranty (days)", '"Warranty (days)" was'),
        ("job,Saw 1,Saw 2,Oven 1,Oven 2", None),
        ("job,A,B,C,D", None),
        ("job,A,B,C,q", '"q" was'),
        ("job,Oven A,Oven B,Oven C,Lacquer", '"Lacquer" was'),
        ("job,Cutting / min,Welding / min,Ab / min,Cd / min".replace(" / ", "/"), None),
    ],
)
def test_a_column_that_does_not_show_itself_a_machine_gets_a_note(header, doubted):
    instance, said = read(by_job(header, last=[2, 5, 1, 3]))
    assert instance.machines == 4
    assert f"Note: {doubted} taken as" in said if doubted else "Note" not in said


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (by_job("job,M1,M2,M3,q", last=[2, 5, 1, 3]), {}, 'column "q": it is not clear'),
        ("Sip,Müşteri,Gün,Adet / 41,x,2027-05-03,800 / 17,x,2027-05-04,650", {}, "not clear"),
        ("job,Cut (pcs/h),Weld (pcs/h) / a,10,20", {}, "no column holds processing times"),
        ("job,Op 1,Time 1,Op 2,Time 2 / a,1,7,2,5 / b,2,3,1,8 / c,1,4,2,4", {}, "of machines"),
        ("0,7,1,2,2,9 / 0,3,1,8,2,4 / 0,12,2,5,1,1", {}, "seem to hold the numbers of machines"),
        (",J1,J2 / M1,7,3 / M2,2,x", {}, 'row 3 ("M2"), column 3: "x" is not a time'),
        (",J1,J1 / M1,7,3 / M2,2,8", {}, 'column 3: duplicate job "J1", which is also in column 2'),
        ("7,2,9 / 3,x,4 / 12,5,1", {}, 'row 2, column 2: "x" is not a time'),
        ("7,2,9 / 3,8,4 / 12,x,1", {"rows": "machines"}, 'row 3 ("M3"), column 2: "x"'),
        ("n/a,2,9 / 3,8,4 / 12,5,1", {}, 'row 1, column 1: "n/a" is not a time'),
        (",2,9 / 3,8,4 / 12,5,1", {}, "row 1, column 1: the cell is blank"),
        ("7,2,9 / 3,8,4,6 / 12,5,1", {}, "row 2: there are 4 cells, but the first row has 3"),
        (f"job,machine,time / {BY_OPERATION}", {"rows": "jobs"}, "rows= does not apply"),
        (f"job,machine,time / {BY_OPERATION}", {"rows": "machines"}, "does not apply"),
        ("job,due,Cut / a,9,1", {"rows": "machines"}, "does not apply"),
        (BY_JOB, {"case": 2}, "does not apply"),
        (BY_JOB, {"sheet": "Orders"}, "sheet= does not apply"),
        (BY_JOB, {"columns": {"step": "M1"}}, "does not apply"),
        (book(Orders=BY_JOB), {"encoding": "cp1250"}, "does not apply"),
    ],
    ids=lambda value: "workbook" if isinstance(value, bytes) else None,
)
def test_questions_and_refusals_name_the_true_place(text, options, message):
    with pytest.raises(ValueError, match="^o.csv.*" + re.escape(message)):
        read(text, **options)


ROUTE = "job,M1,M2,M3 / A,1,2,3 / B,1,2,3 / C,1,2,3 / D,1,2,3"
SPREAD_OUT = [
    {"Dates": DATES, "Times": BY_JOB},
    {"Times": BY_JOB, "Dates": DATES.lower() + " / Total,103"},
    {"Dates": "job,Zork,due / A,5,30 / B,6,18 / C,7,34 / D,9,21", "Times": BY_JOB},
    {"One": ROUTE, "Two": BY_JOB, "Three": DATES},
    {"Route": ROUTE + " / Total,4,8,12", "Times": BY_JOB, "Dates": DATES},
    {"Routing": BY_JOB, "Orders": DATES},
    {"Times": BY_JOB, "Due dates": DATES.replace("due", "value")},
    {"Setup": by_job("job,S1,S2,S3", "DCBA"), "Times": BY_JOB, "Dates": DATES},
    {"Times": by_machine("Machine,A,B,C,D", ["M1", "M2", "M3"]), "Dates": DATES},
    {"Times": BY_JOB, "Dates": "Job,A,B,C,D / Due,30,18,34,21"},
    {"Orders": DATES, "Operations": f"job,stage,time / {BY_OPERATION}"},
    {
        "Cutting": "job,time / A,7 / B,3 / C,12 / D,2",
        "Welding": "job,time,due / D,6,21 / C,5,34 / B,8,18 / A,2,30",
        "Painting": "job,time / A,9 / B,4 / C,1 / D,11",
    },
]


@pytest.mark.parametrize("sheets", SPREAD_OUT)
def test_sheets_and_files_are_joined_by_the_jobs_names(sheets, tmp_path):
    paths = files(tmp_path, **{name: text for name, text in sheets.items() if name != "Setup"})
    for source in (book(**sheets), paths):
        instance, _ = read_source(source)
        assert (instance.processing.tolist(), instance.due.tolist()) == (TIMES, DUE)


def test_options_reach_every_sheet():
    content = book(Times=BY_JOB, More="Ref,Ship,prio / A,30,2 / B,18,5 / C,34,1 / D,21,3")
    instance, _ = read(content, columns={"due": "Ship", "tardiness_weight": "prio"})
    assert (instance.processing.tolist(), instance.due.tolist()) == (TIMES, DUE)
    assert instance.tardiness_weight.tolist() == [2, 5, 1, 3]
    content = book(Dates=DATES, Times=by_machine("Name,A,B,C,D", ["Ab", "Cd", "Ef"]))
    instance, _ = read(content, rows="machines")
    assert (instance.processing.tolist(), instance.due.tolist()) == (TIMES, DUE)
    assert read(content, rows="machines", sheet="Times")[0].due is None


@pytest.mark.parametrize(
    ("other", "told"),
    [
        ("job,due / A,30 / B,18 / C,34", "No due date for D"),
        (by_job("job,M1,M2,M3", "DCBA"), 'not read: "Other"'),
        (by_job("job,M1 actual,M2 actual,M3 actual", "DCBA"), 'not read: "Other"'),
        ("job,due / W,1 / X,2", 'not read: "Other"'),
        ("Machine,Cost,Speed / M1,4,5 / M2,6,7", 'not read: "Other"'),
        ("4,5 / 6,7", 'not read: "Other"'),
    ],
)
def test_what_another_sheet_lacks_or_cannot_add_is_mentioned(other, told):
    instance, said = read(book(Times=BY_JOB, Other=other))
    assert instance.processing.tolist() == TIMES and told in said


def test_the_sheet_with_the_times_keeps_its_own_due_dates():
    content = book(Times=by_job("job,M1,M2,M3,Deadline", last=DUE), Other="job,due / A,1 / B,2")
    instance, said = read(content)
    assert instance.due.tolist() == DUE and '"due" of sheet "Other" was not read' in said


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (DATES.replace("18", "soon"), 'row 3, column "due": "soon"'),
        (DATES + " / E,40", 'row 6, column "job": "E" has no times'),
        (DATES + " / B,40", 'row 6, column "job": duplicate job "B"'),
        ("job,M4 / A,1 / B,2 / C,5", 'job "D" is missing'),
        (ROUTE.replace("C,1,2,3", "C,2,1,3"), "row 4: this job visits 2, 1, 3.* job shop"),
        ("job,Op 1,Op 2 / A,Saw,Mill / B,Mill,Saw", "job shop"),
        (ROUTE.replace("1,2,3", "2,1,3"), "the route is 2, 1, 3"),
    ],
)
def test_a_fault_in_another_sheet_or_file_is_placed_there(other, message, tmp_path):
    with pytest.raises(ValueError, match=f'sheet "Other".*{message}'):
        read(book(Times=BY_JOB, Other=other))
    with pytest.raises(ValueError, match=f"other.csv.*{message}"):
        read_source(files(tmp_path, times=BY_JOB, other=other))


def test_a_route_is_no_times():
    damaged = book(Route=ROUTE.replace("B,1", "B,n/a"), Times=BY_JOB)
    assert read(damaged)[0].processing.tolist() == TIMES
    with pytest.raises(ValueError, match="route, and no times"):
        read(book(Route=ROUTE, Dates=DATES))
    assert "look like routes" in read(ROUTE)[1]


@pytest.mark.parametrize(
    ("route", "times"),
    [
        ("2,0,1 / 0,1,2 / 0,1,2 / 0,1,2", by_job("", [""] * 4)),
        ("job,step,machine / A,1,M1 / A,2,M2 / B,1,M2 / B,2,M1", BY_JOB),
    ],
)
def test_a_job_shop_is_refused_in_other_forms_too(route, times):
    with pytest.raises(ValueError, match=r'sheet "Route".*must take the same route'):
        read(book(Route=route, Times=times))


def test_every_source_of_a_list_must_be_of_use(tmp_path):
    times, others, empty = files(tmp_path, times=BY_JOB, others="job,due / X,1", empty="")
    dates = pd.DataFrame({"job": list("ABCD"), "due": DUE})
    assert read_source((pd.read_csv(times), dates))[0].due.tolist() == DUE
    for sources, message in [
        ([times, others], "no column of job names in common"),
        ([times, times], "adds no machines"),
        ([times, empty], "is empty"),
        ([times, b'{"processing": [[1]]}'], "only tables"),
        ([], "is empty"),
    ]:
        with pytest.raises(ValueError, match=message):
            read_source(sources)


def test_the_commands_take_several_files_and_none_is_overwritten(tmp_path):
    plan_text = "job,line / A,1 / B,1 / C,1 / D,1"
    times, dates, plan = files(tmp_path, times=BY_JOB, dates=DATES, plan=plan_text)
    checked = CliRunner().invoke(main, ["check", str(times), str(dates), str(plan)])
    assert checked.exit_code == 0 and 'due = "due"' in checked.output
    solved = CliRunner().invoke(main, ["solve", str(times), str(dates), "--out", str(dates)])
    assert solved.exit_code == 2 and "would replace the input" in solved.output
    schedule = ip.read_schedule(plan, ip.read_instance([times, dates]))
    for path in (times, dates):
        with pytest.raises(ValueError, match=path.name):
            ip.save(schedule, path)
