"""What went wrong: on which parts, and in the supplier's own limits and verdicts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qc.report import sentences, true_position
from qc.report.limits import span
from qc.report.pdf import cells, rework
from qc.report.pdf.pages import Pages
from qc.result import FAIL, PASS, UNDECIDED, Measured, Position, Result
from qc.wording import Message, Voice

_COLUMNS = {"part": 12, "characteristic": 38, "value": 18, "limits": 22, "result": 12}
_PLACES = 2
"""Of an annex's limits."""


class Failure(NamedTuple):
    """One thing that a part failed, lacks, or left undecided."""

    part: int
    name: str
    value: str
    limits: str
    verdict: str


def failed_parts(pages: Pages, result: Result) -> None:
    """A row for each thing that a part failed, lacks, or left undecided; and then what rework would do."""
    if (result.verdicts == PASS).all():
        return
    voice = pages.voice
    failures = of_the_parts(voice, result)
    pages.heading(voice("heading.failed"), 40)
    table(pages, result, failures)
    rework.section(pages, result)


def table(pages: Pages, result: Result, failures: list[Failure]) -> None:
    """A row for each."""
    rows = [
        [result.parts[own.part], pages.name(own.name), own.value, own.limits, own.verdict] for own in failures
    ]
    pages.table(cells.columns(pages.voice, _COLUMNS, left=2), rows)


def of_the_parts(voice: Voice, result: Result) -> list[Failure]:
    """In the order of the parts."""
    failures: list[Failure] = []
    for measured in result.measured:
        failures += _of_a_size(voice, measured)
    for position in result.positions:
        failures += _of_a_position(voice, result, position)
    failures += _missing(voice, result)
    return sorted(failures, key=lambda failure: failure.part)


def _of_a_size(voice: Voice, measured: Measured) -> Iterator[Failure]:
    for part in np.flatnonzero(np.isin(measured.verdict, (FAIL, UNDECIDED)) & measured.counts).tolist():
        value, limits = cells.value_and_limits(voice, measured, part)
        if measured.bonus is not None and measured.bonus[part] > 0:
            bonus = voice.number(round(float(measured.bonus[part]), 4))
            limits += f" ({voice('label.bonus').lower()} {bonus})"
        if annex := measured.size.annex:
            of_annex = span(voice, annex.lower, annex.upper, _PLACES)
            limits += f" ({voice('label.annex', limits=of_annex)})"
        verdict = cells.verdict(voice, measured.verdict[part])
        yield Failure(part=part, name=measured.name_at(part), value=value, limits=limits, verdict=verdict)


def _of_a_position(voice: Voice, result: Result, position: Position) -> Iterator[Failure]:
    for part in np.flatnonzero(np.isin(position.complex, (FAIL, UNDECIDED))).tolist():
        found, limits = [], cells.EMPTY
        if position.computed[part]:
            value, allowed = true_position.of_a_part(position, result.measured, part).texts(voice)
            found, limits = [value], f"≤ {allowed}"
        if position.gauge[part]:
            found.append(f"{voice('label.gauge').lower()} {cells.verdict(voice, position.gauge[part])}")
        yield Failure(
            part=part,
            name=position.pattern.position,
            value="; ".join(found),
            limits=limits,
            verdict=cells.verdict(voice, position.complex[part]),
        )


def _missing(voice: Voice, result: Result) -> Iterator[Failure]:
    """What is missing is the reading; or, where there is one, its limit."""
    missing, verdict = voice("label.not_settled"), voice("verdict.incomplete")
    without_limit = {row.name: row for row in result.measured if row.size.wants}
    for name, lacking in result.missing.items():
        row = without_limit.get(name)
        for part in np.flatnonzero(lacking).tolist():
            value, limits = missing, cells.EMPTY
            if row and np.isfinite(row.value[part]):
                value, limits = cells.value_and_limits(voice, row, part)[0], missing
            yield Failure(part=part, name=name, value=value, limits=limits, verdict=verdict)


def supplier_check(pages: Pages, result: Result) -> None:
    """Each finding with its place. Under this heading it goes without the opening that a warning has."""
    if not result.findings:
        return
    voice = pages.voice
    pages.heading(voice("heading.supplier"), 30)
    for finding in result.findings:
        entry = finding.message.key.removeprefix("finding.")
        text = voice(Message(f"finding_alone.{entry}", **finding.message.values))
        place = sentences.without_folders(result, finding.place.worded(voice))
        pages.text(f"{text} [{place}]", size=8, bullet=True)
