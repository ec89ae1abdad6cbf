"""The nonconformance notice: what failed, what to correct, and a form for the supplier's answer."""

from collections.abc import Sequence

from qc.plan import Lab
from qc.report import diagnosis, history, overview
from qc.report.figures import readings
from qc.report.figures.pattern import has_axes, pattern_figure
from qc.report.names import PlanVoice
from qc.report.pdf import cells, characteristics, failures, particulars
from qc.report.pdf.pages import WIDTH, Pages
from qc.report.run_plots import run_plots
from qc.result import FAIL, Result
from qc.standing import Event
from qc.studies.placing import hole_errors
from qc.wording import PAPER

_ROWS = (12, 9, 6, 4, 2)
"""How many of each list there is room for. The first that fits is taken."""
_CHARTS = (4, 2, 0)
_CLAUSES = {"characteristic": 4, "clause": 6}
_ANSWERS = {"cause": 70, "action": 70, "date": 30}
"""The boxes of the form, and their heights."""


class Notice:
    """One page if that will do, and else two. `number` is that of the lot's record."""

    def __init__(
        self, result: Result, number: int, dispositions: Sequence[Event], lab: Lab, lang: str
    ) -> None:
        self._result, self._number, self._dispositions, self._lab = result, number, dispositions, lab
        self._voice = voice = PlanVoice(result.plan, lang, PAPER)
        self._rows = [row for row in overview.rows(result) if row.word == "fail"]
        subject = f"{voice('label.lot')} {result.lot.id}"
        pages = self._pages = Pages(voice, lab, title=voice("notice.title"), subject=subject)
        if pages.on_one_page(self._all, _ROWS[:1], must=False) is None:
            pages.on_one_page(self._what_failed, _ROWS)
            pages.new_page()
            pages.on_one_page(self._figures_and_form, _CHARTS)
        self.warnings = pages.typeset.warnings()
        pages.lay_out()
        self.pdf = pages.finish(voice("notice.number", number=history.report_number(number)))

    def _all(self, most: int) -> None:
        self._what_failed(most)
        self._figures_and_form(_CHARTS[0])

    def _what_failed(self, most: int) -> None:
        pages, voice, result = self._pages, self._voice, self._result
        if result.lot.supplier:
            pages.bold(voice("notice.to", supplier=result.lot.supplier), size=11)
        counts = {"n": result.nonconforming, "inspected": len(result.parts), "lot": result.lot.id}
        verdict, report = voice(f"verdict.{result.verdict}"), history.report_number(self._number)
        pages.text(voice("notice.opening", **counts, verdict=verdict, report=report), size=9.5)
        particulars.of_the_lot(pages, result, {})

        pages.heading(voice("notice.failed"))
        characteristics.table(pages, result, self._rows, most)
        names = overview.distinct_names(self._rows, pages.name)
        clauses = [[name, voice.clause(row.size.clause)] for row, name in zip(self._rows, names, strict=True)]
        pages.table(cells.columns(voice, _CLAUSES), clauses[:most])
        self._say_more(len(self._rows) - most)

        of_parts = [own for own in failures.of_the_parts(voice, result) if result.verdicts[own.part] == FAIL]
        pages.heading(voice("heading.failed"))
        failures.table(pages, result, of_parts[:most])
        self._say_more(len(of_parts) - most)
        if findings := diagnosis.sentences(result, voice, most // 2):
            pages.heading(voice("notice.diagnosis"))
        for finding in findings:
            pages.text(finding, size=9, bullet=True)
        self._disposition(most)

    def _disposition(self, most: int) -> None:
        pages, voice = self._pages, self._voice
        pages.heading(voice("notice.disposition"))
        for event in self._dispositions[-most:]:
            action = history.action(event.what, event.released, event.rejected)
            pages.text(
                voice("notice.decided", action=action, by=event.by, date=event.date, reason=event.reason)
            )
        if not self._dispositions:
            pages.text(voice("notice.undecided"))

    def _figures_and_form(self, most_charts: int) -> None:
        pages, voice = self._pages, self._voice
        self._pattern()
        plots = [plot for plot in run_plots(self._result, self._rows) if plot.failed.any()][:most_charts]
        width = WIDTH / min(len(plots) or 1, 2)
        charts = [
            readings.run_chart(pages.lettering, plot, pages.name(plot.name), self._result.parts, width)
            for plot in plots
        ]
        if charts:
            pages.heading(voice("heading.charts"))
            pages.note(voice("run_chart.key"))
        for start in range(0, len(charts), 2):
            pages.figures(*charts[start : start + 2])

        pages.heading(voice("notice.answer"))
        for key, height in _ANSWERS.items():
            pages.blank(voice(f"notice.{key}"), height)
        pages.sign_off(
            [(voice("notice.issued_by"), self._lab.authorised_by), (voice("notice.answered_by"), "")]
        )

    def _pattern(self) -> None:
        """Of the pattern that the most parts fail."""
        failing = [position for position in self._result.positions if (position.verdict == FAIL).any()]
        for position in sorted(failing, key=lambda own: -int((own.verdict == FAIL).sum())):
            if has_axes(errors := hole_errors(position)):
                self._pages.heading(self._voice("heading.position", name=position.pattern.name))
                self._pages.figures(pattern_figure(self._pages.lettering, position, errors, WIDTH))
                return

    def _say_more(self, count: int) -> None:
        if count > 0:
            self._pages.text(
                self._voice("notice.more", n=count, report=history.report_number(self._number)), size=8
            )
