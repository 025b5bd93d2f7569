"""From a click to the paint, in JupyterLab and the explorer: `python -m benchmarks.widgets`.

It needs Chromium and Playwright. The clock runs in the browser, from the time stamp of the
user's event to the end of the first frame that shows the answer.
"""

import re
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from playwright.sync_api import sync_playwright

from tests.support.servers import TOKEN, serving

ROOT = Path(__file__).parents[1]
REPEATS = 20
PRELUDE = """
import numpy as np
import ipfslib as ip
from ipfslib import analysis, course

def shop(jobs, machines):
    dice, length = np.random.default_rng(0), 50 * (jobs / 3 + machines)
    times, due = dice.integers(1, 100, (jobs, machines)), dice.uniform(0.3, 1.2, jobs) * length
    return ip.Instance(times, due=due.round(), lines=3)

case, cases = ip.benchmark("paper", "20_05"), analysis.benchmark_cases("paper", groups=["20_05"])
stored = {"runs": 1, "folder": "runs", "workers": 1}
"""
STUDY = 'analysis.run_study(cases, ["nsga2", "nsga2-lbp", "mopso", "mopso-lbp"], **stored)'
# The cell that shows a widget with a picture, and the label of the control to change.
PICTURES = {
    "lbp": ("course.lbp_widget(case)", "Decision"),
    "operators": ("course.operators_widget()", "Crossover"),
    "nsga2": ('course.generations_widget(case, "nsga2-lbp", wait="report")', "Generation"),
    "mopso": ('course.generations_widget(case, "mopso-lbp", wait="report")', "Iteration"),
    "metrics": ("course.metrics_widget()", "Start from"),
    "taguchi": (
        'course.taguchi_widget(analysis.tune(cases[0], "nsga2-lbp", **stored))',
        "Mutation",
    ),
    "statistics": (f"course.statistics_widget({STUDY}.scores)", "Metric"),
}
# Resolves window.painted once `target` has changed after an event, and that has been painted.
STOPWATCH = """(target, type) => {
  let began = null;
  addEventListener(type, (event) => (began = event.timeStamp), { capture: true, once: true });
  window.painted = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("Nothing changed.")), 30000);
    const observer = new MutationObserver(async () => {
      if (began === null || !(target.src || target.textContent)) return;
      observer.disconnect();
      await target.decode?.();
      // A message that is posted within a frame arrives when the frame has been painted.
      const channel = new MessageChannel();
      channel.port1.onmessage = () => resolve(performance.now() - began);
      requestAnimationFrame(() => channel.port2.postMessage(null));
    });
    observer.observe(target, { childList: true, attributes: true });
  });
}"""
FRAME_TIMES = """async () => {
  const times = [];
  while (times.length < 180) times.push(await new Promise(requestAnimationFrame));
  return times.slice(1).map((time, at) => time - times[at]);
}"""


def report(name, times):
    print(f"{name:44}{statistics.median(times):8.0f}{max(times):9.0f}", flush=True)


def measure(name, target, event, act):
    """`act` is told the turn. The first turn only warms up."""
    times = []
    for turn in range(REPEATS + 1):
        target.evaluate(STOPWATCH, event)
        act(turn)
        times.append(target.page.evaluate("window.painted"))
        target.page.wait_for_timeout(300)
    report(name, times[1:])


