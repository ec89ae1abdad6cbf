"""A blank sheet for the bench, which `qc inspect` reads back once it is filled in."""

from collections.abc import Iterator

from qc.core.numbers import clean
from qc.core.units import factor
from qc.plan import Characteristic, Pattern, Plan, bench
from qc.report.spreadsheet import Sheet, Value
from qc.wording import Voice

Column = tuple[str, Characteristic]


def sheet(plan: Plan, parts: int, lang: str, by_sizes: bool) -> Sheet:
    """`by_sizes` asks for a pattern's element sizes, as a caliper gives them, in place of coordinates."""
    voice = Voice(lang)
    columns = [*_sizes(plan), *(column for pattern in plan.patterns for column in _holes(pattern, by_sizes))]
    units = [plan.units if size.unit == "mm" else size.unit for _, size in columns]
    rows: list[list[Value]] = [
        [
            "unit",
            *(
                unit or ("yes/no" if size.kind == "flag" else "go/no-go")
                for unit, (_, size) in zip(units, columns, strict=True)
            ),
        ]
    ]
    for label in ("nominal", "lower", "upper"):
        values = (
            _in_unit(getattr(size, label), size.unit, unit)
            for unit, (_, size) in zip(units, columns, strict=True)
        )
        rows.append([label, *values])
    rows += [[str(number), *[None] * len(columns)] for number in range(1, parts + 1)]
    titles = [
        [f"{voice('label.part_number')}:", plan.part.number],
        *([f"{voice(f'label.{key}')}:", ""] for key in ("lot", "lot_size", "supplier", "date", "inspector")),
        *([voice(note)] for note in bench.notes(plan, by_sizes)),
        [],
    ]
    return Sheet("Readings", ["part", *(name for name, _ in columns)], rows, titles, fixed=4, blank=True)


def _in_unit(value: float | None, unit: str, wanted: str) -> float | None:
    return None if value is None else clean(value * (factor(unit, wanted) or 1.0))


def _sizes(plan: Plan) -> Iterator[Column]:
    """What is required first. A range is given the columns of its readings, and a mean two."""
    diameters = {size.name for pattern in plan.patterns for size in pattern.diameters}
    sizes = [size for size in plan.characteristics.values() if size.name not in diameters]
    repeats = {
        size.source: size.readings
        for size in sizes
        if size.kind == "range" and (size.limited or plan.requires(size.name))
    }
    needed = {size.source for size in sizes if plan.requires(size.name)}
    for size in sorted(sizes, key=lambda size: not (plan.requires(size.name) or size.name in needed)):
        if size.name in repeats:
            yield from ((f"{size.name}_{number + 1}", size) for number in range(repeats[size.name]))
        elif (
            size.kind not in ("range", "range_of_means")
            and (size.limited or not size.numeric or plan.requires(size.name))
        ) or (size.name == "pitch_difference" and size.source in repeats):
            yield size.name, size


def _holes(pattern: Pattern, by_sizes: bool) -> Iterator[Column]:
    for hole, (point, diameter) in enumerate(zip(pattern.points, pattern.diameters, strict=True)):
        for kind, nominal in () if by_sizes else (("x", point.real), ("y", point.imag)):
            name = pattern.size_name(kind, (hole,))
            yield name, Characteristic(name, "", "", round(nominal, 4) + 0.0)
        yield diameter.name, diameter
    for rule in pattern.rules if by_sizes else ():
        count = len(pattern.points)
        if rule.kind == "circle_diameter":
            size = pattern.kind_of_size(rule)
            yield from (
                (f"{size.name}_{number + 1}", size) for number in range(count if count % 2 else count // 2)
            )
        elif rule.in_layout:
            neighbours = rule.kind == "angle" and rule.over == "pairs"
            members = [(hole, hole + 1) for hole in range(count - 1)] if neighbours else pattern.members(rule)
            yield from ((size.name, size) for size in (pattern.size(rule, holes) for holes in members))
    yield f"{pattern.name}.gauge", Characteristic("", "", "", unit="", kind="attribute")
