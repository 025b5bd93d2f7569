"""Run ipfslib from this folder, setting up its own environment in .venv when needed.

python run.py reproduce --quick    run the lessons and write a report
python run.py lab                  open the lessons in JupyterLab
python run.py slides               write the lessons as slides; see also assign and mark
python run.py explore              open the explorer
python run.py solve FILE           schedule your own orders; see also replan and check
python run.py test [ARGUMENTS]     run the quick tests; the arguments go to pytest

The first command takes a few minutes and needs the internet. Each takes --help.
"""

# Python 3.6 must get as far as main() to be told that it is too old. Hence the quoted types.

import contextlib
import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
PIN_FILES = [ROOT / "requirements.txt", ROOT / "requirements-extras.txt"]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
STATE = VENV / "setup.json"
LOCK = VENV / "setup.lock"
PIP_LOG = VENV / "pip.log"
BASE = "base"  # the group of packages that every command needs; the others are pyproject's extras

# What pip's log says for each cause of failure. A 404 is an answer: the index lacks that package.
PATH_TOO_LONG = r"Long Path support|WinError 206|File name too long"
DISK_FULL = r"No space left on device|not enough space on the disk"
NO_CONNECTION = (
    r"Could not fetch URL \S+ (?!404)|Max retries exceeded|ReadTimeoutError: |ProtocolError: "
    r"|incomplete-download|HTTP error \d+ while getting"
)
NO_FIT = r"No matching distribution found|ResolutionImpossible|requires a different Python"


class SetupError(Exception):
    """Set-up cannot go on. The message gives the cause and the way out."""


class NoFitError(SetupError):
    """Some package has no wheel for this Python and computer, in the versions asked for."""


def tell(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)


def run_in_venv(code: str) -> "subprocess.CompletedProcess[str]":
    command = [str(PYTHON), "-I", "-c", code]
    return subprocess.run(command, capture_output=True, text=True, errors="replace")


def venv_works() -> bool:
    try:
        return run_in_venv("import sys; assert sys.prefix != sys.base_prefix").returncode == 0
    except OSError:
        return False


# What is needed, and what is installed


def groups_needed(arguments: "list[str]") -> "set[str]":
    if arguments[:1] == ["test"]:
        return {BASE, "dask", "dev"}
    options = [argument.split("=")[0] for argument in arguments]
    if "--scheduler" in options or os.environ.get("IPFSLIB_SCHEDULER"):
        return {BASE, "dask"}
    return {BASE}


def declared_ranges() -> "dict[str, list[str]]":
    """The requirements of each group in pyproject.toml."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return {BASE: project["dependencies"], **project["optional-dependencies"]}


def ranges_of(groups: "list[str]") -> "list[str]":
    """The groups' requirements, with any such as ipfslib[dask,peers] written out."""
    ranges = []
    for group in groups:
        for requirement in declared_ranges()[group]:
            own_extras = re.fullmatch(r"ipfslib\[(.+)\]", requirement)
            if own_extras:
                ranges += ranges_of(re.split(r", *", own_extras[1]))
            else:
                ranges.append(requirement)
    return ranges


def read_state() -> "dict[str, Any]":
    """The groups that are installed, and whether to use the pins. New requirements reset both."""
    requirements = [declared_ranges(), [file.read_text("utf-8") for file in PIN_FILES]]
    fingerprint = hashlib.sha256(json.dumps(requirements).encode()).hexdigest()
    with contextlib.suppress(FileNotFoundError, ValueError):
        state = json.loads(STATE.read_text())
        if state["fingerprint"] == fingerprint:
            return state
    return {"fingerprint": fingerprint, "installed": [], "use_pins": True}


def update_state(**changes: Any) -> None:
    STATE.write_text(json.dumps({**read_state(), **changes}))


def is_ready(groups: "set[str]") -> bool:
    return groups.issubset(read_state()["installed"]) and venv_works()


# Installing


@contextlib.contextmanager
def sole_installer() -> "Iterator[None]":
    """Wait for any other run.py that is installing. The lock ends with its process."""
    VENV.mkdir(exist_ok=True)
    with LOCK.open("a") as lock:
        if not try_to_lock(lock.fileno()):
            tell("waiting for another run.py to finish setting up")
            while not try_to_lock(lock.fileno()):
                time.sleep(0.5)
        yield


def try_to_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:  # some network disks have no locks
        pass
    return True


def create_venv() -> None:
    """Start afresh. Only for a .venv whose Python is missing or cannot run."""
    tell("creating .venv")
    for entry in VENV.iterdir():
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        elif entry != LOCK:
            entry.unlink()
    if subprocess.call([sys.executable, "-m", "venv", "--without-pip", str(VENV)]) != 0:
        raise SetupError("Python could not create .venv; see its message above.")


def site_packages() -> Path:
    # Relative, because the folder's own name may not survive the console's encoding.
    code = (
        "import os, sys, sysconfig\n"
        "print(os.path.relpath(sysconfig.get_path('purelib'), sys.prefix))"
    )
    return VENV / run_in_venv(code).stdout.strip()


def prepare_pip(packages: Path) -> None:
    # pip would take a half-unpacked package for installed. It writes INSTALLER at the end.
    for record in packages.glob("*.dist-info"):
        if record.name.startswith("~") or not (record / "INSTALLER").is_file():
            shutil.rmtree(record)
    if any(packages.glob("pip-*.dist-info")):
        return
    if subprocess.call([str(PYTHON), "-I", "-m", "ensurepip"], stdout=sys.stderr) != 0:
        raise SetupError("Python could not add pip. On Debian or Ubuntu, install python3-venv.")


