"""A lesson's page in the report, with two views and no kernel."""

import pytest

import ipfslib as ip
from tests.support.hosts import SHOP, report_page
from tests.support.pages import expect
from tests.support.plan_view import HOSTILE_NAMES, PlanView

DEALT = [[0, 2], [1]]
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    renamed = f"shop.replace(job_names={HOSTILE_NAMES[:3]!r})"
    cells = ["course.front_widget(ip.solve(shop))", f"course.scheduler_widget({renamed})"]
    return report_page(tmp_path_factory.mktemp("report"), *cells)


@pytest.fixture
def views(page, address):
    page.goto(address)
    return [PlanView(page.locator("[data-plan-view]").nth(index)) for index in range(2)]


def test_each_view_goes_its_own_way(views):
    front, scheduler = views
    front.front.press("End")
    front.says("makespan 10, earliness-tardiness 0.")
    scheduler.says("Your plan: makespan 10, earliness-tardiness 7.")  # 2 early, and 5 late
    scheduler.shows(ip.Schedule.from_sequences(SHOP.replace(job_names=HOSTILE_NAMES[:3]), DEALT))
    expect(scheduler.root.locator("img")).to_have_count(0)
    scheduler.front.press("ArrowUp")
    scheduler.says("Point")
    scheduler.button("Your plan").click()
    scheduler.says("Your plan: makespan 10")


def test_nothing_can_be_moved(views):
    _, view = views
    view.scroll_into_sight()
    before = view.colour_at(1, "Cut", 0.2)
    view.drag((1, "Cut", 2), (2, "Cut", 6))
    view.press("Shift+ArrowDown")
    view.says("Your plan: makespan 10, earliness-tardiness 7.")
    assert view.colour_at(1, "Cut", 0.2) == before
    expect(view.button("Undo")).to_have_count(0)
    expect(view.page.get_by_text("To move jobs by hand").last).to_be_visible()


def test_the_still_pictures_are_for_print(views, page):
    expect(page.locator(".still img:visible")).to_have_count(0)
    page.emulate_media(media="print")
    expect(page.locator(".still img:visible")).to_have_count(2)
    expect(page.locator(".ipfs-plan:visible")).to_have_count(0)
    page.emulate_media(media="screen")


def test_the_still_pictures_are_for_readers_without_javascript(browser, address):
    with browser.new_context(java_script_enabled=False, offline=True) as context:
        page = context.new_page()
        page.goto(address)
        expect(page.locator(".still img[alt*='Gantt chart']:visible")).to_have_count(2)
        expect(page.locator(".ipfs-plan:visible")).to_have_count(0)
