"""Writing to a console, whatever its encoding."""

import codecs
import json
import re
import sys
import unicodedata
from collections.abc import Iterable

from qc.core.text import printable

_PLAIN = {
    "Δ": "delta",
    "−": "-",
    "≤": "<=",
    "≥": ">=",
    "′": "'",
    "∛": "cbrt ",
    "√": "sqrt",
    "×": "x",
    "·": "*",
    "±": "+-",
}
_PLAIN |= {"–": "-", "…": "...", "°": " deg", "µ": "u", "Ø": "dia ", "²": "^2", "đ": "d", "Đ": "D"}


def prepare() -> None:
    """Nothing that is printed may fail for want of a character."""
    codecs.register_error("lotqc", _substitute)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="lotqc")


def say(lines: str | Iterable[str]) -> None:
    sys.stdout.write(
        "".join(printable(line) + "\n" for line in ([lines] if isinstance(lines, str) else lines))
    )
    sys.stdout.flush()


def warn(lines: Iterable[str], label: str = "warning") -> None:
    sys.stderr.write("".join(f"{label}: {printable(line)}\n" for line in lines))


def say_json(content: object) -> None:
    """In ASCII, with escapes, so that it means the same through any pipe."""
    from qc.core.files import json_bytes

    text = json_bytes(content).decode()
    sys.stdout.write(re.sub(r"[^\x00-\x7e]+", lambda run: json.dumps(run[0])[1:-1], text))
    sys.stdout.flush()


def _substitute(error: UnicodeError) -> tuple[str | bytes, int]:
    """cp1258 writes ế as ê and a combining accent; other encodings get the nearest plain text."""
    assert isinstance(error, UnicodeEncodeError)
    character, encoding = error.object[error.start], sys.stdout.encoding or "ascii"
    base, *marks = list(unicodedata.normalize("NFD", character))
    tones = "".join(mark for mark in marks if mark in "\u0300\u0301\u0303\u0309\u0323")
    letter = unicodedata.normalize("NFC", base + "".join(mark for mark in marks if mark not in tones))
    for candidate in (letter + tones, _PLAIN.get(character, base)):
        try:
            return candidate.encode(encoding), error.start + 1
        except UnicodeError:
            continue
    return f"[U+{ord(character):04X}]", error.start + 1
