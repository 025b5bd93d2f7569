"""Moving jobs by hand, in JupyterLab and in the explorer."""

import pytest

import ipfslib as ip
from tests.support.hosts import SHOP, showing_the_shop
from tests.support.pages import expect
from tests.support.plan_view import touch

pytestmark = pytest.mark.slow


def plan(*sequences):
    """Axle is 0, Bolt is 1 and Cog is 2."""
    return ip.Schedule.from_sequences(SHOP, sequences)


@pytest.fixture(scope="module", params=["lab", "voila"])
def opened(request, page, tmp_path_factory):
    with showing_the_shop(request, page, tmp_path_factory.mktemp(request.param)) as view:
        yield view


@pytest.fixture
def view(opened):
    """The shortest plan: Bolt and Cog on line 1, and Axle on line 2."""
    opened.part("legend").get_by_role("button", name="Local search").click()
    opened.front.press("Home")
    opened.says("Point 1 of 3")
    opened.scroll_into_sight()
    return opened


def test_a_dragged_plan_is_timed_downloaded_and_undone(view, tmp_path):
    view.drag((1, "Cut", 2), (2, "Cut", 5), let_go=False)
    view.tells("Move Cog to line 2, after Axle")
    view.page.mouse.up()
    view.says("Your plan: makespan 10, earliness-tardiness 7.")  # Axle 2 early, Cog 5 late
    view.hover(2, "Weld", 9)
    view.tells("Cog, on line 2", "Weld: 8 to 10", "Due 5: 5 late")

    star = view.front.locator(".plan-own").bounding_box()
    shortest, _, punctual = (point.bounding_box() for point in view.part("point").all())
    assert star["x"] == pytest.approx(punctual["x"], abs=5) and star["y"] < shortest["y"]

    for kind in ("Excel", "CSV"):
        saved = ip.read_schedule(view.download(tmp_path, kind), SHOP)
        assert ip.check(saved) == [] and saved.sequences == [[1], [0, 2]]
        view.shows(saved)
    view.button("Undo").click()
    view.says("Point 1 of 3")
    view.shows(plan([1, 2], [0]))


def test_a_drag_can_be_given_up(view):
    view.drag((1, "Cut", 2), (2, "Cut", 5), let_go=False)
    view.press("Escape")
    view.page.mouse.up()
    view.drag((1, "Cut", 2), (2, "Cut", 5), let_go=False)
    view.page.mouse.move(view.spot(1, "Cut", 2)[0], view.caption.bounding_box()["y"])
    view.page.mouse.up()
    expect(view.part("wait")).to_be_hidden()
    view.says("Point 1 of 3")


def test_the_keyboard_moves_jobs_and_leaves_the_notebook_alone(view):
    def cells():
        return view.page.locator(".jp-Cell").evaluate_all(
            "cells => cells.map(c => [c.className, c.querySelector('.cm-content')?.textContent])"
        )

    view.root.get_by_label("Find a job").fill("Cog")
    view.root.get_by_label("Find a job").blur()
    view.chart.focus()
    before = cells()
    view.press("Shift+ArrowLeft")
    view.says("Your plan: makespan 8, earliness-tardiness 6.")  # Axle 2 early, Bolt 4 late
    view.press("Shift+ArrowDown", "Shift+ArrowRight")  # without waiting for Python in between
    view.says("Your plan: makespan 10, earliness-tardiness 7.")
    for key in ("ArrowUp", "b", "x", "m"):  # JupyterLab's keys to leave, add, cut and change a cell
        view.press(key)
        assert cells() == before
    for caption in ("makespan 11, earliness-tardiness 1.", "earliness-tardiness 6.", "Point 1 of"):
        view.press("Control+z")
        view.says(caption)
    expect(view.chart).to_be_focused()
    assert cells() == before
    view.root.get_by_label("Find a job").fill("")


def test_undo_does_not_also_take_back_what_was_typed(view):
    box = view.root.get_by_label("Find a job")
    box.press_sequentially("Cog")
    view.button("← Earlier").click()
    view.says("Your plan: makespan 8, earliness-tardiness 6.")
    view.press("Control+z")
    view.says("Point 1 of 3")
    expect(box).to_have_value("Cog")
    box.fill("")


def test_a_finger_moves_a_job(view):
    touch(view.page, view.spot(2, "Cut", 2), view.spot(1, "Cut", 5))
    view.says("Your plan: makespan 11")
    view.shows(plan([1, 2, 0], []))
