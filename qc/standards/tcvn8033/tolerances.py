"""A bearing's limits. TCVN 8033 gives only nominals, so these come from ISO 492 and ISO 582."""

from dataclasses import dataclass, replace

from qc.core.errors import refusal
from qc.plan import Characteristic, Kind
from qc.standards.derivations import at_most, no_cell
from qc.standards.tables import Row, millimetres, step, table
from qc.standards.tcvn8033.sizes import EDITION, Size
from qc.wording import Message

CLASSES = ("Normal", "P6", "P5", "P4", "P2")

# By diameter series: how the columns of a diameter's variation end.
_SERIES_GROUPS = {
    **dict.fromkeys("789", "iso_series_7_8_9"),
    **dict.fromkeys("01", "0_1"),
    **dict.fromkeys("234", "2_3_4"),
}
_CAPPED = "VDsp_capped"


@dataclass(frozen=True)
class _Ring:
    """The row of ISO 492 for one ring of a bearing, in µm."""

    size: Size
    grade: str
    row: Row

    def toleranced(self, name: str, symbol: str, nominal: float, column: str, kind: Kind) -> Characteristic:
        """A main size, between the two deviations of a column."""
        size = Characteristic(
            name=name,
            clause=f"{EDITION} 4; ISO 492, class {self.grade}",
            derivation=Message(f"tcvn8033.{kind}", symbol=symbol, nominal=nominal, series=self.size.series),
            nominal=nominal,
            basis="inferred",
            kind=kind,
            readings=2,
        )
        low, high = millimetres(self.row[f"{column}_low"]), millimetres(self.row[f"{column}_high"])
        return size.toleranced(low, high, f"Δ{column}").resting_on(*self.size.errata(symbol))

    def variation(self, name: str, column: str, source: str, kind: Kind = "range") -> Characteristic:
        """How far the readings of `source` may differ."""
        return replace(self.at_most(name, column), kind=kind, source=source, readings=2)

    def at_most(self, name: str, column: str) -> Characteristic:
        """An upper limit, unless the table leaves its cell empty."""
        if cell := self.row[column]:
            upper, limit = millimetres(cell), at_most(f"{cell} µm")
        else:
            upper, limit = None, no_cell(name)
        wording = "tcvn8033.capped_limit" if column == _CAPPED else "tcvn8033.limit"
        return Characteristic(
            name=name,
            clause=f"ISO 492, class {self.grade}",
            derivation=Message(wording, symbol=column.split("_")[0], limit=limit),
            upper=upper,
            basis="inferred",
            kind="magnitude",
        )


def characteristics(size: Size, grade: str, capped: bool) -> list[Characteristic]:
    """The limits of one size in one tolerance class."""
    inner = _Ring(size=size, grade=grade, row=_ring_row("inner", "d", size.bore, grade))
    outer = _Ring(size=size, grade=grade, row=_ring_row("outer", "D", size.outside, grade))
    group = _SERIES_GROUPS[size.diameter_series]
    outside_variation = _CAPPED if capped else f"VDsp_open_{group}"
    return [
        inner.toleranced("bore", "d", size.bore, "dmp", kind="mean"),
        inner.variation("bore_variation", f"Vdsp_{group}", source="bore"),
        outer.toleranced("outside_diameter", "D", size.outside, "Dmp", kind="mean"),
        outer.variation("outside_variation", outside_variation, source="outside_diameter"),
        inner.toleranced("width", "B", size.width, "Bs", kind="size"),
        inner.variation("width_variation", "VBs", source="width"),
        inner.at_most("inner_runout", "Kia"),
        outer.at_most("outer_runout", "Kea"),
        _chamfer("chamfer", size, "radial"),
        _chamfer("chamfer_axial", size, "axial"),
        inner.variation("bore_mean_variation", "Vdmp", source="bore", kind="range_of_means"),
        outer.variation("outside_mean_variation", "VDmp", source="outside_diameter", kind="range_of_means"),
    ]


def _chamfer(name: str, size: Size, direction: str) -> Characteristic:
    """At least rs min, and at most what ISO 582 allows in this direction."""
    rows = [row for row in table("tcvn8033/iso582_chamfer") if float(row["rs_min"]) == size.chamfer]
    row = step(rows, size.bore, "d_over", "d_upto")
    assert row is not None
    upper = float(row[f"rs_max_{direction}"])
    return Characteristic(
        name=name,
        clause=f"{EDITION} 4; ISO 582",
        derivation=Message(
            "tcvn8033.chamfer", lower=size.chamfer, direction=Message(f"tcvn8033.{direction}"), upper=upper
        ),
        lower=size.chamfer,
        upper=upper,
        basis="inferred",
    ).resting_on(*size.errata("rs_min"))


def _ring_row(ring: str, symbol: str, diameter: float, grade: str) -> Row:
    """The finer classes end at smaller sizes, so a refusal names those that reach this one."""
    over, upto = f"{symbol}_over", f"{symbol}_upto"
    rows = _class_rows(ring, grade)
    if row := step(rows, diameter, over, upto):
        return row
    raise refusal(
        None,
        "tcvn8033.class_ends",
        grade=grade,
        symbol=symbol,
        last=float(rows[-1][upto]),
        diameter=diameter,
        others=[other for other in CLASSES if step(_class_rows(ring, other), diameter, over, upto)],
    )


def _class_rows(ring: str, grade: str) -> list[Row]:
    return [row for row in table(f"tcvn8033/iso492_{ring}_um") if row["class"] == grade.removeprefix("P")]
