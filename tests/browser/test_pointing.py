"""What works the same in a saved page, a report, JupyterLab and the explorer."""

import pytest

import ipfslib as ip
from ipfslib.views.palette import JOB_COLOURS
from tests.support.hosts import SHOP, showing_the_shop
from tests.support.pages import expect

AXLE, BOLT, COG = JOB_COLOURS[:3]
SHORTEST = ip.Schedule.from_sequences(SHOP, [[1, 2], [0]])
SECOND = ip.Schedule.from_sequences(SHOP, [[1, 0], [2]])
SLOW_HOSTS = [pytest.param(host, marks=pytest.mark.slow) for host in ("report", "lab", "voila")]


@pytest.fixture(scope="module", params=["page", *SLOW_HOSTS])
def opened(request, page, tmp_path_factory):
    with showing_the_shop(request, page, tmp_path_factory.mktemp(request.param)) as view:
        yield view


@pytest.fixture
def view(opened):
    """The whole of the shortest plan."""
    opened.button("Fit").click()
    opened.front.press("Home")
    opened.says("makespan 8, earliness-tardiness 3.")
    opened.scroll_into_sight()
    return opened


def test_the_front_and_the_chart_are_both_on_the_screen(view):
    for part in (view.front, view.caption, view.chart):
        expect(part).to_be_in_viewport(ratio=0.99)


def test_clicking_the_front_shows_that_plan(view):
    expect(view.part("point")).to_have_count(3)
    assert [view.colour_at(2, "Cut", time) for time in (0.2, 3.8, 4.2)] == [AXLE, AXLE, None]
    assert [view.colour_at(1, "Weld", time) for time in (0.8, 3.8, 5.8)] == [None, BOLT, COG]
    view.click_point(2)
    view.says("makespan 10, earliness-tardiness 0.")
    assert view.colour_at(1, "Weld", 9.8) == AXLE
    view.click_point(1)
    assert [view.colour_at(1, "Cut", time) for time in (0.2, 4.8, 5.2)] == [BOLT, AXLE, None]
    view.shows(SECOND)


def test_the_keyboard_goes_along_the_front(view):
    for key, makespan in [("ArrowRight", 9), ("End", 10), ("ArrowRight", 10), ("ArrowLeft", 9)]:
        view.press(key)
        view.says(f"makespan {makespan},")
    view.press("Tab", "ArrowLeft")  # on the slider
    view.shows(SHORTEST)


def test_hovering_tells_of_a_job_and_lights_its_other_bars(view):
    view.hover(1, "Weld", 5)
    view.tells("Cog, on line 1", "Weld: 4 to 6", "1 to 6", "Released 1, waits 0", "Due 5: 1 late")
    lit = view.part("lit").locator("rect")
    expect(lit).to_have_count(2)
    box = lit.first.bounding_box()
    ends = [view.spot(1, "Cut", time)[0] for time in (1, 3)]
    assert [box["x"], box["x"] + box["width"]] == pytest.approx(ends, abs=3)
    view.hover(2, "Cut", 2)
    view.tells("Axle, on line 2", "Cut: 0 to 4", "Due 10: 2 early")
    view.hover(2, "Cut", 6)
    expect(view.tooltip).to_be_hidden()


def test_the_keyboard_goes_from_bar_to_bar(view):
    view.page.mouse.click(*view.spot(2, "Cut", 2))
    view.page.mouse.move(0, 0)
    view.press("ArrowUp")
    view.tells("Bolt", "Weld: 1 to 4", "Due 4: on time")
    view.press("ArrowUp", "ArrowRight")
    expect(view.part("spoken")).to_contain_text("Cog, on line 1. Cut: 1 to 3.")
    whole = view.ticks()
    view.press("+", "+")
    assert view.ticks() != whole
    view.press("0", "Escape")
    assert view.ticks() == whole
    expect(view.tooltip).to_be_hidden()


def test_tab_reaches_every_control(view):
    reached = set()
    for _ in range(20):
        reached |= set(view.page.evaluate("[...document.activeElement.classList]"))
        if "plan-scroller" in reached:
            break
        view.press("Tab")
    names = ("front", "slider", "play", "time", "speed", "find", "colour", "download", "scroller")
    assert {f"plan-{name}" for name in names} <= reached
    view.tells("on line")


