"""Numbers as people type them in quotes: "45,5", "−0.2", "M10"."""

import re
import unicodedata

from qc.core.errors import InputError
from qc.wording import Message

_NUMBER = re.compile(r"[+-]?[0-9]{1,15}(?:[.,][0-9]{1,15})?")
# 1,200 is 1.2 in Hanoi and 1200 in London; and 1.200 the other way about.
_MAY_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# A metric thread, perhaps with its pitch and its length: M10, M10x1.25, M10 × 1,25 × 30.
_THREAD = re.compile(
    r"M ?([0-9]{1,3}(?:[.,][0-9]{1,2})?)(?: ?[x×*] ?[0-9]+(?:[.,][0-9]+)?){0,2}", re.IGNORECASE
)


def number_in(key: str, text: str) -> int | float | None:
    """The number that a key's text spells; None if it spells none. One that reads two ways is refused."""
    bare = _bare(text)
    if not _NUMBER.fullmatch(bare):
        return None
    if _MAY_BE_THOUSANDS.fullmatch(bare):
        raise InputError(_ambiguous(key, bare))
    if bare.lstrip("+-").isdigit():
        return int(bare)
    return float(bare.replace(",", "."))


def thread_diameter(text: str) -> float | None:
    """The major diameter of a metric thread, which is what must pass through a hole."""
    match = _THREAD.fullmatch(_bare(text))
    return float(match[1].replace(",", ".")) if match else None


def decimal_comma(key: str, written: str) -> Message:
    """What to write in place of a number that has a comma and no quotes."""
    if _MAY_BE_THOUSANDS.fullmatch(written):
        return _ambiguous(key, written)
    return Message("spec_text.decimal_comma", key=key, written=written, mended=written.replace(",", "."))


def _bare(text: str) -> str:
    spaced = " ".join(unicodedata.normalize("NFC", text).split())
    return re.sub("[\u2010-\u2015\u2212]", "-", spaced)


def _ambiguous(key: str, written: str) -> Message:
    return Message(
        "spec_value.ambiguous",
        key=key,
        written=written,
        small=written.replace(",", ".").rstrip("0").rstrip("."),
        large=re.sub("[.,]", "", written),
    )
