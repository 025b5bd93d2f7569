"""The explorer without a browser: its runs, its pins, its Python, and what is never stale."""

import re
from dataclasses import fields

import pytest

import ipfslib as ip
from ipfslib import course
from ipfslib.course.widgets.explorer.settings_panel import SettingsPanel
from ipfslib.course.widgets.explorer.widget import Explorer
from ipfslib.course.widgets.plans.planner import Planner
from ipfslib.course.widgets.plans.view import OWN_PLAN
from tests.support.plan_widgets import assert_nothing_is_current, settled, start_endless_search

SHOP = ip.Instance([[5, 1], [1, 5], [2, 2]], due=[7, 6, 20], lines=2, job_names=["<b>", "$^$", "Z"])
ORDERS = b"job,due,Cut,Weld\nX,7,5,1\nY,6,1,5\n"


@pytest.fixture
def explorer():
    widget = Explorer()
    widget.solve_now()
    yield widget
    widget.searcher.abandon()


def upload(widget, name, content):
    widget.upload.file_chosen(name)
    widget.upload.file_arrived(name, content)


def test_it_opens_on_a_trade_off_within_the_wait_limit(explorer):
    assert list(explorer.results) == ["Local search", "NSGA-II-LBP"]
    for result in explorer.results.values():
        assert len(result.front) > 5
        assert result.instance.max_wait is not None
        assert ip.check(result.best()) == []


@pytest.mark.parametrize("algorithm", ["nsga2", "nsga2-lbp", "mopso", "mopso-lbp"])
def test_every_parameter_has_a_control_and_help_and_starts_at_the_preset(algorithm):
    panel, preset = SettingsPanel(algorithm), ip.preset(algorithm)
    assert panel.settings() == preset
    named = {re.sub("grid_.*", "grid", name) for name in panel.controls}
    assert named == {field.name for field in fields(preset)}
    assert all("ipfs-help" in line.value for line in panel.box.children[1::2])


