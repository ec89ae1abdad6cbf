"""Rules 3 and 4: numbers that were not judged, and that could be readings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from qc.arrays import Bools, Floats, Ints, distinct
from qc.figures import NOISE
from qc.judge.guard.evidence import Evidence, Hold
from qc.judge.matching import unit_given
from qc.plan.names import Target
from qc.readings import cells, drawing, labels
from qc.readings.ledger import NO_PART, Entry, Role, as_text
from qc.readings.table import Stated
from qc.text import fold
from qc.units import factor, unit_named
from qc.wording import Message

NEAR = 0.1
"""A number within this share of a nominal could be a reading of it."""
_WILDEST = 20
"""In a sentence about a size that starts from zero, a number up to so many times its limit could be it."""
_MOST_OF_AN_ENTRY = 50
_IN_TEXT = re.compile(
    r"(?<![\d.,:/#])(?<![\d][-–])(\d+(?:[.,]\d+)?)(?![.,:/]?\d) ?([^\W\d]{1,6}\b|°[CF]?|[%\"℃])?"
)
_RUN = re.compile(r"(?<=\d)[-–/,:](?=\d+[.,]\d)|(?<=[.,]\d\d)[-–/](?=\d)")
"""What parts two decimals, as in 25.01/25.06."""
_FOREIGN = {
    "°c",
    "°f",
    "℃",
    "c",
    "độ",
    "kg",
    "g",
    "h",
    "s",
    "v",
    "w",
    "l",
    "bar",
    "mpa",
    "nm",
    "rpm",
    "rh",
    "pcs",
    "cái",
}


@dataclass(frozen=True)
class _Size:
    """What a reading of one characteristic should be."""

    name: str
    unit: str
    nominal: float | None
    lower: float
    upper: float
    stated: tuple[float, ...]
    """Its nominal and limits as someone might note them: by the spec or the file, whole or as deviations."""
    factors: tuple[float, ...]
    """What turns a bare number of these files into its unit."""
    is_whole: bool
    """All its readings are whole numbers."""

    def is_near(self, values: Floats) -> Bools:
        if not self.nominal:
            return np.zeros(len(values), bool)
        return np.asarray(np.abs(values - self.nominal) <= NEAR * abs(self.nominal) + NOISE)

    def is_inside(self, values: Floats) -> Bools:
        return np.asarray((values >= self.lower - NOISE) & (values <= self.upper + NOISE))

    def is_stated(self, values: Floats) -> Bools:
        return np.asarray(
            np.isclose(np.abs(values)[:, None], np.abs(self.stated), rtol=0, atol=1e-6).any(axis=1)
        )


class _Numbers(NamedTuple):
    """The numbers in an entry's cells and texts."""

    cells: Ints
    values: Floats
    units: np.ndarray
    """The unit written with each, or ""."""
    in_text: Bools

    def sized(self, size: _Size) -> Iterator[Floats]:
        """In a size's unit, for each unit that a bare number may have. NaN where the unit is foreign."""
        for bare in size.factors:
            times = np.full(len(self.values), bare)
            for unit in set(self.units.tolist()) - {""}:
                times[self.units == unit] = factor(unit, size.unit) or np.nan
            yield self.values * times


def possible_readings(evidence: Evidence) -> Iterator[Hold]:
    """Rule 3: outside the limits, and in a characteristic's line, beside its name, or near its nominal."""
    entries = [e for e in evidence.open_entries if e.role in (Role.REMARK, Role.UNREAD) and not e.doubt]
    entries += _decimal_ids(evidence)
    sizes = _sizes(evidence) if entries else {}
    for entry in entries:
        numbers = _numbers_in(entry)
        if not len(numbers.cells):
            continue
        suspect: dict[int, _Size] = {}
        for size in _own_sizes(evidence, entry, sizes):
            suspect |= dict.fromkeys(
                np.flatnonzero(_is_bad_in_line(entry, numbers, size))[:_MOST_OF_AN_ENTRY], size
            )
        suspect = _near_and_bad(numbers, sizes) | _after_a_name(evidence, entry, numbers, sizes) | suspect
        suspect = _small_and_bad(evidence, entry, numbers, sizes) | suspect
        for at, size in sorted(suspect.items()):
            cell = int(numbers.cells[at])
            if entry.parts[cell] == NO_PART or not _fails_already(evidence, size, int(entry.parts[cell])):
                yield _hold(evidence, entry, cell, float(numbers.values[at]), size)


