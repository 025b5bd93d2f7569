"""Before and after, in a saved page and in the explorer."""

import numpy as np
import pytest

import ipfslib as ip
from tests.support.hosts import in_explorer, open_saved
from tests.support.pages import expect
from tests.support.plan_view import PlanView
from tests.support.replanned import IN_WORDS, NEW, OLD

pytestmark = pytest.mark.slow


def test_a_saved_page_marks_the_changes_and_switches_to_the_old_plan(page, tmp_path):
    view = open_saved(page, NEW, tmp_path)
    view.says(f"Replanned at 3, frozen for 1. Down: Weld on line 1, 3 to 7. {IN_WORDS}")
    view.shows(NEW)
    notes = {row[0]: row[-1] for row in view.table() if row[-1]}
    assert notes == {"Axle": "became late", "Rush": "new", "Cog": "changed line"}
    block = view.part("outage").bounding_box()
    edges = [view.spot(1, "Weld", time)[0] for time in (3, 7)]
    assert [block["x"], block["x"] + block["width"]] == pytest.approx(edges, abs=2)
    expect(view.part("tally")).to_contain_text("1 machine down")
    view.hover(1, "Weld", 9)
    view.tells("Axle, on line 1: became late", "Stopped by a breakdown: 3 to 7")

    place, colour = view.spot(1, "Cut", 4.6), view.colour_at(1, "Cut", 4.6)  # of Bolt
    view.button("Before").click()
    view.shows(OLD)
    assert (view.spot(1, "Cut", 4.6), view.colour_at(1, "Cut", 4.6)) == (place, colour)
    assert view.table()[-1][-1] == "cancelled"
    assert ip.read_schedule(view.download(tmp_path), OLD.instance) == OLD


@pytest.mark.parametrize("seed", range(3))
def test_the_browser_has_the_times_of_a_plan_that_was_replanned_twice(page, tmp_path, seed):
    chance = np.random.default_rng(seed)
    times, due = chance.integers(0, 5, (12, 3)) / 10, chance.integers(5, 40, 12) / 10
    shop = ip.Instance(times, due=due, lines=2, family=list("abc" * 4), changeover=0.3)
    plan = ip.solve(shop, iterations=5).best()
    for now, down in (0.45, {(0, 1): 1.23}), (0.9, {(1, 2): 1.5, (1, 0): 1}):
        result = ip.replan(plan, now, down=down, freeze=0.1, move_price=0.2, iterations=5)
        plan = result.best()
    view = open_saved(page, result, tmp_path)
    assert ip.read_schedule(view.download(tmp_path), plan.instance) == plan


def test_in_the_explorer_a_click_disturbs_and_a_drag_leaves_the_past(
    page, explorer_server, tmp_path
):
    with in_explorer(page, explorer_server) as explorer:
        view = PlanView(explorer.box)
        first = view.caption.inner_text()
        view.root.get_by_label("Time", exact=True).fill("100")
        now = view.part("clock").inner_text().split()[0]
        explorer.click("Breakdown")
        view.says(f"Replanned at {now}. Down:")
        explorer.click("Rush order")
        view.says("New: Rush 1.")
        for part in (view.front, view.chart, view.button("Undo")):
            expect(part).to_be_in_viewport(ratio=0.99)

        rows = view.table()
        begun = [row[:2] + row[3:4] for row in rows if float(row[3]) < float(now)]
        last = [row for row in rows if row[1] == "1"][-1]
        view.scroll_into_sight()
        view.drag((1, "Cutting", float(rows[0][3]) + 3), (2, "Cutting", 300))
        view.hover(1, "Cutting", float(rows[0][3]) + 3)
        page.mouse.down()
        page.mouse.up()
        expect(view.part("moved")).to_have_text(f"{rows[0][0]} must stay")
        view.drag((1, "Cutting", float(last[3]) + 3), (2, "Cutting", 1))
        view.says("Your plan")
        view.shows(ip.load(view.download(tmp_path, "JSON")))
        rows = view.table()
        assert [row[:2] + row[3:4] for row in rows if float(row[3]) < float(now)] == begun
        assert [row[1] for row in rows if row[0] == last[0]] == ["2"]

        view.button("Before").click()
        view.shows(old := ip.load(view.download(tmp_path, "JSON")))
        assert "Rush 1" not in old.instance.job_names
        explorer.click("Take all back")
        expect(view.caption).to_have_text(first)
        expect(view.button("Before")).to_be_hidden()
