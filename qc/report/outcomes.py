"""What became of the lots of a batch."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qc.core.errors import InputError
from qc.core.files import Json
from qc.report import sentences
from qc.result import Result
from qc.wording import Message, Voice


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What became of one lot, or of files that could not be read."""

    lot: str
    files: list[str]
    verdict: str = "error"
    inspected: int | None = None
    nonconforming: int | None = None
    supplier: str | None = None
    record: int | None = None
    report: str | None = None
    reasons: Sequence[str] = ()
    """As its report words them. So are the warnings."""
    warnings: Sequence[str] = ()
    error: InputError | None = None
    """Why it has no verdict."""


@dataclass(frozen=True, kw_only=True)
class Batch:
    """The files that could not be read, and then the lots in their order."""

    outcomes: Sequence[Outcome]
    warnings: Sequence[Message]
    """These are of no one lot, so they stand in no report."""


def outcome_of(result: Result, files: list[str], lang: str) -> Outcome:
    """Of a lot that was judged, before it is recorded."""
    voice = Voice(lang)
    return Outcome(
        lot=result.lot.id,
        files=files,
        verdict=result.verdict,
        inspected=len(result.parts),
        nonconforming=result.nonconforming,
        supplier=result.lot.supplier or None,
        reasons=sentences.told(result, voice, result.reasons),
        warnings=sentences.told(result, voice, sentences.own_warnings(result)),
    )


def as_json(batch: Batch, voice: Voice) -> list[Json]:
    """An entry for each outcome. An error stands among its reasons."""
    entries = []
    for outcome in batch.outcomes:
        entry = vars(outcome) | {
            "reasons": list(outcome.reasons),
            "warnings": _warnings(batch, outcome, voice),
        }
        del entry["error"]
        if outcome.error:
            entry["reasons"].append(outcome.error.worded(voice))
        entries.append(entry)
    return entries


def warnings(batch: Batch, voice: Voice) -> Iterator[str]:
    """Each warning once, with the lots that have it."""
    lots_by_warning: dict[str, list[str]] = {}
    for outcome in batch.outcomes:
        for warning in _warnings(batch, outcome, voice):
            lots_by_warning.setdefault(warning, []).append(outcome.lot)
    for warning, lots in lots_by_warning.items():
        yield voice("terminal.of_lots", lots=lots, text=warning)


def _warnings(batch: Batch, outcome: Outcome, voice: Voice) -> list[str]:
    return [*outcome.warnings, *map(voice, batch.warnings)]
