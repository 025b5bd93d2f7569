"""Counts and bare numbers: every layout, what is said when several fit, and what is refused."""

import re
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from cases import SHARED, needs_public_data

import ipfslib as ip
from ipfslib.files.bare_numbers.recognition import is_benchmark

HARD = Path(__file__).parent / "hard_files"
TIMES = [[7, 2, 9], [3, 8, 4], [12, 5, 1], [2, 6, 11]]
SQUARE = [[7, 12, 9], [3, 2, 4], [1, 15, 6]]
DUE = [30, 18, 34, 21]
BY_JOB = "7 2 9 / 3 8 4 / 12 5 1 / 2 6 11"
BY_MACHINE = "7 3 12 2 / 2 8 5 6 / 9 4 1 11"
PAIRS = "0 7 1 2 2 9 / 0 3 1 8 2 4 / 0 12 1 5 2 1 / 0 2 1 6 2 11"


def read(source, **options):
    """The instance, and the notes on it."""
    if isinstance(source, str):
        source = source.replace(" / ", "\n").encode()
    said = []
    instance = ip.read_instance(source, name="f.txt", explain=said.append, **options)
    return instance, said[0].partition("Note: ")[2]


def text_of(*blocks):
    return " / ".join(" ".join(map(str, row)) for block in blocks for row in block)


@pytest.mark.parametrize(
    ("file", "lines"),
    [("row-per-job.txt", 1), ("counts-on-own-lines.txt", 1), ("counts-with-lines.txt", 2)],
)
def test_ordinary_files_need_no_note(file, lines):
    assert read(HARD / file) == (ip.Instance(TIMES, lines=lines), "")


def test_a_square_has_a_row_per_machine_unless_told_otherwise():
    instance, notes = read(HARD / "square.txt")
    assert instance.processing.T.tolist() == SQUARE and "rows='jobs'" in notes
    assert read(HARD / "square.txt", rows="jobs") == (ip.Instance(SQUARE), "")


def test_reldue():
    weights = {"earliness_weight": 0, "tardiness_weight": [2, 5, 1, 3]}
    assert read(HARD / "reldue.txt") == (ip.Instance(TIMES, due=DUE, **weights), "")
    instance, _ = read(f"4 3 / {PAIRS} / Reldue / 5 30 2 -1 / -1 -1 4 4 / 0 34 -1 0 / 1 21 1 3")
    assert instance.release.tolist() == [5, 0, 0, 1]
    assert instance.earliness_weight.tolist() == [2, 0, 0, 1]
    assert instance.tardiness_weight.tolist() == [1, 0, 0, 3]
    assert read(f"4 3 / {PAIRS} / Reldue" + " / -1 -1 -1 -1" * 4)[0].due is None


@pytest.mark.parametrize(
    ("source", "name"),
    [
        (HARD / "collection.txt", "TOY2"),
        (HARD / "two-taillard.txt", "2"),
        (text_of([[4, 3]], TIMES, [[3, 3]], np.transpose(SQUARE)), "2"),
        (text_of([[2], [4, 3]], TIMES, [[3, 3]], np.transpose(SQUARE)), "2"),
        (text_of([["a"], [4], [3]], TIMES, [["b"], [3], [3]], SQUARE), "b"),
        (
            f"data.000: / 4 3 / {BY_JOB} / neh: / 33 / 4 2 1 3 /  / "
            "data.001: / 3 3 / 7 3 1 / 12 2 15 / 9 4 6 / neh: / 39 / 2 3 1",
            "data.001",
        ),
    ],
)
def test_collections(source, name):
    first, notes = read(source)
    assert first.processing.tolist() == TIMES
    assert "2 instances" in notes and "case=" in notes
    for case in (2, name):
        second, notes = read(source, case=case)
        assert second.processing.tolist() == SQUARE and "instances" not in notes
    for case in (3, "nine"):
        with pytest.raises(ValueError, match=f'no case "{case}": it holds 2 instances'):
            read(source, case=case)


def test_a_damaged_case_spoils_no_other():
    text = (HARD / "two-taillard.txt").read_text().replace("12 2 15", "12 2")
    assert read(text)[0].processing.tolist() == TIMES
    with pytest.raises(ValueError, match="line 11: 3 jobs and 3 machines"):
        read(text, case=2)


