"""README.md and summary/: the findings of a full run, small enough to keep in git."""

import base64
import re
from pathlib import Path

from ipfslib._atomic import write_atomically
from ipfslib.report.chapter import Chapter, with_headlines
from ipfslib.report.plan import SIGNATURE
from ipfslib.report.progress import clock
from ipfslib.report.render import alt_text

BUDGET = 4_000_000  # bytes of figures and tables; what does not fit stays in the book alone
OUR_LINK = re.compile(r"\]\(summary/([\w.-]+)\)")
LOCAL_LINK = re.compile(r"\[([^\]]*)\]\((?!https?:)[^)]*\)")


def write_summary(out: Path, chapters: list[Chapter]) -> None:
    files: dict[str, bytes] = {}

    def fits(name: str, content: bytes) -> bool:
        if name not in files and len(content) + sum(map(len, files.values())) <= BUDGET:
            files[name] = content
        return name in files

    parts = [f'<!-- Written by "{SIGNATURE}". -->\n# Results of the full run', _origin(chapters)]
    for chapter in with_headlines(chapters):
        parts.append(f"## {chapter.lesson.title}")
        for headline in chapter.record["headlines"]:
            parts.append(LOCAL_LINK.sub(r"\1", headline["text"]))  # git keeps none of the pages
            for name in headline["figures"]:
                figure = chapter.figures.get(name)
                if figure and fits(f"{name}.png", base64.b64decode(figure["data"]["image/png"])):
                    alt = " ".join(re.sub(r"[][]", "", alt_text(figure)).split())
                    parts.append(f"![{alt}](summary/{name}.png)")
            tables = [out / "tables" / f"{name}.csv" for name in headline["tables"]]
            kept = [t.name for t in tables if t.is_file() and fits(t.name, t.read_bytes())]
            if kept:
                parts.append("Data: " + ", ".join(f"[`{name}`](summary/{name})" for name in kept))

    readme, folder = out / "README.md", out / "summary"
    earlier = OUR_LINK.findall(readme.read_text(encoding="utf-8")) if readme.is_file() else []
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        write_atomically(folder / name, content)
    write_atomically(readme, ("\n\n".join(parts) + "\n").encode())
    for name in set(earlier) - set(files):
        (folder / name).unlink(missing_ok=True)


def _origin(chapters: list[Chapter]) -> str:
    record = chapters[-1].record
    versions, hardware = record["versions"], record["hardware"]
    minutes = clock(sum(chapter.record["seconds"] for chapter in chapters))
    return (
        f"`python run.py reproduce` wrote this page on {record['date'][:10]}, with ipfslib "
        f"{versions['ipfslib']} on Python {versions['Python']} ({hardware['system']}, "
        f"{hardware['processor']}, {hardware['cores']} cores). The lessons took {minutes} minutes. "
        "The same command writes `index.html` here, with every lesson, figure and table. "
        "The paper is Mansouri, Smadi and Bahmani (2025), doi:10.18280/jesa.580709."
    )
