"""The readings of a lot, by the characteristic that they belong to."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from qc.core.arrays import Codes, Floats, Ints
from qc.core.place import Place
from qc.plan.names import Target
from qc.readings.table import Series
from qc.result import RawReadings
from qc.wording import Message


@dataclass
class MatchedReadings:
    """The readings of one characteristic, from all files and in its unit. The arrays run over them all."""

    target: Target
    series: list[Series] = field(default_factory=list)
    with_blanks: list[Series] = field(default_factory=list)
    """The same series, with the entries that have no value."""
    units: set[str] = field(default_factory=set)
    """Those that the files give it in."""

    @cached_property
    def parts(self) -> Ints:
        """The part of each reading."""
        return np.concatenate([series.parts for series in self.series])

    @cached_property
    def values(self) -> Floats:
        """The value of each reading; NaN for a word."""
        return np.concatenate([series.values for series in self.series])

    @cached_property
    def words(self) -> Codes:
        """The word of each reading; 0 for a number."""
        return np.concatenate([or_zeros(series.words, series) for series in self.series])

    @property
    def numbers(self) -> Floats:
        """The values, without the words."""
        return self.values[np.isfinite(self.values)]

    def per_reading(self, per_series: list[float | None]) -> Floats:
        """One value a series, repeated for each of its readings."""
        return np.repeat(np.array(per_series, np.float64), [len(series.parts) for series in self.series])

    def place(self, index: int) -> Place:
        """Where a reading stands in its file."""
        for series in self.series:
            if index < len(series.parts):
                break
            index -= len(series.parts)
        return series.place(index)


@dataclass
class Matched:
    """What became of each series of the files."""

    by_name: dict[str, MatchedReadings] = field(default_factory=dict)
    unmatched: list[Series] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    """Our name for each of the files' names."""
    warnings: list[Message] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        """There is no reading, but for those that are ignored."""
        return not self.unmatched and not self.raw_readings()

    def raw_readings(self) -> list[RawReadings]:
        """The readings of each name that has any."""
        return [
            RawReadings(
                name=name,
                unit=readings.target.unit,
                parts=readings.parts,
                values=readings.values,
                words=readings.words,
            )
            for name, readings in self.by_name.items()
            if len(readings.parts)
        ]


def or_zeros(codes: Codes | None, series: Series) -> Codes:
    """A series' words or claims; zeros if it has none."""
    return np.zeros(len(series.parts), np.int8) if codes is None else codes


def file_bonus(series: Series) -> Floats:
    """The bonus that the file itself grants each reading."""
    return np.zeros(len(series.parts)) if series.bonus is None else series.bonus
