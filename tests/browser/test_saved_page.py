"""plan.html, opened from disk: odd shops, odd names, and odd ways to read it."""

from datetime import datetime
from itertools import pairwise

import numpy as np
import pytest

import ipfslib as ip
from tests.support.hosts import SHOP, open_saved
from tests.support.pages import expect
from tests.support.plan_view import HOSTILE_NAMES, touch, written

TIMES = np.array([[3, 2], [1, 4], [2, 2], [5, 1], [2, 6]])
DUES = np.array([9, 5, 30, 12, 14])
ODD_SHOPS = {
    "one job": ip.Instance([[3, 2]], due=9),
    "one machine": ip.Instance(TIMES[:, :1], due=DUES, lines=2),
    "200 machines": ip.Instance(np.tile(TIMES, 100), lines=2),
    "100,000 lines": ip.Instance(TIMES, due=DUES, lines=100_000),
    "tiny times": ip.Instance(TIMES * 1e-6, due=DUES * 1e-6),
    "huge times": ip.Instance(TIMES * 1e10 + 1, due=DUES * 1e10),
    "far from zero": ip.Instance(TIMES, release=1e9, due=DUES + 1e9),
    "overdue and far off": ip.Instance(TIMES, due=[-500, -1, 1e6, 9, 9]),
}


def dealt_out(instance):
    used = min(instance.jobs, instance.lines)
    sequences = [range(line, instance.jobs, used) for line in range(used)]
    return ip.Schedule.from_sequences(instance, sequences)


@pytest.fixture
def own_page(page):
    """A page whose size and settings may be changed."""
    another = page.context.new_page()
    yield another
    another.close()


def test_the_page_asks_for_nothing_else(own_page, tmp_path):
    asked = []
    own_page.on("request", lambda request: asked.append(request.url))
    open_saved(own_page, ip.solve(SHOP), tmp_path).click_point(0)
    assert asked == [own_page.url]


