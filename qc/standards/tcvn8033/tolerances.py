"""A bearing's limits. TCVN 8033 gives only nominals, so these come from ISO 492 and ISO 582."""

from qc.core.errors import InputError
from qc.core.numbers import plain
from qc.plan import Characteristic, Kind
from qc.standards.tables import Row, millimetres, step, table
from qc.standards.tcvn8033.sizes import EDITION, Size

CLASSES = ("Normal", "P6", "P5", "P4", "P2")


def characteristics(size: Size, grade: str, capped: bool) -> list[Characteristic]:
    """The limits of one size in one tolerance class."""
    inner, outer = _ring("inner", "d", size.bore, grade), _ring("outer", "D", size.outside, grade)
    group = {
        "7": "iso_series_7_8_9",
        "8": "iso_series_7_8_9",
        "9": "iso_series_7_8_9",
        "0": "0_1",
        "1": "0_1",
    }.get(size.series[1], "2_3_4")
    clause = f"{EDITION} 4; ISO 492, class {grade}"

    def toleranced(
        name: str, symbol: str, nominal: float, row: Row, column: str, kind: Kind
    ) -> Characteristic:
        what = "mean of the largest and smallest reading in a plane" if kind == "mean" else "every reading"
        return (
            Characteristic(
                name,
                clause,
                f"{symbol} = {plain(nominal)} in series {size.series}; {what}",
                nominal,
                basis="inferred",
                kind=kind,
                readings=2,
            )
            .toleranced(millimetres(row[f"{column}_low"]), millimetres(row[f"{column}_high"]), f"Δ{column}")
            .resting_on(*size.errata(symbol))
        )

    def at_most(name: str, row: Row, column: str, kind: Kind, source: str | None = None) -> Characteristic:
        cell = row[column]
        limit = f"at most {cell} µm" if cell else f"the table has no cell; give the limit in [limits.{name}]"
        return Characteristic(
            name,
            f"ISO 492, class {grade}",
            f"{column.partition('_')[0]}{' with seals or shields' if 'capped' in column else ''}: {limit}",
            upper=millimetres(cell) if cell else None,
            basis="inferred",
            kind=kind,
            source=source,
            readings=2 if source else 1,
        )

    return [
        toleranced("bore", "d", size.bore, inner, "dmp", "mean"),
        at_most("bore_variation", inner, f"Vdsp_{group}", "range", "bore"),
        toleranced("outside_diameter", "D", size.outside, outer, "Dmp", "mean"),
        at_most(
            "outside_variation",
            outer,
            "VDsp_capped" if capped else f"VDsp_open_{group}",
            "range",
            "outside_diameter",
        ),
        toleranced("width", "B", size.width, inner, "Bs", "size"),
        at_most("width_variation", inner, "VBs", "range", "width"),
        at_most("inner_runout", inner, "Kia", "magnitude"),
        at_most("outer_runout", outer, "Kea", "magnitude"),
        *chamfers(size),
        at_most("bore_mean_variation", inner, "Vdmp", "range_of_means", "bore"),
        at_most("outside_mean_variation", outer, "VDmp", "range_of_means", "outside_diameter"),
    ]


def chamfers(size: Size) -> list[Characteristic]:
    """At least rs min, and at most what ISO 582 allows in each direction."""
    rows = (row for row in table("tcvn8033/iso582_chamfer") if float(row["rs_min"]) == size.chamfer)
    row = step(rows, size.bore, "d_over", "d_upto")
    assert row is not None
    return [
        Characteristic(
            name,
            f"{EDITION} 4; ISO 582",
            f"rs min = {plain(size.chamfer)}; rs max, {direction} = {row[f'rs_max_{direction}']}; "
            "not for snap-ring groove sides, loose ribs or the non-thrust side of angular-contact outer"
            " rings",
            lower=size.chamfer,
            upper=float(row[f"rs_max_{direction}"]),
            basis="inferred",
        ).resting_on(*size.errata("rs_min"))
        for name, direction in (("chamfer", "radial"), ("chamfer_axial", "axial"))
    ]


def _ring(ring: str, symbol: str, diameter: float, grade: str) -> Row:
    rows = table(f"tcvn8033/iso492_{ring}_um")
    by_class = {name: [row for row in rows if row["class"] == name.removeprefix("P")] for name in CLASSES}
    ends = f"{symbol}_over", f"{symbol}_upto"
    if row := step(by_class[grade], diameter, *ends):
        return row
    others = [name for name in CLASSES if step(by_class[name], diameter, *ends)]
    raise InputError(
        f"ISO 492 has class {grade} for {symbol} up to {by_class[grade][-1][ends[1]]} mm, not"
        f" {plain(diameter)}; the classes that reach this size are {', '.join(others)}"
    )
