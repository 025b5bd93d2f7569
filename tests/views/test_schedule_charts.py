import json
import re
from datetime import datetime, timedelta, timezone
from itertools import pairwise

import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb

import ipfslib as ip
from ipfslib import algorithms, views
from ipfslib.problem.situation import situation_of
from ipfslib.views import palette, schedule_page, schedule_picture
from ipfslib.views.bar_labels import BarLabels
from ipfslib.views.palette import JOB_COLOURS
from ipfslib.views.style import INK
from tests.support import replanned

SHOP = ip.Instance([[3, 2], [1, 4], [2, 2]], due=[4, 12, 4], lines=2, max_wait=1)
PLAN = [[0, 1], [2]]


def drawn(instance=SHOP, plan=PLAN, **options):
    ax = views.gantt(ip.Schedule.from_sequences(instance, plan), **options)
    ax.figure.canvas.draw()
    return ax


def layer(ax, name):
    return next((each for each in ax.collections if each.get_gid() == name), None)


def spans(ax, name):
    return [tuple(path.get_extents().intervalx) for path in layer(ax, name).get_paths()]


def names_on_bars(ax):
    ax.figure.canvas.draw()
    return next(each for each in ax.collections if isinstance(each, BarLabels)).shown


def texts(labels):
    return [label.get_text() for label in labels]


def test_each_operation_is_a_bar_on_its_machines_row():
    ax = drawn()
    assert spans(ax, "operations") == [(0, 3), (3, 5), (3, 4), (5, 9), (0, 2), (2, 4)]
    middles = [path.get_extents().intervaly.mean() for path in layer(ax, "operations").get_paths()]
    assert middles == pytest.approx(ax.get_yticks()[[0, 1, 0, 1, 2, 3]])
    assert texts(ax.get_yticklabels()) == ["M1", "M2", "M1", "M2"]
    assert texts(ax.texts) == ["Line 1", "Line 2"]
    assert ax.lines[0].get_xdata()[0] == 9


def test_a_passing_job_leaves_no_mark_on_the_bar_that_it_passes():
    ax = drawn(ip.Instance([[4, 1], [0, 1]], release=[0, 2]), [[1, 0]])
    assert spans(ax, "operations")[2] == (2, 2)
    assert list(layer(ax, "operations").get_linewidths()) == [0.5, 0.5, 0, 0.5]


def test_only_jobs_over_the_wait_limit_are_outlined():
    assert spans(drawn(), "waits") == [(3, 4)]
    assert layer(drawn(waits=False), "waits") is None
    assert layer(drawn(SHOP.replace(max_wait=3)), "waits") is None


def test_rounding_is_neither_a_wait_nor_an_overlap():
    ax = drawn(ip.Instance([[0.1], [0.2], [0.4]], max_wait=0.3), [[0, 1, 2]])
    assert layer(ax, "waits") is None
    assert layer(ax, "overlaps") is None


def test_overlaps_are_marked_even_between_jobs_that_are_not_neighbours():
    schedule = ip.Schedule(ip.Instance([[10], [1], [3]]), [0, 0, 0], [[0], [2], [8]])
    assert spans(views.gantt(schedule), "overlaps") == [(2, 3), (8, 10)]
    assert layer(views.gantt(schedule, overlaps=False), "overlaps") is None


@pytest.mark.parametrize("suite", ["paper", "arrivals"])
def test_the_chart_and_the_checker_agree_on_overlaps(suite):
    instance = ip.benchmark(suite, "20_05")
    for schedule in (ip.load_balance(instance), algorithms.literal_repair(instance)):
        checked = any("overlap" in fault for fault in ip.check(schedule))
        assert (layer(views.gantt(schedule), "overlaps") is not None) == checked


def test_due_dates_are_marked_and_in_view():
    ax = drawn(due=True)
    assert layer(ax, "due").get_offsets()[:, 0].tolist() == [4, 12, 4]
    assert ax.get_xlim()[1] > 12
    assert layer(drawn(SHOP.replace(due=None), due=True), "due") is None


def test_a_name_appears_only_where_it_fits_and_follows_the_zoom():
    ax = drawn(ip.Instance([[1], [500]], job_names=["brief", "lengthy"]), [[0, 1]])
    assert names_on_bars(ax) == ["lengthy"]
    ax.set_xlim(0, 2)
    assert "brief" in names_on_bars(ax)


def test_users_text_is_never_mathematics():
    broken = r"$\nonesuch{$"  # Matplotlib would raise if it parsed this
    names = [broken, "_b", " "]
    ax = drawn(SHOP.replace(job_names=names, machine_names=names[:2], unit=broken))
    assert {broken, "_b"} <= set(names_on_bars(ax))