def left_out_sheets(evidence: Evidence) -> Iterator[Hold]:
    """Rule 4: a sheet that was not read holds numbers like the readings, good or bad."""
    entries = [entry for entry in evidence.open_entries if entry.left_out and entry.role == Role.UNREAD]
    sizes = _sizes(evidence) if entries else {}
    told = set()
    for entry in entries:
        numbers = _numbers_in(entry)
        own = _own_sizes(evidence, entry, sizes)
        stated = _is_any_limit(numbers, sizes)
        for size in sizes.values():
            is_like = np.any([size.is_near(values) | (size in own) for values in numbers.sized(size)], axis=0)
            is_like &= ~stated & ((numbers.values % 1 != 0) | size.is_whole | (size in own))
            if is_like.any() and entry.origin not in told:
                told.add(entry.origin)
                cell = int(numbers.cells[is_like.argmax()])
                values = {"text": entry.text(cell), "name": size.name, "way_out": evidence.way_out(entry)}
                yield Hold(entry.place(cell), Message("guard.left_out", place=entry.place(cell), **values))


def _decimal_ids(evidence: Evidence) -> Iterator[Entry]:
    """An id such as 25.061 may be a reading in the wrong column. One such as 1.2 numbers an item."""
    for entry in evidence.open_entries:
        if entry.role == Role.ID and (entry.numbers[distinct(entry.codes)] % 1 > 0).any():
            yield replace(entry.only(entry.values % 1 > 0), names=())


def _is_bad_in_line(entry: Entry, numbers: _Numbers, size: _Size) -> Bools:
    """Any number in the characteristic's own cells.

    In a sentence, or under a label such as Cpk, which has many formulas: one that could be such a size.
    """
    readings = list(numbers.sized(size))
    is_other = numbers.in_text | (labels.row_role(entry.heading) == "capability")
    is_bad = np.all([~size.is_inside(values) for values in readings], axis=0) & ~np.isnan(readings[0])
    is_bad &= ~is_other | np.any([_is_plausible(values, size) for values in readings], axis=0)
    is_stated = np.any([size.is_stated(values) for values in readings], axis=0)
    of_a_part = (entry.parts[numbers.cells] != NO_PART) & ~numbers.in_text
    return np.asarray(is_bad & (of_a_part | ~is_stated))


def _is_plausible(values: Floats, size: _Size) -> Bools:
    if size.nominal:
        return np.asarray((values / size.nominal > 0.5) & (values / size.nominal < 2))
    return np.asarray((values > size.upper) & (values <= _WILDEST * size.upper) & (values % 1 != 0))


def _near_and_bad(numbers: _Numbers, sizes: dict[str, _Size]) -> dict[int, _Size]:
    """Decimals near a nominal. One that is a good reading of any characteristic near it is no suspect."""
    found: dict[int, _Size] = {}
    is_open = (numbers.values % 1 != 0) | (numbers.units != "")
    near = [(size, size.is_near(values), values) for size in sizes.values() for values in numbers.sized(size)]
    for size, is_near, values in near:
        is_open &= ~(is_near & (size.is_inside(values) | size.is_stated(values)))
    for size, is_near, _ in near:
        found |= dict.fromkeys(np.flatnonzero(is_open & is_near)[:_MOST_OF_AN_ENTRY], size)
    return found


def _small_and_bad(
    evidence: Evidence, entry: Entry, numbers: _Numbers, sizes: dict[str, _Size]
) -> dict[int, _Size]:
    """A bare decimal in a part's row, a little past the limit of a size that has no nominal to be near."""
    found: dict[int, _Size] = {}
    is_bare = (entry.parts[numbers.cells] != NO_PART) & ~numbers.in_text & (entry.role != Role.ID)
    for size in sizes.values():
        if not entry.names and not size.nominal and size.name in evidence.measured:
            is_past = np.all([_is_plausible(values, size) for values in numbers.sized(size)], axis=0)
            found |= dict.fromkeys(np.flatnonzero(is_bare & is_past)[:_MOST_OF_AN_ENTRY], size)
    return found


def _after_a_name(
    evidence: Evidence, entry: Entry, numbers: _Numbers, sizes: dict[str, _Size]
) -> dict[int, _Size]:
    """In a sentence such as "flatness was 0.09 at first"."""
    found: dict[int, _Size] = {}
    if not numbers.in_text.any():
        return found
    texts = [f" {fold(entry.text(cell))} " for cell in numbers.cells.tolist()]
    spellings = {**dict(evidence.plan.aliases), **evidence.matched.names, **{name: name for name in sizes}}
    for written, name in spellings.items():
        word = f" {fold(written)} "
        if name in sizes and len(word) > 4 and any(is_named := [word in text for text in texts]):
            is_bad = _is_bad_in_line(entry, numbers, sizes[name]) & is_named & numbers.in_text
            is_bad &= ~_is_good_reading(numbers, sizes) & ((numbers.values % 1 != 0) | sizes[name].is_whole)
            found |= dict.fromkeys(np.flatnonzero(is_bad)[:_MOST_OF_AN_ENTRY], sizes[name])
    return found


def _is_good_reading(numbers: _Numbers, sizes: dict[str, _Size]) -> Bools:
    inside = [size.is_near(v) & size.is_inside(v) for size in sizes.values() for v in numbers.sized(size)]
    return np.asarray(np.any(inside, axis=0) | _is_any_limit(numbers, sizes))


