"""Where a lesson finds the sample order books, and where it leaves files for its reader."""

from pathlib import Path

from ipfslib._context import download_folder
from ipfslib._resources import data_folder
from ipfslib.problem import validate

SAMPLES = ("export.csv", "wide.csv", "long.csv", "shop.xlsx", "template.xlsx")


def sample_orders(name: str = "export.csv") -> Path:
    """One order book as "export.csv", "wide.csv" or "long.csv"; or a workbook.

    "shop.xlsx" is a week of a shop with products, changeovers and shifts. "template.xlsx" has the
    same sheets, to fill in.
    """
    validate.choice("name", name, SAMPLES)
    return data_folder() / "orders" / name


def download_path(name: str) -> Path:
    """Where to save a file for the reader: downloads/NAME, in the report or in `lab`'s folder."""
    if Path(name).name != name or not name.strip("."):
        raise ValueError(f"name must be a file name without a folder; got {name!r}")
    folder = download_folder()
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name
