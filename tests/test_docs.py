"""The Python examples of the README and docs/ run as written, and their links lead somewhere."""

import re
import subprocess
import sys
import textwrap

import pytest

from ipfslib.report.kernel import kernel_environment
from tests.support.reports import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def examples(page):
    blocks = re.findall(r"^ *```python\n(.*?)^ *```", page.read_text("utf-8"), re.M | re.S)
    return [textwrap.dedent(block) for block in blocks]


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_examples_run_top_to_bottom_in_an_empty_folder(page, tmp_path):
    script, folder = tmp_path / "examples.py", tmp_path / "empty"
    script.write_text("\n".join(examples(page)), "utf-8")
    folder.mkdir()
    environment = kernel_environment({"MPLBACKEND": "Agg", "PYTHONUTF8": "1"})
    done = subprocess.run(
        [sys.executable, script], cwd=folder, env=environment, capture_output=True, timeout=600
    )
    assert done.returncode == 0, done.stderr.decode()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
