"""Looking words up in the lists of words.toml."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

from qc.readings.table import GO, NO, NO_GO, YES

FIRST_WITHOUT_SPACES = "\u2e80"
"""From here on come the scripts that set no spaces: Chinese, Japanese and Korean."""


def is_one_of(text: str, *lists: str) -> bool:
    """Whether the whole text is in one of these lists of words.toml."""
    return _key(text) in _keys(*lists)


def word(text: str) -> int:
    """GO, NO_GO, YES or NO for a cell that is just such a word; or else 0."""
    key = _key(text)
    if key in _keys("pass", "pass_marks"):
        return GO
    if key in _keys("fail", "fail_marks"):
        return NO_GO
    if key in _keys("yes"):
        return YES
    return NO if key in _keys("no") else 0


def any_of(*lists: str) -> str:
    """A pattern for any word of these lists, the longest first. Only a Latin word must stand by itself."""
    latin, others = ["(?!)"], ["(?!)"]
    for one in sorted((normalised(word) for name in lists for word in _lists()[name]), key=len, reverse=True):
        is_latin = one[0].isalnum() and one[0] < FIRST_WITHOUT_SPACES
        (latin if is_latin else others).append("[ .-]?".join(map(re.escape, one.split())))
    return rf"(?:(?<!\w)(?:{'|'.join(latin)})(?!\w)|{'|'.join(others)})"


def has_no_verdict(text: str) -> bool:
    """A quick look, which spares most names and ids the patterns."""
    return (
        text.isascii() and ":" not in text and _first_words().isdisjoint(re.findall("[a-z]+", text.lower()))
    )


def normalised(text: str) -> str:
    """In lower case, and with one form of each character."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("\ufe0f", "").split(" ")).strip()


def is_blank(text: str) -> bool:
    """Whether it is only dashes and dots, as a form has where nothing was written."""
    return not _key(text).strip("–—…")


@cache
def _lists() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


def _key(text: str) -> str:
    return re.sub(r"[\s_.!-]", "", normalised(text))


@cache
def _keys(*lists: str) -> frozenset[str]:
    return frozenset(_key(word) for name in lists for word in _lists()[name])


@cache
def _first_words() -> frozenset[str]:
    lists = ("pass", "fail", "trouble", "defect", "fail_alone", "pass_marks", "approving")
    phrases = [normalised(word) for name in lists for word in _lists()[name]]
    return frozenset(re.split(r"\W", phrase)[0] for phrase in phrases) | _keys(*lists) | {"ncr", "yield"}
