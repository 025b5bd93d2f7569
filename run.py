"""Run ipfslib from this folder, setting up its own environment in .venv when needed.

python run.py reproduce --quick    run the lessons and write a report
python run.py lab                  open the lessons in JupyterLab
python run.py explore              open the explorer
python run.py solve FILE           schedule your own orders
python run.py test [ARGUMENTS]     run the tests; the arguments go to pytest

The first command takes a few minutes and needs the internet. Each takes --help.
"""

import contextlib
import hashlib
import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
REQUIREMENTS = ROOT / "requirements.txt"
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
STAMP = VENV / "requirements.sha256"  # written last, so it is absent after an interrupted install
LOCK = VENV / "setup.lock"


def tell(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)


def wanted_stamp() -> str:
    return hashlib.sha256(REQUIREMENTS.read_bytes()).hexdigest()


def is_ready() -> bool:
    return STAMP.is_file() and STAMP.read_text() == wanted_stamp() and ask("print(1)") == "1"


def ask(code: str) -> str:
    """What the environment's Python prints for this code; nothing if it cannot run it."""
    try:
        done = subprocess.run([str(PYTHON), "-I", "-c", code], capture_output=True)
    except OSError:
        return ""
    return done.stdout.decode().strip() if done.returncode == 0 else ""


@contextlib.contextmanager
def sole_installer() -> "Iterator[None]":
    """Wait for any other run.py that is installing. The lock ends with its process."""
    with LOCK.open("a") as lock:
        waiting = False
        while not try_to_lock(lock.fileno()):
            if not waiting:
                tell("waiting for another run.py to finish setting up")
            waiting = True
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


def create_environment() -> None:
    """Start afresh. Only for a .venv whose Python is missing or cannot run."""
    tell("creating .venv")
    for entry in VENV.iterdir():
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        elif entry != LOCK:
            entry.unlink()
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", str(VENV)], check=True)


def forget_unfinished_packages(packages: Path) -> None:
    """pip would take a half-unpacked package for installed. It writes INSTALLER at the end."""
    for record in packages.glob("*.dist-info"):
        if record.name.startswith("~") or not (record / "INSTALLER").is_file():
            shutil.rmtree(record)


def set_up() -> None:
    if not ask("import sys; assert sys.prefix != sys.base_prefix; print(1)"):
        create_environment()
    if ask(f"import sys; print(sys.version_info >= {OLDEST_PYTHON})") != "True":
        sys.exit("run.py: .venv holds a Python older than 3.11. Remove it, and run this again.")
    STAMP.unlink(missing_ok=True)
    packages = VENV / ask(
        "import os, sys, sysconfig as c; print(os.path.relpath(c.get_path('purelib'), sys.prefix))"
    )
    forget_unfinished_packages(packages)
    if not any(packages.glob("pip-*.dist-info")):
        subprocess.run([str(PYTHON), "-I", "-m", "ensurepip"], stdout=sys.stderr, check=True)
    tell("installing requirements.txt into .venv; the first time takes a few minutes")
    install = ["-m", "pip", "install", "--disable-pip-version-check", "-r", str(REQUIREMENTS)]
    subprocess.run([str(PYTHON), "-I", *install], stdout=sys.stderr, check=True)
    # Lets editors import ipfslib from .venv. The path is relative, so the folder can be moved.
    (packages / "ipfslib-checkout.pth").write_text(os.path.relpath(ROOT, packages) + "\n")
    STAMP.write_text(wanted_stamp())


def forward(arguments: "list[str]") -> int:
    search = [str(ROOT), *filter(None, [os.environ.get("PYTHONPATH")])]
    os.environ["PYTHONPATH"] = os.pathsep.join(search)
    if arguments[:1] == ["test"]:
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", *arguments[1:]]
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
        return forward(["--help"]) if is_ready() else 0
    try:
        if not is_ready():
            VENV.mkdir(exist_ok=True)
            with sole_installer():
                if not is_ready():
                    set_up()
    except KeyboardInterrupt:
        tell("set-up was interrupted. Run the same command again to carry on.")
        return 130
    except (OSError, subprocess.CalledProcessError) as error:
        cause = error if isinstance(error, OSError) else "see the messages above"
        tell(
            f"set-up failed ({cause}). Check the internet connection and the disk, and on Debian "
            "or Ubuntu that python3-venv is installed. Run the same command again to carry on."
        )
        return 1
    return forward(arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
