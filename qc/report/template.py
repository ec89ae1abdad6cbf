"""A blank sheet for the bench, which `qc inspect` reads back once it is filled in."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from qc.core.numbers import clean
from qc.core.units import factor
from qc.plan import Characteristic, ElementRule, Pattern, Plan, bench
from qc.plan.headings import Headings
from qc.report.spreadsheet import Sheet, Value
from qc.wording import Voice

_FACTS = ("lot", "lot_size", "supplier", "date", "inspector")
_LIMITS = ("nominal", "lower", "upper")
_COORDINATE_DECIMALS = 4


class _Column(NamedTuple):
    size: Characteristic
    repeat: int | None = None
    """Which of several readings of that size, from 1."""

    @property
    def name(self) -> str:
        return self.size.name if self.repeat is None else f"{self.size.name}_{self.repeat}"


def sheet(plan: Plan, parts: int, lang: str, by_sizes: bool) -> Sheet:
    """`by_sizes` asks for a pattern's element sizes, as a caliper gives them, in place of coordinates."""
    voice = Voice(lang)
    headings = Headings(plan, voice)
    columns = list(_sizes(plan))
    for pattern in plan.patterns:
        columns += _holes(pattern, by_sizes)
    empty_rows: list[list[Value]] = [[str(number), *[None] * len(columns)] for number in range(1, parts + 1)]

    for_scripts = Sheet(
        name=voice("bench_sheet.name"),
        titles=_titles(plan, by_sizes, voice, str),
        header=["part", *(column.name for column in columns)],
        rows=[*_unit_and_limits(plan, columns, str, Voice()), *empty_rows],
        fixed=1 + len(_LIMITS),
        blank=True,
    )
    for_people = replace(
        for_scripts,
        titles=_titles(plan, by_sizes, voice, headings),
        header=[
            voice("bench_sheet.part"),
            *(headings(column.size.name, column.repeat) for column in columns),
        ],
        rows=[*_unit_and_limits(plan, columns, lambda key: voice(f"bench_sheet.{key}"), voice), *empty_rows],
    )
    return replace(for_scripts, in_a_workbook=for_people)


def _titles(plan: Plan, by_sizes: bool, voice: Voice, heading: Callable[[str], str]) -> list[list[Value]]:
    titles: list[list[Value]] = [[voice("bench_sheet.part_number"), plan.part.number]]
    titles += [[voice(f"bench_sheet.{key}"), ""] for key in _FACTS]
    titles += [[voice(note)] for note in bench.notes(plan, by_sizes, heading)]
    return [*titles, []]


def _unit_and_limits(
    plan: Plan, columns: list[_Column], label: Callable[[str], str], voice: Voice
) -> list[list[Value]]:
    rows: list[list[Value]] = [[label(key)] for key in ("unit", *_LIMITS)]
    for size, _ in columns:
        unit = plan.units if size.unit == "mm" else size.unit
        rows[0].append(voice.unit(unit) if size.numeric else voice(f"bench_sheet.{size.kind}"))
        for row, limit in zip(rows[1:], (size.nominal, size.lower, size.upper), strict=True):
            row.append(None if limit is None else clean(limit * (factor(size.unit, unit) or 1.0)))
    return rows


def _sizes(plan: Plan) -> Iterator[_Column]:
    """What is required comes first. A range is given the columns of its readings."""
    diameters = {size.name for pattern in plan.patterns for size in pattern.diameters}
    sizes = [size for size in plan.characteristics.values() if size.name not in diameters]
    required = [size for size in sizes if plan.requires(size.name)]
    first = {size.name for size in required} | {size.source for size in required}
    repeats = _readings_for_ranges(plan, sizes)
    for size in sorted(sizes, key=lambda size: size.name not in first):
        if size.name in repeats:
            yield from _repeated(size, repeats[size.name])
        elif _is_read_directly(plan, size, repeats):
            yield _Column(size)


def _readings_for_ranges(plan: Plan, sizes: list[Characteristic]) -> dict[str | None, int]:
    """For each size whose range is judged, how many readings that takes."""
    ranges = [size for size in sizes if size.kind == "range"]
    return {size.source: size.readings for size in ranges if size.limited or plan.asks_for(size.name)}


def _is_read_directly(plan: Plan, size: Characteristic, repeats: dict[str | None, int]) -> bool:
    if size.kind in ("range", "range_of_means"):  # but a pitch gauge shows the difference itself
        return size.name == "pitch_difference" and size.source in repeats
    return size.limited or not size.numeric or plan.asks_for(size.name)


def _repeated(size: Characteristic, count: int) -> list[_Column]:
    return [_Column(size, number) for number in range(1, count + 1)]


def _holes(pattern: Pattern, by_sizes: bool) -> Iterator[_Column]:
    for hole, (point, diameter) in enumerate(zip(pattern.points, pattern.diameters, strict=True)):
        if not by_sizes:
            yield _coordinate(pattern.size_name("x", (hole,)), point.real)
            yield _coordinate(pattern.size_name("y", (hole,)), point.imag)
        yield _Column(diameter)
    if by_sizes:
        for rule in pattern.rules:
            yield from _element_sizes(pattern, rule)
    yield _Column(
        Characteristic(name=f"{pattern.name}.gauge", clause="", derivation="", unit="", kind="attribute")
    )


def _coordinate(name: str, nominal: float) -> _Column:
    rounded = round(nominal, _COORDINATE_DECIMALS) + 0.0  # and never −0
    return _Column(Characteristic(name=name, clause="", derivation="", nominal=rounded))


def _element_sizes(pattern: Pattern, rule: ElementRule) -> list[_Column]:
    count = len(pattern.points)
    if rule.kind == "circle_diameter":  # one for each pair of opposite holes, or else for each hole
        return _repeated(pattern.kind_of_size(rule), count if count % 2 else count // 2)
    if not rule.in_layout:
        return []
    if rule.kind == "angle" and rule.over == "pairs":
        return [_Column(pattern.size(rule, (hole, hole + 1))) for hole in range(count - 1)]
    return [_Column(pattern.size(rule, holes)) for holes in pattern.members(rule)]
