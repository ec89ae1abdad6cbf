"""Telling Q-DAS files, pairing them, and filling a table from each set."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import PurePath

import numpy as np

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings.file import File, table_of
from qc.readings.machines.entries import unread
from qc.readings.machines.qdas import lines, parts, positions, remarks
from qc.readings.machines.qdas.description import Definition, Description
from qc.readings.machines.qdas.lines import BETWEEN_CHARACTERISTICS, BETWEEN_FIELDS, Key, KeyLine, Line
from qc.readings.machines.qdas.measurements import NO_VALUE, Measurements
from qc.readings.machines.qdas.record import Record
from qc.readings.machines.qdas.records import records_of
from qc.readings.table import Fact, Hints, Series, Table
from qc.wording import Message

FORMAT = "Q-DAS"


def recognises(file: File) -> bool:
    """It begins with a key, or has the format's separators. Bare values are told only by their suffix."""
    text = file.text
    if re.match(r"\s*K\d{4}[/ ]", text) or BETWEEN_CHARACTERISTICS in text or BETWEEN_FIELDS in text:
        return True
    return not file.is_workbook and _suffix(file) == ".dfx"


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """A table for each .dfq, and for each .dfd with its .dfx files."""
    descriptions = [file for file in files if _suffix(file) == ".dfd"]
    sets: dict[File, list[File]] = {}
    for file in files:
        file.source.lot_label = parts.BATCH_LABEL
        sets.setdefault(_description_of(file, descriptions), []).append(file)
    return [_read_set(members, hints) for members in sets.values()]


def _suffix(file: File) -> str:
    return PurePath(file.path).suffix.lower()


def _description_of(file: File, descriptions: list[File]) -> File:
    """The .dfd of a .dfx: that of the same name, or else the only one. Any other file describes itself."""
    if _suffix(file) != ".dfx":
        return file
    name = PurePath(file.path).with_suffix("")
    fitting = [other for other in descriptions if PurePath(other.path).with_suffix("") == name]
    candidates = fitting or descriptions
    return candidates[0] if len(candidates) == 1 else file


def _read_set(files: list[File], hints: Hints) -> Table:
    table = table_of(files, FORMAT)
    ordered = sorted(files, key=lambda file: _suffix(file) == ".dfx")
    origin = Place(ordered[0].path)
    lines_by_file = {file: lines.split(file) for file in ordered}

    description = _description(lines_by_file)
    definitions = description.definitions(origin)
    records_by_file = [records_of(file, its_lines, definitions) for file, its_lines in lines_by_file.items()]
    records = list(chain.from_iterable(records_by_file))
    if not any(map(_has_result, records)):
        raise refusal(origin, "qdas.no_values")

    table.facts += [Fact("part_number", text, place) for text, place in description.part_numbers.items()]
    part_indices = parts.enter(records, description.subgroup_size, hints, table)
    table.operators = [record.operator for record in records]
    table.ledger += remarks.entries(description, records, part_indices)
    start = 0
    for of_one_file in filter(None, records_by_file):
        end = start + len(of_one_file)
        measurements = Measurements(of_one_file, part_indices[start:end], hints, table)
        _add_series(measurements, description, definitions, hints, table)
        start = end
    return table


def _description(lines_by_file: dict[File, list[Line]]) -> Description:
    description = Description()
    after_values = False
    for file, its_lines in lines_by_file.items():
        for line in its_lines:
            if not isinstance(line, KeyLine) or line.key == Key.VALUE:
                after_values = True
            elif not line.is_of_a_value:
                description.add(line, file.line(line.number), after_values=after_values)
    return description


def _has_result(record: Record) -> bool:
    texts = record.values | record.defects
    return any(text.strip() and record.attribute(index) not in NO_VALUE for index, text in texts.items())


def _add_series(
    measurements: Measurements,
    description: Description,
    definitions: dict[int, Definition],
    hints: Hints,
    table: Table,
) -> None:
    sizes: dict[int, Series] = {}
    others: list[Series] = []
    for index, definition in definitions.items():
        if series := measurements.sizes(definition):
            sizes[index] = series
        elif hints.ignores(definition.name):
            table.ignored.append(definition.name)
        if series := measurements.counts(definition):
            others.append(series)

    for index, definition in definitions.items():
        is_position = definition.code(Key.GROUP_KIND) in positions.AXES_BY_GROUP_KIND
        if is_position and index in sizes and not hints.ignores(definition.name):
            axes = [member.index for member in description.members(definition, definitions)]
            others += _complete_position(definition, axes, sizes, table)
    table.series += [*sizes.values(), *others]


def _complete_position(
    group: Definition, axes: list[int], sizes: dict[int, Series], table: Table
) -> list[Series]:
    """Put the whole position in place of the group's own values, and give any further series."""
    position = sizes[group.index]
    completed = None
    if len(axes) == positions.AXES_BY_GROUP_KIND[group.code(Key.GROUP_KIND)] and set(axes) <= sizes.keys():
        completed = positions.completed(position, [sizes[axis] for axis in axes])
    if completed is None:
        if not position.stated.limited or np.isnan(position.values).all():
            text, place = group.fields[Key.GROUP_KIND]
            doubt = Message("qdas.unknown_zone", name=group.name)
            table.ledger.append(unread(place, text, doubt, heading=group.name))
        return []

    sizes[group.index], *further = completed
    if position.stated.limited:
        for axis in axes:
            sizes[axis] = replace(sizes[axis], basic=not sizes[axis].stated.limited)
    return further
