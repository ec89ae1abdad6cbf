"""The chain that a sprocket is cut for, and the widths that follow from it (table 6, annex 4)."""

from dataclasses import dataclass, replace

from qc.core.errors import InputError
from qc.core.numbers import NOISE, half_up, plain
from qc.core.text import designation_key, did_you_mean, quoted
from qc.plan import Characteristic
from qc.standards.errata import of_cells
from qc.standards.tables import Row, table

EDITION = "TCVN 1785-76"


@dataclass(frozen=True)
class Chain:
    t: float
    roller: float
    strands: int
    inner_width: float | None
    strand_spacing: float | None
    listed: Row | None
    """Its row in annex 4, if it has a name."""

    @property
    def long_pitch(self) -> bool:
        return self.t / self.roller > 2 + NOISE


def find_chain(
    name: str | None,
    pitch: float | None,
    roller_diameter: float | None,
    inner_width: float | None,
    strands: int | None,
    strand_spacing: float | None,
) -> Chain:
    """A chain by its name, or by its sizes."""
    if name is None:
        if pitch is None or roller_diameter is None:
            raise InputError('give chain, such as "CL-19.05-25000", or both pitch and roller_diameter')
        if roller_diameter >= pitch:
            raise InputError(
                f"roller_diameter = {plain(roller_diameter)} must be less than pitch = {plain(pitch)}"
            )
        return Chain(pitch, roller_diameter, strands or 1, inner_width, strand_spacing, None)
    rows = {designation_key(row["chain"]): row for row in table("tcvn1785/chains")}
    row = rows.get(designation_key(name))
    if row is None:
        raise InputError(
            f"chain {quoted(name)} is not in TCVN 1785, which names chains of 8 to 78.1 mm pitch "
            "(any other can be given by pitch and roller_diameter)"
            + did_you_mean(name, (row["chain"] for row in rows.values()), designation_key, 0.3)
        )
    for key, given, column in (
        ("pitch", pitch, "t"),
        ("roller_diameter", roller_diameter, "D"),
        ("strands", strands, "strands"),
    ):
        if given not in (None, float(row[column])):
            raise InputError(
                f"chain {row['chain']} has {key} = {row[column]}, not {given}; give the name or the sizes"
            )
    return Chain(float(row["t"]), float(row["D"]), int(row["strands"]), inner_width, strand_spacing, row)


def widths(chain: Chain) -> list[Characteristic]:
    """The nominal tooth width and, for several strands, the width over all of them."""
    return [_tooth_width(chain)] + ([_rim_width(chain)] if chain.strands > 1 else [])


def _from_annex(chain: Chain, name: str, symbol: str) -> Characteristic | None:
    if chain.inner_width is not None or chain.listed is None or not chain.listed[name]:
        return None
    designation, width = chain.listed["chain"], chain.listed[name]
    size = Characteristic(
        name, f"{EDITION} annex 4", f"{symbol} = {width}, from annex 4 for {designation}", float(width)
    )
    return size.resting_on(*of_cells(f"1785/{designation}/{name}"))


def _tooth_width(chain: Chain) -> Characteristic:
    number = 7 if chain.long_pitch else 6
    size = Characteristic("tooth_width", f"{EDITION} table {number}", "b = 0.9·Btr needs inner_width")
    if chain.inner_width is None:
        return _from_annex(chain, "tooth_width", "b") or replace(size, wants="[sprocket] inner_width")
    b = half_up(0.9 * chain.inner_width, 0.1)
    derivation = f"b = 0.9·Btr = 0.9 × {plain(chain.inner_width)} = {b:.1f}, from table {number}"
    return replace(size, nominal=b, derivation=derivation)


def _rim_width(chain: Chain) -> Characteristic:
    if listed := _from_annex(chain, "rim_width", f"B{chain.strands}"):
        return listed
    size = Characteristic("rim_width", f"{EDITION} table 6", "")
    if chain.strands > 3 or chain.long_pitch:
        derivation = "the standard gives no width for these strands: give it in [limits.rim_width]"
        return replace(size, derivation=derivation, wants="[limits.rim_width]")
    if chain.inner_width is None or chain.strand_spacing is None:
        derivation = "table 6 needs inner_width and strand_spacing"
        return replace(size, derivation=derivation, wants="[sprocket] inner_width, strand_spacing")
    share, spacings = (0.88, 1) if chain.strands == 2 else (0.86, 2)
    rim = half_up(share * chain.inner_width + spacings * chain.strand_spacing, 0.1)
    derivation = (
        f"B{chain.strands} = {share}·Btr + {spacings}·A = {share} × {plain(chain.inner_width)} + "
        f"{spacings} × {plain(chain.strand_spacing)} = {rim:.1f}, from table 6"
    )
    return replace(size, nominal=rim, derivation=derivation).resting_on("1785/rim")
