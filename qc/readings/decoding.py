"""From a text file's bytes to its text."""

import re

from qc.core.errors import InputError, refusal
from qc.core.files import marked_encoding
from qc.core.place import Place
from qc.readings.table import Source
from qc.wording import Message

# Bytes that are Vietnamese in cp1258 and all but unknown in cp1252: đ and ư, or a tone mark on a vowel.
_VIETNAMESE = re.compile(
    rb"[\xd0\xf0\xfd\xdd]|[aeiouyAEIOUY\xe2\xea\xf4\xe3\xf5\xc2\xca\xd4\xc3\xd5][\xcc\xec\xde\xf2\xd2]"
    rb"|\xf5[in]|\xe3[nm]"
)
_NOT_LATIN = re.compile(rb"[\x80-\xff]{6}|(?<![A-Za-z\x80-\xff])[\x80-\xff]{4,}(?![A-Za-z\x80-\xff])")
_UTF_8_LETTER = re.compile(rb"\xc2[\xb0\xb1\xb5]|[\xc3\xc4\xc6][\x80-\xbf]|\xe1[\xba\xbb][\x80-\xbf]")


def decode(source: Source, named: str | None, warnings: list[Message]) -> str:
    """The text, with every line ended by a line feed. `named` holds for what is not Unicode."""
    data = source.content
    encoding = marked_encoding(data) or _unmarked_utf_16(data) or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or (not named and _mostly_utf_8(data, error.start)):
            raise _broken(source, encoding, error) from None
        encoding = named or ("cp1258" if _VIETNAMESE.search(data) else "cp1252")
        if not named and _NOT_LATIN.search(data):
            warnings.append(Message("warning.encoding", file=source.path, encoding=encoding))
        try:
            text = data.decode(encoding, "strict" if named else "replace")
        except UnicodeDecodeError as again:
            raise _broken(source, encoding, again) from None
    source.encoding = encoding.removesuffix("-sig")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise refusal(Place(source.path, row=line), "file.nul")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _unmarked_utf_16(data: bytes) -> str | None:
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > 0.6 * len(odd) and even.count(0) < 0.2 * len(even):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > 0.6 * len(even) and odd.count(0) < 0.2 * len(odd) else None


def _mostly_utf_8(data: bytes, first_fault: int) -> bool:
    sample = data[: first_fault + 100_000]
    faults = sample.decode("utf-8", "replace").count("\ufffd")
    return len(_UTF_8_LETTER.findall(sample)) >= faults


def _broken(source: Source, encoding: str, error: UnicodeDecodeError) -> InputError:
    line = source.content.count(b"\n", 0, error.start) + 1
    return refusal(Place(source.path, row=line), "file.bad_byte", encoding=encoding.removesuffix("-sig"))
