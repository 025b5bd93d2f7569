"""The widgets that draw a picture, without a browser. tests/browser operates them for real."""

import base64
import gc

import nbformat
import papermill
import pytest
from matplotlib.figure import Figure
from nbconvert import HTMLExporter

import ipfslib as ip
from ipfslib import _context, course
from ipfslib.course.widgets.generations import Generations
from ipfslib.course.widgets.lbp import LBPWidget
from ipfslib.course.widgets.metrics import Metrics
from ipfslib.course.widgets.operators import Operators

SHOP = ip.Instance([[5, 1], [1, 5], [2, 2]], due=[7, 6, 20], lines=2, job_names=["<b>", "$^$", "Z"])


def test_an_error_is_put_in_words_and_then_goes_away():
    widget = Operators()
    widget.father = ["<script>"]
    widget.mutation.value = "shift"
    assert "must hold the same jobs" in widget.error.value
    assert widget.busy.value == widget.caption.value == ""
    widget.father = list("ABCDEFGH")
    widget.mutation.value = "swap"
    assert widget.error.value == ""
    assert "G B C D E F A H" in widget.caption.value


def test_redrawing_leaves_no_figure_behind():
    def figures():
        gc.collect()
        return sum(type(thing) is Figure for thing in gc.get_objects())

    widget, before = Operators(), figures()
    for cut in (0, 8):
        widget.cuts[0].value = cut
    assert bytes(widget.picture.value).startswith(b"\x89PNG")
    assert figures() <= before


def test_names_stay_text():
    widget = LBPWidget(SHOP)
    widget.step.value = 2
    assert "&lt;b&gt; is critical" in widget.caption.value


def test_the_shaded_area_is_the_hypervolume():
    widget = Metrics()
    widget.corner[0].value = 0.7  # which leaves the last point outside
    figure, words = widget.draw()
    x, y = figure.axes[0].collections[0].get_paths()[0].vertices.T
    area = 0.15 * 0.2 + 0.25 * 0.5 + 0.2 * 0.7
    assert abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2 == pytest.approx(area)
    assert f"Hypervolume {area:.3f}" in words


@pytest.mark.parametrize(
    "make",
    [
        LBPWidget,
        lambda instance: Generations(instance, "nsga2", 0, "enforce"),
        lambda instance: Generations(instance, "mopso", 0, "enforce"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_one_job_with_no_due_date_is_enough(make):
    widget = make(ip.Instance([[2.5]]))
    widget.refresh()
    assert widget.error.value == ""
    assert "makespan 2.5" in widget.caption.value


def test_unsuitable_arguments_are_refused():
    with pytest.raises(ValueError, match="at most 8 jobs"):
        course.scheduler_widget(ip.benchmark("paper", "20_05"))
    with pytest.raises(ValueError, match="NSGA-II or MOPSO"):
        course.generations_widget(SHOP, "milp")
    with pytest.raises(TypeError, match=r"what ip\.solve returns"):
        course.front_widget(SHOP)


def test_a_report_gets_only_the_picture(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv(_context.BATCH, "1")
    monkeypatch.setenv(_context.OUT, str(tmp_path))
    course.operators_widget()
    assert (tmp_path / "figures/widget-operators.png").read_bytes().startswith(b"\x89PNG")
    assert "A still picture" in capsys.readouterr().out


def test_plain_papermill_keeps_a_picture_and_the_notebook_exports(tmp_path):
    cell = nbformat.v4.new_code_cell("from ipfslib import course\ncourse.operators_widget()")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path := tmp_path / "widget.ipynb")
    options = {"kernel_name": "python3", "language": "python", "progress_bar": False}
    papermill.execute_notebook(path, path, **options)
    notebook = nbformat.read(path, 4)
    [output] = notebook.cells[0].outputs
    assert "application/vnd.jupyter.widget-view+json" in output.data
    assert base64.b64decode(output.data["image/png"]).startswith(b"\x89PNG")
    assert "mother" in output.metadata["image/png"]["alt"]
    assert "widget-view+json" in HTMLExporter().from_notebook_node(notebook)[0]
    del notebook.metadata["widgets"]
    assert "data:image/png;base64" in HTMLExporter().from_notebook_node(notebook)[0]
