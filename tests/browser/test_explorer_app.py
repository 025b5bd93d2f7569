"""The explorer as `ipfslib explore` serves it: how it opens, its pins, and its Python."""

import pytest

import ipfslib as ip
from ipfslib import course
from tests.support.hosts import in_explorer
from tests.support.pages import expect
from tests.support.plan_view import PlanView

SAMPLE = ip.read_instance(course.sample_orders("wide.csv"), unit="min", lines=2, max_wait=120)
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def explorer(page, explorer_server):
    with in_explorer(page, explorer_server) as opened:
        yield opened


@pytest.fixture
def view(explorer):
    return PlanView(explorer.box)


def run_the_copied_python(explorer, containing):
    code = explorer.box.locator("pre")
    if not code.is_visible():
        explorer.box.get_by_text("The Python that reproduces this").click()
    expect(code).to_contain_text(containing)
    explorer.click("Copy")
    explorer.box.get_by_role("button", name="Copied").wait_for()
    exec(explorer.page.evaluate("navigator.clipboard.readText()"), made := {})
    return made


def test_it_opens_on_a_feasible_case_that_fits_the_screen(explorer, view, tmp_path):
    for part in (view.front, view.chart, explorer.box.get_by_text("Settings", exact=True)):
        expect(part).to_be_in_viewport(ratio=0.99)
    expect(view.part("legend").get_by_role("button")).to_have_text(["Local search", "NSGA-II-LBP"])
    expect(explorer.control("Population")).to_be_hidden()
    saved = ip.read_schedule(view.download(tmp_path), SAMPLE)
    assert ip.check(saved) == []
    view.shows(saved)


def test_a_pin_stays_beside_a_run_with_other_settings(explorer, view):
    view.button("NSGA-II-LBP").click()
    view.says("NSGA-II-LBP, point")
    explorer.click("Pin this run")
    view.button("Pin 1: NSGA-II-LBP").wait_for()
    explorer.box.get_by_text("Settings", exact=True).click()
    explorer.enter("Population", 30)
    explorer.enter("Lines", 3)
    rows = explorer.box.locator(".ipfs-runs tr:has(td)")
    expect(rows).to_contain_text(["3 lines", "population=30", "2 lines"])

    runs = [(3, "local-search"), (3, ip.NSGA2(population=30)), (2, "nsga2-lbp")]
    fronts = [ip.solve(SAMPLE.replace(lines=n), how, iterations=100).front for n, how in runs]
    for row, front in zip(rows.all(), fronts):
        points, *least = map(float, row.locator("td").all_inner_texts()[1:4])
        assert [points, *least] == pytest.approx([len(front), *front.min(axis=0)])
    view.button("Pin 1: NSGA-II-LBP").click()
    view.front.press("Home")
    view.says(f"Pin 1: NSGA-II-LBP, point 1 of {len(fronts[2])}: makespan {fronts[2][0, 0]:g} min")
    made = run_the_copied_python(explorer, "results['Pin 1: NSGA-II-LBP'].schedules[0]")
    assert made["schedule"].instance.lines == 2
    view.shows(made["schedule"])

    explorer.click("Clear pins")
    expect(rows).to_have_count(2)
    expect(view.part("legend")).not_to_contain_text("Pin")


def test_the_python_makes_an_edited_plan_too(explorer, view, tmp_path):
    view.button("Local search").click()
    view.front.press("End")  # where jobs are held back
    view.chart.press("Shift+ArrowRight")
    view.says("Your plan")
    schedule = run_the_copied_python(explorer, "as you edited them")["schedule"]
    view.shows(schedule)
    assert ip.read_schedule(view.download(tmp_path), schedule.instance) == schedule
