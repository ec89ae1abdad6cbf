"""What clauses 2 to 4 ask of every sprocket, whatever its teeth."""

from qc.core.numbers import half_up, plain
from qc.plan import Characteristic, LotRule
from qc.standards import iso286
from qc.standards.tcvn1785.chains import EDITION, Chain

TOOTH_COUNTS = (9, 10, 11, 12, 14, 16, 18, 20, 25, 32, 40, 46, 48, 50, 63, 80)

LOT_RULE = LotRule(f"{EDITION} 3.1", 200, 5, ("appearance",), ("hardness", "radial_runout", "axial_runout"))

# material: (scale, lowest, highest, largest spread)
HARDNESS = {
    "carbon steel": ("HRC", 40.0, 50.0, 5.0),
    "cast steel": ("HRC", 40.0, 50.0, 5.0),
    "alloy steel": ("HRC", 55.0, 60.0, 5.0),
    "cast iron": ("HB", 321.0, 429.0, 50.0),
}


def hub(chain: Chain, dc: float) -> list[Characteristic]:
    """The largest hub, and the nominal form of the tooth's side (tables 6 and 7)."""
    share, number = (0.8, 7) if chain.long_pitch else (1.4, 6)
    clause = f"{EDITION} table {number}"
    upper = half_up(dc - share * chain.t, 1)
    derivation = f"at most Dc − {share}·t = {dc:.4f} − {share} × {plain(chain.t)} = {plain(upper)}"
    rows = [Characteristic("hub_diameter", clause, derivation, upper=upper, kind="magnitude")]
    for name, symbol, times in (("side_height", "h", 0.8), ("side_radius", "r3", 1.5)):
        size = half_up(times * chain.roller, 0.1)
        derivation = f"{symbol} = {times}·D = {times} × {plain(chain.roller)} = {size:.1f}, nominal only"
        rows.append(Characteristic(name, clause, derivation, size))
    rows.append(Characteristic("fillet_radius", clause, "r4 is 1.5 to 2.5", lower=1.5, upper=2.5))
    return rows if chain.long_pitch else [row.resting_on("1785/table-6-range") for row in rows]


def hardness(material: str | None) -> list[Characteristic]:
    """Hardness (2.3) and its spread over one sprocket (3.2)."""
    clause, spread_clause = f"{EDITION} 2.3", f"{EDITION} 3.2"
    if material is None:
        derivation, wants = "depends on the material: give it in [sprocket]", "[sprocket] material"
        return [Characteristic("hardness", clause, derivation, unit="HRC", wants=wants)]
    if material not in HARDNESS:
        return []
    scale, lowest, highest, spread = HARDNESS[material]
    return [
        Characteristic(
            "hardness",
            clause,
            f"{material}: {scale} {plain(lowest)} to {plain(highest)}",
            None,
            lowest,
            highest,
            unit=scale,
        ),
        Characteristic(
            "hardness_spread",
            spread_clause,
            f"largest less smallest hardness over both faces: at most {plain(spread)} {scale}",
            upper=spread,
            unit=scale,
            kind="range",
            source="hardness",
            readings=2,
        ),
    ]


def case_depth(tooth_width: float | None) -> Characteristic:
    """The depth of the hardened case (2.4), taken as a minimum."""
    clause = f"{EDITION} 2.4"
    if tooth_width is None:
        derivation = "depends on the tooth width, which needs inner_width"
        return Characteristic(
            "case_depth", clause, derivation, basis="inferred", wants="[sprocket] inner_width"
        )
    depth = 1.0 if tooth_width <= 3 else 1.5 if tooth_width <= 6 else 2.5
    derivation = f"teeth {plain(tooth_width)} wide: {depth}, taken as a minimum"
    return Characteristic("case_depth", clause, derivation, lower=depth, basis="inferred", typical=depth)


def finish(bore: float | None) -> list[Characteristic]:
    """The bore (2.6), roughness (2.5), and the checks by eye and template (3.1, 3.4, 4.1)."""
    rows = []
    if bore is not None:
        size = Characteristic("bore", f"{EDITION} 2.6", f"bore {plain(bore)}", bore, basis="inferred")
        rows.append(size.toleranced(*iso286.deviations("H8", bore), "class 3 of 1963, taken as H8"))
    rows += [
        Characteristic(
            name,
            f"{EDITION} 2.5",
            f"finish class {grade}, taken as Ra {plain(ra)} µm at most",
            upper=ra,
            basis="inferred",
            unit="µm",
            kind="magnitude",
        )
        for name, grade, ra in (("side_roughness", 4, 10.0), ("profile_roughness", 5, 5.0))
    ]
    return rows + [
        Characteristic(name, f"{EDITION} {clause}", what, unit="", kind="attribute")
        for name, clause, what in (
            ("appearance", "3.1", "by eye, on every sprocket of the lot"),
            ("profile", "3.4", "on a projector or with a template"),
            ("marking", "4.1", "shows the maker's mark"),
        )
    ]
