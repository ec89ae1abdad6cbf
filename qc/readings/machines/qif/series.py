"""From measurements to the series of the table."""

from collections.abc import Iterator

from qc.core.place import Place
from qc.readings.machines.entries import NO_CLAIM, Item, Reading, gather
from qc.readings.machines.qif.measurements import Measurement
from qc.readings.machines.qif.values import Value
from qc.readings.table import NO_GO, Hints, Series


def series_of(file: str, measurements: list[Measurement], hints: Hints) -> list[Series]:
    """A series for each characteristic, and one for each segment or aspect that has limits of its own."""
    entries = [entry for measurement in measurements for entry in _entries(measurement, hints)]
    return gather(Place(file), entries)


def _entries(measurement: Measurement, hints: Hints) -> Iterator[tuple[Item, Reading]]:
    """A measurement's FAIL is said of those of its series that show a fail, if any do."""
    failing = _failing_suffixes(measurement)
    for segment in measurement.with_segments:
        for value in segment.values:
            suffix = segment.suffix + value.suffix
            claim = segment.claim
            if claim == NO_GO and failing and suffix not in failing:
                claim = NO_CLAIM
            reading = Reading(
                part=segment.owner.part,
                value=value.number,
                row=value.row,
                claim=claim,
                bonus=_bonus(segment, value),
                above_lower=segment.above_lower,
                below_upper=segment.below_upper,
            )
            yield _item(segment, value, suffix, hints), reading


def _failing_suffixes(measurement: Measurement) -> set[str]:
    """Those of its series that show a fail: by a segment's own status, or by a value beyond its limits."""
    failing = {segment.suffix for segment in measurement.segments if segment.claim == NO_GO}
    for segment in measurement.with_segments:
        for value in segment.values:
            if value.is_beyond(_bonus(segment, value)):
                failing.add(segment.suffix + value.suffix)
    return failing


def _bonus(segment: Measurement, value: Value) -> float:
    """A limit for each unit of length or area gets none."""
    return segment.bonus if value.stated == segment.tolerance.stated else 0.0


def _item(segment: Measurement, value: Value, suffix: str, hints: Hints) -> Item:
    characteristic = segment.characteristic
    if suffix and hints.ignores(characteristic.name):
        suffix = ""  # so that its segments are ignored with it
    return Item(
        name=characteristic.name + suffix,
        stated=value.stated,
        unit=characteristic.scale.label,
        also=tuple(name + suffix for name in characteristic.also),
        basic=segment.basic and not value.stated.limited,
        position=characteristic.kind == "Position",
    )
