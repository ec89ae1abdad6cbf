"""From the bytes of a spec to its text, however Notepad saved it."""

import unicodedata

from qc.core.code_pages import NOT_LATIN, UTF_8_LETTER, likeliest_code_page
from qc.core.errors import refusal
from qc.core.files import is_workbook, marked_encoding
from qc.core.place import Place


def decode(content: bytes, file: str) -> str:
    """The text, with its own line ends."""
    if is_workbook(content):
        raise refusal(Place(file), "spec_text.no_spec")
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
    if UTF_8_LETTER.search(content) or NOT_LATIN.search(content):
        return None
    encoding = likeliest_code_page(content)
    try:
        return unicodedata.normalize("NFC", content.decode(encoding))
    except UnicodeDecodeError:
        return None