def test_zooming_and_panning(view):
    def pixels_per_unit():
        return view.spot(2, "Cut", 5)[0] - view.spot(2, "Cut", 4)[0]

    whole, scale = view.ticks(), pixels_per_unit()
    assert (whole[0], whole[-1]) == ("0", "10")
    view.button("Zoom in").click()
    assert pixels_per_unit() == pytest.approx(2 * scale, rel=0.02)
    assert [view.colour_at(2, "Cut", time) for time in (3.9, 4.1)] == [AXLE, None]
    assert "1" not in view.ticks()

    target = view.spot(2, "Cut", 7)
    view.drag((2, "Cut", 5), (2, "Cut", 7))  # the background
    assert view.spot(2, "Cut", 5) == pytest.approx(target, abs=3)
    assert "1" in view.ticks()

    view.button("Fit").click()
    assert view.ticks() == whole


def test_the_wheel_zooms_about_the_pointer(view):
    spot = view.spot(1, "Weld", 7)
    view.page.mouse.move(*spot)
    view.page.keyboard.down("Control")
    view.page.mouse.wheel(0, -100)
    view.page.keyboard.up("Control")
    expect(view.part("axis").locator("text").first).not_to_have_text("0")
    assert view.spot(1, "Weld", 7) == pytest.approx(spot, abs=3)


def test_finding_a_job(view):
    box = view.root.get_by_label("Find a job")
    box.press_sequentially("O")
    expect(view.part("found")).to_have_text("2 jobs")
    view.tells("Bolt")
    assert [view.colour_at(line, "Cut", 0.2) for line in (1, 2)] == [BOLT, "faded"]
    box.press("Enter")
    view.tells("Cog")
    box.fill("nut")
    expect(view.part("found")).to_have_text("0 jobs")
    box.fill("")
    assert view.colour_at(2, "Cut", 0.2) == AXLE


def test_colouring_by_lateness(view):
    view.root.get_by_label("Colour by").select_option("lateness")
    expect(view.part("lateness-key")).to_be_visible()
    places = [(2, "Cut", 0.2), (1, "Cut", 0.2), (1, "Cut", 1.2)]
    early, on_time, late = (bytes.fromhex(view.colour_at(*place)[1:]) for place in places)
    assert early[2] > early[0] and len(set(on_time)) == 1 and late[0] > late[2]  # blue, grey, red
    view.root.get_by_label("Colour by").select_option("job")
    assert view.colour_at(*places[0]) == AXLE


def test_the_floor_and_the_cursor_keep_in_step(view):
    time, tokens = view.root.get_by_label("Time", exact=True), view.part("token")
    time.fill("0")
    expect(view.part("now")).to_have_text("At 0: 1 not released, 0 queuing, 2 on machines, 0 done")
    time.fill("225")  # of 500
    expect(view.part("now")).to_contain_text("At 3.6: 0 not released, 1 queuing, 2 on machines")
    assert view.part("cursor").bounding_box()["x"] == pytest.approx(
        view.spot(2, "Cut", 3.6)[0], abs=3
    )
    view.page.wait_for_function(
        "floor => !floor.getAnimations({ subtree: true }).length",
        arg=view.part("floor").element_handle(),
    )
    axle, bolt, cog = (
        tokens.and_(view.root.get_by_title(name)).bounding_box() for name in SHOP.job_names
    )
    cut_1, weld_1, cut_2, _ = (machine.bounding_box() for machine in view.part("machine").all())
    assert axle == pytest.approx(cut_2, abs=1) and bolt == pytest.approx(weld_1, abs=1)
    assert cut_1["x"] + cut_1["width"] <= cog["x"] < weld_1["x"]


def test_playing_runs_to_the_end(view):
    view.root.get_by_label("Time", exact=True).fill("0")
    view.root.get_by_label("Speed").select_option(label="slow")
    view.button("Play").press("Enter")
    expect(view.part("clock")).not_to_have_text("0")
    view.button("Pause").press("Space")
    view.root.get_by_label("Speed").select_option(label="fast")
    view.button("Play").click()
    expect(view.part("now")).to_have_text("At 8: 0 not released, 0 queuing, 0 on machines, 3 done")
    expect(view.button("Play")).to_be_visible()


def test_the_download_is_the_plan_that_is_shown(view, tmp_path):
    view.click_point(1)
    assert ip.read_schedule(view.download(tmp_path), SHOP) == SECOND
