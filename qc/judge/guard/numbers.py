"""Rules 3 and 4: numbers that were not judged, and that could be readings."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qc.core.arrays import Bools, Floats, distinct
from qc.core.text import fold
from qc.judge.guard.evidence import Evidence, Hold
from qc.judge.guard.sizes import Size, sizes_of
from qc.judge.guard.written import Numbers, numbers_in
from qc.readings import drawing, labels
from qc.readings.ledger import NO_PART, Entry, Role
from qc.wording import Message

_WILDEST = 20
"""In a sentence about a size that starts from zero, a number up to so many times its limit could be it."""
_MOST_OF_AN_ENTRY = 50


def possible_readings(evidence: Evidence) -> Iterator[Hold]:
    """Rule 3: outside the limits, and in a characteristic's line, beside its name, or near its nominal."""
    entries = [e for e in evidence.open_entries if e.role in (Role.REMARK, Role.UNREAD) and not e.doubt]
    entries += _decimal_ids(evidence)
    sizes = sizes_of(evidence) if entries else {}
    for entry in entries:
        numbers = numbers_in(entry)
        if not len(numbers.cells):
            continue
        suspect: dict[int, Size] = {}
        for size in _own_sizes(evidence, entry, sizes):
            suspect |= dict.fromkeys(
                np.flatnonzero(_is_bad_in_line(entry, numbers, size))[:_MOST_OF_AN_ENTRY], size
            )
        suspect = (
            _near_and_bad(evidence, numbers, sizes) | _after_a_name(evidence, entry, numbers, sizes) | suspect
        )
        suspect = _small_and_bad(evidence, entry, numbers, sizes) | suspect
        for at, size in sorted(suspect.items()):
            cell = int(numbers.cells[at])
            if entry.parts[cell] == NO_PART or not _fails_already(evidence, size, int(entry.parts[cell])):
                yield _hold(evidence, entry, cell, float(numbers.values[at]), size)


def left_out_sheets(evidence: Evidence) -> Iterator[Hold]:
    """Rule 4: a sheet that was not read holds numbers like the readings, good or bad."""
    entries = [entry for entry in evidence.open_entries if entry.left_out and entry.role == Role.UNREAD]
    sizes = sizes_of(evidence) if entries else {}
    told = set()
    for entry in entries:
        numbers = numbers_in(entry)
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


def _is_bad_in_line(entry: Entry, numbers: Numbers, size: Size) -> Bools:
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


def _is_plausible(values: Floats, size: Size) -> Bools:
    if size.nominal:
        return np.asarray((values / size.nominal > 0.5) & (values / size.nominal < 2))
    return np.asarray((values > size.upper) & (values <= _WILDEST * size.upper) & (values % 1 != 0))


def _near_and_bad(evidence: Evidence, numbers: Numbers, sizes: dict[str, Size]) -> dict[int, Size]:
    """Decimals near a nominal. One that is a good reading of any characteristic near it is no suspect."""
    found: dict[int, Size] = {}
    is_open = (numbers.values % 1 != 0) | (numbers.units != "")
    is_open &= ~numbers.in_text | ~np.isin(numbers.values, _nominals(evidence))
    near = [(size, size.is_near(values), values) for size in sizes.values() for values in numbers.sized(size)]
    for size, is_near, values in near:
        is_open &= ~(is_near & (size.is_inside(values) | size.is_stated(values)))
    for size, is_near, _ in near:
        found |= dict.fromkeys(np.flatnonzero(is_open & is_near)[:_MOST_OF_AN_ENTRY], size)
    return found


def _nominals(evidence: Evidence) -> list[float]:
    """What a caption may well quote of the drawing."""
    return [size.nominal for size in evidence.plan.characteristics.values() if size.nominal is not None]


def _small_and_bad(
    evidence: Evidence, entry: Entry, numbers: Numbers, sizes: dict[str, Size]
) -> dict[int, Size]:
    """A bare decimal in a part's row, a little past the limit of a size that has no nominal to be near."""
    found: dict[int, Size] = {}
    is_bare = (entry.parts[numbers.cells] != NO_PART) & ~numbers.in_text & (entry.role != Role.ID)
    for size in sizes.values():
        if not entry.names and not size.nominal and size.name in evidence.measured:
            is_past = np.all([_is_plausible(values, size) for values in numbers.sized(size)], axis=0)
            found |= dict.fromkeys(np.flatnonzero(is_bare & is_past)[:_MOST_OF_AN_ENTRY], size)
    return found


def _after_a_name(
    evidence: Evidence, entry: Entry, numbers: Numbers, sizes: dict[str, Size]
) -> dict[int, Size]:
    """In a sentence such as "flatness was 0.09 at first"."""
    found: dict[int, Size] = {}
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
        if name in sizes and any(word in text for text in texts):
            found |= dict.fromkeys(_given_as_bad(entry, numbers, written, sizes[name]), sizes[name])
    return found


def _given_as_bad(entry: Entry, numbers: Numbers, name: str, size: Size) -> Iterator[int]:
    """Right after its name, as "od = 41" or the deviation in "bore +0.05"."""
    pattern = rf"\b{re.escape(name)} *(?:[=:] *|(?=[+-]))([+-]?)(\d+(?:[.,]\d+)?)(?![\d.,]* */)"
    for at, cell in enumerate(numbers.cells.tolist()):
        for sign, digits in re.findall(pattern, entry.text(cell), re.IGNORECASE):
            if float(digits.replace(",", ".")) != numbers.values[at] or numbers.units[at] not in (
                "",
                size.unit,
            ):
                continue
            value = numbers.values[at : at + 1]
            if sign and size.nominal:
                value = size.nominal + float(f"{sign}1") * value
            if (_is_plausible(value, size) & ~size.is_inside(value) & ~size.is_stated(value)).any():
                yield at


def _is_good_reading(numbers: Numbers, sizes: dict[str, Size]) -> Bools:
    inside = [size.is_near(v) & size.is_inside(v) for size in sizes.values() for v in numbers.sized(size)]
    return np.asarray(np.any(inside, axis=0) | _is_any_limit(numbers, sizes))


def _is_any_limit(numbers: Numbers, sizes: dict[str, Size]) -> Bools:
    stated = [size.is_stated(values) for size in sizes.values() for values in numbers.sized(size)]
    return np.asarray(np.any(stated, axis=0))


def _fails_already(evidence: Evidence, size: Size, part: int) -> bool:
    return size.name in evidence.measured and bool(evidence.measured[size.name].failed[part])


def _hold(evidence: Evidence, entry: Entry, cell: int, value: float, size: Size) -> Hold:
    place = entry.place(cell)
    cure = Message("guard.measure_again" if entry.columns is None else "guard.move_the_number")
    values = {"value": value, "name": size.name, "cure": cure, "way_out": evidence.way_out(entry)}
    return Hold(place, Message("guard.possible_reading", place=place, **values))


def _own_sizes(evidence: Evidence, entry: Entry, sizes: dict[str, Size]) -> list[Size]:
    found = []
    for written in entry.names:
        bare = drawing.name_and_requirement(written, lambda nominal, fit: (0.0, 0.0))[0]
        target = evidence.names.resolve(written) or evidence.names.resolve(bare)
        name = evidence.matched.names.get(written, target.name if target else "")
        if name in sizes:
            found.append(sizes[name])
    return found
