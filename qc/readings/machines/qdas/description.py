"""What a Q-DAS file says of the part type and its characteristics."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.units import unit_named
from qc.readings.machines.entries import distinct_names, limit_at, number
from qc.readings.machines.qdas.lines import ALL, Key, KeyLine, code
from qc.readings.machines.qdas.tree import Tree
from qc.readings.table import Stated

_NATURAL_BOUND = "2"
_SUBGROUP_SIZE = re.compile("[0-9]{1,6}")
_COUNTED_KINDS = ("1", "5", "6")
"""K2004 of an attributive characteristic, a kind of defect, and an error log sheet."""
_DECISIVE_KEYS = (
    Key.NUMBER,
    Key.NAME,
    Key.KIND,
    Key.UNIT,
    Key.NOMINAL,
    Key.LOWER_KIND,
    Key.UPPER_KIND,
    Key.LOWER_LIMIT,
    Key.UPPER_LIMIT,
    Key.LOWER_DEVIATION,
    Key.UPPER_DEVIATION,
)
"""Keys that change a verdict, so a file may not give them two meanings."""
_SETUP_KEYS = ("K1", "K3", "K4", "K5", "K8", "K0101", "K0999")
"""How the keys begin that tell of the part type, the test plan, catalogues, structure and control charts."""


class Field(NamedTuple):
    """The text of a key, and where it stands."""

    text: str
    place: Place


@dataclass(frozen=True, kw_only=True)
class Definition:
    """One characteristic."""

    index: int
    name: str
    fields: dict[str, Field]

    def text(self, key: Key) -> str:
        """The text of one of its keys; empty if there is none."""
        if key in self.fields:
            return self.fields[key].text
        return ""

    def code(self, key: Key) -> str:
        """The whole number under one of its keys; empty for none and for zero."""
        return code(self.text(key))

    @property
    def is_counted(self) -> bool:
        """Its values are counts of defects."""
        return self.code(Key.KIND) in _COUNTED_KINDS

    @property
    def unit(self) -> str | None:
        """Our name for its unit, or else the file's."""
        written = self.text(Key.UNIT)
        return unit_named(written) or written or None

    @property
    def has_zero_limits(self) -> bool:
        """Limits of 0 and 0 say that there are none."""
        return (0, 0) in (self._limits(), self._deviations())

    def stated(self) -> Stated:
        """Its nominal and limits. An absolute limit goes before a deviation; a natural bound is no limit."""
        nominal = self._number(Key.NOMINAL)
        limits, deviations = _unless_zeros(self._limits()), _unless_zeros(self._deviations())
        sides: list[float | None] = []
        for kind, limit, deviation in zip((Key.LOWER_KIND, Key.UPPER_KIND), limits, deviations, strict=True):
            if self.code(kind) == _NATURAL_BOUND:
                sides.append(None)
            elif limit is None:
                sides.append(limit_at(nominal, deviation))
            else:
                sides.append(limit)
        lower, upper = sides
        return Stated(nominal=nominal, lower=lower, upper=upper)

    def _limits(self) -> tuple[float | None, float | None]:
        return self._number(Key.LOWER_LIMIT), self._number(Key.UPPER_LIMIT)

    def _deviations(self) -> tuple[float | None, float | None]:
        return self._number(Key.LOWER_DEVIATION), self._number(Key.UPPER_DEVIATION)

    def _number(self, key: Key) -> float | None:
        if key in self.fields:
            return number(*self.fields[key])
        return None


def _unless_zeros(pair: tuple[float | None, float | None]) -> tuple[float | None, float | None]:
    if pair == (0, 0):
        return None, None
    return pair


