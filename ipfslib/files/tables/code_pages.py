"""Which code pages make words of some bytes. Names are too short for a detector alone."""

import re
import unicodedata
from itertools import pairwise

_WESTERN = "äöüßé àâçéèêëîïôùûüÿœ áéíóúñüàèòïç áàâãçéêíóôõú àèéìòù åæøéäö šžäöõü"
_ALPHABETS = (  # for each code page, the accented letters of its languages; the commonest first
    ("cp1252", _WESTERN),
    ("cp1254", "çğıİöşüâîû"),
    ("cp1250", "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž äöüß"),
    ("cp1257", "ąčęėįšųūž āčēģīķļņšūž"),
    ("cp1252", "áðéíóúýþæöø"),  # Icelandic has the bytes of Turkish, and far fewer writers
    ("cp850", _WESTERN),
    ("mac_roman", _WESTERN),
)
_SCRIPTS = {  # how Unicode's names of their letters start
    "cp1251": ("CYRILLIC",),
    "cp1253": ("GREEK",),
    "cp1256": ("ARABIC",),
    "cp1255": ("HEBREW LETTER",),
    "gbk": ("CJK",),
    "cp932": ("CJK", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC"),
    "cp949": ("HANGUL",),
    "cp950": ("CJK",),
}
# Almost any bytes make letters of these, so they come last.
_LAST_SCRIPTS = {"cp874": ("THAI",), "cp932": ("HALFWIDTH", *_SCRIPTS["cp932"])}
# Signs that may stand beside a word in any language.
_SIGNS = re.compile("[\xa0°ºª€§µ²®©™×±·•´‰÷«»–—‘’“”„…№،؛؟、。\uff01-\uff5e]|(?<=m)³|\\B[£¼½¾¿¡Ø]")
_WORD = re.compile(r"[a-zA-Z\x80-\U0010ffff]+")
_FOREIGN_CELL = re.compile(rb"(?<![^\n\r\t;,])[^\n\r\t;,\x80-\xff]*[\x80-\xff][^\n\r\t;,]*")
_MOST_CELLS = 300
_ODD_SHARE = 0.1  # of words, in a code page that is still likely


def likely_code_pages(content: bytes) -> list[str]:
    """Those under which the cells that are not ASCII look like words, the likeliest first."""
    sample = b" ".join(list(dict.fromkeys(_FOREIGN_CELL.findall(content)))[:_MOST_CELLS])
    latin = [page for page, alphabets in _ALPHABETS if _is_latin(sample, page, alphabets.split())]
    others = [page for page, script in _SCRIPTS.items() if _is_in_script(sample, page, script)]
    # Any other script, taken for Latin, is all accents.
    foreign_letters = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"(?<![a-z])[\x80-\xff]{2,}(?![a-z])", sample)))
    is_latin = 2 * in_runs <= foreign_letters
    last = [page for page, script in _LAST_SCRIPTS.items() if _is_in_script(sample, page, script)]
    if not (is_latin or latin or others or last):
        others = list(_SCRIPTS)
    others = (_by_detector(sample, others) if len(others) > 1 else others) + last
    return list(dict.fromkeys(latin + others if is_latin else others + latin))


def _words(sample: bytes, page: str) -> list[str] | None:
    """Those that are not ASCII, or None if the code page lacks some of the bytes."""
    try:
        text = _SIGNS.sub(" ", sample.decode(page))
    except UnicodeError:
        return None
    return [word for word in _WORD.findall(text) if not word.isascii()]


def _is_latin(sample: bytes, page: str, alphabets: list[str]) -> bool:
    """Whether each word is spelt with the letters of one language."""

    def is_word(word: str) -> bool:
        accented = {letter for letter in word if not letter.isascii()}
        is_spelt = any(accented <= set(letters + letters.upper()) for letters in alphabets)
        return is_spelt and _has_usual_capitals(word)

    words = _words(sample, page)
    return words is not None and _are_mostly_true([is_word(word) for word in words])


def _is_in_script(sample: bytes, page: str, script: tuple[str, ...]) -> bool:
    """Whether each word is in this script. A code, as in "M1" or "CNC", may touch it."""

    def is_word(word: str) -> bool:
        letters = re.sub("^[A-Z]+|[A-Z]+$", "", word)
        names = [unicodedata.name(letter, "") for letter in letters]
        return all(name.startswith(script) for name in names) and _has_usual_capitals(word)

    words = _words(sample, page)
    return bool(words) and _are_mostly_true([is_word(word) for word in words or ()])


def _has_usual_capitals(word: str) -> bool:
    return not any(
        first.islower() and second.isupper() and first != "ß" and not (first + second).isascii()
        for first, second in pairwise(word)
    )


def _are_mostly_true(answers: list[bool]) -> bool:
    return answers.count(False) <= _ODD_SHARE * len(answers)


def _by_detector(sample: bytes, pages: list[str]) -> list[str]:
    """The same code pages, with the one whose letters are the most usual first."""
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=pages).best()
    return sorted(pages, key=lambda page: best is None or page != best.encoding)