@pytest.mark.parametrize("zone", [None, timezone(timedelta(hours=9))])
@pytest.mark.parametrize(("unit", "per_hour"), [("s", 3600), ("min", 60), ("h", 1)])
def test_the_calendar_axis_shows_the_local_time(unit, per_hour, zone):
    origin = datetime(2026, 3, 2, 8, tzinfo=zone)
    ax = drawn(ip.Instance([[5 * per_hour]], unit=unit, origin=origin), [[0]])
    ticks = dict(zip(texts(ax.get_xticklabels()), ax.get_xticks()))
    assert ticks["10:00"] == pytest.approx(2 * per_hour, abs=1e-3)
    assert "02 Mar 2026" in ax.get_xlabel()


def test_times_beyond_the_calendar_are_shown_as_numbers():
    ax = drawn(ip.Instance([[1e7]], unit="d", origin=datetime(2026, 3, 2)), [[0]])
    assert ax.get_xlabel() == "Time (d)"


@pytest.mark.parametrize(
    ("jobs", "machines", "lines"), [(1, 1, 1), (2, 3, 5), (3, 2, 1000), (50, 20, 3), (500, 20, 10)]
)
def test_row_labels_never_collide(jobs, machines, lines):
    times = np.random.default_rng(0).integers(1, 99, (jobs, machines))
    ax = views.gantt(ip.load_balance(ip.Instance(times, lines=lines)))
    ax.figure.canvas.draw()
    assert len(layer(ax, "operations").get_paths()) == jobs * machines
    for labels in (ax.get_yticklabels(), ax.texts):
        boxes = [label.get_window_extent() for label in labels]
        assert boxes
        assert all(upper.y0 >= lower.y1 - 1 for upper, lower in pairwise(boxes))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("view", [views.gantt, views.line_loads])
def test_zero_times_draw_an_empty_chart(view):
    assert names_on_bars(view(ip.Schedule.from_sequences(ip.Instance([[0, 0]]), [[0]]))) == []


def test_line_loads_stack_the_jobs():
    ax = views.line_loads(ip.Schedule.from_sequences(SHOP, [[1, 0], [2]]))
    assert spans(ax, "work") == [(5, 10), (0, 5), (0, 4)]
    assert texts(ax.get_yticklabels()) == ["Line 1: 10", "Line 2: 4"]
    assert ax.lines[0].get_xdata()[0] == 7


def test_wrong_arguments_are_named():
    with pytest.raises(TypeError, match="schedule must be a Schedule"):
        views.gantt(SHOP)
    with pytest.raises(TypeError, match="ax must be one"):
        drawn(ax=views.panels(2)[1])


def test_of_names_that_would_overprint_only_the_top_one_is_drawn():
    shop = ip.Instance([[4], [4], [4]], job_names=["under", "over", "apart"])
    piled = ip.Schedule(shop, [0, 0, 0], [[0], [0.1], [5]])
    assert names_on_bars(views.gantt(piled)) == ["over", "apart"]


def random_schedule(jobs, seed):
    """On one to four lines of uneven length, with some times of zero."""
    rng = np.random.default_rng(seed)
    lines = int(rng.integers(1, 5))
    line = rng.choice(lines, jobs, p=rng.dirichlet(np.ones(lines)))
    order = rng.permutation(jobs)
    plan = [order[line == each].tolist() for each in range(lines)]
    return ip.Schedule.from_sequences(ip.Instance(rng.integers(0, 9, (jobs, 2)), lines=lines), plan)


def colours_in(ax, name):
    return [to_hex(colour) for colour in layer(ax, name).get_facecolors()]


def job_colours(schedule):
    return colours_in(views.gantt(schedule), "operations")[:: schedule.instance.machines]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("jobs", [2, 10, 18, 19, 37, 120])
def test_on_a_line_a_colour_returns_only_after_all_the_others(jobs, seed):
    schedule = random_schedule(jobs, seed)
    colours = job_colours(schedule)
    for sequence in schedule.sequences:
        for first in range(len(sequence)):
            stretch = sequence[first : first + len(JOB_COLOURS)]
            assert len({colours[job] for job in stretch}) == len(stretch)


@pytest.mark.parametrize("jobs", [6, 18])
def test_in_a_small_shop_a_job_keeps_its_colour_from_chart_to_chart(jobs):
    for seed in range(4):
        assert job_colours(random_schedule(jobs, seed)) == list(JOB_COLOURS[:jobs])