def _is_any_limit(numbers: _Numbers, sizes: dict[str, _Size]) -> Bools:
    stated = [size.is_stated(values) for size in sizes.values() for values in numbers.sized(size)]
    return np.asarray(np.any(stated, axis=0))


def _fails_already(evidence: Evidence, size: _Size, part: int) -> bool:
    return size.name in evidence.measured and bool(evidence.measured[size.name].failed[part])


def _hold(evidence: Evidence, entry: Entry, cell: int, value: float, size: _Size) -> Hold:
    place = entry.place(cell)
    cure = Message("guard.measure_again" if entry.columns is None else "guard.move_the_number")
    values = {"value": value, "name": size.name, "cure": cure, "way_out": evidence.way_out(entry)}
    return Hold(place, Message("guard.possible_reading", place=place, **values))


def _own_sizes(evidence: Evidence, entry: Entry, sizes: dict[str, _Size]) -> list[_Size]:
    found = []
    for written in entry.names:
        bare = drawing.name_and_requirement(written, lambda nominal, fit: (0.0, 0.0))[0]
        target = evidence.names.resolve(written) or evidence.names.resolve(bare)
        name = evidence.matched.names.get(written, target.name if target else "")
        if name in sizes:
            found.append(sizes[name])
    return found


def _sizes(evidence: Evidence) -> dict[str, _Size]:
    """Each characteristic that has limits, and each reading of a hole pattern."""
    targets = {name: Target(name, size) for name, size in evidence.plan.characteristics.items()}
    targets |= {name: gathered.target for name, gathered in evidence.matched.by_name.items()}
    found = (_size(evidence, target) for target in targets.values() if target.numeric)
    return {size.name: size for size in found if size}


def _size(evidence: Evidence, target: Target) -> _Size | None:
    gathered = evidence.matched.by_name.get(target.name)
    readings = gathered.values[np.isfinite(gathered.values)] if gathered else np.zeros(0)
    if target.size is not None and target.size.limited:
        limits = Stated(target.size.nominal, target.size.lower, target.size.upper)
    elif target.pattern and len(
        readings
    ):  # the gauge judges these together, so only those read are known good
        limits = Stated(target.expected, float(readings.min()), float(readings.max()))
    else:
        return None
    stated = _figures(limits)
    for series in gathered.series if gathered else ():
        stated += _figures(series.stated)
    if target.pattern and target.kind in ("x", "y"):
        stated += (target.pattern.nominal(target.kind, target.holes),)
    units = gathered.units if gathered else {unit_given(None, None, target, evidence.plan)}
    return _Size(
        name=target.name,
        unit=target.unit,
        nominal=target.expected,
        lower=-np.inf if limits.lower is None else limits.lower,
        upper=np.inf if limits.upper is None else limits.upper,
        stated=tuple(set(stated)),
        factors=tuple({factor(unit, target.unit) or 1.0 for unit in units} or {1.0}),
        is_whole=bool(len(readings)) and not (readings % 1).any(),
    )


def _figures(stated: Stated) -> tuple[float, ...]:
    limits = [limit for limit in (stated.lower, stated.upper) if limit is not None]
    if stated.nominal is None:
        return tuple(limits)
    return stated.nominal, *limits, *(limit - stated.nominal for limit in limits)


def _numbers_in(entry: Entry) -> _Numbers:
    is_bare = ~np.isnan(entry.values)
    found: list[tuple[int, float, str, bool]] = []
    by_code: dict[int, list[tuple[float, str, bool]]] = {}
    for cell, code in enumerate(entry.codes.tolist()):
        if code not in by_code:
            content = entry.contents[code]
            is_plain = not isinstance(content, str) or (
                is_bare[cell] and content.replace(".", "").isdecimal()
            )
            by_code[code] = [] if is_plain else _numbers_of(as_text(content))
        if by_code[code]:
            is_bare[cell] = False
            found += [(cell, *number) for number in by_code[code]]
    bare = np.flatnonzero(is_bare)
    return _Numbers(
        cells=np.array([*bare, *(number[0] for number in found)], np.int64),
        values=np.array([*entry.values[bare], *(number[1] for number in found)], np.float64),
        units=np.array([""] * len(bare) + [number[2] for number in found], object),
        in_text=np.array([False] * len(bare) + [number[3] for number in found], bool),
    )


def _numbers_of(text: str) -> list[tuple[float, str, bool]]:
    """Each number, its unit, and whether it stands in a sentence."""
    cell = cells.parse(text)
    if cell.kind == cells.Kind.NUMBER:
        return [(value, cell.unit or "", False) for value in (cell.value, *cell.more)]
    found = []
    for digits, word in _IN_TEXT.findall(_RUN.sub(" ", re.sub(r"(?<=\D)[:,/#]", " ", text))):
        unit = "" if word.casefold() in ("in", "o", "min") else unit_named(word) or ""
        if word.casefold() not in _FOREIGN and len(digits) < 20:
            found.append((float(digits.replace(",", ".")), unit, cell.kind != cells.Kind.MANGLED))
    return found