@pytest.mark.parametrize(
    "text",
    [
        f"# made by hand / 4 3  # the size / // times / {BY_JOB} % the last",
        f"A small flow shop, 2027 / ===== / 4 3 / {BY_JOB} / EOF",
        f"4 3 toy_1 / {BY_MACHINE}",
        f"NAME: toy / MACHINES: 3 / JOBS: 4 / PROCESSING_TIMES: / {BY_JOB}",
        f"3 # machines / 4 # jobs / {BY_MACHINE}",
        f"m=3, n=4 / {BY_JOB}",
        f"machines jobs / 3 4 / {BY_JOB}",
        f"Number of machines / 3 / Number of jobs / 4 / Times / {BY_JOB}",
        f"4 jobs, 3 machines / 4 3 / {BY_JOB}",
        f"4 3 873654221 33 30 / {BY_JOB}",
        f"3 4 / {PAIRS}",
        f"1 instance / 4 3 / {BY_JOB}",
        "toy / 4 / 3 / " + " / ".join(PAIRS.replace("/", "").split()),
        "4,3, / " + BY_JOB.replace(" / ", "\n").replace(" ", ","),
        "4;3 / " + BY_MACHINE.replace(" / ", "\r").replace(" ", "; "),
        "4 3 / 1 7 2 9 / 2 3 8 4 / 3 12 5 1 / 4 2 6 11",
        "4 3 / 7.0e+00 2. 9.0 / 3 8 4 / 1.2e1 5 1 / 2 6 11",
    ],
)
def test_titles_comments_and_spellings(text):
    assert read(text) == (ip.Instance(TIMES), "")


@pytest.mark.parametrize(
    ("text", "is_guess"),
    [
        (f"4 3 / {BY_JOB} / Due dates: 30 18 34 21", False),
        (f"4 3 / Deadlines / 30 18 34 21 / {BY_MACHINE}", False),
        (f"4 3 / Due / 30 / 18 / 34 / 21 / Processing times / {BY_JOB}", False),
        (f"4 3 / {BY_MACHINE} / 30 18 34 21", True),
        (f"4 3 / 30 18 34 21 / {BY_MACHINE}", True),
        ("4 3 / 7 2 9 30 / 3 8 4 18 / 12 5 1 34 / 2 6 11 21", True),
        (
            "4 / 3 / 873654221 / 0 / 30 / 7 2 9 / 1 / 18 / 3 8 4 / "
            "2 / 34 / 12 5 1 / 3 / 21 / 2 6 11",
            True,
        ),
    ],
)
def test_due_dates(text, is_guess):
    instance, notes = read(text)
    assert instance == ip.Instance(TIMES, due=DUE, earliness_weight=0)
    assert ("taken as due dates" in notes) == is_guess


@pytest.mark.parametrize(
    ("text", "lines", "note"),
    [
        (f"4 3 2 / {BY_JOB}", 2, "taken as the number of lines"),
        (f"4 3 / 33 / {BY_JOB}", 33, "The 33 on line 2 was taken as the number of lines"),
        (f"2 4 3 / {BY_JOB}", 2, "in 2 lines"),
        (f"2 / 4 3 / {BY_JOB}", 2, "in 2 lines"),
        (f"4 3 / Factories: 2 / {BY_JOB}", 2, ""),
        (f"4 3 2 / {BY_MACHINE}", 1, "If it is the number of lines, use lines="),
        (f"4 3 2 / {PAIRS}", 1, "If it is the number of lines, use lines="),
        (f"4 3 1234 / {BY_JOB}", 1, "1234 was not used"),
    ],
)
def test_a_third_count(text, lines, note):
    instance, notes = read(text)
    assert instance == ip.Instance(TIMES, lines=lines) and note in notes


def test_counts_that_fit_in_either_order_have_the_jobs_first():
    instance, notes = read(f"3 4 / {BY_JOB}")
    assert instance.processing.T.tolist() == TIMES
    assert "For 4 jobs on 3 machines, with a row per job, use rows='jobs'" in notes
    assert read(f"3 4 / {BY_JOB}", rows="jobs") == (ip.Instance(TIMES), "")
    assert read(f"3 4 / {BY_MACHINE}", rows="machines") == (ip.Instance(TIMES), "")


