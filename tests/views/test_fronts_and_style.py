import io

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest
from IPython.core.formatters import DisplayFormatter
from matplotlib.figure import Figure

import ipfslib as ip
from ipfslib import views
from ipfslib.algorithms.settings import PRESETS
from ipfslib.views import style

SHOP = ip.Instance([[3, 2], [1, 4], [2, 2]], due=[4, 12, 4], unit="h")
SCHEDULE = ip.Schedule.from_sequences(SHOP, [[0, 1, 2]])


def marks(ax, name="points"):
    return [line for line in ax.lines if line.get_gid() == name]


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_results_schedules_and_points_share_one_chart():
    result = ip.solve(SHOP, "nsga2-lbp", iterations=3)
    ax = views.fronts({"nsga2-lbp": result, "mine": SCHEDULE, 7: [(1, 2)]}, chosen=SCHEDULE)
    points = [line.get_xydata().tolist() for line in marks(ax)]
    assert points == [result.front.tolist(), [[11, 11]], [[1, 2]]]
    assert marks(ax, "chosen")[0].get_xydata().tolist() == [[11, 11]]
    assert legend_of(ax) == ["NSGA-II-LBP", "mine", "7"]
    assert ax.get_xlabel() == "Makespan (h)"


def test_steps_join_only_unbeaten_points():
    ax = views.fronts([(4, 1), (3, 5), (1, 6), (2, 3), (2, 4), (2, 3)])
    assert ax.lines[0].get_xydata().tolist() == [[1, 6], [2, 3], [4, 1]]
    assert len(marks(ax)[0].get_xdata()) == 6


def test_a_front_that_breaks_the_limit_says_so():
    ax = views.fronts(ip.solve(SHOP.replace(max_wait=0), "nsga2", iterations=3))
    assert legend_of(ax) == ["NSGA-II (wait excess 4)"]
    assert marks(ax)[0].get_fillstyle() == "none"


def test_an_empty_set_keeps_its_label():
    assert legend_of(views.fronts({"nothing": []})) == ["nothing"]


@pytest.mark.parametrize("points", [[1, 2, 3], [[1, 2, 3]], [[1, float("nan")]]])
def test_bad_points_are_named(points):
    with pytest.raises(ValueError, match=r"results\['mine'\]"):
        views.fronts({"mine": points})


def test_labels_are_shown_as_typed():
    ax, picture = views.fronts({"_first": [(1, 2)], "$x$": [(2, 1)]}), io.StringIO()
    with mpl.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(picture, format="svg")
    assert ">_first<" in picture.getvalue()
    assert ">$x$<" in picture.getvalue()


def test_every_algorithm_keeps_its_own_look_beside_other_names():
    chosen = style.looks(["mine", *PRESETS, "yours"])
    assert len({look.colour for look in chosen}) == len({look.marker for look in chosen}) == 8
    assert chosen[1:-1] == [style.look(name) for name in PRESETS]
    assert views.colours(["mine", "MOPSO"]) == {
        "mine": chosen[0].colour,
        "MOPSO": style.look("mopso").colour,
    }


@pytest.mark.parametrize(
    ("view", "subject"),
    [
        (views.gantt, SCHEDULE),
        (views.line_loads, SCHEDULE),
        (views.fronts, SCHEDULE),
        (views.flowchart, "mopso"),
    ],
)
def test_a_view_shows_itself_and_leaves_pyplot_alone(view, subject):
    before = plt.get_fignums(), dict.copy(mpl.rcParams)
    shown, _ = DisplayFormatter().format(view(subject))
    assert "image/png" in shown
    assert (plt.get_fignums(), dict.copy(mpl.rcParams)) == before
    own = Figure().subplots()
    assert view(subject, own) is own


@pytest.mark.parametrize(("algorithm", "steps"), [("nsga2-lbp", "26"), ("mopso-lbp", "27")])
def test_the_flowchart_decodes_in_the_steps_that_the_paper_names(algorithm, steps):
    texts = [text.get_text() for text in views.flowchart(algorithm).texts]
    assert "".join(text[0] for text in texts if "LBP" in text) == steps


def test_only_the_searches_of_the_paper_have_a_flowchart():
    with pytest.raises(ValueError, match="nsga2-lbp"):
        views.flowchart("milp")
