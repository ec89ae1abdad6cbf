"""Which part, operator, trial or characteristic each column of readings is of.

A tier is one thing that the headings tell of every such column. "Operator A" over "1", "2", "3" is two
tiers, and so is "A-1". A tier of bare names or numbers is of whatever the rest of the table leaves open.
"""

from collections import Counter, defaultdict
from string import ascii_uppercase
from typing import NamedTuple

from qc.core.errors import refusal
from qc.core.units import split_unit
from qc.readings.gauge.blocks import Block
from qc.readings.gauge.columns import Columns
from qc.readings.gauge.sheet import Sheet
from qc.readings.gauge.vocabulary import (
    FACTORS,
    KEYS,
    Levels,
    Meaning,
    factors_in,
    levels,
    meaning,
    named,
    numbered,
)


class Across(NamedTuple):
    """What the headings say of each column of readings. A unit is among the levels."""

    levels: dict[int, Levels]
    is_guessed: bool


class _Tier(NamedTuple):
    kind: Meaning
    names: dict[int, str]
    row: int


def across(sheet: Sheet, block: Block, columns: Columns) -> Across:
    """Headings that leave a doubt are refused."""
    found: dict[int, Levels] = {column: {} for column in columns.of(Meaning.VALUE)}
    known = set(columns.meanings.values())
    if Meaning.OPERATOR_AND_TRIAL in known:
        known |= {Meaning.OPERATOR, Meaning.TRIAL}
    for row in block.header:
        for column, label in _labels(sheet, row, columns).items():
            if unit := split_unit(label)[1]:
                found[column][Meaning.UNIT] = unit

    tiers = _tiers(sheet, block, columns, known)
    known |= {tier.kind for tier in tiers}
    is_guessed = False
    for tier in tiers:
        kind = tier.kind
        if kind in (Meaning.NAME, Meaning.NUMBER):
            has_unit = any(Meaning.UNIT in own for own in found.values())
            kind = _left_open(tier, known, is_last=tier is tiers[-1], has_unit=has_unit)
            is_guessed |= kind in (Meaning.PART, Meaning.TRIAL)
            known.add(kind)
        for column, name in tier.names.items():
            if kind in found[column] or (kind in FACTORS and columns.of(kind)):
                raise refusal(sheet.grid.place(tier.row, column), "gauge_file.heading", text=name)
            found[column][kind] = name
    return Across(found, is_guessed)


def _labels(sheet: Sheet, row: int, columns: Columns) -> dict[int, str]:
    """The label over each column of readings. One holds until the next, as a merged cell would."""
    labels, label = {}, ""
    for column in range(sheet.grid.width):
        text = sheet.text(row, column)
        if columns.meanings.get(column) == Meaning.VALUE:
            labels[column] = label = text or label
        elif text:
            label = text if factors_in(text) else ""
    return labels


def _tiers(sheet: Sheet, block: Block, columns: Columns, down: set[Meaning]) -> list[_Tier]:
    tiers = []
    announced = None  # by a row above, which has "Part" over the parts' numbers
    for row in block.header:
        labels = _labels(sheet, row, columns)
        meanings = {meaning(label) for label in labels.values() if label}
        if not meanings or meanings == {Meaning.VALUE}:
            continue
        if len(meanings) == 1 and meanings <= set(FACTORS):
            announced = meanings.pop()
            continue
        stated = announced or _row_label(sheet, row, columns)
        for tier in _tiers_of_row(sheet, row, labels, down):
            is_bare = tier.kind in (Meaning.NAME, Meaning.NUMBER)
            tiers.append(tier._replace(kind=stated) if stated and is_bare else tier)
        announced = None
    return tiers


def _row_label(sheet: Sheet, row: int, columns: Columns) -> Meaning | None:
    """What a label to the left says of the row's names, unless it heads its own column."""
    left = [column for column in sheet.rows[row] if column < columns.of(Meaning.VALUE)[0]]
    if not left:
        return None
    own = meaning(sheet.text(row, left[-1]))
    return own if own in FACTORS and columns.meanings.get(left[-1]) != own else None


def _tiers_of_row(sheet: Sheet, row: int, labels: dict[int, str], down: set[Meaning]) -> list[_Tier]:
    parsed = {column: levels(label) for column, label in labels.items()}
    if Meaning.TRIAL not in down:
        parsed = _as_pairs(labels, parsed)
    usual = Counter(tuple(own) for own in parsed.values()).most_common(1)[0][0]
    odd = [column for column, own in parsed.items() if tuple(own) != usual or not labels[column]]

    # Where the trials run down, "Lần 1" or an odd heading across is only the name of its column.
    are_only_names = Meaning.TRIAL in usual or (odd and usual == (Meaning.NAME,))
    if Meaning.TRIAL in down and all(labels.values()) and are_only_names:
        return [_Tier(Meaning.NAME, {column: split_unit(label)[0] for column, label in labels.items()}, row)]
    if odd:
        raise refusal(sheet.grid.place(row, odd[0]), "gauge_file.heading", text=labels[odd[0]])
    return [_Tier(kind, {column: own[kind] for column, own in parsed.items()}, row) for kind in usual]


def _as_pairs(labels: dict[int, str], parsed: dict[int, Levels]) -> dict[int, Levels]:
    """A1, A2, B1, B2 are names with their trials, if several names each have the same numbers."""
    if not any(list(own) == [Meaning.NAME] for own in parsed.values()):
        return parsed
    pairs = {}
    numbers_by_name = defaultdict(list)
    for column, label in labels.items():
        if pair := numbered(label):
            pairs[column] = named(pair[0]) | {Meaning.TRIAL: pair[1]}
            numbers_by_name[pair[0]].append(pair[1])
    from_one = [numbers for numbers in numbers_by_name.values() if numbers[:2] == ["1", "2"]]
    if len(from_one) < 2:
        return parsed
    return pairs | {column: {Meaning.NAME: label} for column, label in labels.items() if column not in pairs}


def _left_open(tier: _Tier, known: set[Meaning], *, is_last: bool, has_unit: bool) -> Meaning:
    if tier.kind == Meaning.NAME:
        may_be_people = Meaning.OPERATOR not in known and _look_like_operators(tier, is_last, has_unit)
        return Meaning.OPERATOR if may_be_people and known & set(KEYS) else Meaning.CHARACTERISTIC

    if is_last and known & {Meaning.PART, Meaning.COUNTER} and Meaning.TRIAL not in known:
        return Meaning.TRIAL
    order = (Meaning.PART, Meaning.OPERATOR) if is_last else (Meaning.OPERATOR, Meaning.PART)
    return next((kind for kind in order if kind not in known), Meaning.CHARACTERISTIC)


def _look_like_operators(tier: _Tier, is_last: bool, has_unit: bool) -> bool:
    """They are A, B and C; or several names without a unit, each over several columns."""
    names = list(dict.fromkeys(tier.names.values()))
    if len(names) < 2:
        return False
    has_groups = not is_last or len(names) < len(tier.names)
    return names == list(ascii_uppercase[: len(names)]) or (has_groups and not has_unit)
