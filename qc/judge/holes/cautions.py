"""What must be said of a pattern beside its verdicts: the doubts that hold a lot, and the warnings."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools, chosen
from qc.judge import limits
from qc.judge.holes import fit
from qc.judge.holes.locating import Located
from qc.judge.holes.numbering import FAR_OUT, NEARLY_FITS
from qc.result import FAIL, INCOMPLETE, NONE, PASS, Position
from qc.wording import Message

_MARGIN_DECIMALS = 4


def doubts(
    position: Position, located: Located, withheld: Bools, ids: list[str]
) -> Iterator[tuple[Bools, Message]]:
    """Why parts stay unsettled though enough was read. `withheld` are those that only their margin stops."""
    pattern = position.pattern
    cases: list[tuple[Bools, str, dict[str, object]]] = []
    for order, which in located.misnumbered.items():
        read, meant = list(range(1, len(order) + 1)), [hole + 1 for hole in order]
        cases.append((which, "holes.misnumbered", {"read": read, "meant": meant}))
    for slip, which in located.rebuilt.slips.items():
        cases.append((which, "holes.contradiction" if slip else "holes.many_far_out", {"slip": slip}))
    if located.conflicts:
        cases.append((located.in_conflict, "holes.conflict", {"sizes": list(located.conflicts)}))
    if withheld.any():
        margin = round(float(position.margin[withheld].min()), _MARGIN_DECIMALS)
        cases.append((withheld, "holes.rebuilt_too_tight", {"margin": margin}))

    for which, key, values in cases:
        unsettled = which & (position.verdict == INCOMPLETE)
        if parts := chosen(ids, unsettled):
            yield unsettled, Message(key, name=pattern.position, parts=parts, n=len(parts), **values)


def warnings(position: Position, located: Located, two_gauges: Bools, ids: list[str]) -> Iterator[Message]:
    """`two_gauges` marks the parts on which both a real gauge and the computed one have a say."""
    pattern = position.pattern
    is_settled = position.verdict != INCOMPLETE
    lacks_a_diameter = np.isnan(located.holes.diameters).any(axis=1)
    gauges_differ = two_gauges & (position.gauge != position.computed)
    could_be_saved = position.from_distances & (position.verdict == FAIL) & (position.margin > 0)
    could_be_saved &= ~located.in_conflict & (position.complex == NONE)
    fails_without_shift = (position.verdict == FAIL) & (position.datum_shift > 0) & ~located.by_coordinates
    cases = {
        "holes.not_overruled": located.in_conflict & (position.verdict == FAIL) & (position.complex == NONE),
        "holes.shift_unused": fails_without_shift & (position.gauge == NONE),
        "warning.holes_not_sized": lacks_a_diameter & (position.gauge == NONE) & is_settled,
        "warning.gauge_grants_bonus": (position.gauge == PASS) & (not pattern.dependent),
        "warning.refereed": gauges_differ & (pattern.referee is not None),
        "warning.mirrored": _mirrored(position),
        "holes.could_be_saved": could_be_saved & _lacks_uncertainty(position),
    }
    for key, which in cases.items():
        if which.any():
            yield Message(key, name=pattern.name, referee=pattern.referee, parts=chosen(ids, which))
    uncertainties = [position.uncertainty]
    if not np.isnan(position.band).all() or located.rebuilt.slips:
        uncertainties.append(pattern.distance_uncertainty)
    for uncertainty in uncertainties:
        if limits.is_too_uncertain(uncertainty, pattern.delta):
            yield Message("warning.uncertainty", name=pattern.position, u=uncertainty, width=pattern.delta)


def _lacks_uncertainty(position: Position) -> bool:
    return position.pattern.datum == "holes" and position.pattern.distance_uncertainty is None


def _mirrored(position: Position) -> Bools:
    """Far out, though its mirror image nearly fits: it may have lain face down."""
    pattern = position.pattern
    mirrored = np.zeros(len(position.margin), bool)
    far_out = position.margin < -FAR_OUT * pattern.delta
    if pattern.datum in ("holes", "centre") and far_out.any():
        true = np.array(pattern.points)
        flipped = fit.aligned(np.conj(position.offsets[far_out] + true), true)
        mirrored[far_out] = np.abs(flipped - true).max(axis=1) < NEARLY_FITS * pattern.delta
    return mirrored
