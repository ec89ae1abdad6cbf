"""From a text file's bytes to its text."""

from qc.core.code_pages import NOT_LATIN, UTF_8_LETTER, likeliest_code_page
from qc.core.errors import InputError, refusal
from qc.core.files import marked_encoding
from qc.core.place import Place
from qc.readings.table import Source
from qc.wording import Message

_UTF_16_SAMPLE = 2000
"""So many bytes tell UTF-16 without a byte order mark."""
_MOSTLY, _SELDOM = 0.6, 0.2
"""In UTF-16 of Latin text, a character's high byte is mostly zero, and its low byte seldom."""
_UTF_8_SAMPLE = 100_000
"""So many bytes after the first fault tell damaged UTF-8 from a code page."""
_DOS_END_OF_FILE = "\x1a"


def decode(source: Source, named: str | None, warnings: list[Message]) -> str:
    """The text, with every line ended by a line feed. `named` holds for what is not Unicode."""
    text, encoding = _text_and_encoding(source, named, warnings)
    source.encoding = encoding.removesuffix("-sig")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise refusal(Place(source.path, row=line), "file.nul")
    return text.lstrip("\ufeff").removesuffix(_DOS_END_OF_FILE)


def _text_and_encoding(source: Source, named: str | None, warnings: list[Message]) -> tuple[str, str]:
    """Unicode if it is that; else the encoding that the spec names; else a guess."""
    data = source.content
    encoding = marked_encoding(data) or _unmarked_utf_16(data) or "utf-8"
    if encoding != "utf-8":
        return _strictly(source, encoding), encoding
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        if not named and _mostly_utf_8(data, error.start):
            raise _broken(source, encoding, error) from None

    if named:
        return _strictly(source, named), named
    code_page = likeliest_code_page(data)
    if NOT_LATIN.search(data):
        warnings.append(Message("warning.encoding", file=source.path, encoding=code_page))
    return data.decode(code_page, "replace"), code_page


def _strictly(source: Source, encoding: str) -> str:
    try:
        return source.content.decode(encoding)
    except UnicodeDecodeError as error:
        raise _broken(source, encoding, error) from None


def _unmarked_utf_16(data: bytes) -> str | None:
    even, odd = data[:_UTF_16_SAMPLE:2], data[1:_UTF_16_SAMPLE:2]
    if _are_halves_of_latin(high=odd, low=even):
        return "utf-16-le"
    if _are_halves_of_latin(high=even, low=odd):
        return "utf-16-be"
    return None


def _are_halves_of_latin(*, high: bytes, low: bytes) -> bool:
    return high.count(0) > _MOSTLY * len(high) and low.count(0) < _SELDOM * len(low)


def _mostly_utf_8(data: bytes, first_fault: int) -> bool:
    sample = data[: first_fault + _UTF_8_SAMPLE]
    faults = sample.decode("utf-8", "replace").count("\ufffd")
    return len(UTF_8_LETTER.findall(sample)) >= faults


def _broken(source: Source, encoding: str, error: UnicodeDecodeError) -> InputError:
    line = source.content.count(b"\n", 0, error.start) + 1
    return refusal(Place(source.path, row=line), "file.bad_byte", encoding=encoding.removesuffix("-sig"))
