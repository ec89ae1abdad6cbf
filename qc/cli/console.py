"""Writing to a console, whatever its encoding."""

import codecs
import json
import re
import sys
import unicodedata
from collections.abc import Iterable

from qc.core.text import printable
from qc.wording import Voice

_PLAIN = {
    "Δ": "delta",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "′": "'",
    "∛": "cbrt ",
    "√": "sqrt",
    "×": "x",
    "·": "*",
    "±": "+-",
    "…": "...",
    "°": " deg",
    "µ": "u",
    "Ø": "dia ",
    "²": "^2",
    "đ": "d",
    "Đ": "D",
}
"""What is written where the console lacks a sign."""
_TONE_MARKS = "\u0300\u0301\u0303\u0309\u0323"
"""The five of Vietnamese, as combining characters."""


def prepare() -> None:
    """Nothing that is printed may fail for want of a character."""
    codecs.register_error("lotqc", _substitute)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="lotqc")


def say(lines: str | Iterable[str]) -> None:
    """Print a line, or several, on standard output."""
    if isinstance(lines, str):
        lines = [lines]
    sys.stdout.write("".join(printable(line) + "\n" for line in lines))
    sys.stdout.flush()


def say_json(content: object) -> None:
    """In ASCII, with escapes, so that it means the same through any pipe."""
    from qc.core.files import json_bytes

    text = json_bytes(content).decode()
    sys.stdout.write(re.sub(r"[^\x00-\x7e]+", lambda run: json.dumps(run[0])[1:-1], text))
    sys.stdout.flush()


def say_file(text: str) -> None:
    """Print a file's text. On its way into a file it must be UTF-8, whatever the console is."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        say(text.splitlines())
    else:
        sys.stdout.buffer.write(text.encode())


def warn(lines: Iterable[str], label: str) -> None:
    """Print each line on standard error, after the label."""
    sys.stderr.write("".join(f"{label}: {printable(line)}\n" for line in lines))


def tell_warnings(warnings: Iterable[str], voice: Voice) -> None:
    """Print each on standard error."""
    warn(warnings, voice("terminal.warning"))


def tell_error(text: str, voice: Voice) -> None:
    """Print an error. One that names several faults has a line for each."""
    warn(text.split("\n"), voice("error.label"))


def _substitute(error: UnicodeError) -> tuple[str | bytes, int]:
    """cp1258 writes ế as ê and a combining accent; other encodings get the nearest plain text."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    base = unicodedata.normalize("NFD", character)[0]
    for candidate in (_with_tone_apart(character), _PLAIN.get(character, base)):
        try:
            return candidate.encode(sys.stdout.encoding or "ascii"), error.start + 1
        except UnicodeError:
            continue
    return f"[U+{ord(character):04X}]", error.start + 1


def _with_tone_apart(character: str) -> str:
    letter, tone = "", ""
    for piece in unicodedata.normalize("NFD", character):
        if piece in _TONE_MARKS:
            tone += piece
        else:
            letter += piece
    return unicodedata.normalize("NFC", letter) + tone
