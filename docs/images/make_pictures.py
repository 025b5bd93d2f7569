"""Redraw the README's pictures: python -m docs.images.make_pictures. It needs Chromium."""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

import ipfslib as ip
from ipfslib import views
from tests.support.servers import serving

HERE = Path(__file__).parent


def front_and_gantt():
    instance = ip.benchmark("paper", "20_05").replace(max_wait=None)
    names = ["nsga2", "nsga2-lbp", "mopso", "mopso-lbp"]
    results = {name: ip.solve(instance, name, seed=1) for name in names}
    knee = results["nsga2-lbp"].best()

    figure, (left, right) = views.panels(1, 2, size=(12, 4.3), width_ratios=[1, 1.8])
    views.fronts(results, left, chosen=knee).set_title("Trade-offs for 20 jobs on 3 lines")
    views.gantt(knee, right, legend=False).set_title("The schedule behind the ringed point")
    figure.savefig(HERE / "front-and-gantt.png", dpi=130)


def explorer():
    """As it opens, with the clock part of the way through the plan."""
    command = [sys.executable, "-m", "ipfslib", "explore"]
    with serving(command, HERE.parents[1]) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 990})
        page.goto(address)
        page.locator(".ipfs-runs").wait_for(timeout=180_000)
        page.get_by_label("Time", exact=True).fill("200")
        page.locator("h1").click()
        page.wait_for_timeout(1000)  # for the jobs to slide to their places
        page.screenshot(path=HERE / "explorer.png")


front_and_gantt()
explorer()
