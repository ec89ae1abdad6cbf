"""From the bytes of a spec to its text, however Notepad saved it."""

import re
import unicodedata

from qc.core.errors import refusal
from qc.core.files import marked_encoding
from qc.core.place import Place

# Bytes that are Vietnamese in cp1258 and all but unknown in cp1252: đ and ư, a tone mark on a vowel, ơi, ăn.
_VIETNAMESE = re.compile(
    rb"[\xd0\xf0\xfd\xdd]|[aeiouyAEIOUY\xe2\xea\xf4\xe3\xf5\xc2\xca\xd4\xc3\xd5][\xcc\xec\xde\xf2\xd2]"
    rb"|\xf5[in]|\xe3[nm]"
)
# Words without one plain letter, as Chinese or Russian code pages give them.
_NOT_LATIN = re.compile(rb"[\x80-\xff]{6}|(?<![A-Za-z\x80-\xff])[\x80-\xff]{4,}(?![A-Za-z\x80-\xff])")
# °, ±, µ, Ø, đ or a Vietnamese vowel in UTF-8: a file that has these is UTF-8 with a damaged spot.
_UTF_8_LETTER = re.compile(rb"\xc2[\xb0\xb1\xb5]|[\xc3\xc4\xc6][\x80-\xbf]|\xe1[\xba\xbb][\x80-\xbf]")


def decode(content: bytes, file: str) -> str:
    """The text, with its own line ends."""
    encoding = marked_encoding(content) or _unmarked_utf_16(content) or "utf-8"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
    if encoding == "utf-8" and (text := _in_a_code_page(content)):
        return text
    raise refusal(Place(file, row=line), "spec_text.encoding")


def _unmarked_utf_16(content: bytes) -> str | None:
    """A spec begins with a plain character, of which UTF-16 makes that byte and a zero."""
    if content[:1] == b"\0":
        return "utf-16-be"
    if content[1:2] == b"\0":
        return "utf-16-le"
    return None


def _in_a_code_page(content: bytes) -> str | None:
    """The text as Vietnamese or Western Windows saves "ANSI"; None if it is something else."""
    if _UTF_8_LETTER.search(content) or _NOT_LATIN.search(content):
        return None
    encoding = "cp1258" if _VIETNAMESE.search(content) else "cp1252"
    try:
        return unicodedata.normalize("NFC", content.decode(encoding))
    except UnicodeDecodeError:
        return None
