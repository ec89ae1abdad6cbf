"""Everything that a report says, kept as data in English and Vietnamese."""

import datetime
import re
import tomllib
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from qc.figures import plain
from qc.text import fold, some

LANGUAGES = ("en", "vi")


@cache
def catalogue(name: str) -> dict[str, Any]:
    """One of the TOML files beside this module."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


class Message:
    """A sentence whose language is chosen when it is shown."""

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def __repr__(self) -> str:
        return f"Message({self.key!r}, **{self.values!r})"


class Voice(Formatter):
    """Puts messages and numbers into one language.

    In a template, `{n:part|parts}` picks a word by a count, `{name:term}` adds a reading's term
    to its name, and `{text:clause}` translates the words of a clause.
    """

    def __init__(self, lang: str = "en") -> None:
        self.lang = lang
        self._texts = catalogue(lang)

    def __call__(self, message: Message | str, /, **values: object) -> str:
        """The text of a message, or of a key with its values."""
        key, values = (message, values) if isinstance(message, str) else (message.key, message.values)
        section, _, entry = key.partition(".")
        return re.sub("(?<=[^ ])  (?=[^ ])", " ", self.vformat(self._texts[section][entry], (), values))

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
        words = self._texts["clause"]
        return re.sub(r"([a-z]+)\.?", lambda word: str(words.get(word[1], word[0])), text)

    def date(self, day: datetime.date) -> str:
        return day.strftime("%d/%m/%Y") if self.lang == "vi" else day.isoformat()

    def term(self, name: str) -> str:
        """The standards' term for a reading name; empty for a name of the user's own."""
        terms = catalogue("terms")
        element = re.fullmatch(r"[^.]+\.(?:[\d*]+(?:-[\d*]+)?\.)?([a-z_]+)", name)
        entry = terms["holes"].get(element[1]) if element else terms["readings"].get(name)
        return str(entry[self.lang]) if entry else ""

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, list | tuple):
            return some((self.format_field(item, format_spec) for item in value), 8)
        if isinstance(value, Message):
            return self(value)
        if "|" in format_spec:
            return format_spec.split("|")[value != 1]
        if format_spec == "term":
            term = self.term(str(value))
            return f"{term} ({value})" if term and fold(term) != fold(str(value)) else str(value)
        if format_spec == "clause":
            return self.clause(str(value))
        if isinstance(value, float):
            return self.figures(format(value, format_spec)) if format_spec else self.number(value)
        return format(value, format_spec)
