"""The explorer as `ipfslib explore` serves it."""

import sys

import pytest

import ipfslib as ip
from tests.support.pages import PATIENCE, Widget, expect
from tests.support.reports import ROOT
from tests.support.servers import serving

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def address():
    with serving([sys.executable, "-m", "ipfslib", "explore"], ROOT) as served:
        yield served


@pytest.fixture
def explorer(page, address):
    page.goto(address)
    return Widget(page, "explorer")


def test_what_is_shown_is_what_is_copied_and_downloaded(explorer, tmp_path):
    before = explorer.pixels()
    explorer.click("Pin this run")
    expect(explorer.box).to_contain_text("Pin 1: NSGA-II-LBP, lines 3", timeout=PATIENCE)
    explorer.enter("Population", 30)
    explorer.choose("Crossover", "one-point")
    explorer.enter("Lines", 4)
    explorer.says("4 lines")
    explorer.enter("Point", 1)
    instance = ip.benchmark("paper", "20_05").replace(lines=4)
    result = ip.solve(instance, ip.NSGA2(population=30, crossover="one-point"), wait="report")
    explorer.says(f"Point 1 of {len(result.front)}: makespan {result.front[0, 0]:g},")
    assert explorer.pixels() != before
    assert (
        ip.read_schedule(explorer.download("plan.csv", tmp_path), instance) == result.schedules[0]
    )

    explorer.box.get_by_text("The Python that reproduces this").click()
    explorer.click("Copy")
    explorer.box.get_by_role("button", name="Copied").wait_for()
    exec(explorer.page.evaluate("navigator.clipboard.readText()"), made := {})
    assert made["schedule"] == result.schedules[0]
    assert made["results"]["Pin 1: NSGA-II-LBP"].instance.lines == 3


def test_an_upload_a_mistake_and_its_repair(explorer, order_book):
    explorer.upload(order_book)
    explorer.says("my orders: 2 jobs")
    expect(explorer.box).to_contain_text("<b>Weld</b>", timeout=PATIENCE)
    explorer.enter("Wait limit", "soon")
    explorer.complains("must be a number")
    explorer.enter("Wait limit", 1)
    explorer.enter("Lines", 1)
    explorer.says("makespan 7, earliness-tardiness 0")
    expect(explorer.alert).to_have_count(0)
