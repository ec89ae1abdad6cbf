"""Comparing, suggesting and showing text that people typed."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from urllib.parse import unquote

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_WILDCARDS = {"*": "(.*?)", "?": "(.)"}
_LONGEST_QUOTE = 60
_MOST_DIGITS_IN_A_RUN = 9
"""A longer number is a code, and counts nothing."""


def tidy(text: str) -> str:
    """Composed accents, single spaces, and none at the ends."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def caseless(text: str) -> str:
    """The key under which names match whatever their case and spacing. Accents still count."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation, to look a label up."""
    letters = unicodedata.normalize("NFKD", text).casefold().replace("đ", "d")
    bare = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare))


def designation_key(text: str) -> str:
    """A designation without its case, spaces, dashes or decimal commas."""
    capitals = unicodedata.normalize("NFKC", text).upper()
    return re.sub(r"[\s_\-\u2010-\u2015\u2212]", "", capitals).replace(",", ".")


def glob(pattern: str) -> re.Pattern[str]:
    """A pattern in which `*` and `?` are wildcards, each a group, and case and spacing do not count."""
    pieces = [_WILDCARDS.get(c) or re.escape(c) for c in caseless(re.sub(r"\*+", "*", pattern))]
    return re.compile("".join(pieces) + r"\Z")


def nearest(
    word: str, known: Iterable[str], key: Callable[[str], str] = fold, cutoff: float = 0.6
) -> list[str]:
    """Up to three known words that look like `word`, the best first."""
    by_key = {key(name): name for name in known}
    return [by_key[k] for k in difflib.get_close_matches(key(word), by_key, 3, cutoff)]


def some(names: Iterable[str], most: int = 6, separator: str = ", ") -> str:
    """A list for a sentence, cut short when it is long."""
    items = list(names)
    if len(items) > most:
        items[most:] = [f"… (+{len(items) - most})"]
    return separator.join(items)


def printable(text: str) -> str:
    """Control characters spelt out, so that they can neither hide text nor steer a terminal."""
    return _CONTROL.sub(lambda m: f"[U+{ord(m[0]):04X}]", text)


def quoted(text: str) -> str:
    """A user's text for an error message."""
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 3] + "..."
    return f'"{printable(text)}"'


def deviations_in(text: str) -> tuple[float, float] | None:
    """The lower and upper deviation of "±0.1" or "+0.1/-0.05", in either order."""
    bare = re.sub("[\u2010-\u2015\u2212]", "-", "".join(text.split())).replace(",", ".")
    number = r"(?:\d+\.?\d*|\.\d+)"
    if match := re.fullmatch(rf"(?:±|\+/?-)({number})", bare):
        return -float(match[1]), float(match[1])
    signed = rf"([+-]{number}|0+(?:\.0*)?)"
    if match := re.fullmatch(rf"{signed}(?:/|(?=[+-])){signed}", bare):
        low, high = sorted(float(group) + 0.0 for group in match.groups())
        return low, high
    return None


def without_password(text: str, url: str) -> str:
    """`text`, with any password of `url` starred out."""
    secrets = re.findall(r"(?s)://[^:/@]*:(.+)@", url) + re.findall(r"(?i)password=([^&\s]+)", url)
    for secret in secrets:
        for form in (secret, unquote(secret)):
            text = re.sub(rf"(?<=[:=\"']){re.escape(form)}(?=[@&\s\"']|$)", "***", text)
    return text


def in_runs(names: Iterable[str]) -> list[str]:
    """With three or more numbers in a row as one, such as 4–9."""
    runs: list[list[str]] = []
    for name in names:
        if runs and _follows(name, runs[-1][-1]):
            runs[-1].append(name)
        else:
            runs.append([name])

    texts = []
    for run in runs:
        if len(run) > 2:
            texts.append(f"{run[0]}–{run[-1]}")
        else:
            texts += run
    return texts


def _follows(name: str, last: str) -> bool:
    """As 010 follows 009."""
    if not last.isdecimal() or len(last) > _MOST_DIGITS_IN_A_RUN:
        return False
    return name == str(int(last) + 1).zfill(len(last))
