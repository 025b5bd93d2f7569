"""Starting `ipfslib lab` or `ipfslib explore` on loopback for the length of a test."""

import os
import socket
import subprocess
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

TOKEN = "test-token"
PATIENCE = 120  # seconds


def fetch(address):
    """The body of a local address, with no proxy in between."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    request = urllib.request.Request(address, headers={"Authorization": f"token {TOKEN}"})
    with opener.open(request, timeout=PATIENCE) as reply:
        return reply.read().decode()


@contextmanager
def serving(command, cwd, env=None):
    """Run a command that takes --port and --no-browser, and yield its address once it listens."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as home, Path(home, "log").open("w+") as log:
        private = {f"JUPYTER_{kind}_DIR": f"{home}/{kind}" for kind in ("CONFIG", "RUNTIME")}
        environment = {**(env or os.environ), **private, "JUPYTER_TOKEN": TOKEN}
        command = [*map(str, command), "--no-browser", f"--port={port}"]
        server = subprocess.Popen(
            command, cwd=cwd, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )
        try:
            deadline = time.monotonic() + PATIENCE
            while not _listens(port):
                alive = server.poll() is None and time.monotonic() < deadline
                assert alive, Path(log.name).read_text()
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()
            server.wait(PATIENCE)


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
