"""From bytes to text, in whatever encoding they were saved."""

import codecs
import re

from ipfslib.files.cells.cell import quoted
from ipfslib.files.request import Request
from ipfslib.files.tables.code_pages import likely_code_pages

READABLE_FORMATS = (
    "CSV, TSV, Excel, our JSON and the text files of flow shop benchmarks can be read."
)

_BYTE_ORDER_MARKS = {  # UTF-32 comes first, since its mark starts with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"PAR1": "a Parquet file",
}
_MOSTLY_UTF_8 = "UTF-8 with some cp1252"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as "surrogateescape" keeps one
_SAMPLE_LENGTH = 2000
_BYTES_SEARCHED = 1_000_000
_NAMES_SEARCHED = 300


def decode(name: str, content: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and its encoding if that had to be guessed."""
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise ValueError(f"{name} is {kind}, not a table. {READABLE_FORMATS}")
    encoding = _encoding_of(content, encoding)
    guess = None
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"There is no encoding {encoding!r}. Try utf-8 or cp1252.") from None
    except UnicodeError:
        if encoding is not None:
            raise ValueError(
                f"{name} is not valid {encoding} text. Save it again as CSV UTF-8."
            ) from None
        text, guess = _decode_by_guess(content)
    return _tidied(name, text), guess


def note_guessed_encoding(guess: str | None, names: list[str], request: Request) -> None:
    """If names depend on the guess, show one of them under each other likely code page."""
    affected = [name for name in names if not name.isascii()]
    if not guess or not affected:
        return
    pages = []
    if guess != _MOSTLY_UTF_8:
        pages = likely_code_pages("\n".join(affected).encode(guess, errors="replace"))

    def other_spellings(name: str) -> dict[str, str]:
        """Each with the likeliest code page that gives it."""
        spellings: dict[str, str] = {}
        for page in pages:
            spelling = name.encode(guess, errors="replace").decode(page, errors="replace")
            spellings.setdefault(spelling, page)
        spellings.pop(name, None)
        return spellings

    name = max(affected[:_NAMES_SEARCHED], key=lambda name: len(other_spellings(name)))
    spellings = other_spellings(name)
    others = [f"{quoted(spelling)} in {page}" for spelling, page in spellings.items()]
    example = next(page for page in [*spellings.values(), "cp1252", "cp1250"] if page != guess)
    request.note(
        f"The file names no encoding, and was read as {guess}, which gives {quoted(name)}. "
        + (f"That would be {', '.join(others)}. " if others else "")
        + f"If it looks wrong, name the encoding, as in {request.option('encoding', example)}."
    )


def _encoding_of(content: bytes, stated: str | None) -> str | None:
    """By a byte-order mark, or else as stated, or else by the many zero bytes of UTF-16."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE_LENGTH]
    if stated is None and sample.rstrip(b"\0").count(0) > len(sample) / 5:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    return stated


def _decode_by_guess(content: bytes) -> tuple[str, str]:
    """The text of bytes that are not valid UTF-8, and the name of the guess."""
    text = content.decode(errors="surrogateescape")
    valid_non_ascii = len(re.findall("[\x80-\ud7ff]", text))
    if valid_non_ascii > 2 * len(_STRAY_BYTE.findall(text)):
        return _STRAY_BYTE.sub(_as_cp1252, text), _MOSTLY_UTF_8
    code_page = next(iter(likely_code_pages(content[:_BYTES_SEARCHED])), "cp1252")
    return content.decode(code_page, errors="replace"), code_page


def _as_cp1252(stray_byte: re.Match[str]) -> str:
    return stray_byte[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _tidied(name: str, text: str) -> str:
    """The text without marks, padding and a terminal's colours. Refuses what is not text."""
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    sample = text[:_SAMPLE_LENGTH]
    control_characters = re.findall("[\0-\x08\x0e-\x1a]", sample)
    if len(control_characters) > len(sample) / 30:
        raise ValueError(f"{name} is not a text file or a workbook. {READABLE_FORMATS}")
    text = re.sub(r"\0|\x1b\[[\d;]*m", "", text)
    if not text.strip():
        raise ValueError(f"{name} is empty. It needs a header row, then a row per job.")
    return text