@pytest.mark.parametrize("jobs", [6, 18, 19, 50])
def test_a_job_has_one_colour_in_the_charts_the_picture_and_the_page(jobs):
    schedule = random_schedule(jobs, seed=jobs)
    schedule = ip.Schedule.from_sequences(
        schedule.instance.replace(due=[9] * jobs), schedule.sequences
    )
    colours = job_colours(schedule)
    assert colours_in(views.line_loads(schedule), "work") == colours

    picture = schedule_picture._figure(schedule, [], (11, 4), []).axes[0]
    assert colours_in(picture, "operations") == np.repeat(colours, 2).tolist()
    assert colours_in(picture, "due") == colours

    page = schedule_page.page(schedule, None)
    data = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])
    shop = data["data"]["shop"]
    assert [shop["palette"][number] for number in shop["colourNumbers"]] == colours


def test_changeovers_lead_up_to_their_operations_and_a_family_has_one_colour():
    ax = drawn(SHOP.replace(family=["$a$", "b", "$a$"], changeover=2))
    assert spans(ax, "changeovers") == [(3, 5), (5, 7)]
    first, second, third = colours_in(ax, "operations")[::2]
    assert first == third != second
    assert {"changeover", r"\$a\$", "b"} <= set(texts(ax.get_legend().get_texts()))


@pytest.mark.parametrize("hours", [5, 20, 300, 20_000])
def test_closed_time_is_folded_and_ticks_fall_in_open_time(hours):
    calendar = ip.Calendar("Mon-Fri 06:00-10:00, 11:00-15:00")
    friday = datetime(2027, 3, 12, 6)
    instance = ip.Instance([[hours]], unit="h", origin=friday, calendar=calendar)
    ax = drawn(instance, [[0]])
    boxes = [label.get_window_extent() for label in ax.get_xticklabels()]
    assert len(boxes) >= 3 and all(a.x1 < b.x0 for a, b in pairwise(boxes))
    if hours == 20:
        assert [left for left, _ in spans(ax, "pauses")] == [4, 8, 12, 16, 20]
        labels = dict(zip(ax.get_xticks(), texts(ax.get_xticklabels())))
        assert (labels[8], labels[16]) == ("Mon 15, 06:00", "Tue 16, 06:00")


def test_names_can_be_read_on_every_colour():
    def luminance(colour):
        rgb = np.array(to_rgb(colour))
        linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
        return linear @ [0.2126, 0.7152, 0.0722]

    for colour in (*JOB_COLOURS, *palette._NAMED_COLOURS.values()):
        assert (luminance(colour) + 0.05) / (luminance(INK) + 0.05) >= 4.5


def test_a_replanned_schedule_shows_now_downtime_and_its_changes():
    ax = views.gantt(replanned.NEW)
    assert [line.get_xdata()[0] for line in ax.lines] == [12, 3, 10]  # makespan, now, Axle's end
    assert spans(ax, "downtime") == [(3, 7)]
    assert layer(ax, "downtime").get_paths()[0].get_extents().intervaly.mean() == pytest.approx(1)
    assert spans(ax, "new job") == [(4, 6), (6, 9)]
    assert spans(ax, "moved to this line") == [(6, 8), (9, 11)]
    assert {"now 3", "frozen", "became late"} < set(texts(ax.get_legend().get_texts()))
    assert replanned.IN_WORDS.encode() in schedule_picture.picture(replanned.NEW, "svg")


def test_a_job_keeps_its_colour_in_the_new_plan():
    def colours(schedule):
        bars = layer(views.gantt(schedule), "operations").get_facecolors()[::2]
        return dict(zip(schedule.instance.job_names, map(to_hex, bars)))

    old, new = colours(replanned.OLD), colours(replanned.NEW)
    assert new.pop("Rush") not in old.values()
    assert new.items() < old.items()


def test_a_changeover_begins_again_after_a_breakdown_which_the_next_plan_still_shows():
    shop = ip.Instance([[2], [2]], changeover=3)
    old = ip.Schedule.from_sequences(shop, [[0, 1]])  # changed over from 2 to 5
    new = situation_of(old, 3, down={(0, 0): 10}).shifted
    ax = views.gantt(new)
    assert spans(ax, "changeovers") == [(10, 13)]
    for now, down, blocks in [(5, 11, [(3, 11)]), (11, 13, [(3, 10), (11, 13)])]:
        again = situation_of(new, now, down={(0, 0): down}).shifted
        assert spans(views.gantt(again), "downtime") == blocks