class Description:
    """Collects the keys that belong to no value."""

    def __init__(self) -> None:
        self.part_numbers: dict[str, Place] = {}
        self.event_texts: dict[str, str] = {}
        self.remarks: list[tuple[str, Field]] = []
        """Free text, and keys that we do not know; each with its key."""
        self._declared_count: Field | None = None
        self._fields: defaultdict[int, dict[str, Field]] = defaultdict(dict)
        self._final: set[tuple[int, str]] = set()
        self._tree = Tree()
        self._subgroup_sizes: dict[int, str] = {}
        self._subgroup_kinds: dict[int, str] = {}

    @property
    def subgroup_size(self) -> int:
        """1, unless all characteristics that state a size agree, and have fixed subgroups (kind 0)."""
        sizes = set(self._subgroup_sizes.values())
        if len(sizes) != 1 or any(self._subgroup_kinds.values()):
            return 1
        (size,) = sizes
        return int(size) if _SUBGROUP_SIZE.fullmatch(size) else 1

    def add(self, line: KeyLine, place: Place, *, after_values: bool) -> None:
        """Take in one line."""
        field = Field(line.text.strip(), place)
        if line.key == Key.CHARACTERISTIC_COUNT:
            self._declared_count = field
        elif line.key in (Key.PART_NUMBER, Key.PART_NAME):
            self._add_part_type(line, field)
        elif line.key in (Key.PART_REMARK, Key.REMARK):
            self.remarks += [(line.key, Field(text, place)) for _, text in line.pieces()]
        elif line.key.startswith("K2"):
            self._define(line, place, after_values=after_values)
        elif line.key == Key.SUBGROUP_SIZE:
            self._subgroup_sizes |= {index: code(text) for index, text in line.pieces()}
        elif line.key == Key.SUBGROUP_KIND:
            self._subgroup_kinds |= {index: code(text) for index, text in line.pieces()}
        elif line.key == Key.EVENT_TEXT:
            self.event_texts |= {str(index): text for index, text in line.pieces()}
        elif line.key in Tree.KEYS:
            self._tree.add(line)
        elif not line.key.startswith(_SETUP_KEYS):
            self.remarks.append((line.key, field))

    def _add_part_type(self, line: KeyLine, field: Field) -> None:
        if line.key == Key.PART_NUMBER and field.text:
            self.part_numbers.setdefault(field.text, field.place)
        if len(self.part_numbers) > 1 or any(index > 1 for index, _ in line.pieces()):
            types = list(dict.fromkeys([*self.part_numbers, field.text]))
            raise refusal(field.place, "qdas.part_types", types=types)

    def _define(self, line: KeyLine, place: Place, *, after_values: bool) -> None:
        """A key with an index may correct a list before it, but nothing may be changed after that."""
        for index, text in line.pieces():
            earlier = self._fields[index].get(line.key)
            is_final = after_values or (index, line.key) in self._final
            if earlier and is_final and line.key in _DECISIVE_KEYS and earlier.text not in ("", text):
                raise refusal(place, "qdas.redefined", key=line.key, text=text, earlier=earlier.text)
            self._fields[index][line.key] = Field(text, place)
            if line.indices:
                self._final.add((index, line.key))

    def definitions(self, origin: Place) -> dict[int, Definition]:
        """The characteristics by index, each under a name that no other has."""
        fields = {index: self._fields[ALL] | self._fields[index] for index in self._indices(origin)}
        choices = {}
        for index, own in fields.items():
            name, own_number = (own.get(key, Field("", origin)).text for key in (Key.NAME, Key.NUMBER))
            choices[index] = name, f"{own_number} {name}".strip(), f"{name} #{index}".strip()
        names = distinct_names(choices)
        return {index: Definition(index=index, name=names[index], fields=fields[index]) for index in fields}

    def _indices(self, origin: Place) -> range:
        defined = set(self._fields) - {ALL}
        if not defined:
            raise refusal(origin, "qdas.no_characteristics")
        declared = self._declared_count
        if declared and code(declared.text) != str(len(defined)):
            raise refusal(declared.place, "qdas.wrong_count", declared=declared.text, defined=len(defined))
        if max(defined) != len(defined):
            raise refusal(origin, "qdas.wrong_numbering", defined=len(defined))
        return range(1, len(defined) + 1)

    def members(self, group: Definition, definitions: dict[int, Definition]) -> list[Definition]:
        """The characteristics of a group, by K2030 and K2031 or by the tree of K51xx."""
        others = [other for other in definitions.values() if other is not group]
        if group_number := group.code(Key.GROUP):
            # Some writers repeat the group's number in K2030, and count its members in K2031.
            return _having(others, Key.GROUP, group_number) or _having(others, Key.MEMBER, group_number)
        children = self._tree.children(str(group.index))
        return [other for other in others if str(other.index) in children]


def _having(definitions: list[Definition], key: Key, wanted: str) -> list[Definition]:
    return [definition for definition in definitions if definition.code(key) == wanted]
