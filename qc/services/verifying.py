"""Checking the records, and evidence that was kept outside them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice

from qc.core.files import sha256
from qc.records.chain import Check
from qc.records.naming import named_inspection
from qc.records.reader import Reader
from qc.records.record import InspectionRecord
from qc.records.selection import Filter, all_pages
from qc.records.store import Store
from qc.wording import Message

_END_OF_A_PDF = re.compile(rb"%%EOF\n")
_MOST_ENDS = 5
"""A report has one, unless its logo or its text holds these bytes."""
_SIGNATURE = re.compile(rb"/ByteRange|/Sig\b")


@dataclass(frozen=True, kw_only=True)
class _Finding:
    """The answer to one check."""

    is_sound: bool
    message: Message


@dataclass(frozen=True, kw_only=True)
class Verification:
    """What was found to be as it was stored, and what was not."""

    confirmed: tuple[Message, ...]
    problems: tuple[Message, ...]


def verify(
    db: str,
    *,
    pdfs: Mapping[str, bytes] | None = None,
    head: str | None = None,
    rejudge: Sequence[str] = (),
    rejudge_all: bool = False,
) -> Verification:
    """Check that no record or stored file was edited, removed or reordered.

    Also tell whether each of `pdfs`, given by name, was issued; whether the hash `head` is still in the
    chain; and, if the chain is whole, whether the records named in `rejudge` get the same verdicts today.
    """
    with Store(db) as store:
        with store.reading() as reader:
            chain = reader.check_chain()
            findings = list(_chain_findings(chain))
            for name, content in (pdfs or {}).items():
                findings += _pdf_findings(reader, chain, name, content)
            if head and head.strip().lower() not in chain.hashes:
                findings.append(_problem(Message("tampering.unknown_head", hash=head)))
            inspections = [] if chain.problems else _to_judge_again(reader, rejudge, rejudge_all)
        for inspection in inspections:
            findings += _judged_again(store, inspection)
    return _sorted_out(findings)


def _sorted_out(findings: Sequence[_Finding]) -> Verification:
    return Verification(
        confirmed=tuple(finding.message for finding in findings if finding.is_sound),
        problems=tuple(finding.message for finding in findings if not finding.is_sound),
    )


def _sound(message: Message) -> _Finding:
    return _Finding(is_sound=True, message=message)


def _problem(message: Message) -> _Finding:
    return _Finding(is_sound=False, message=message)


def _chain_findings(chain: Check) -> Iterator[_Finding]:
    yield from map(_problem, chain.problems)
    if not chain.problems:
        yield _sound(Message("verified.whole", n=chain.count, hash=chain.last_hash))


def _pdf_findings(reader: Reader, chain: Check, name: str, content: bytes) -> Iterator[_Finding]:
    """A digital signature leaves a PDF's bytes as they are, and is appended to them."""
    ends = [match.end() for match in islice(_END_OF_A_PDF.finditer(content), _MOST_ENDS)]
    end = next((end for end in (len(content), *ends) if sha256(content[:end]) in chain.reports), None)
    if end is None:
        yield _problem(Message("tampering.unknown_pdf", name=name))
        return
    number = chain.reports[sha256(content[:end])]
    if end == len(content):
        yield _sound(Message("verified.report", name=name, number=number))
    elif _SIGNATURE.search(content, end):
        yield _sound(Message("verified.signed_report", name=name, number=number, n=len(content) - end))
    else:
        yield _problem(Message("tampering.appended", name=name, number=number))

    # The records of a broken chain may not even be readable.
    inspection = None if chain.problems else reader.record(number)
    if isinstance(inspection, InspectionRecord):
        entry = reader.entry(inspection)
        if entry.void:
            yield _sound(Message("verified.void", number=number, later=entry.void.number))
        if entry.replaced_by:
            yield _sound(Message("verified.replaced", number=number, later=entry.replaced_by))


def _to_judge_again(reader: Reader, names: Sequence[str], every_one: bool) -> list[InspectionRecord]:
    if every_one:
        return [entry.inspection for entry in all_pages(partial(reader.entries, Filter()))]
    return [named_inspection(reader, name) for name in names]


def _judged_again(store: Store, inspection: InspectionRecord) -> list[_Finding]:
    from qc.services import rejudging  # it loads the judge and every reader

    differences = rejudging.differences(store, inspection)
    if not differences:
        return [_sound(Message("verified.same_verdicts", number=inspection.number))]
    return [_problem(difference) for difference in differences]
