"""Messages, and the voice that puts them into one language."""

import datetime
import json
import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from qc.core.numbers import plain
from qc.core.text import fold, quoted, some

LANGUAGES = ("en", "vi")
MOST_LISTED = 8
_MOST_NAMES = 60

PAPER = "paper"
"""The face of what is printed and signed. Its reader cannot change a spec, or run a command."""
WEB = "web"
"""Its pages have links and forms in place of such advice."""

_ADVICE = re.compile("⟦(?P<advice>[^¦⟧]*)¦?(?P<instead>[^⟧]*)⟧")
_GAP_OF_AN_EMPTY_VALUE = re.compile("(?<=[^ ])  (?=[^ ])")
_AFTER_AN_EDITION = re.compile(r"(?:(?<=\d:\d{4})|(?<=\d{4}-\d\d)) (?=\d)")
_AFTER_A_SEMICOLON = re.compile(r"; (?=\d)")


@cache
def catalogue(name: str) -> dict[str, Any]:
    """The sections of all TOML files in a language's folder; or those of one file beside this module."""
    folder = Path(__file__).with_name(name)
    sections: dict[str, Any] = {}
    for file in sorted(folder.glob("*.toml")) or [folder.with_suffix(".toml")]:
        sections |= _parsed(file)
    return sections


@cache
def _section(lang: str, name: str) -> dict[str, str]:
    """Only the file that has it is parsed, since most jobs need few of them."""
    for file in sorted(Path(__file__).with_name(lang).glob("*.toml")):
        if f"\n[{name}]" in f"\n{_text_of(file)}":
            return dict(_parsed(file)[name])
    raise KeyError(name)