@pytest.mark.parametrize(
    "source",
    [
        "18 sample orders",
        "8 sample orders",
        "a week, with shifts",
        "benchmark: paper",
        "given",
        "upload",
    ],
)
def test_the_python_reproduces_every_run_and_an_edit(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    widget = Explorer(SHOP if source == "given" else None)
    widget.solve_now()
    if source == "upload":
        ip.save(ip.benchmark("arrivals", "20_05"), book := tmp_path / "it's.csv")
        upload(widget, book.name, book.read_bytes())
        assert widget.orders.menu.value == "your upload"
    elif source != "given":
        widget.orders.menu.value = source
    settled(widget)
    widget.pin.click()
    widget.edited_algorithm.value = "mopso"
    widget.settings_panels["mopso"].controls["grid_divisions"].value = 9
    widget.seed.value, widget.limit.value, widget.lines.value = 7, "60.5", 4

    shown = settled(widget)
    assert list(shown) == ["Local search", "NSGA-II-LBP", "MOPSO", "Pin 1: Local search"]
    exec(widget.python, made := {})
    assert made["schedule"] == widget.plans.schedule
    for label, result in shown.items():
        assert made["results"][label].instance == result.instance
        assert made["results"][label].front.tolist() == result.front.tolist()

    backwards = [jobs[::-1] for jobs in widget.plans.schedule.sequences]
    widget.plans.edit(backwards, widget.plans.choice)
    exec(widget.python, made)
    assert made["schedule"] == widget.plans.schedule
    assert made["schedule"].sequences == backwards


def test_a_pin_is_shown_only_with_its_own_jobs(explorer):
    explorer.pin.click()
    assert len(settled(explorer)) == 3
    explorer.orders.menu.value = "8 sample orders"
    assert len(settled(explorer)) == 2
    explorer.orders.menu.value = "18 sample orders"
    assert len(settled(explorer)) == 3
    explorer.unpin.click()
    assert len(settled(explorer)) == 2


def test_the_table_has_the_librarys_metrics(explorer):
    from ipfslib import analysis

    explorer.pin.click()
    explorer.lines.value = 3
    fronts = analysis.normalise(result.front for result in settled(explorer).values())
    rows = explorer.table.value.split("<tr>")[2:]
    for row, front in zip(rows, fronts, strict=True):
        assert f"<td>{analysis.hypervolume(front):.3f}</td>" in row
    assert "3 lines" in rows[0] and "2 lines" in rows[2]


def test_the_milp_is_for_small_cases_and_agrees_with_trying_every_plan():
    widget = Explorer(SHOP)
    widget.checkboxes["milp"].value = True
    results = settled(widget)
    assert results["MILP"].status == "optimal"
    assert results["MILP"].front.tolist() == results["Local search"].front.tolist()
    widget.orders.menu.value = "18 sample orders"
    assert "MILP" not in settled(widget)
    assert widget.checkboxes["milp"].disabled


def test_cancel_keeps_the_best_so_far_and_says_so(explorer):
    start_endless_search(explorer)
    assert_nothing_is_current(explorer)
    explorer.plans.receive({"kind": "cancel", "request": "1"})
    result = settled(explorer)["Local search"]
    assert result.interrupted and ip.check(result.best()) == []
    assert "cancelled" in explorer.table.value and "cancelled" in explorer.python
    assert explorer.again.layout.display is None
    explorer.pin.click()  # which must not set the search going again
    assert explorer.results["Pin 1: Local search"] is result


def test_a_change_ends_the_search_under_way_and_only_its_own_plans_are_shown(explorer):
    start_endless_search(explorer)
    with explorer.working():
        explorer.lines.value = 3
    explorer.settings_panels["local-search"].iterations.value = 5
    for result in settled(explorer).values():
        assert (result.instance.lines, result.interrupted) == (3, False)


def test_a_mistake_hides_the_plans_and_its_repair_brings_back_an_edit(explorer):
    backwards = [jobs[::-1] for jobs in explorer.plans.schedule.sequences]
    explorer.plans.edit(backwards, explorer.plans.choice)
    explorer.limit.value = "soon"
    assert "must be a number" in explorer.error.value
    assert_nothing_is_current(explorer)
    explorer.limit.value = "120"
    settled(explorer)
    assert explorer.plans.choice == OWN_PLAN
    assert explorer.plans.schedule.sequences == backwards
    explorer.lines.value = 3  # another question, to which the edit is no answer
    settled(explorer)
    assert explorer.plans.edits is None


def test_the_previous_files_plan_is_never_current(explorer):
    upload(explorer, "first.csv", ORDERS)
    assert settled(explorer)["Local search"].instance.max_wait is None  # not the sample's limit
    explorer.limit.value = "3"
    explorer.upload.file_chosen("huge.csv")
    assert_nothing_is_current(explorer)
    explorer.upload.file_refused("huge.csv is too large.")
    explorer.searcher.finish()
    assert_nothing_is_current(explorer)
    upload(explorer, "third.csv", ORDERS.replace(b"X", b"W"))
    instance = settled(explorer)["Local search"].instance
    assert (instance.job_names, instance.max_wait) == (("W", "Y"), 3)


def test_a_failure_of_the_search_is_shown(explorer, monkeypatch):
    monkeypatch.setattr(ip, "solve", lambda *_, **__: 1 / 0)
    explorer.seed.value = 1
    explorer.searcher.finish()
    assert "ZeroDivisionError" in explorer.error.value
    assert_nothing_is_current(explorer)


def test_the_planner_keeps_the_lines_for_an_upload():
    widget = Planner(SHOP)
    widget.solve_now()
    upload(widget, "orders.csv", ORDERS)
    assert settled(widget)["Local search"].front[0, 0] == 6  # a line for each job


def test_a_workbook_brings_its_lines_shifts_and_changeovers(explorer, tmp_path):
    week = ip.read_instance(course.sample_orders("shop.xlsx")).replace(lines=1)
    ip.save(week, book := tmp_path / "week.xlsx")
    upload(explorer, book.name, book.read_bytes())
    assert settled(explorer)["Local search"].instance == week
    assert ip.check(explorer.plans.schedule) == []
