"""run.py, in a scratch checkout whose only requirement is a tiny local wheel."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.support.reports import ROOT

ECHO = "import os, sys, tiny; print(tiny.version, os.getcwd(), sys.argv[1:]); sys.exit(7)"


def require(checkout, version):
    """Make version `version` of the package `tiny` available, and the only requirement."""
    with zipfile.ZipFile(checkout.parent / f"tiny-{version}-py3-none-any.whl", "w") as wheel:
        info = f"tiny-{version}.dist-info"
        wheel.writestr("tiny.py", f"version = {version}")
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: tiny\nVersion: {version}")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr(f"{info}/RECORD", "")
    (checkout / "requirements.txt").write_text(f"tiny=={version}\n")


def run(checkout, *arguments):
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": checkout.parent.as_uri(), "PYTHONUTF8": "1"}
    return subprocess.run(
        [sys.executable, checkout / "run.py", *arguments],
        cwd=checkout.parent,
        env=os.environ | offline,
        capture_output=True,
        encoding="utf-8",
    )


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run").resolve() / "mon dépôt"
    (folder / "ipfslib").mkdir(parents=True)
    (folder / "ipfslib/__init__.py").touch()
    (folder / "ipfslib/__main__.py").write_text(ECHO)
    (folder / "pytest.py").write_text(ECHO)
    (folder / ".venv/lib").mkdir(parents=True)  # as if its creation had been interrupted
    shutil.copy(ROOT / "run.py", folder)
    return folder


@pytest.fixture
def ready(checkout):
    require(checkout, 1)
    done = run(checkout, "x")
    assert done.returncode == 7, done.stderr
    (checkout / ".venv/mine").touch()
    yield checkout
    assert (checkout / ".venv/mine").exists(), "a working .venv was destroyed"


def test_commands_keep_their_folder_arguments_and_status(ready):
    done = run(ready, "solve", "my orders.csv")
    assert (done.returncode, done.stderr) == (7, "")
    assert done.stdout == f"1 {ready.parent} ['solve', 'my orders.csv']\n"


def test_the_test_command_hands_its_arguments_to_pytest(ready):
    assert run(ready, "test", "-k", "lbp").stdout == f"1 {ready} ['-k', 'lbp']\n"


def test_an_interrupted_install_is_finished(ready):
    for name in ("requirements.sha256", "tiny.py", "tiny-1.dist-info/INSTALLER"):
        next((ready / ".venv").rglob(name)).unlink()
    assert run(ready, "x").stdout.startswith("1 ")


def test_changed_requirements_are_installed_and_a_failure_is_explained(ready):
    (ready / "requirements.txt").write_text("tiny==2\n")
    failed = run(ready, "x")
    assert failed.returncode == 1
    assert "set-up failed" in failed.stderr
    assert "Traceback" not in failed.stderr
    require(ready, 2)
    assert run(ready, "x").stdout.startswith("2 ")
