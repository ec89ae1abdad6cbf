"""Whether a lot is one that is on record already."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from qc.records.history import LotHistory, lot_histories
from qc.records.reader import Reader
from qc.records.record import File, InspectionRecord, ListedFile, Role
from qc.records.selection import Filter
from qc.records.submission import Submission
from qc.standing import ChangedReading, Claim
from qc.wording import Message

_MOST_COMPARED = 5
"""Of the lots that went by one file name. Each is read again, and a correction seldom comes later."""
_LATE_IN_DAYS = 60
"""A revision so long after a lot's first record gets a warning, since the id may have been used again."""


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A lot's readings against those of an earlier record."""

    keeps_half: bool
    """At least half of the earlier readings are unchanged, as no other lot's would be."""
    changed: tuple[ChangedReading, ...] = ()
    added: int = 0
    failed_and_gone: tuple[str, ...] = ()
    now_pass: tuple[str, ...] = ()
    """Of the parts that failed then: those that are left out now, and those that pass."""
    is_known: bool = True
    """False if the earlier files can no longer be read."""


Compare = Callable[[Reader, InspectionRecord], Comparison]


@dataclass(frozen=True, kw_only=True)
class Identity:
    """What a lot is to the records."""

    revises: LotHistory | None = None
    repeats: InspectionRecord | None = None
    """The very same inspection, which stands on record."""
    misfiled: InspectionRecord | None = None
    """The same files, which were taken for a revision of another lot."""
    warnings: tuple[Message, ...] = ()


def identify(reader: Reader, lot: Submission, claim: Claim, compare: Compare) -> Identity:
    """An id that is only a file's name, or a supplier that only one of two lots has, proves little."""
    namesakes = list(_namesakes(reader, lot))
    for namesake, _ in namesakes:
        if namesake.inspections and namesake.latest.fingerprint == lot.fingerprint:
            return Identity(revises=namesake, repeats=namesake.latest)
    if not namesakes:
        return Identity()
    if claim.is_new:
        misfiled = _misfiled(namesakes[0][0], lot)
        if misfiled is None:
            return Identity()
        return Identity(misfiled=misfiled, warnings=(Message("identity.misfiled", number=misfiled.number),))

    for at, (namesake, is_sure) in enumerate(namesakes):
        is_sure = is_sure or has_the_same(Role.INPUT, namesake.last, lot)
        if is_sure or (at < _MOST_COMPARED and compare(reader, namesake.latest).keeps_half):
            return _revision(namesake, lot)
    nearest = namesakes[0][0]
    if claim.reason:
        return _revision(nearest, lot)
    return Identity(warnings=(Message("identity.new_lot", lot=lot.lot, number=nearest.latest.number),))


def has_the_same(role: Role, earlier: InspectionRecord, lot: Submission) -> bool:
    """Whether its files in this role have the same contents."""
    return _digests(earlier.files, role) == _digests(lot.files, role)


def _digests(files: Iterable[File | ListedFile], role: Role) -> list[str]:
    return sorted(file.sha256 for file in files if file.role is role)


def _namesakes(reader: Reader, lot: Submission) -> Iterator[tuple[LotHistory, bool]]:
    """The lots that it could be, the likeliest first; each with whether its names alone settle that."""
    lots = lot_histories(reader.whole_lots(Filter(part=lot.part, lot=lot.lot)))
    lots.sort(key=lambda own: -own.last.number)
    merged = reader.merged_suppliers()
    for own in lots:
        if merged.key(own.supplier) == merged.key(lot.supplier):
            yield own, lot.is_named
    if not lot.supplier and len({merged.key(own.supplier) for own in lots if own.supplier}) > 1:
        return
    for own in lots:
        if bool(own.supplier) != bool(lot.supplier):
            yield own, False


def _revision(namesake: LotHistory, lot: Submission) -> Identity:
    first = namesake.all_inspections[0]
    days = abs((lot.date - first.date).days)
    if days < _LATE_IN_DAYS:
        return Identity(revises=namesake)
    return Identity(revises=namesake, warnings=(Message("identity.late", days=days, number=first.number),))


def _misfiled(namesake: LotHistory, lot: Submission) -> InspectionRecord | None:
    """It must have the same verdict, so that no reject is lost."""
    latest = namesake.latest
    is_the_same = all(has_the_same(role, latest, lot) for role in (Role.SPEC, Role.INPUT))
    if len(namesake.inspections) > 1 and is_the_same and latest.verdict is lot.verdict:
        return latest
    return None