def test_one_route_for_all_need_not_count_up():
    instance, _ = read("2 3 / 2 7 0 2 1 9 / 2 3 0 8 1 4")
    assert instance.processing.tolist() == TIMES[:2]
    assert instance.machine_names == ("M3", "M1", "M2")


SHAPES = [(1, 1), (1, 4), (5, 1), (2, 2), (3, 3), (3, 2), (2, 3), (4, 2), (2, 4), (4, 3), (9, 4)]


def bodies(times):
    """The rows of each way to write the times, and what they are rows for."""
    yield "jobs", times
    yield "machines", times.T
    for first in (0, 1):
        numbers = np.broadcast_to(np.arange(times.shape[1]) + first, times.shape)
        pairs = np.stack([numbers, times], axis=2)
        for width in (2 * times.shape[1], 2, 1) if times.size > 1 else (2,):
            yield "pairs", pairs.reshape(-1, width)


@pytest.mark.parametrize(("jobs", "machines"), SHAPES)
def test_every_layout_is_read_rightly_or_names_the_switch(jobs, machines):
    rng = np.random.default_rng([jobs, machines])
    times = rng.integers(21, 99, (jobs, machines))
    due = times.sum(axis=1) + rng.integers(100, 200, jobs)
    tables = rng.integers(1, 50, (machines, jobs, jobs)) * (1 - np.eye(jobs, dtype=int))
    heads = [
        ([[jobs, machines]], 1),
        ([[jobs], [machines]], 1),
        ([[jobs, machines], [2]], 2),
        ([[jobs], [machines], [2]], 2),
        ([["machines:", machines], ["jobs:", jobs]], 1),
    ]
    if jobs > 1:  # or else pairs would be numbered rows
        heads.append(([[machines, jobs]], 1))
    labelled_tables = [row for at, table in enumerate(tables) for row in [[f"M{at}"], *table]]
    extras = [
        ([], [], {}),
        ([], [["Duedate"], *due[:, None]], {"due": due}),
        ([], [["SSD"], *labelled_tables], {"changeover": tables}),
    ]
    if jobs > 2 and machines > 1:  # in a tiny file, numbers without a label may be anything
        extras += [
            ([due], [], {"due": due}),
            ([], [due], {"due": due}),
            ([], due[:, None], {"due": due}),
            ([], tables.reshape(-1, jobs), {"changeover": tables}),
        ]
    for (head, lines), (rows, body), (before, after, given) in product(
        heads, bodies(times), extras
    ):
        text = text_of(head, before, body, after)
        said = []
        instance = ip.read_instance(text.replace(" / ", "\n").encode(), explain=said.append)
        if not np.array_equal(instance.processing, times):
            assert rows != "pairs" and f"rows='{rows}'" in said[0], text
            instance, _ = read(text, rows=rows)
        assert np.array_equal(instance.processing, times) and instance.lines == lines, text
        for name in ("due", "changeover"):
            assert np.array_equal(getattr(instance, name), given.get(name)), text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4 3 / 7 2 9 / 3 8 / 12 5 1 / 2 6 11", "line 3: 4 jobs and 3 machines (line 1) need 4"),
        ("4 / 3 / 7 2 9 / 3 8 4 / 12 5 1", "The file has 9 numbers in 3 rows"),
        (f"4 3 / {BY_JOB} / 1 2 3", "line 6: 4 jobs"),
        (f"4 3 / {BY_MACHINE} / 5 6 7 8", "line 5: 4 jobs"),
        ("4 3 / " + BY_JOB.replace("8", "x"), 'line 3, column 2: "x" is not a number'),
        ("4 3 / " + BY_JOB.replace("8", "-8"), 'line 3, column 2: "-8" is not a number of at'),
        ("4 3 / " + BY_JOB.replace("8", "8,5"), "use decimal=','"),
        ("4 3 / " + PAIRS.replace("0 12 1 5", "1 12 0 5"), "line 4: job 3 visits the machines"),
        ("4 3 / " + PAIRS.replace("0 12 1 5", "0 12 0 5"), "line 4: a job needs 3 pairs"),
        (f"4 3 / {PAIRS} / Duedate / 30 18 34", "line 7: there are 3 due dates"),
        (f"4 3 / Times / {BY_JOB} / Machines / " + "2 1 3 / " * 4, "line 8: 4 jobs"),
        (f"4 3 / 0 / {PAIRS}", "line 2: 0 is not a number of lines"),
        ("0 3 / 1 2 3", "line 1: there must be a job and a machine"),
        (f"4 / {BY_JOB}", "line 1: the numbers of jobs and machines must come first"),
        ("2 / 3 / 20 4 5 / 6 1 15 / 13 5 13 / 3 / 6 5 9 / 19 8 12 / 20 5 1", "line 6: 2 jobs"),
    ],
)
def test_refusals_name_the_line_and_what_was_expected(text, message):
    with pytest.raises(ValueError, match="^f.txt.*" + re.escape(message)):
        read(text)


