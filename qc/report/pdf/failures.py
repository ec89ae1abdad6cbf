"""What went wrong: on which parts, and in the supplier's own limits and verdicts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qc.report import sentences
from qc.report.pdf import cells, rework
from qc.report.pdf.pages import Pages
from qc.result import FAIL, PASS, UNDECIDED, Measured, Position, Result
from qc.wording import Message, Voice

_COLUMNS = {"part": 12, "characteristic": 38, "value": 18, "limits": 22, "result": 12}
_PLACES = 2
"""Of an annex's limits."""


class _Failure(NamedTuple):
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
    failures: list[_Failure] = []
    for measured in result.measured:
        failures += _of_a_size(voice, measured)
    for position in result.positions:
        failures += _of_a_position(voice, position)
    failures += _missing(voice, result)
    failures.sort(key=lambda failure: failure.part)

    rows = [
        [result.parts[own.part], pages.name(own.name), own.value, own.limits, own.verdict] for own in failures
    ]
    pages.heading(voice("heading.failed"), 40)
    pages.table(cells.columns(voice, _COLUMNS, left=2), rows)
    rework.section(pages, result)


def _of_a_size(voice: Voice, measured: Measured) -> Iterator[_Failure]:
    for part in np.flatnonzero(np.isin(measured.verdict, (FAIL, UNDECIDED)) & measured.counts).tolist():
        value, limits = cells.value_and_limits(voice, measured, part)
        if measured.bonus is not None and measured.bonus[part] > 0:
            bonus = voice.number(round(float(measured.bonus[part]), 4))
            limits += f" ({voice('label.bonus').lower()} {bonus})"
        if annex := measured.size.annex:
            limits += (
                f" ({voice('label.annex', limits=cells.span(voice, annex.lower, annex.upper, _PLACES))})"
            )
        verdict = cells.verdict(voice, measured.verdict[part])
        yield _Failure(part=part, name=measured.name_at(part), value=value, limits=limits, verdict=verdict)


def _of_a_position(voice: Voice, position: Position) -> Iterator[_Failure]:
    for part in np.flatnonzero(np.isin(position.complex, (FAIL, UNDECIDED))).tolist():
        found, limits = [], cells.EMPTY
        if position.computed[part]:
            found.append(f"{voice('label.margin').lower()} {cells.margin(voice, position.margin[part])}")
            limits = "≥ 0"
        if position.gauge[part]:
            found.append(f"{voice('label.gauge').lower()} {cells.verdict(voice, position.gauge[part])}")
        yield _Failure(
            part=part,
            name=position.pattern.position,
            value="; ".join(found),
            limits=limits,
            verdict=cells.verdict(voice, position.complex[part]),
        )


def _missing(voice: Voice, result: Result) -> Iterator[_Failure]:
    """What is missing is the reading; or, where there is one, its limit."""
    missing, verdict = voice("label.not_settled"), voice("verdict.incomplete")
    without_limit = {row.name: row for row in result.measured if row.size.wants}
    for name, lacking in result.missing.items():
        row = without_limit.get(name)
        for part in np.flatnonzero(lacking).tolist():
            value, limits = missing, cells.EMPTY
            if row and np.isfinite(row.value[part]):
                value, limits = cells.value_and_limits(voice, row, part)[0], missing
            yield _Failure(part=part, name=name, value=value, limits=limits, verdict=verdict)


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
