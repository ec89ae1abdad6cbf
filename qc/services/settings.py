"""The language that a laboratory's settings name. Every command asks, so this loads nothing heavy."""

import re
from pathlib import Path

from qc.core.errors import InputError
from qc.core.files import lab_file, marked_encoding, read_bytes
from qc.wording import LANGUAGES

_MOST_BYTES = 2**20
_LANGUAGE_LINE = re.compile(r"""^\s*["']?lang["']?\s*=\s*["']\s*(\w+)\s*["']""", re.MULTILINE)


def language_of_lab(named: Path | None, *folders: Path) -> str | None:
    """By the file that is named, or else by the first `lab.toml` of these folders.

    Only the one line is read. So a fault elsewhere in the file stops no command that does not use the file,
    and one that does tells the fault in the laboratory's language.
    """
    try:
        path = lab_file(named, *folders)
        if path is None or not path.is_file():  # a pipe could not be read a second time
            return None
        content = read_bytes(path, _MOST_BYTES)
    except (InputError, OSError):
        return None
    line = _LANGUAGE_LINE.search(content.decode(marked_encoding(content) or "utf-8", errors="replace"))
    if line and line[1].lower() in LANGUAGES:
        return line[1].lower()
    return None
