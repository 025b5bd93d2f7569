"""`ipfslib explore`: the explorer as an app."""

from pathlib import Path
from tempfile import TemporaryDirectory

import click

from ipfslib._resources import notebook_folder

# Voila's own page, without the two style sheets for icons that it would fetch from the internet.
_OFFLINE_PAGE = """{% extends "voila/templates/lab/index.html.j2" %}
{% block notebook_css %}
{{ super() | replace('rel="stylesheet" href="https:' | safe, 'data-unused="' | safe) }}
{% endblock %}
"""


@click.command()
@click.option(
    "--port",
    type=click.IntRange(1, 65535),
    default=8866,
    show_default=True,
    help="The port; if it is taken, a free one nearby.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def explore(port: int, no_browser: bool) -> None:
    """Open the explorer, served to this computer only."""
    from ipfslib.cli.serving import serve

    source = (notebook_folder() / "explorer.ipynb").read_bytes()
    options = ["explorer.ipynb", "--Voila.ip=127.0.0.1", f"--port={port}", "--template=offline"]
    if no_browser:
        options.append("--no-browser")
    # The package may be read-only, and the server should see no file but this one.
    with TemporaryDirectory(prefix="ipfslib-", ignore_cleanup_errors=True) as folder:
        Path(folder, "explorer.ipynb").write_bytes(source)
        template = {
            "voila/templates/offline/conf.json": '{"base_template": "lab"}',
            "voila/templates/offline/index.html.j2": _OFFLINE_PAGE,
        }
        serve("voila", options, Path(folder), {}, jupyter_files=template)
