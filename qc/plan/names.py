"""Which characteristic of a plan a name in a file stands for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from qc.core.text import caseless, fold, glob, tidy
from qc.core.units import split_unit
from qc.plan.characteristic import Characteristic
from qc.plan.pattern import Holes, Pattern
from qc.plan.plan import Plan
from qc.wording import catalogue

COLUMNS = (
    *("part", "characteristic", "value", "unit", "nominal", "lower", "upper", "tolerance", "result"),
    *("pattern", "hole", "plane", "subgroup", "lot", "lot_size", "supplier", "date", "inspector", "note"),
)
"""What an alias can stand for, beside a characteristic."""

_TOO_LONG, _MOST_WORDS = 300, 12
"""No name has so many characters, or more words. The bounds keep a long cell from slowing the search."""
_REPEAT = re.compile(
    r"(.+?)(?:[\s_.#-]+(?:(?:no|lần|lan)[\s.]*)?\d{1,4}|\s*[(\[]\d{1,4}[)\]])", re.IGNORECASE
)
_EXTREME = re.compile(r"(.+?)[\s_.(-]+(?:min|max|nhỏ nhất|lớn nhất)\)?", re.IGNORECASE)
_HOLE_SIZE = re.compile(r"(?:(\d{1,4}) )?(?:(\d{1,4}) )?(\D+)")


@dataclass(frozen=True)
class Target:
    """A characteristic, or one of the readings that decide a pattern's position."""

    name: str
    size: Characteristic | None = None
    pattern: Pattern | None = None
    kind: str = ""
    holes: Holes = ()
    reversed: bool = False
    """The name gave its two holes in falling order."""
    repeat: bool = False
    """The name was that of the characteristic with a number after it."""
    vague: bool = False
    """The name could also mean another, as "runout" could."""

    @property
    def unit(self) -> str:
        """In which it is judged."""
        if self.size:
            return self.size.unit
        return {"angle": "deg", "gauge": ""}.get(self.kind, "mm")

    @property
    def numeric(self) -> bool:
        """Its readings are numbers, not words."""
        return self.size.numeric if self.size else self.kind != "gauge"

    @property
    def expected(self) -> float | None:
        """About what a reading should be, however the part lay on the table."""
        if self.pattern is None:
            return self.size.expected if self.size else None
        if self.kind in ("distance", "inside", "outside"):
            hole = self.pattern.diameters[self.holes[0]].nominal or 0.0
            span = {"distance": 0.0, "inside": -hole, "outside": hole}[self.kind]
            return self.pattern.nominal("distance", self.holes) + span
        if self.kind in ("radius", "circle_diameter", "angle"):
            return self.pattern.nominal(self.kind, self.holes)
        return None


