"""The nominal widths of a sprocket, from annex 4 or from the chain's inner width (tables 6 and 7)."""

from dataclasses import replace

from qc.core.numbers import half_up, plain
from qc.plan import Characteristic
from qc.standards.derivations import BOTH_LIMITS, wants_keys, wants_limits
from qc.standards.errata import of_cells
from qc.standards.tcvn1785.chains import EDITION, Chain
from qc.wording import Figure, Message

_RIM_FACTORS = {2: 0.88, 3: 0.86}  # by strands: the share of the inner width in B2 and B3


def widths(chain: Chain) -> list[Characteristic]:
    """The tooth width and, for several strands, the width over all of them."""
    if chain.strands == 1:
        return [tooth_width(chain)]
    return [tooth_width(chain), _rim_width(chain)]


def left_open(chain: Chain) -> tuple[str, ...]:
    """The widths for which table 6 has no formula."""
    if chain.strands not in _RIM_FACTORS or chain.long_pitch:
        return ("rim_width",)
    return ()


def tooth_width(chain: Chain) -> Characteristic:
    """The width of one tooth. It has no nominal where neither the annex nor the spec gives one."""
    if listed := _from_annex(chain, "tooth_width", "b"):
        return listed
    size = Characteristic(
        name="tooth_width",
        clause=f"{EDITION} table {chain.section_table}",
        derivation=Message("tcvn1785.width_needs_inner_width"),
    )
    if chain.inner_width is None and chain.long_pitch:  # even with it, there is only a nominal
        return size
    if chain.inner_width is None:
        return replace(size, wants=wants_keys("inner_width"), lacks=BOTH_LIMITS)

    b = half_up(0.9 * chain.inner_width, 0.1)
    arithmetic = Figure(f"b = 0.9·Btr = 0.9 × {plain(chain.inner_width)} = {b:.1f}")
    derivation = Message("tcvn1785.from_table", formula=arithmetic, table=chain.section_table)
    return replace(size, nominal=b, derivation=derivation)


def _rim_width(chain: Chain) -> Characteristic:
    symbol = f"B{chain.strands}"
    if listed := _from_annex(chain, "rim_width", symbol):
        return listed
    size = Characteristic(
        name="rim_width", clause=f"{EDITION} table 6", derivation=Message("tcvn1785.no_rim_width")
    )
    if left_open(chain):
        return replace(size, wants=wants_limits("rim_width"))
    if chain.inner_width is None or chain.strand_spacing is None:
        derivation = Message("tcvn1785.rim_needs_sizes")
        wants = wants_keys("inner_width", "strand_spacing")
        return replace(size, derivation=derivation, wants=wants, lacks=BOTH_LIMITS)

    share, spacings = _RIM_FACTORS[chain.strands], chain.strands - 1
    rim = half_up(share * chain.inner_width + spacings * chain.strand_spacing, 0.1)
    arithmetic = Figure(
        f"{symbol} = {share}·Btr + {spacings}·A"
        f" = {share} × {plain(chain.inner_width)} + {spacings} × {plain(chain.strand_spacing)} = {rim:.1f}"
    )
    derivation = Message("tcvn1785.from_table", formula=arithmetic, table=6)
    return replace(size, nominal=rim, derivation=derivation).resting_on("1785/rim")


def _from_annex(chain: Chain, name: str, symbol: str) -> Characteristic | None:
    """The width that annex 4 lists, unless the spec gives the inner width to compute it from."""
    if chain.inner_width is not None or chain.listed is None or not chain.listed[name]:
        return None
    designation, cell = chain.listed["chain"], chain.listed[name]
    return Characteristic(
        name=name,
        clause=f"{EDITION} annex 4",
        derivation=Message(
            "tcvn1785.from_annex", formula=Figure(f"{symbol} = {cell}"), chain=Figure(designation)
        ),
        nominal=float(cell),
    ).resting_on(*of_cells(f"1785/{designation}/{name}"))
