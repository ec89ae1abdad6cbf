"""A blank sheet for the bench, which `qc inspect` reads back once it is filled in."""

from collections.abc import Callable, Iterator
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


def sheet(plan: Plan, parts: int, lang: str, holes_by: HolesBy) -> Sheet:
    """With a row for each of so many parts."""
    voice = Voice(lang)
    headings = Headings(plan, voice)
    columns = list(_sizes(plan))
    hole_notes: list[Message] = []
    for pattern in plan.patterns:
        asked = of_holes(pattern, holes_by)
        columns += asked.columns
        hole_notes += asked.notes
    empty_rows: list[list[Value]] = [[str(number), *[None] * len(columns)] for number in range(1, parts + 1)]

    for_scripts = Sheet(
        name=voice("bench_sheet.name"),
        titles=_titles(plan, hole_notes, voice, str),
        header=["part", *(column.name for column in columns)],
        rows=[*_unit_and_limits(plan, columns, str, Voice()), *empty_rows],
        fixed=1 + len(_LIMITS),
        blank=True,
    )
    for_people = replace(
        for_scripts,
        titles=_titles(plan, hole_notes, voice, headings),
        header=[
            voice("bench_sheet.part"),
            *(headings(column.size.name, column.repeat) for column in columns),
        ],
        rows=[*_unit_and_limits(plan, columns, lambda key: voice(f"bench_sheet.{key}"), voice), *empty_rows],
    )
    return replace(for_scripts, in_a_workbook=for_people)


def _titles(
    plan: Plan, hole_notes: list[Message], voice: Voice, heading: Callable[[str], str]
) -> list[list[Value]]:
    titles: list[list[Value]] = [[voice("bench_sheet.part_number"), plan.part.number]]
    titles += [[voice(f"bench_sheet.{key}"), ""] for key in _FACTS]
    titles += [[voice(note)] for note in bench.notes(plan, hole_notes, heading)]
    return [*titles, []]


def _unit_and_limits(
    plan: Plan, columns: list[Column], label: Callable[[str], str], voice: Voice
) -> list[list[Value]]:
    rows: list[list[Value]] = [[label(key)] for key in ("unit", *_LIMITS)]
    for size, _ in columns:
        unit = plan.units if size.unit == "mm" else size.unit
        rows[0].append(voice.unit(unit) if size.numeric else voice(f"bench_sheet.{size.kind}"))
        for row, limit in zip(rows[1:], (size.nominal, size.lower, size.upper), strict=True):
            row.append(None if limit is None else clean(limit * (factor(size.unit, unit) or 1.0)))
    return rows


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