class Names:
    """Finds what a name in a file stands for in a plan."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._sizes = plan.characteristics
        self._patterns = {fold(pattern.name): pattern for pattern in plan.patterns}
        self._aliases = {caseless(written): name for written, name in plan.aliases.items()}
        self._globs = [
            (glob(written), name) for written, name in plan.aliases.items() if re.search(r"[*?]", written)
        ]
        self._ignored = [glob(name) for name in plan.ignore]
        self._ignored_by_name = {caseless(name) for name in plan.ignore}
        self._of_the_standard = _names_of_the_standard(plan)
        self._loose = _by_loose_spelling(plan)
        is_a_bearing = plan.subject is not None and plan.subject.identify is not None
        self._symbols = _by_term("symbols", self._of_the_standard) if is_a_bearing else {}
        self._vague = {_loose(word): name for word, name in _by_term("vague", self._of_the_standard).items()}
        self._kinds = _kinds_of_hole_size()
        self._resolved: dict[str, Target | None] = {}

    def resolve(self, written: str) -> Target | None:
        """By its very name, an alias, a term or symbol of the standards, or as a repeat of one of these."""
        if written not in self._resolved:
            self._resolved[written] = self._resolve(written) if len(written) < _TOO_LONG else None
        return self._resolved[written]

    def exactly(self, name: str) -> Target | None:
        """By the plan's own name alone."""
        if name in self._sizes:
            return self._size(name)
        target = self._of_pattern(name)
        return target if target and target.name == name else None

    def alias(self, written: str) -> str | None:
        """What the spec's aliases make of a name."""
        key = caseless(written)
        if key in self._aliases:
            return self._plan.aliases.get(written, self._aliases[key])
        for pattern, name in self._globs:
            if match := pattern.match(key):
                for piece in match.groups():
                    name = name.replace("*", piece, 1)
                return name
        return None

    def ignores(self, written: str) -> bool:
        """A glob never hides a reading that the spec knows; only its name in full does."""
        keys = {caseless(written), caseless(split_unit(written)[0])}
        if target := self.resolve(written):
            return bool(self._ignored_by_name & {*keys, caseless(target.name)})
        return any(pattern.match(key) for pattern in self._ignored for key in keys)

    def _resolve(self, written: str) -> Target | None:
        full, bare = tidy(written), split_unit(tidy(written))[0]
        return (
            self._by_name_or_alias(full)
            or self._by_name_or_alias(bare)
            or self._in_two_languages(bare)
            or self._with_own_unit(bare)
            or self._vaguely(bare)
            or self._as_a_repeat(bare)
        )

    def _vaguely(self, text: str) -> Target | None:
        if _loose(text) not in self._vague or any(rule.match(caseless(text)) for rule in self._ignored):
            return None
        return replace(self._size(self._vague[_loose(text)]), vague=True)

    def _as_a_repeat(self, text: str) -> Target | None:
        target = None
        if match := _EXTREME.fullmatch(text):
            target = self._extreme_of(match[1])
        elif match := _REPEAT.fullmatch(text):
            target = self._with_or_without_unit(match[1])
        elif match := re.fullmatch(r"(.*\D{4})\d{1,3}", text):
            # Without a separator, only a standard's name repeats: DIAMETER2 is another feature than diameter.
            target = self._by_name_or_alias(match[1])
            target = target if target and target.name in self._of_the_standard else None
        return replace(target, repeat=True) if target else None

    def _extreme_of(self, text: str) -> Target | None:
        """The smallest and the largest reading of a size are two readings."""
        target = self._with_or_without_unit(text)
        return target if target and target.size and target.size.numeric else None

    def _with_or_without_unit(self, text: str) -> Target | None:
        return self._by_name_or_alias(text) or self._by_name_or_alias(split_unit(text)[0])

    def _with_own_unit(self, text: str) -> Target | None:
        """As "weight (g)", in a unit that only the spec knows."""
        match = re.fullmatch(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]", text)
        target = self._by_name_or_alias(match[1]) if match else None
        return target if match and target and target.unit == match[2] else None

    def _in_two_languages(self, text: str) -> Target | None:
        """A heading such as "Độ phẳng / Flatness", whose halves both name the same."""
        for start, end in _halves(re.findall(r"[^\s()/]+", text)):
            target = self._by_name_or_alias(start)
            if target and target == self._by_name_or_alias(end):
                return target
        return None

    def _by_name_or_alias(self, text: str) -> Target | None:
        if text in self._sizes and text not in self._plan.aliases:
            return self._size(text)
        if (alias := self.alias(text)) is not None:
            return self._by_name(alias)
        return self._by_name(text)

    def _by_name(self, text: str) -> Target | None:
        if text in self._sizes:
            return self._size(text)
        if text in self._symbols:
            return self._size(self._symbols[text])
        if name := self._loose.get(_loose(text)):
            return self._size(name)
        return self._of_pattern(text) or self._term_with_its_symbol(text)

    def _term_with_its_symbol(self, text: str) -> Target | None:
        """As in "Over pins (M_R)"."""
        for halves in _halves(re.findall(r"[^\s(),:\[\]]+", text)):
            first, second = (self._symbols.get(half) or self._loose.get(_loose(half)) for half in halves)
            if first and first == second:
                return self._size(first)
        return None

    def _size(self, name: str) -> Target:
        return Target(name, self._sizes[name])

    def _of_pattern(self, text: str) -> Target | None:
        words = fold(re.sub("[Øø⌀∅]", " diameter ", text))
        for key, pattern in self._patterns.items():
            match = _HOLE_SIZE.fullmatch(words[len(key) + 1 :]) if words.startswith(f"{key} ") else None
            if match and match[3] in self._kinds:
                numbers = tuple(int(number) - 1 for number in match.group(1, 2) if number)
                if target := self._of_holes(pattern, self._kinds[match[3]], numbers):
                    return target
        return None

    def _of_holes(self, pattern: Pattern, kind: str, written: Holes) -> Target | None:
        holes = tuple(sorted(set(written)))
        if len(holes) < len(written) or not all(0 <= hole < len(pattern.points) for hole in holes):
            return None
        if kind == "diameter" and len(holes) == 1:
            return self._size(pattern.diameters[holes[0]].name)
        if not pattern.reads(kind, holes):
            return None
        name = pattern.size_name(kind, holes)
        return Target(name, pattern=pattern, kind=kind, holes=holes, reversed=holes != written)


def _halves(words: list[str]) -> Iterator[tuple[str, str]]:
    """Each way to cut these words in two."""
    words = words[:_MOST_WORDS]
    for cut in range(1, len(words)):
        yield " ".join(words[:cut]), " ".join(words[cut:])


def _names_of_the_standard(plan: Plan) -> set[str]:
    return {size.name for size in plan.subject.characteristics} if plan.subject else set()


def _by_loose_spelling(plan: Plan) -> dict[str, str | None]:
    """The plan's names, and then their terms. None where two names are spelt alike."""
    names: dict[str, str | None] = {}
    for name in plan.characteristics:
        names[_loose(name)] = None if _loose(name) in names else name
    for name, term in catalogue("terms")["readings"].items():
        if name in plan.characteristics:
            for word in _spellings(term):
                names.setdefault(_loose(word), name)
    return names


def _by_term(field: str, names: set[str]) -> dict[str, str]:
    """Those of these names that have symbols, or vague words, by each of those."""
    terms = catalogue("terms")["readings"]
    return {word: name for name, term in terms.items() if name in names for word in term.get(field, ())}


@cache
def _kinds_of_hole_size() -> dict[str, str]:
    terms = catalogue("terms")["holes"]
    return {fold(word): kind for kind, term in terms.items() for word in (kind, *_spellings(term))}


def _spellings(term: Mapping[str, Any]) -> tuple[str, ...]:
    return term["en"], term["vi"], *term.get("also", ())


def _loose(name: str) -> str:
    """A name without its case, accents and separators; but 1.2 stays apart from 12."""
    words = fold(name)
    return re.sub(r"(?<!\d) | (?!\d)", "", words) if words else name