def test_decimal_commas_when_told():
    assert read("3 1 / 1,5 2 3,25", decimal=",")[0].processing.tolist() == [[1.5], [2], [3.25]]


@pytest.mark.parametrize(
    "text",
    [
        "7,2,9 / 3,8,4 / 12,5,1 / 2,6,11",
        BY_JOB,
        "4,3,9 / 7,2,9 / 3,8,4 / 12,5,1 / 2,6,11",
        "3 2 / 5 4 / 1 6",
        "7,5;2 / 3;8,5 / 1;2",
        "Cut Weld / 2 2 / 5 4 / 1 6",
        "Cut,Weld,Due / 1,2, / 3,4,5",
        "2027 / Job,Cut,Weld / 1,5,3 / 2,4,4",
        "Jobs: 2 / Machines: 2 / Job,Cut,Weld / a,5,3 / b,4,4",
        "1 2 3 / a 7 2 9 / b 3 8 4",
        "7 2 9",
        "Cut / 2 / 1 / 5 / 6",
        "1;2 / 1,5;2 / 2,5;3",
    ],
)
def test_tables_are_left_alone(text):
    assert not is_benchmark(text.replace(" / ", "\n"))


def test_a_grid_is_a_table_unless_its_first_row_counts_the_rest():
    rng = np.random.default_rng(0)
    for _ in range(1000):
        grid = rng.integers(1, 10, (rng.integers(2, 9), rng.integers(2, 7)))
        text = text_of(grid).replace(" / ", "\n")
        products = grid[0, :-1] * grid[0, 1:]
        assert not is_benchmark(text) or grid[1:].size in products[:2], text
    assert "taken to start with the counts" in read("3 2 / 5 4 / 1 6 / 2 2")[1]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"4 3 / {BY_JOB}", {"machines": ["M1"]}),
        (f"4 3 / {BY_JOB}", {"ignore": "M1"}),
        (f"4 3 / {BY_JOB}", {"columns": {"due": "M1"}}),
        (f"4 3 / {BY_JOB}", {"sheet": "1"}),
        (f"4 3 / {BY_JOB}", {"case": 2}),
        (f"4 3 / {PAIRS}", {"rows": "machines"}),
        (f"jobs: 4 / machines: 3 / {BY_JOB}", {"rows": "machines"}),
        ('{"processing": [[1]]}', {"rows": "jobs"}),
        ('{"processing": [[1]]}', {"case": 2}),
        ('{"processing": [[1]]}', {"ignore": "M1"}),
        ("job,Cut / a,1", {"case": 2}),
        ("job,Cut / a,1", {"sheet": "Orders"}),
    ],
)
def test_an_option_that_does_not_apply_is_an_error(text, options):
    with pytest.raises(ValueError, match=f"^f.txt.*{next(iter(options))}="):
        read(text, **options)


def test_the_only_instance_is_case_one():
    assert read(f"4 3 / {BY_JOB}", case=1) == (ip.Instance(TIMES), "")


@needs_public_data
def test_public_files():
    for path in [*SHARED.glob("one-line/*.txt"), *SHARED.glob("changeovers/*.txt")]:
        jobs, machines, *numbers = map(int, path.read_text().split())
        instance, _ = read(path)
        tables = [] if instance.changeover is None else instance.changeover.ravel().tolist()
        assert instance.processing.shape == (jobs, machines)
        assert instance.processing.ravel().tolist() + tables == numbers
    for path in [*SHARED.glob("taillard/*"), *SHARED.glob("parallel-lines/*.txt")]:
        assert read(path)[1] == ""
    with pytest.raises(ValueError, match="line 3"):
        read(SHARED / "common-due-date" / "sch10.txt")
