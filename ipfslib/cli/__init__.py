"""The `ipfslib` command. Exit status: 0 done; 1 no schedule, or a run failed; 2 bad input.

Each command is a module of this package that holds a click command of the same name. It imports
the library inside its function, which keeps `--help` quick.
"""

import io
import re
import sys
from importlib import import_module
from typing import Any

import click

from ipfslib import __version__

COMMANDS = [
    "reproduce",
    "lab",
    "explore",
    "solve",
    "replan",
    "check",
    "study",
    "slides",
    "assign",
    "mark",
]
INTERRUPTED = 130  # what shells report for Ctrl-C
WRONG_PATH_ERRORS = (
    FileNotFoundError,
    FileExistsError,
    PermissionError,
    IsADirectoryError,
    NotADirectoryError,
)
# The words of Python's import, of llvmlite, and of ctypes, through which OR-Tools loads its DLLs.
DLL_FAILURE = re.compile(
    r"DLL load failed|llvmlite\.dll|Could not find module .*\.dll|WinError 1114"
)
MISSING_RUNTIME = (
    "numba and OR-Tools need the Microsoft Visual C++ Redistributable. Install it from "
    "https://aka.ms/vs/17/release/vc_redist.x64.exe, and run this again."
)


class BadInput(click.ClickException):
    exit_code = 2


class Commands(click.Group):
    """Loads a command when it is asked for, and turns errors into messages."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            click.echo("\nInterrupted. What had finished is kept.", err=True)
            ctx.exit(INTERRUPTED)
        except BrokenPipeError:
            raise  # click ends quietly when a reader such as `head` has had enough
        except EOFError as error:  # click would take it for Ctrl-D, and say only "Aborted!"
            raise RuntimeError("A file or a connection ended too early.") from error
        except Exception as error:
            explained = explain(error)
            if explained is None:
                raise
            raise explained from error


def explain(error: Exception) -> click.ClickException | None:
    """The message to show for an error, or None to let the error pass as it is."""
    if dll_error := find_dll_error(error):
        return click.ClickException(f"{dll_error}\n{MISSING_RUNTIME}")
    if isinstance(error, ValueError | TypeError):  # how the library refuses bad input
        return BadInput(str(error))
    if isinstance(error, OSError):
        message = f"{error.filename}: {error.strerror}." if error.filename else str(error)
        if isinstance(error, WRONG_PATH_ERRORS):
            return BadInput(message)
        return click.ClickException(message)
    return None


def find_dll_error(error: BaseException | None) -> BaseException | None:
    """Windows's refusal to load a library, be it this error or one of its causes."""
    while error is not None:
        if isinstance(error, ImportError | OSError) and DLL_FAILURE.search(str(error)):
            return error
        error = error.__cause__
    return None


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ipfslib")
def main() -> None:
    """Learn, study and solve scheduling on identical parallel flow shop lines."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack a letter of a job's name
        sys.stdout.reconfigure(errors="backslashreplace")
