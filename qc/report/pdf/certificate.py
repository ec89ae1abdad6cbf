"""Page one: the verdict and why, the lot, each characteristic, and the signatures. It stands alone."""

import sys
from collections.abc import Sequence
from typing import NamedTuple

from qc.core.text import in_runs, some
from qc.plan import Lab
from qc.report import diagnosis, history, overview, sentences
from qc.report.figures.banner import banner
from qc.report.overview import Row
from qc.report.pdf import cells, characteristics, particulars
from qc.report.pdf.blocks import CHAIN_FORM
from qc.report.pdf.pages import WIDTH, Pages
from qc.result import Result
from qc.standing import Standing
from qc.wording import Message


class _Room(NamedTuple):
    """How many of each there is room for."""

    reasons: int
    findings: int
    remarks: int
    changes: int
    events: int
    warnings: int
    rows: int
    bad: int
    good: int
    """Ids, or runs of them, of a sorted lot's parts."""


_ROOMS = (
    _Room(reasons=10, findings=6, remarks=12, changes=20, events=10, warnings=10, rows=60, bad=200, good=200),
    _Room(reasons=6, findings=4, remarks=10, changes=10, events=0, warnings=5, rows=36, bad=200, good=20),
    _Room(reasons=5, findings=3, remarks=10, changes=8, events=0, warnings=3, rows=26, bad=120, good=10),
    _Room(reasons=4, findings=2, remarks=10, changes=6, events=0, warnings=2, rows=20, bad=80, good=10),
    _Room(reasons=3, findings=2, remarks=8, changes=5, events=0, warnings=2, rows=16, bad=60, good=10),
    _Room(reasons=2, findings=1, remarks=5, changes=3, events=0, warnings=1, rows=12, bad=40, good=5),
    _Room(reasons=2, findings=1, remarks=3, changes=2, events=0, warnings=1, rows=5, bad=20, good=5),
)
"""The first that fits the page is taken.

The ids of good parts give way first. A remark may tell of a defect, so remarks give way last.
"""
_CHANGES = {"part": 2, "characteristic": 6, "history_column.old": 2, "history_column.new": 2}
_HISTORY = dict(zip((f"history_column.{name}" for name in history.COLUMNS), (7, 10, 33, 18, 32), strict=True))


