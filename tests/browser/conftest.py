import shutil
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    with api.sync_playwright() as playwright:
        program = shutil.which("chromium") or playwright.chromium.executable_path
        if not Path(program).exists():
            pytest.skip("no Chromium found: install it, or run `playwright install chromium`")
        options = ["--disable-background-networking", "--no-proxy-server"]
        chromium = playwright.chromium.launch(executable_path=program, args=options)
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def page(browser):
    context = browser.new_context(
        viewport={"width": 1400, "height": 1100}, permissions=["clipboard-read", "clipboard-write"]
    )
    context.set_default_timeout(180_000)
    # The pages must work with no network.
    context.route(lambda url: not url.startswith("http://127.0.0.1:"), lambda route: route.abort())
    yield context.new_page()
    context.close()


@pytest.fixture
def order_book(tmp_path):
    """On one line, the best makespan is 7: the job that is quick to cut goes first."""
    path = tmp_path / "my orders.csv"
    path.write_text("job,due,Cut,<b>Weld</b>\n$X$,7,5,1\nY,6,1,5\n")
    return path