def plan_view(size, view):
    page, caption, chart = view.page, view.locator(".plan-caption"), view.locator(".plan-scroller")
    front = view.locator(".plan-front")
    front.click()
    width, box = front.bounding_box()["width"], chart.bounding_box()

    def click_front(turn):
        front.click(position={"x": width * (0.25 + 0.6 * (turn % 2)), "y": 20 + 100 * (turn % 2)})

    def zoom(turn):
        view.get_by_label("Zoom out" if turn % 2 else "Zoom in").click()

    def point_at_a_bar(turn):
        page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 5)  # on none
        view.get_by_label("Find a job").fill(f"J{turn % 10 + 1}")
        bar = view.locator(".plan-focus").bounding_box()
        view.get_by_label("Find a job").fill("")
        return bar["x"] + bar["width"] / 2, bar["y"] + bar["height"] / 2

    def drag(turn):
        x, y = point_at_a_bar(turn)
        is_on_first_line = y < box["y"] + box["height"] / 4
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x, box["y"] + (box["height"] / 2 if is_on_first_line else 20), steps=3)
        page.mouse.up()

    measure(f"{size}: click on the front", caption, "pointerdown", click_front)
    keys = ["ArrowRight", "ArrowLeft"]
    measure(f"{size}: arrow along it", caption, "keydown", lambda turn: front.press(keys[turn % 2]))
    measure(f"{size}: zoom", view.locator(".plan-frame"), "click", zoom)
    view.get_by_role("button", name="Fit").click()
    bars = [point_at_a_bar(turn) for turn in range(2)]
    tooltip = view.locator(".plan-tooltip")
    measure(f"{size}: hover", tooltip, "pointermove", lambda turn: page.mouse.move(*bars[turn % 2]))
    view.get_by_role("button", name="Play").click()
    report(f"{size}: a frame of play", page.evaluate(FRAME_TIMES))
    view.get_by_role("button", name="Pause").click()
    measure(f"{size}: drop a job (kernel)", caption, "pointerup", drag)


def picture_widget(name, box, label):
    named = box.page.locator("label").and_(box.page.get_by_text(label, exact=True))
    control = box.locator(".widget-inline-hbox").filter(has=named).locator("select, .noUi-handle")
    keys = ["ArrowDown", "ArrowUp"]

    def change(turn):
        if control.evaluate("node => node.tagName") == "SELECT":
            control.press("End" if control.evaluate("node => node.selectedIndex") == 0 else "Home")
        else:
            control.press(keys[turn % 2])

    measure(f"{name}: {label.lower()} (kernel)", box.locator("img"), "keydown", change)


def in_lab(page, folder):
    sizes = [(20, 5), (50, 20), (500, 20)]
    cells = [f"course.front_widget(ip.solve(shop{size}, iterations=200))" for size in sizes]
    cells += [code for code, _ in PICTURES.values()]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.cells[0].source = PRELUDE + cells[0]
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / "widgets.ipynb")
    command = [sys.executable, "-m", "ipfslib", "lab", f"--ServerApp.root_dir={folder}"]
    command += ["--ip=127.0.0.1", "--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]

    def next_widget(place):
        cell = page.locator(".jp-Cell").nth(place)
        cell.locator(".jp-InputPrompt").click()
        page.keyboard.press("Control+Enter")
        cell.locator(".plan-caption strong, img.widget-image").wait_for()
        cell.locator(".ipfs-live").evaluate("node => node.scrollIntoView()")
        page.wait_for_timeout(1000)
        return cell.locator(".ipfs-live")

    with serving(command, ROOT) as address:
        page.goto(f"{address}/lab/tree/widgets.ipynb?token={TOKEN}")
        page.get_by_text(re.compile(r"\| Idle")).wait_for()
        page.add_style_tag(content=".Toastify { display: none }")  # a question that covers buttons
        for place, (jobs, machines) in enumerate(sizes):
            plan_view(f"{jobs} x {machines}", next_widget(place))
        for place, (name, (_, label)) in enumerate(PICTURES.items(), len(sizes)):
            picture_widget(name, next_widget(place), label)


def in_explorer(page):
    with serving([sys.executable, "-m", "ipfslib", "explore"], ROOT) as address:
        times = []
        for _ in range(6):
            page.goto("about:blank")
            time.sleep(2)  # for the last kernel to end
            began = time.perf_counter()
            page.goto(address)
            page.locator(".plan-caption strong").wait_for()
            times.append(1000 * (time.perf_counter() - began))
        report("explorer: open the page", times[1:])

        def new_limit(turn):
            page.get_by_label("Wait limit").fill(str(121 + turn))
            page.keyboard.press("Enter")

        caption = page.locator(".plan-caption")
        measure("explorer: a new wait limit (two searches)", caption, "keydown", new_limit)


def main():
    print(f"{'milliseconds':44}{'median':>8}{'slowest':>9}")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        options = ["--disable-background-networking", "--no-proxy-server"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=options)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(180_000)
        in_lab(page, Path(folder))
        in_explorer(page)


if __name__ == "__main__":
    main()
