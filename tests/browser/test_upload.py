"""The upload of orders, on a notebook of its own in JupyterLab and in Voila."""

import sys
from contextlib import contextmanager

import pytest

from ipfslib.files.limits import MOST_BYTES
from tests.support.hosts import in_lab, write_notebook
from tests.support.pages import expect
from tests.support.reports import ROOT
from tests.support.servers import serving

SOURCE = """
import html
import ipywidgets as widgets
from ipfslib.course.widgets.upload.panel import OrdersUpload

def show():
    try:
        instance, python = upload.read()
        text = f"{python} has {instance.jobs} jobs on {', '.join(instance.machine_names)}."
    except ValueError as error:
        text = str(error)
    outcome.value = html.escape(text)

upload, outcome = OrdersUpload(show), widgets.HTML().add_class("outcome")
side = widgets.VBox([upload.button], layout={"width": "250px", "flex": "none"})
widgets.HBox([side, widgets.VBox([upload.panel, outcome], layout={"flex": "1"})])
"""
VOILA = "from ipfslib.cli.serving import serve; import sys; serve('voila', sys.argv[1:], '.', {})"
pytestmark = pytest.mark.slow


@contextmanager
def in_voila(page, folder, code):
    command = [sys.executable, "-c", VOILA, write_notebook(folder, code), "--Voila.ip=127.0.0.1"]
    # Plain Voila fetches its icons, which `ipfslib explore` does not.
    page.route("**/npm/@fortawesome/**", lambda route: route.abort())
    with serving(command, ROOT) as address:
        page.goto(address)
        yield page
        page.goto("about:blank")


@pytest.fixture(scope="module", params=["lab", "voila"])
def app(request, page, tmp_path_factory):
    if request.param == "lab":
        opened = in_lab(page, request.getfixturevalue("lab_server"), SOURCE)
    else:
        opened = in_voila(page, tmp_path_factory.mktemp("voila"), SOURCE)
    with opened:
        page.get_by_role("button", name="Upload orders").wait_for()
        expect(page.get_by_text("How the file was read")).to_be_hidden()
        yield page


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload orders").press("Enter")
    chooser.value.set_files(path)


def says(page, text):
    expect(page.locator(".outcome")).to_contain_text(text)


def test_a_file_that_is_larger_than_a_message_arrives(app, large_book):
    upload(app, large_book)
    says(app, "ip.read_instance('large.csv') has 300 jobs on Cut, Weld.")
    expect(app.get_by_role("progressbar", name="Progress of the upload")).to_be_hidden()


def test_a_file_over_the_limit_is_refused_and_the_next_is_read(app, order_book, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(MOST_BYTES + 10**6)
    upload(app, tmp_path / "huge.csv")
    says(app, "huge.csv is larger than the limit of 50 MB.")
    upload(app, order_book)
    says(app, "has 2 jobs on Cut, <b>Weld</b>.")


def test_the_same_file_is_read_again_after_each_edit(app, tmp_path):
    path = tmp_path / "edited.csv"
    for content, outcome in [("job,Cut\nA,1\n", "1 jobs"), ("", "edited.csv is empty")]:
        path.write_text(content)
        upload(app, path)
        says(app, outcome)


def test_a_file_that_is_chosen_during_an_upload_replaces_it(app, large_book, order_book):
    app.evaluate(
        """() => {
            const read = Blob.prototype.arrayBuffer;
            Blob.prototype.arrayBuffer = function () {
                Blob.prototype.arrayBuffer = read;
                return new Promise(resolve => window.resume = () => resolve(read.call(this)));
            };
        }"""
    )
    upload(app, large_book)
    says(app, "large.csv is still being uploaded.")
    expect(app.get_by_role("progressbar", name="Progress of the upload")).to_be_visible()
    upload(app, order_book)
    app.evaluate("resume()")
    says(app, "ip.read_instance('my orders.csv') has 2 jobs")


def test_a_file_that_the_browser_cannot_read_is_explained(app, order_book):
    app.evaluate(
        """() => {
            const read = Blob.prototype.arrayBuffer;
            Blob.prototype.arrayBuffer = async () => {
                Blob.prototype.arrayBuffer = read;
                throw new DOMException("", "NotReadableError");
            };
        }"""
    )
    upload(app, order_book)
    says(app, "The browser could not read my orders.csv.")


def test_a_role_is_corrected_and_names_stay_text(app, tmp_path):
    path = tmp_path / "roles.csv"
    path.write_text("job,M1,M2,<i>$w$</i>\n$x^2$,1,2,3\n<b>B,4,5,6\n")
    upload(app, path)
    says(app, "it is not clear whether this is a machine")
    panel = app.locator(".ipfs-reading")
    menu = panel.get_by_label("Role of <i>$w$</i>")
    menu.focus()
    menu.select_option(label="tardiness weight")
    says(app, "columns={'tardiness_weight': '<i>$w$</i>'}) has 2 jobs on M1, M2.")
    expect(panel).to_contain_text("Jobs: 2 ($x^2$, <b>B)")
    expect(panel.locator("i, mjx-container")).to_have_count(0)
    expect(menu).to_be_focused()
    app.keyboard.press("ArrowUp")
    says(app, "columns={'earliness_weight'")
    app.keyboard.press("Tab")  # to Rows
    app.keyboard.press("Tab")
    app.keyboard.press("h")
    says(app, "unit='h'")
    assert panel.bounding_box()["height"] <= 265
