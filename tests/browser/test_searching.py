"""From an upload, through a search, to a plan: in JupyterLab's planner and in the explorer."""

import re

import pytest

import ipfslib as ip
from ipfslib.files.limits import MOST_BYTES
from tests.support.hosts import ORDERS, PRELUDE, SHOP, in_explorer, in_lab
from tests.support.pages import Panel, expect
from tests.support.plan_view import PlanView

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=["lab", "voila"])
def panel(request, page):
    if request.param == "lab":
        server = request.getfixturevalue("lab_server")
        with in_lab(page, server, PRELUDE, "course.planner_widget(shop)"):
            yield Panel(page, "planner")
    else:
        with in_explorer(page, request.getfixturevalue("explorer_server")) as explorer:
            explorer.box.get_by_label("NSGA-II-LBP").uncheck()
            yield explorer


@pytest.fixture
def view(panel, tmp_path):
    """The plans for the shop that was worked by hand."""
    view = PlanView(panel.box)
    (tmp_path / f"{tmp_path.name}.csv").write_text(ORDERS)
    panel.upload(tmp_path / f"{tmp_path.name}.csv")
    expect(panel.box.locator(".ipfs-reading")).to_contain_text(tmp_path.name)
    panel.box.get_by_label("Role of Weld").wait_for()  # so the file has been read
    view.says("Point 2 of 3: makespan 9, earliness-tardiness 1.")
    return view


def wait_limit(panel, text):
    box = panel.box.get_by_label("Wait limit")
    box.fill(text)
    box.press("Enter")


def test_a_bad_wait_limit_leaves_no_plan_until_it_is_mended(panel, view):
    wait_limit(panel, "soon")
    panel.complains("must be a number")
    view.assert_stale()
    wait_limit(panel, "0")
    view.says(" of 3: makespan")
    expect(panel.alert).to_have_count(0)
    view.front.press("Home")
    assert [row[6] for row in view.table()] == ["", "", ""]  # nobody waits
    wait_limit(panel, "")
    view.says("Point 2 of 3: makespan 9, earliness-tardiness 1.")


def test_a_refused_upload_leaves_no_plan(panel, view, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(MOST_BYTES + 1)
    panel.upload(tmp_path / "huge.csv")
    panel.complains("huge.csv is larger than the limit of 50 MB")
    view.assert_stale()
    (tmp_path / "bad.csv").write_text("job,Cut,Weld\nA,1,2\nB,3,<b>soon</b>\nC,2,2\n")
    panel.upload(tmp_path / "bad.csv")
    panel.complains("<b>soon</b>")
    view.assert_stale()


def test_a_corrected_role_changes_the_plan(panel, view, tmp_path):
    panel.box.get_by_label("Role of Weld").select_option(label="ignore")
    view.says(" of 7: makespan")
    view.front.press("Home")
    view.says("makespan 4, earliness-tardiness 8.")  # Axle is 6 early, and Cog 2
    only_cut = SHOP.replace(processing=SHOP.processing[:, :1], machine_names=["Cut"])
    view.shows(ip.read_schedule(view.download(tmp_path), only_cut))
    panel.box.get_by_label("Role of Weld").select_option(label="processing time")
    view.says(" of 3: makespan")


def test_a_large_upload_is_planned(panel, view, large_book, tmp_path):
    panel.upload(large_book)
    view.says("Point 1 of 1")
    instance = ip.read_instance(large_book, lines=2)
    saved = ip.read_schedule(view.download(tmp_path, "CSV"), instance)
    assert ip.check(saved) == [] and saved.makespan >= 450  # 300 welds of 3, on two lines
    view.shows(saved)


def test_a_long_search_shows_its_front_and_can_be_cancelled(panel, view, tmp_path):
    instance = ip.benchmark("paper", "50_20").replace(lines=2, max_wait=None)
    ip.save(instance, tmp_path / "long.csv")
    panel.choose("Search", "thorough")
    panel.upload(tmp_path / "long.csv")
    view.part("doing").get_by_text("The front shows the best so far").wait_for()
    view.assert_stale()
    steps = view.part("steps")
    expect(steps).not_to_have_attribute("d", steps.get_attribute("d"))
    expect(view.front).to_be_visible()
    seen = view.front.locator("text[text-anchor=middle]").all_text_contents()[:-2]

    view.button("Cancel").click()
    view.says("The run was cancelled: this is the best that it had found.")
    view.front.press("Home")
    saved = ip.read_schedule(view.download(tmp_path), instance)
    assert ip.check(saved) == [] and saved.makespan < max(map(float, seen))
    view.says(f"makespan {saved.makespan:g},")

    panel.click("Search again")
    expect(view.button("Cancel")).to_be_visible()
    view.assert_stale()
    panel.choose("Search", "a glance")
    view.says(re.compile("Points to the left|No other plan"))
