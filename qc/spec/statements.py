"""Splits TOML into its headers and assignments, with their lines, even where some of it is broken.

tomllib stops at a first fault and keeps no lines. This is used only to place faults and to mend text:
values are always read by tomllib.
"""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from qc.spec.faults import Field
from qc.spec.model import Table

_TEXT_OR_COMMENT = re.compile(
    r"""
    (?P<comment> \# [^\n]* )
    | "{3} (?: \\. | [^\\] )*? "{3,5}
    | '{3} .*? '{3,5}
    | " (?: \\[^\n] | [^"\\\n] )* "
    | ' [^'\n]* '
    | (?P<curly> [“”„"] [^"“”\\\n]* [“”"] | [‘’] [^‘’"\\\n]* ’ )
    | (?P<space> [\u00a0\u2000-\u200a\u202f\u3000] )
    | (?P<invisible> [\u200b\ufeff] )
    """,
    re.VERBOSE | re.DOTALL,
)
_HEADER = re.compile(r"\s*\[\[?\s*[^\W\d][^,=]*$")
_ASSIGNMENT = re.compile(r"""\s*[\w"'][\w"'. -]*=""")


@dataclass(frozen=True, kw_only=True)
class Statement:
    """A table's header, or a key with its value."""

    line: int
    """Its first, from 1."""
    text: str
    bare: str
    """The same without comments, and with x for every character inside quotes."""
    field: Field | None
    """None if its key, or the header above it, cannot be read."""

    @property
    def is_header(self) -> bool:
        """Whether it begins a table."""
        return self.bare.lstrip().startswith("[")

    @property
    def key(self) -> str:
        """What stands before the equals sign, as written."""
        return self.text[: max(self.bare.find("="), 0)].strip()

    @property
    def last_line(self) -> int:
        """A list may run over several lines."""
        return self.line + self.text.count("\n")


def parsed(text: str) -> Table | None:
    """None if it is not TOML."""
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError):
        return None


def straightened(text: str) -> str:
    """With plain spaces and quotes for a word processor's. Quoted text and comments stay as they are."""

    def plain(match: re.Match[str]) -> str:
        if match["curly"]:
            return f'"{match[0][1:-1]}"'
        if match["space"]:
            return " "
        if match["invisible"]:
            return ""
        return match[0]

    return _TEXT_OR_COMMENT.sub(plain, text)


def statements(text: str) -> Iterator[Statement]:
    """Every header and assignment of the text, in order."""
    table: Field | None = ()
    entries: Counter[Field] = Counter()
    bare_text = _TEXT_OR_COMMENT.sub(_masked, text)
    line, counted_to = 1, 0
    for start, end in _spans(bare_text):
        line += text.count("\n", counted_to, start)
        counted_to = start
        written, bare = text[start:end], bare_text[start:end]
        if bare.lstrip().startswith("["):
            table = field = _field_of_header(written, bare.lstrip().startswith("[["), entries)
        else:
            keys = _keys(written[: max(bare.find("="), 0)] + "= 0")
            field = (*table, *keys) if table is not None and keys else None
        yield Statement(line=line, text=written, bare=bare, field=field)


def _masked(match: re.Match[str]) -> str:
    length = len(match[0])
    if match["comment"] or length == 1:
        return " " * length
    return '"' + "x" * (length - 2) + '"'


def _spans(bare_text: str) -> list[tuple[int, int]]:
    """Where each statement starts and ends."""
    spans: list[tuple[int, int]] = []
    open_brackets, before = 0, ""
    for line in re.finditer(r"(?m)^[^\S\n]*\S.*", bare_text):
        if open_brackets > 0 and _continues(before, line[0]):
            spans[-1] = spans[-1][0], line.end()
        else:
            spans.append(line.span())
            open_brackets = 0
        before = line[0]
        open_brackets += sum(map(before.count, "[{")) - sum(map(before.count, "]}"))
    return spans


def _continues(before: str, line: str) -> bool:
    """Whether a line belongs inside an open bracket, or shows that the bracket was never closed."""
    if before.rstrip().endswith(("{", ",")) and _ASSIGNMENT.match(line):
        return True
    return not (_ASSIGNMENT.match(line) or _HEADER.match(line))


def _field_of_header(header: str, is_entry: bool, entries: Counter[Field]) -> Field | None:
    """`entries` counts the [[tables]] so far, and is kept up."""
    keys = _keys(header)
    field: Field = ()
    for depth, key in enumerate(keys, 1):
        field = (*field, key)
        if is_entry and depth == len(keys):
            entries[field] += 1
        if field in entries:
            field = (*field, entries[field] - 1)
    return field or None


def _keys(statement: str) -> list[str]:
    """The parts of a statement's dotted key; none if it is not TOML."""
    keys = []
    inner: object = parsed(statement)
    while isinstance(inner, dict) and inner:
        key, inner = next(iter(inner.items()))
        keys.append(key)
    return keys
