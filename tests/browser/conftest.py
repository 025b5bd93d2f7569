import re
import shutil
import sys
from pathlib import Path

import pytest

from tests.support.reports import ROOT
from tests.support.servers import serving

ELSEWHERE = re.compile(r"^(?!http://127\.0\.0\.1:|file:|blob:|data:)")


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    with api.sync_playwright() as playwright:
        program = shutil.which("chromium") or playwright.chromium.executable_path
        if not Path(program).exists():
            pytest.skip("no Chromium found: install it, or run `playwright install chromium`")
        options = ["--disable-background-networking", "--no-proxy-server"]
        chromium = playwright.chromium.launch(
            executable_path=program, args=options, ignore_default_args=["--hide-scrollbars"]
        )
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def mishaps():
    """The errors of a module's page, and its requests for anything that is not on this computer."""
    return []


@pytest.fixture(autouse=True)
def no_mishaps(mishaps):
    yield
    found = mishaps.copy()
    mishaps.clear()
    assert found == []


@pytest.fixture(scope="module")
def page(browser, mishaps):
    from tests.support.pages import PATIENCE

    def refuse(route):
        mishaps.append(f"asked for {route.request.url}")
        route.abort()

    context = browser.new_context(
        viewport={"width": 1366, "height": 768},
        permissions=["clipboard-read", "clipboard-write"],
        timezone_id="America/St_Johns",  # which must not shift a shop's own clock
    )
    context.set_default_timeout(PATIENCE)
    context.route(ELSEWHERE, refuse)
    context.on("weberror", lambda event: mishaps.append(event.error.stack or event.error.message))
    yield context.new_page()
    context.close()


@pytest.fixture(scope="session")
def lab_server(tmp_path_factory):
    """The address of `ipfslib lab`, and the folder that it serves."""
    root = tmp_path_factory.mktemp("lab")
    command = [sys.executable, "-m", "ipfslib", "lab", f"--ServerApp.root_dir={root}"]
    command += ["--ip=127.0.0.1", "--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with serving([*command, "--LabApp.expose_app_in_browser=True"], ROOT) as address:
        yield address, root


@pytest.fixture(scope="session")
def explorer_server():
    with serving([sys.executable, "-m", "ipfslib", "explore"], ROOT) as address:
        yield address


@pytest.fixture
def order_book(tmp_path):
    """On one line, the best makespan is 7: the job that is quick to cut goes first."""
    path = tmp_path / "my orders.csv"
    path.write_text("job,due,Cut,<b>Weld</b>\n$X$,7,5,1\nY,6,1,5\n")
    return path


@pytest.fixture(scope="session")
def large_book(tmp_path_factory):
    """300 jobs, in a file that is larger than a message to the kernel may be."""
    path = tmp_path_factory.mktemp("large") / "large.csv"
    rows = (f"J{job},{'-' * 40_000},{job % 7},3\n" for job in range(300))
    path.write_text("job,Notes,Cut,Weld\n" + "".join(rows))
    assert path.stat().st_size > 12e6
    return path
