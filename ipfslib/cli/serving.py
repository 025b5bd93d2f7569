"""Running a Jupyter server whose notebooks use this very Python."""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from ipykernel.kernelspec import get_kernel_dict

from ipfslib.report.kernel import kernel_environment


def serve(
    module: str,
    options: Sequence[str],
    folder: Path,
    context: Mapping[str, str],
    jupyter_files: Mapping[str, str] | None = None,
) -> None:
    """Run `python -m module` in a folder until it is stopped.

    `jupyter_files` are texts that it is to find among Jupyter's data, by their paths there.
    """
    command = [sys.executable, "-P", "-m", module, *options]
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root and module == "jupyterlab":
        command.append("--allow-root")  # containers often have no other user
    with TemporaryDirectory(prefix="ipfslib-", ignore_cleanup_errors=True) as jupyter_folder:
        write_kernel_spec(Path(jupyter_folder))
        for name, text in (jupyter_files or {}).items():
            Path(jupyter_folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(jupyter_folder, name).write_text(text)
        # Ours comes first, so that a "python3" kernel of some other environment is never used.
        search_path = [jupyter_folder]
        environment = kernel_environment(context)
        if environment.get("JUPYTER_PATH"):
            search_path.append(environment["JUPYTER_PATH"])
        environment["JUPYTER_PATH"] = os.pathsep.join(search_path)
        with subprocess.Popen(command, cwd=folder, env=environment) as server:
            # Ctrl-C reaches the server by itself, and it may ask before it stops.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGTERM, lambda *_: server.terminate())
    if server.returncode > 0:
        raise click.ClickException(f"{module} stopped with an error; its message is above.")


def write_kernel_spec(jupyter_folder: Path) -> None:
    """Describe this Python as the kernel named "python3"."""
    spec = jupyter_folder / "kernels" / "python3" / "kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps(get_kernel_dict()))
