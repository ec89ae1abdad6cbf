"""A blank sheet for the bench, which `qc inspect` reads back once it is filled in."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from qc.core.numbers import clean
from qc.core.units import factor
from qc.plan import Characteristic, Plan, bench
from qc.plan.headings import Headings
from qc.report.spreadsheet import Sheet, Value
from qc.report.template_columns import Column, HolesBy, of_holes, repeated
from qc.wording import Message, Voice

_FACTS = ("lot", "lot_size", "supplier", "date", "inspector")
_LIMITS = ("nominal", "lower", "upper")
_USUAL_DECIMALS, _DECIMALS = 3, {"in": 5, "cm": 4, "m": 6}
_LEAST_STEPS = 20
"""A narrower tolerance gets one decimal more."""


class Template:
    """What a plan asks the bench to measure, and what the bench needs to know for that."""

    def __init__(self, plan: Plan, voice: Voice, holes_by: HolesBy) -> None:
        self.plan, self.voice = plan, voice
        self.columns = list(_sizes(plan))
        self._hole_notes: list[Message] = []
        for pattern in plan.patterns:
            asked = of_holes(pattern, holes_by)
            self.columns += asked.columns
            self._hole_notes += asked.notes
        self._headings = Headings(plan, voice)

    def heading(self, column: Column) -> str:
        """People's name for it, which is read back."""
        return self._headings(column.size.name, column.repeat)

    def notes(self) -> list[str]:
        """With people's names."""
        return [self.voice(note) for note in bench.notes(self.plan, self._hole_notes, self._headings)]

    def unit(self, size: Characteristic) -> str:
        """In which it is to be written."""
        return self.plan.units if size.unit == "mm" else size.unit

    def unit_word(self, size: Characteristic, voice: Voice) -> str:
        """Its unit; or the words that it takes."""
        return voice.unit(self.unit(size)) if size.numeric else voice(f"bench_sheet.{size.kind}")

    def limits(self, size: Characteristic) -> list[float | None]:
        """Its nominal, lower and upper limit, in that unit."""
        times = factor(size.unit, self.unit(size)) or 1.0
        return [
            None if limit is None else clean(limit * times)
            for limit in (size.nominal, size.lower, size.upper)
        ]

    def a_row_a_part(self, parts: int) -> Sheet:
        """As CSV it has the spec's names, for scripts."""
        voice = self.voice
        empty_rows: list[list[Value]] = [
            [str(number), *[None] * len(self.columns)] for number in range(1, parts + 1)
        ]
        for_scripts = Sheet(
            name=voice("bench_sheet.name"),
            titles=self._titles(map(voice, bench.notes(self.plan, self._hole_notes))),
            header=["part", *(column.name for column in self.columns)],
            rows=[*self._unit_and_limits(str, Voice()), *empty_rows],
            fixed=1 + len(_LIMITS),
            blank=True,
        )
        for_people = replace(
            for_scripts,
            titles=self._titles(self.notes()),
            header=[voice("bench_sheet.part"), *map(self.heading, self.columns)],
            rows=[*self._unit_and_limits(lambda key: voice(f"bench_sheet.{key}"), voice), *empty_rows],
        )
        return replace(for_scripts, in_a_workbook=for_people)

    def facts(self) -> list[tuple[str, str]]:
        """Each label over the table, with what is known of it."""
        blanks = [(self.voice(f"bench_sheet.{key}"), "") for key in _FACTS]
        return [(self.voice("bench_sheet.part_number"), self.plan.part.number), *blanks]

    def _titles(self, notes: Iterable[str]) -> list[list[Value]]:
        titles: list[list[Value]] = [[label, text] for label, text in self.facts()]
        titles += [[note] for note in notes]
        return [*titles, []]

    def _unit_and_limits(self, label: Callable[[str], str], voice: Voice) -> list[list[Value]]:
        by_column = [[self.unit_word(size, voice), *self.limits(size)] for size, _ in self.columns]
        return [[label(key), *(own[at] for own in by_column)] for at, key in enumerate(("unit", *_LIMITS))]


def rounded_limits(limits: list[float | None], unit: str) -> list[float | None]:
    """A nominal and its limits as people read them. Limits are rounded inwards, so that none is wider."""
    scale = 10 ** _DECIMALS.get(unit, _USUAL_DECIMALS)
    nominal, lower, upper = limits
    if lower is not None and upper is not None and (upper - lower) * scale < _LEAST_STEPS:
        scale *= 10
    return [
        None if nominal is None else clean(round(nominal * scale) / scale),
        None if lower is None else clean(math.ceil(round(lower * scale, 5)) / scale),
        None if upper is None else clean(math.floor(round(upper * scale, 5)) / scale),
    ]


def _sizes(plan: Plan) -> Iterator[Column]:
    """What is required comes first. A range is given the columns of its readings."""
    diameters = {size.name for pattern in plan.patterns for size in pattern.diameters}
    sizes = [size for size in plan.characteristics.values() if size.name not in diameters]
    required = [size for size in sizes if plan.requires(size.name)]
    first = {size.name for size in required} | {size.source for size in required}
    repeats = _readings_for_ranges(plan, sizes)
    for size in sorted(sizes, key=lambda size: size.name not in first):
        if size.name in repeats:
            yield from repeated(size, repeats[size.name])
        elif _is_read_directly(plan, size, repeats):
            yield Column(size)


def _readings_for_ranges(plan: Plan, sizes: list[Characteristic]) -> dict[str | None, int]:
    """For each size whose range is judged, how many readings that takes."""
    ranges = [size for size in sizes if size.kind == "range"]
    return {size.source: size.readings for size in ranges if size.limited or plan.asks_for(size.name)}


def _is_read_directly(plan: Plan, size: Characteristic, repeats: dict[str | None, int]) -> bool:
    if size.kind in ("range", "range_of_means"):  # but a pitch gauge shows the difference itself
        return size.name == "pitch_difference" and size.source in repeats
    return size.limited or not size.numeric or plan.asks_for(size.name)
