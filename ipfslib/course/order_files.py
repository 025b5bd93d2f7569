"""Where a lesson finds the sample order books, and where it leaves files for its reader."""

from pathlib import Path

from ipfslib._context import report_folder
from ipfslib._resources import data_folder
from ipfslib.problem import validate

SAMPLES = ("export.csv", "wide.csv", "long.csv", "template.xlsx")


def sample_orders(name: str = "export.csv") -> Path:
    """One order book as "export.csv", "wide.csv" or "long.csv", or "template.xlsx" to fill in."""
    validate.choice("name", name, SAMPLES)
    return data_folder() / "orders" / name


def download_path(name: str) -> Path:
    """Where to save a file that the reader is to take away: downloads/NAME, beside the figures."""
    if Path(name).name != name or not name.strip("."):
        raise ValueError(f"name must be a file name without a folder; got {name!r}")
    folder = report_folder() / "downloads"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name