@cache
def _text_of(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def _parsed(file: Path) -> dict[str, Any]:
    return tomllib.loads(_text_of(file))


class Message:
    """A sentence whose language is chosen when it is shown."""

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def __repr__(self) -> str:
        return f"Message({self.key!r}, **{self.values!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.key, self.values) == (other.key, other.values)

    def __hash__(self) -> int:
        return hash(self.key)


@dataclass(frozen=True)
class Figure:
    """Numbers that are already written out, as in a formula. Only their decimal sign follows the language."""

    text: str

    def worded(self, voice: "Voice") -> str:
        """With the voice's decimal sign."""
        return voice.figures(self.text)


class Voice(Formatter):
    """Puts messages and numbers into one language.

    A value that has a method `worded`, such as a place or an error, words itself. In a template:

    - `{n:part|parts}` picks a word by a count, and `{list:steps}` joins a whole list by semicolons;
    - `{text:quoted}` quotes a user's text, and `{text:toml}` writes it as a spec would;
    - `{name:term}` adds a reading's term to its name; `{name:name}` is its name; `{x:kind}` a kind of size;
    - `{names:every_name}` is for a list that is of no use if it is cut short;
    - `{text:clause}`, `{text:unit}` and `{text:figures}` are as the methods of those names;
    - `⟦advice⟧` on settings or commands is left off paper and the web; `⟦advice¦instead⟧` has words for them.
    """

    def __init__(self, lang: str = "en", face: str = "command") -> None:
        self.lang = lang
        self.face = face

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        """`{control[lot_size]}` is what this face calls a control; else what the command line does."""
        if key == "control":
            if self.face == PAPER:
                return _section(self.lang, "command_control")
            return _section(self.lang, "command_control") | _section(self.lang, f"{self.face}_control")
        return super().get_value(key, args, kwargs)

    def __call__(self, message: Message | str, /, **values: object) -> str:
        """The text of a message, or of a key with its values."""
        key, values = (message, values) if isinstance(message, str) else (message.key, message.values)
        return _GAP_OF_AN_EMPTY_VALUE.sub(" ", self.vformat(self._template(key), (), values))

    def knows(self, key: str) -> bool:
        """Whether a section has this entry."""
        section, _, entry = key.partition(".")
        return entry in _section(self.lang, section)

    def _template(self, key: str) -> str:
        section, _, entry = key.partition(".")
        template = _section(self.lang, section)[entry]
        if "⟦" not in template:
            return template
        return _ADVICE.sub(
            lambda advice: advice["instead"] if self.face in (PAPER, WEB) else advice["advice"], template
        )

    def unit(self, unit: str) -> str:
        """A unit as people write it."""
        return _section(self.lang, "unit_word").get(unit, unit)

    def text(self, said: Message | str) -> str:
        """A message in this language. A string, such as a user's own words, stays as it is."""
        return self(said) if isinstance(said, Message) else said

    def figures(self, text: str) -> str:
        """Text of our own, with the language's decimal sign."""
        return text.replace(".", ",") if self.lang == "vi" else text

    def number(self, value: float | None, decimals: int | None = None) -> str:
        """A number with fixed decimals, or with as many as it has."""
        if value is None:
            return "–"
        return self.figures(
            plain(value) if decimals is None else f"{round(value, decimals) + 0.0:.{decimals}f}"
        )

    def clause(self, text: str) -> str:
        """A reference such as "TCVN 1785-76 table 4", with its words translated."""
        words = _section(self.lang, "clause")
        if "clause" in words:  # the language has a word before a clause's number
            text = _AFTER_AN_EDITION.sub(f", {words['clause']} ", text)
            text = _AFTER_A_SEMICOLON.sub(f"; {words['clause']} ", text)
        return re.sub(r"([A-Za-z]+)\.?", lambda word: str(words.get(word[1], word[0])), text)

    def date(self, day: datetime.date) -> str:
        """Day first in Vietnamese, and else by ISO 8601."""
        return day.strftime("%d/%m/%Y") if self.lang == "vi" else day.isoformat()

    def term(self, name: str, standards: tuple[str, ...] = ()) -> str:
        """The standards' term for a reading name; empty for a name of the user's own."""
        terms = catalogue("terms")
        element = re.fullmatch(r"[^.]+\.(?:[\d*]+(?:-[\d*]+)?\.)?([a-z_]+)", name)
        entry = terms["holes"].get(element[1]) if element else terms["readings"].get(name)
        if not entry:
            return ""
        for standard, own_word in entry.get(f"{self.lang}_in", {}).items():
            if any(edition.startswith(standard) for edition in standards):
                return str(own_word)
        return str(entry[self.lang])

    def format_field(self, value: object, format_spec: str) -> str:
        """One value of a template."""
        if isinstance(value, list | tuple):
            return self._list(value, format_spec)
        if isinstance(value, Message):
            return self(value)
        if isinstance(value, datetime.date):
            return self.date(value)
        if worded := getattr(value, "worded", None):
            return str(worded(self))
        if "|" in format_spec:
            singular, plural = format_spec.split("|")
            return singular if value == 1 else plural
        styles: dict[str, Callable[[str], str]] = {
            "term": self._with_term,
            "clause": self.clause,
            "quoted": quoted,
            "toml": _toml_string,
            "unit": self.unit,
            "figures": self.figures,
            "kind": self._kind_of_size,
            "name": str,  # of a reading; a report's voice puts people's name in its place
        }
        if format_spec in styles:
            return styles[format_spec](str(value))
        if isinstance(value, float):
            return self.figures(format(value, format_spec)) if format_spec else self.number(value)
        return format(value, format_spec)

    def _list(self, items: Sequence[object], style: str) -> str:
        if style == "steps":
            return "; ".join(self.format_field(item, "") for item in items)
        if style == "every_name":
            return some((self.format_field(item, "name") for item in items), _MOST_NAMES)
        return some((self.format_field(item, style) for item in items), MOST_LISTED)

    def _kind_of_size(self, kind: str) -> str:
        return self.term(f"holes.{kind}").lower()

    def _with_term(self, name: str) -> str:
        term = self.term(name)
        return f"{term} ({name})" if term and fold(term) != fold(name) else name


class EarlierVoice(Voice):
    """Words a message as earlier releases did, where that is kept in earlier.toml."""

    def _template(self, key: str) -> str:
        section, _, entry = key.partition(".")
        earlier = catalogue("earlier")[self.lang].get(section, {})
        return str(earlier.get(entry) or super()._template(key))


def _toml_string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
