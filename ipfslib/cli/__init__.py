"""The `ipfslib` command. Exit status: 0 done; 1 no schedule, or a run failed; 2 bad input.

Each command is a module of this package that holds a click command of the same name. It imports
the library inside its function, which keeps `--help` quick.
"""

import io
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
    "check",
    "study",
]
INTERRUPTED = 130  # what shells report for Ctrl-C


class BadInput(click.ClickException):
    exit_code = 2


class Commands(click.Group):
    """Loads a command when it is asked for, and turns errors into messages."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = import_module(f"{__name__}.{cmd_name}")
        return next(value for value in vars(module).values() if isinstance(value, click.Command))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (ValueError, TypeError) as error:  # how the library refuses bad input
            raise BadInput(str(error)) from error
        except BrokenPipeError:
            raise  # click ends quietly when a reader such as `head` has had enough
        except OSError as error:
            message = f"{error.filename}: {error.strerror}." if error.filename else str(error)
            wrong_path = FileNotFoundError | FileExistsError | PermissionError
            if isinstance(error, wrong_path | IsADirectoryError | NotADirectoryError):
                raise BadInput(message) from error
            raise click.ClickException(message) from error
        except KeyboardInterrupt:
            click.echo("\nInterrupted. What had finished is kept.", err=True)
            ctx.exit(INTERRUPTED)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ipfslib")
def main() -> None:
    """Learn, study and solve scheduling on identical parallel flow shop lines."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack a letter of a job's name
        sys.stdout.reconfigure(errors="backslashreplace")
