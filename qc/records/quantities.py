"""How many parts a sorting released and kept back, or how many were scrapped."""

from typing import NamedTuple

from qc.core.errors import refusal
from qc.records.history import LotHistory
from qc.records.record import Action, InspectionRecord


class Quantities(NamedTuple):
    """None is not known."""

    released: int | None = None
    rejected: int | None = None


def settled(action: Action, given: Quantities, inspection: InspectionRecord, lot: LotHistory) -> Quantities:
    """What is not given follows from the lot's size, and from its report if that has sorted every part."""
    if action is Action.SORT:
        quantities = _of_a_sorting(given, inspection, lot)
    elif action is Action.SCRAP and given.released is None:
        quantities = Quantities(rejected=_scrapped(given, inspection, lot))
    elif given == Quantities():
        return given
    else:
        raise refusal(None, "records.no_quantities")

    size = inspection.summary.size
    if size is not None and (
        min(count or 0 for count in quantities) < 0 or sum(filter(None, quantities)) > size
    ):
        raise refusal(None, "records.more_than_the_lot", size=size)
    return quantities


def _of_a_sorting(given: Quantities, inspection: InspectionRecord, lot: LotHistory) -> Quantities:
    summary, (released, rejected) = inspection.summary, given
    if given == Quantities():
        released = summary.releasable
    if summary.size is None:
        return Quantities(released, rejected)
    if released is None and rejected is not None:
        released = summary.size - rejected
    if released is None:
        return given

    most = summary.releasable
    if most is None:  # a part that failed in an earlier sample is still in the lot
        counted = [inspection] if summary.inspected == summary.size else lot.inspections
        most = summary.size - max(own.summary.nonconforming for own in counted)
    if summary.size >= released > most:
        raise refusal(None, "records.releases_bad_parts", most=most)
    return Quantities(released, summary.size - released if rejected is None else rejected)


def _scrapped(given: Quantities, inspection: InspectionRecord, lot: LotHistory) -> int | None:
    """Unless it is given: what the last sorting kept back, or else the whole lot."""
    sortings, size = [own for own in lot.dispositions if own.action is Action.SORT], inspection.summary.size
    if given.rejected is None:
        return sortings[-1].rejected if sortings else size
    if sortings and size and given.rejected + (sortings[-1].released or 0) > size:
        raise refusal(None, "records.scraps_released", number=sortings[-1].number, n=sortings[-1].released)
    return given.rejected
