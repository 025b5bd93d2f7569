"""The four places in which a plan is shown, and a shop that is small enough to work by hand."""

import re
import tempfile
from contextlib import contextmanager
from pathlib import Path

import nbformat

import ipfslib as ip
from ipfslib.report.reproduce import make_report
from ipfslib.report.request import make_request
from tests.support.pages import Panel
from tests.support.plan_view import PlanView
from tests.support.reports import write_lesson
from tests.support.servers import TOKEN

# Its front has three points. The jobs' times on Cut and on Weld are:
#   makespan  cost   line 1                           line 2
#   8         3      Bolt 0-1 1-4, Cog 1-3 4-6        Axle 0-4 4-8
#   9         1      Bolt 0-1 1-4, Axle 1-5 5-9       Cog 1-3 3-5
#   10        0      the same, with Axle held back to end at 10
ORDERS = "job,release,due,Cut,Weld\nAxle,0,10,4,4\nBolt,0,4,1,3\nCog,1,5,2,2\n"
SHOP = ip.Instance(
    [[4, 4], [1, 3], [2, 2]],
    release=[0, 0, 1],
    due=[10, 4, 5],
    lines=2,
    job_names=["Axle", "Bolt", "Cog"],
    machine_names=["Cut", "Weld"],
)
PRELUDE = f"""import ipfslib as ip
from ipfslib import course
shop = ip.Instance.from_dict({SHOP.to_dict()!r})
"""


def open_saved(page, thing, folder):
    """Save a result or a schedule as plan.html, and open that from disk."""
    ip.save(thing, folder / "plan.html")
    page.goto((folder / "plan.html").as_uri())
    view = PlanView(page)
    view.says("makespan")
    return view


def report_page(folder, *code):
    """The address of a lesson's page in a report."""
    write_lesson(folder / "lessons/01_plans.ipynb", "# 1. Plans", "quick = False", PRELUDE, *code)
    assert make_report(make_request(folder / "lessons", folder / "report")) == []
    return (folder / "report/01_plans.html").as_uri()


def write_notebook(folder, *code):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in code])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / "test.ipynb")
    return folder / "test.ipynb"


@contextmanager
def in_lab(page, server, *code):
    """Open a new notebook, in a workspace of its own, and run its cells."""
    address, root = server
    folder = Path(tempfile.mkdtemp(dir=root))
    path = write_notebook(folder, *code).relative_to(root).as_posix()
    page.goto(f"{address}/lab/workspaces/{folder.name}/tree/{path}?token={TOKEN}")
    wait_for_lab(page)
    lab_command(page, "notebook:run-all-cells")
    assert page.locator("[data-mime-type$='stderr']:has-text('Traceback')").all_inner_texts() == []
    yield page
    lab_command(page, "notebook:shutdown-kernel")
    page.goto("about:blank")


def wait_for_lab(page):
    page.get_by_text(re.compile(r"\| Idle")).wait_for()
    page.add_style_tag(content=".Toastify { display: none }")  # a question that covers buttons


def lab_command(page, name, **arguments):
    """Do what an entry in JupyterLab's menus does, and wait for its end."""
    script = "async ([name, given]) => { await jupyterapp.commands.execute(name, given); }"
    page.evaluate(script, [name, arguments])


@contextmanager
def in_explorer(page, address):
    page.goto(address)
    explorer = Panel(page, "explorer")
    PlanView(explorer.box).says("makespan")
    yield explorer
    page.goto("about:blank")


@contextmanager
def showing_the_shop(request, page, folder):
    """A view of the shop's front, for a fixture whose parameter names the place."""
    host = request.param
    front = "course.front_widget(ip.solve(shop))"
    if host == "page":
        yield open_saved(page, ip.solve(SHOP), folder)
    elif host == "report":
        page.goto(report_page(folder, front))
        yield PlanView(page)
    elif host == "lab":
        with in_lab(page, request.getfixturevalue("lab_server"), PRELUDE, front, "'the last cell'"):
            yield PlanView(page)
    else:
        with in_explorer(page, request.getfixturevalue("explorer_server")) as explorer:
            view = PlanView(explorer.box)
            explorer.box.get_by_label("NSGA-II-LBP").uncheck()
            (folder / "orders.csv").write_text(ORDERS)
            explorer.upload(folder / "orders.csv")
            view.says(" of 3: makespan")
            yield view