class Certificate:
    """What does not fit the page follows in `rest`; a short report says that its JSON has it."""

    def __init__(self, pages: Pages, result: Result, standing: Standing, lab: Lab, rows: list[Row]) -> None:
        self._pages, self._result, self._standing, self._lab = pages, result, standing, lab
        self._voice = voice = pages.voice
        self._rows = overview.by_balloon(result.plan, [row for row in rows if row.decides])
        self._reasons = sentences.told(result, voice, result.reasons)
        self._remarks = sentences.remarks(result, voice)
        self._sorted = sentences.sorting(result)
        findings = [finding.message for finding in result.findings]  # they have a section of their own
        warnings = [message for message in sentences.warnings(result, standing) if message not in findings]
        self._warnings = sentences.told(result, voice, warnings)
        self._room, self._more = _ROOMS[0], "text.more"

    def page(self, *, is_all: bool) -> None:
        """`is_all` if no further page follows."""
        if is_all:
            self._more = "text.more_in_the_json"
        self._room = self._pages.on_one_page(self._fill, _ROOMS) or self._room

    def rest(self) -> None:
        """All that page one had no room for."""
        pages, voice, room, standing = self._pages, self._voice, self._room, self._standing
        self._listed("heading.reasons", self._reasons[room.reasons :])
        self._listed("heading.remarks", self._remarks[room.remarks :])
        if room.findings < len(diagnosis.sentences(self._result, voice, sys.maxsize)):
            self._listed("diagnosis.heading", diagnosis.sentences(self._result, voice))
        if len(standing.changed_readings) > room.changes:
            pages.heading(voice("history.changed_heading"))
            self._changes(None)
        if len(standing.history) > room.events:
            self._history()
        if self._sorting_is_cut_short(room):
            self._sorting(most_bad=sys.maxsize, most_good=sys.maxsize)
        if len(self._rows) > room.rows:
            pages.heading(voice("heading.characteristics"))
            characteristics.table(pages, self._result, self._rows)
        self._listed("heading.warnings", self._warnings[room.warnings :])

    def _fill(self, room: _Room) -> None:
        pages, voice, result = self._pages, self._voice, self._result
        pages.figures(banner(pages.lettering, result, WIDTH))
        self._first_of(self._reasons, room.reasons, size=9)
        if result.findings:
            pages.text(voice("text.findings", n=len(result.findings)), size=9, bullet=True)
        self._past(room)
        if findings := diagnosis.sentences(result, voice, room.findings):
            pages.heading(voice("diagnosis.heading"))
            self._first_of(findings, len(findings), size=9)
        self._sorting(most_bad=room.bad, most_good=room.good)

        pages.heading(voice("heading.lot"))
        instruments = particulars.instruments(voice, result.lot, self._lab)
        particulars.of_the_lot(pages, result, {"instruments": instruments, "remark": result.lot.remark})
        for remark in self._remarks[: room.remarks]:
            pages.text(remark, size=8, lead=f"{voice('heading.remark')}:")
        self._say_more(len(self._remarks) - room.remarks)

        pages.heading(voice("heading.characteristics"))
        characteristics.table(pages, result, self._rows, room.rows)
        self._say_more(len(self._rows) - room.rows)
        self._scope()
        if self._warnings:
            pages.heading(voice("heading.warnings"))
            self._first_of(self._warnings, room.warnings, size=7.5)
        if 0 < len(self._standing.history) <= room.events:
            self._history()
        self._statement()

    def _past(self, room: _Room) -> None:
        """Which report it replaces, and each reading that changed."""
        if said := history.replacement(self._standing):
            self._pages.bold(" ".join(map(self._voice, said)), size=9)
        if self._standing.changed_readings:
            self._changes(room.changes)
            self._say_more(len(self._standing.changed_readings) - room.changes)

    def _changes(self, most: int | None) -> None:
        rows = [
            [changed.part, self._pages.name(changed.name), *history.old_and_new(changed, self._voice)]
            for changed in self._standing.changed_readings[:most]
        ]
        self._pages.table(cells.columns(self._voice, _CHANGES, left=2), rows)

    def _history(self) -> None:
        rows = [history.cells(event, self._voice) for event in self._standing.history]
        self._pages.heading(self._voice("history.heading"), 30)
        self._pages.table(cells.columns(self._voice, _HISTORY), rows)

    def _sorting(self, *, most_bad: int, most_good: int) -> None:
        """The parts to take out come first."""
        if self._sorted is None:
            return
        self._pages.heading(self._voice("sorting.heading"), 30)
        self._ids("sorting.withhold", self._sorted.withhold, most_bad)
        self._ids("sorting.release", self._sorted.release, most_good)

    def _ids(self, key: str, parts: list[str], most: int) -> None:
        self._pages.text(some(in_runs(parts), most) or cells.EMPTY, lead=f"{self._voice(key, n=len(parts))}:")

    def _sorting_is_cut_short(self, room: _Room) -> bool:
        if self._sorted is None:
            return False
        return (
            len(in_runs(self._sorted.withhold)) > room.bad or len(in_runs(self._sorted.release)) > room.good
        )

    def _scope(self) -> None:
        """What the verdict does not cover, and where the spec departs from the standard."""
        result, voice = self._result, self._voice
        texts = {
            "not_inspected": "; ".join(map(self._pages.name, result.not_inspected)),
            "departures": " ".join(map(voice, particulars.departures(result.plan))),
            "ignored": ", ".join(result.ignored),
        }
        for key, text in texts.items():
            if text:
                self._pages.text(text, size=8, lead=f"{voice(f'heading.{key}')}:")

    def _statement(self) -> None:
        pages, voice, result = self._pages, self._voice, self._result
        signers = [
            (voice("label.inspected_by"), result.lot.inspector),
            (voice("label.authorised_by"), self._lab.authorised_by),
        ]
        said = [Message(f"text.{result.plan.acceptance.rule}"), Message("text.scope")]
        pages.heading(voice("heading.statement"))
        pages.note(" ".join(map(voice, said)))
        pages.sign_off(signers)
        pages.join()
        pages.late_line(CHAIN_FORM)

    def _first_of(self, texts: Sequence[str], most: int, size: float) -> None:
        for text in texts[:most]:
            self._pages.text(text, size=size, bullet=True)
        self._say_more(len(texts) - most)

    def _say_more(self, count: int) -> None:
        if count > 0:
            self._pages.text(self._voice(self._more, n=count), size=8)

    def _listed(self, heading: str, texts: Sequence[str]) -> None:
        if texts:
            self._pages.heading(self._voice(heading), 20)
            self._first_of(texts, len(texts), size=8)
