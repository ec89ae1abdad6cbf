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
    known = [count for count in quantities if count is not None]
    if size is not None and (min(known, default=0) < 0 or sum(known) > size):
        raise refusal(None, "records.more_than_the_lot", size=size)
    return quantities


def _of_a_sorting(given: Quantities, inspection: InspectionRecord, lot: LotHistory) -> Quantities:
    summary = inspection.summary
    released, rejected = given
    if given == Quantities():
        released = summary.releasable
    if summary.size is None:
        return Quantities(released, rejected)
    if released is None and rejected is not None:
        released = summary.size - rejected
    if released is None:
        return given

    most = _most_releasable(inspection, lot, summary.size)
    if most < released <= summary.size:  # more than the whole lot has an error of its own
        raise refusal(None, "records.releases_bad_parts", most=most)
    if rejected is None:
        rejected = summary.size - released
    return Quantities(released, rejected)


def _most_releasable(inspection: InspectionRecord, lot: LotHistory, size: int) -> int:
    summary = inspection.summary
    if summary.releasable is not None:
        return summary.releasable
    if summary.inspected == size:
        return size - summary.nonconforming
    # A part that failed in an earlier sample is still in the lot.
    return size - max(sample.summary.nonconforming for sample in lot.inspections)


def _scrapped(given: Quantities, inspection: InspectionRecord, lot: LotHistory) -> int | None:
    """Unless it is given: what the last sorting kept back, or else the whole lot."""
    size = inspection.summary.size
    sortings = [disposition for disposition in lot.dispositions if disposition.action is Action.SORT]
    if given.rejected is None:
        return sortings[-1].rejected if sortings else size
    if sortings and size and given.rejected + (sortings[-1].released or 0) > size:
        raise refusal(None, "records.scraps_released", number=sortings[-1].number, n=sortings[-1].released)
    return given.rejected