def pip_install(ranges: "list[str]", pin_files: "list[Path]") -> None:
    """Install wheels only: building llvmlite or SciPy needs compilers, and fails obscurely."""
    command = [str(PYTHON), "-I", "-m", "pip", "install", "--disable-pip-version-check"]
    command += ["--only-binary", ":all:", "--log", str(PIP_LOG)]
    for file in pin_files:
        command += ["--constraint", str(file)]
    PIP_LOG.write_text("")
    if subprocess.call(command + ranges, stdout=sys.stderr) != 0:
        raise diagnose(PIP_LOG.read_text("utf-8", errors="replace"))
    PIP_LOG.unlink()


def install(groups: "set[str]") -> None:
    """Install the pinned versions, or else any within the ranges."""
    ranges = ranges_of(sorted(groups))
    if read_state()["use_pins"]:
        try:
            pip_install(ranges, PIN_FILES)
            return
        except NoFitError:
            tell("the pinned versions do not fit this computer; trying pyproject.toml's ranges")
    pip_install(ranges, pin_files=[])
    update_state(use_pins=False)


def set_up(groups: "set[str]") -> None:
    if not venv_works():
        create_venv()
    if run_in_venv(f"import sys; assert sys.version_info >= {OLDEST_PYTHON}").returncode != 0:
        raise SetupError(".venv holds a Python older than 3.11. Delete it, and run this again.")
    groups = groups.union(read_state()["installed"])
    update_state(installed=[])  # an install that is cut short may leave any package incomplete
    packages = site_packages()
    prepare_pip(packages)
    tell("installing packages into .venv; the first time takes a few minutes")
    install(groups)
    # Lets editors import ipfslib from .venv. The path is relative, so the folder can be moved.
    (packages / "ipfslib-checkout.pth").write_text(os.path.relpath(ROOT, packages) + "\n")
    update_state(installed=sorted(groups))
    warn_of_missing_runtime()


# Explaining a failure


def diagnose(log: str) -> SetupError:
    """The error that explains why pip failed."""
    if re.search(PATH_TOO_LONG, log):
        return SetupError(
            "A file's path is too long; Windows allows 260 characters. Move this folder to a "
            r"short path such as C:\ipfslib, or turn on long paths in Windows, and run this again."
        )
    if re.search(DISK_FULL, log):
        return SetupError("The disk is full. Make room, and run this again.")
    if re.search(NO_CONNECTION, log):  # before NO_FIT: offline, pip finds no versions either
        return SetupError(
            "pip could not download the packages. Check the internet connection and any proxy, "
            "and run this again."
        )
    if re.search(NO_FIT, log):
        return NoFitError(explain_no_fit(log))
    return SetupError(f"See pip's messages above, or its log in {PIP_LOG}.")


def explain_no_fit(log: str) -> str:
    code = "import sys, sysconfig; print(sys.version.split()[0], sysconfig.get_platform())"
    version, platform = run_in_venv(code).stdout.split()
    advice = "64-bit Python 3.13 from python.org"
    if platform == "win-arm64":
        advice = "the x64 build of Python 3.13 from python.org, which Windows on ARM can run"
    return (
        f"There is no suitable build of {missing_package(log)} for Python {version} on {platform}. "
        f"Install {advice}. Then delete the folder .venv, and run this again with that Python. "
        "docs/setup.md lists the computers that fit."
    )


def missing_package(log: str) -> str:
    for pattern in (
        r"No matching distribution found for ([\w.-]+)",
        r"Package '([\w.-]+)' requires a different Python",
        r"no matching distributions available for your environment:\n\S+ +([\w.-]+)",
        r"The conflict is caused by:\n.* (?:depends on|requested) ([\w.-]+)",
    ):
        found = re.search(pattern, log)
        if found:
            return found[1]
    return "a package that pip names above"


def warn_of_missing_runtime() -> None:
    """In a notebook, this failure would show only as a long traceback."""
    errors = run_in_venv("import numba, ortools.sat.python.cp_model").stderr
    if re.search(r"DLL load failed|\.dll\b", errors):
        tell(
            "numba or OR-Tools cannot load a DLL. Install the Microsoft Visual C++ Redistributable "
            "from https://aka.ms/vs/17/release/vc_redist.x64.exe, which they need."
        )


# Running the command


def forward(arguments: "list[str]") -> int:
    search_path = [str(ROOT)]
    if os.environ.get("PYTHONPATH"):
        search_path.append(os.environ["PYTHONPATH"])
    os.environ["PYTHONPATH"] = os.pathsep.join(search_path)
    if arguments[:1] == ["test"]:
        os.chdir(ROOT)
        # A file's tests share costly fixtures, so they go to one worker. A later -n overrides ours.
        command = [str(PYTHON), "-m", "pytest", "-n", "auto", "--dist", "loadfile", *arguments[1:]]
    else:  # -P: a file of the user's named like a module must not be imported in its place
        command = [str(PYTHON), "-P", "-m", "ipfslib", *arguments]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # the command gets Ctrl-C too, and answers it
    return subprocess.call(command)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        tell(f"ipfslib needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
        return 1
    if arguments in ([], ["-h"], ["--help"]):
        print(__doc__, flush=True)
        return forward(["--help"]) if is_ready({BASE}) else 0
    groups = groups_needed(arguments)
    try:
        if not is_ready(groups):
            with sole_installer():
                if not is_ready(groups):  # another run.py may have done it while we waited
                    set_up(groups)
    except KeyboardInterrupt:
        tell("set-up was interrupted. Run the same command again to carry on.")
        return 130
    except (SetupError, OSError) as error:
        tell(f"set-up failed. {error}")
        return 1
    return forward(arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
