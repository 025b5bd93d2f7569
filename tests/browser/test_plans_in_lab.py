"""Lesson 1's scheduler, and what JupyterLab itself does to a plan view."""

import pytest

from tests.support.hosts import PRELUDE, in_lab, lab_command, wait_for_lab
from tests.support.pages import Panel, expect
from tests.support.plan_view import HOSTILE_NAMES, PlanView

NAMES = HOSTILE_NAMES[:3]
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def scheduler(page, lab_server):
    code = f"{PRELUDE}course.scheduler_widget(shop.replace(job_names={NAMES!r}))"
    with in_lab(page, lab_server, code):
        yield Panel(page, "scheduler")


@pytest.fixture
def view(scheduler):
    """The first and the third job are on line 1."""
    view = PlanView(scheduler.box)
    scheduler.click("Start again")
    view.says("Your plan: makespan 10, earliness-tardiness 7.")
    view.scroll_into_sight()
    return view


def test_moving_jobs_reaches_the_optimum(scheduler, view):
    expect(view.front).to_be_in_viewport(ratio=0.99)
    expect(view.chart).to_be_in_viewport(ratio=0.99)
    expect(view.button("Undo")).to_be_disabled()
    view.drag((1, "Cut", 2), (2, "Cut", 3))
    view.says("makespan 9, earliness-tardiness 1. ✓ Optimal")
    scheduler.choose("Timing", "hold back freely")
    view.says("makespan 10, earliness-tardiness 0. ✓ Optimal")
    scheduler.choose("Timing", "as early as possible")
    view.says("makespan 9,")


def test_names_stay_text(view):
    view.page.mouse.click(*view.spot(1, "Cut", 5))
    view.tells("$x$, on line 1")
    expect(view.part("moved")).to_have_text("Move $x$")
    assert sorted(row[0] for row in view.table()) == sorted(NAMES)
    expect(view.root.locator("img, mjx-container")).to_have_count(0)
    view.part("table").locator("summary").click()


def test_reloading_brings_back_the_view_as_it_was_left(page, view):
    view.drag((1, "Cut", 2), (2, "Cut", 3))
    view.says("makespan 9,")
    lab_command(page, "docmanager:save")
    page.reload()
    wait_for_lab(page)
    view.says("Your plan: makespan 9, earliness-tardiness 1.")
    assert view.painted_pixels() > 1000
    view.button("Undo").click()
    view.says("Your plan: makespan 10, earliness-tardiness 7.")


def test_the_dark_theme_has_light_text(page, view):
    assert not view.has_light_text()
    lab_command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    is_light = view.has_light_text()
    lab_command(page, "apputils:change-theme", theme="JupyterLab Light")  # the server remembers
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "true")
    assert is_light
