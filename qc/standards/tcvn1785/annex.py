"""Where annex 4 prints another tip or hub than tables 1 and 6 give.

The tables rule. But drawings were made from the annex too, so a part that meets only the annex is undecided
until the spec says which of the two its drawing follows.
"""

from dataclasses import replace

from qc.core.numbers import half_up, plain
from qc.plan import AnnexLimits, Characteristic
from qc.standards.tables import Row, table
from qc.standards.tcvn1785.chains import Chain
from qc.standards.tcvn1785.profiles import Profile, Teeth
from qc.wording import Message

_TIP_FACTOR = 0.5
"""The K that the annex uses for every tooth count."""


def _row(t: float, roller: float, z: int) -> Row | None:
    """The annex lists fifteen sizes of chain, and not every tooth count of each."""
    wanted = plain(t), plain(roller), str(z)
    for row in table("tcvn1785/annex_diameters"):
        if (row["t"], row["D"], row["z"]) == wanted:
            return row
    return None


def other_tip(teeth: Teeth) -> float | None:
    """The annex's tip diameter, if it is not that of table 1 and the spec names no tip factor."""
    if teeth.profile is Profile.ARC or teeth.tip_factor is not None:
        return None
    row = _row(teeth.t, teeth.roller, teeth.z)
    if row is None or float(row["De"]) == half_up(teeth.de, 0.1):
        return None
    return float(row["De"])


def beside_tip(size: Characteristic, printed: Characteristic, teeth: Teeth) -> Characteristic:
    """The tip of table 1, with the limits of the one that the annex has `printed`."""
    lower, upper = printed.lower, printed.upper
    assert upper is not None
    for_annex = _tip_factor(_TIP_FACTOR)
    if half_up(replace(teeth, tip_factor=_TIP_FACTOR).de, 0.1) != upper:  # the annex rounds its own way
        for_annex = _limit(size.name, "nominal", upper)
    limits = AnnexLimits(lower=lower, upper=upper, for_annex=for_annex, for_table=_tip_factor(teeth.least_k))
    derivation = Message("tcvn1785.annex_tip", table=size.derivation, lower=lower, upper=upper)
    return replace(size, annex=limits, derivation=derivation)


def beside_hub(size: Characteristic, chain: Chain, z: int) -> Characteristic:
    """The largest hub of table 6, with the annex's if that is larger."""
    assert size.upper is not None
    row = _row(chain.t, chain.roller, z)
    if row is None or float(row["Dm"]) <= size.upper:
        return size

    printed = float(row["Dm"])
    limits = AnnexLimits(
        lower=None,
        upper=printed,
        for_annex=_limit(size.name, "upper", printed),
        for_table=_limit(size.name, "upper", size.upper),
    )
    derivation = Message("tcvn1785.annex_hub", table=size.derivation, upper=printed)
    return replace(size, annex=limits, derivation=derivation).resting_on("1785/hub")


# These are lines of a spec, so their numbers have a decimal point in every language.


def _tip_factor(k: float) -> Message:
    return Message("derivation.set_key", table="sprocket", key="tip_factor", value=plain(k))


def _limit(name: str, key: str, value: float) -> Message:
    return Message("derivation.set_key", table=f"limits.{name}", key=key, value=plain(value))