def test_names_stay_text(page, tmp_path):
    instance = ip.Instance(
        np.ones((len(HOSTILE_NAMES), 2)),
        job_names=HOSTILE_NAMES,
        machine_names=HOSTILE_NAMES[:2],
        name=HOSTILE_NAMES[1],
        unit="<img src=y>",
    )
    schedule = dealt_out(instance)
    view = open_saved(page, schedule, tmp_path)
    view.shows(schedule)
    view.chart.focus()
    for name in HOSTILE_NAMES:
        view.tells(name[:70], "</script>: ")
        expect(view.tooltip).to_be_in_viewport(ratio=1)
        view.press("ArrowRight")
    expect(page.locator("img")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 1366
    downloaded = view.download(tmp_path)
    assert "\n'=1+1," in downloaded.read_text("utf-8")
    assert ip.read_schedule(downloaded, instance) == schedule


@pytest.mark.parametrize("shop", ODD_SHOPS)
def test_an_odd_shop_can_be_read(page, shop, tmp_path):
    schedule = dealt_out(ODD_SHOPS[shop])
    view = open_saved(page, schedule, tmp_path)
    view.shows(schedule)
    expect(view.chart).to_be_in_viewport(ratio=0.99)
    assert view.painted_pixels() > 1000
    start, end = schedule.start[0, 0], schedule.end[0, 0]
    view.hover(1, "M1", (start + end) / 2)
    view.tells("J1, on line 1", f"M1: {written(start)} to {written(end)}")
    view.root.get_by_label("Time", exact=True).press("End")
    expect(view.part("tally")).to_contain_text(f"{schedule.instance.jobs} done")


def test_a_shop_without_any_work(page, tmp_path):
    view = open_saved(page, ip.solve(ip.Instance(np.zeros((3, 2)))), tmp_path)
    view.says("makespan 0, earliness-tardiness 0.")
    view.button("Zoom in").click()
    view.button("Play").click()
    expect(view.part("now")).to_have_text("At 0: 0 not released, 0 queuing, 0 on machines, 3 done")


@pytest.mark.parametrize("scale", [1e-6, 1, 1e10])
def test_the_numbers_of_the_axes_do_not_collide(page, scale, tmp_path):
    view = open_saved(page, ip.solve(ip.Instance(TIMES * scale, due=DUES * scale)), tmp_path)
    on_the_front = view.front.locator("text[text-anchor=middle]").all()[:-2]
    for labels in (on_the_front, view.part("axis").locator("text").all()):
        boxes = [label.bounding_box() for label in labels]
        assert len(boxes) > 1
        assert all(left["x"] + left["width"] < right["x"] for left, right in pairwise(boxes))


def test_one_job_among_ten_thousand(page, tmp_path):
    view = open_saved(page, dealt_out(ip.Instance(np.ones((10_000, 2)), lines=4)), tmp_path)
    for _ in range(7):
        view.button("Zoom in").click()
    view.root.get_by_label("Find a job").fill("J9999")
    view.tells("J9999, on line 3", "M1: 2499 to 2500")
    expect(view.part("focus")).to_be_in_viewport()
    assert "2500" in view.ticks()


def test_a_long_table_comes_in_two_parts(page, tmp_path):
    view = open_saved(page, dealt_out(ip.Instance(np.ones((1001, 1)))), tmp_path)
    assert len(view.table()) == 1000
    view.button("Show all 1001 jobs").click()
    assert view.table()[-1][:5] == ["J1001", "1", "0", "1000", "1001"]


def test_jobs_without_a_due_date_and_jobs_that_wait_too_long(page, tmp_path):
    weights = {"earliness_weight": [0, 1], "tardiness_weight": [0, 1]}
    instance = ip.Instance([[3], [2]], due=[0, 4], max_wait=1, **weights)
    view = open_saved(page, dealt_out(instance), tmp_path)
    assert view.table() == [
        ["J1", "1", "0", "0", "3", "", "", "", "", ""],
        ["J2", "1", "0", "3", "5", "4", "3", "", "1", "breaks the wait limit by 2"],
    ]
    view.hover(1, "M1", 1)
    view.tells("J1")
    expect(view.tooltip).not_to_contain_text("Due")
    view.root.get_by_label("Colour by").select_option("lateness")
    expect(view.part("keys")).to_contain_text("on time or no due date", use_inner_text=True)


def test_the_tooltip_leaves_the_search_box_clear(page, tmp_path):
    view = open_saved(page, dealt_out(ip.Instance(TIMES)), tmp_path)
    view.root.get_by_label("Find a job").fill("J1")
    count = view.part("found").bounding_box()
    assert view.tooltip.bounding_box()["x"] > count["x"] + count["width"]


def test_a_narrow_window(own_page, tmp_path):
    view = open_saved(own_page, ip.solve(SHOP), tmp_path)
    view.click_point(0)
    own_page.set_viewport_size({"width": 400, "height": 768})
    own_page.wait_for_function("document.querySelector('.plan-bars').width < 400")
    assert own_page.evaluate("document.documentElement.scrollWidth") <= 400
    view.chart.scroll_into_view_if_needed()
    view.hover(1, "Weld", 5)
    view.tells("Cog", "Weld: 4 to 6")
    expect(view.tooltip).to_be_in_viewport(ratio=1)


def test_a_dark_screen(own_page, tmp_path):
    own_page.emulate_media(color_scheme="dark")
    assert open_saved(own_page, ip.solve(SHOP), tmp_path).has_light_text()


def test_a_finger_chooses_points_and_pans(own_page, tmp_path):
    view = open_saved(own_page, ip.solve(SHOP), tmp_path)
    point = view.part("point").first.bounding_box()
    touch(own_page, *[(point["x"], point["y"])] * 2)
    view.says("makespan 8,")
    touch(own_page, *[view.spot(1, "Weld", 5)] * 2)
    view.tells("Cog", "Weld: 4 to 6")
    view.button("Zoom in").press("Enter")
    touch(own_page, view.spot(1, "Cut", 4.5), view.spot(1, "Cut", 7.4))
    expect(view.part("axis").get_by_text("1", exact=True)).to_be_visible()


def test_paper_gets_every_line_and_column_and_no_controls(own_page, tmp_path):
    instance = ip.Instance(
        np.full((30, 3), 90), due=5, lines=30, unit="min", origin=datetime(2027, 3, 15)
    )
    view = open_saved(own_page, dealt_out(instance), tmp_path)
    view.chart.focus()
    view.table()
    own_page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert "Line 30" in [label["words"] for label in view.labels()]
    assert view.root.locator("table").bounding_box()["width"] <= view.root.bounding_box()["width"]
    expect(view.tooltip).to_be_hidden()
    expect(view.button("Download")).to_be_hidden()
    assert own_page.pdf().startswith(b"%PDF")
    expect(view.button("Download")).to_be_visible()
