"""Page one: the verdict and why, the lot, and each characteristic at a glance."""

from collections.abc import Iterator

from qc.plan import Lab, Part, Plan, bench
from qc.report import diagnosis, sentences
from qc.report.figures.banner import banner
from qc.report.overview import Row
from qc.report.pdf import cells
from qc.report.pdf.pages import WIDTH, Pages
from qc.report.pdf.table import Bold, Column, Loud
from qc.result import Result, Standing
from qc.wording import Message, Voice

_MOST_REASONS, _MOST_REMARKS = 6, 10
"""Above the lot's facts. Further ones follow the table."""
_ROWS_ON_THE_PAGE = 24
_LABEL_SHARE = 0.19
_COLUMNS = {
    "characteristic": 38,
    "unit": 6,
    "lower": 9,
    "upper": 9,
    "smallest": 9,
    "largest": 9,
    "parts": 6,
    "failed": 9.5,
    "result": 11,
}


def page(pages: Pages, result: Result, standing: Standing, lab: Lab, rows: list[Row]) -> None:
    """It runs on to page two where there is much to say."""
    voice = pages.voice
    reasons = sentences.told(result, voice, result.reasons)
    remarks = sentences.remarks(result, voice)

    pages.figures(banner(pages.lettering, result, WIDTH))
    _first_reasons(pages, reasons, len(result.findings))
    _diagnosis(pages, result)
    _first_remarks(pages, remarks)
    _scope(pages, result, standing)
    _facts(pages, result, lab)
    _characteristics(pages, rows)
    _what_the_spec_changes(pages, result)

    findings = [finding.message for finding in result.findings]  # they have a section of their own
    warnings = [message for message in sentences.warnings(result, standing) if message not in findings]
    _listed(pages, voice("heading.reasons"), reasons[_MOST_REASONS:])
    _listed(pages, voice("heading.remarks"), remarks[_MOST_REMARKS:])
    _listed(pages, voice("heading.warnings"), sentences.told(result, voice, warnings))


def _first_reasons(pages: Pages, reasons: list[str], findings: int) -> None:
    for reason in reasons[:_MOST_REASONS]:
        pages.text(reason, size=9.5, bullet=True)
    if len(reasons) > _MOST_REASONS:
        pages.text(pages.voice("text.more", n=len(reasons) - _MOST_REASONS))
    if findings:
        pages.text(pages.voice("text.findings", n=findings), size=9.5, bullet=True)


def _diagnosis(pages: Pages, result: Result) -> None:
    if findings := diagnosis.sentences(result, pages.voice):
        pages.heading(pages.voice("diagnosis.heading"), 20)
    for finding in findings:
        pages.text(finding, size=9.5, bullet=True)


def _first_remarks(pages: Pages, remarks: list[str]) -> None:
    for remark in remarks[:_MOST_REMARKS]:
        pages.text(remark, lead=f"{pages.voice('heading.remark')}:")
    if len(remarks) > _MOST_REMARKS:
        pages.text(pages.voice("text.more", n=len(remarks) - _MOST_REMARKS))


def _scope(pages: Pages, result: Result, standing: Standing) -> None:
    """What the verdict does not cover, and which report it replaces."""
    voice = pages.voice
    if result.not_inspected:
        names = "; ".join(map(pages.name, result.not_inspected))
        pages.text(f"{names}.", size=8, lead=f"{voice('heading.not_inspected')}:")
    if replacement := sentences.replacement(standing):
        pages.text("", lead=voice(replacement))


def _listed(pages: Pages, heading: str, texts: list[str]) -> None:
    if texts:
        pages.heading(heading, 20)
    for text in texts:
        pages.text(text, size=8, bullet=True)


def _facts(pages: Pages, result: Result, lab: Lab) -> None:
    voice, lot, plan = pages.voice, result.lot, result.plan

    def fact(label: str, text: str) -> list[str]:
        return [Bold(voice(f"label.{label}")), text or voice("label.not_given")]

    measured = voice.date(lot.measured) if lot.measured else ""
    in_pairs = [
        fact("lot", lot.id) + fact("lot_size", str(lot.size or "")),
        fact("supplier", lot.supplier) + fact("inspector", lot.inspector),
        fact("measured", measured) + fact("issued", voice.date(lot.issued)),
    ]
    instruments = "; ".join(dict.fromkeys((*lot.instruments, *lab.instruments)))
    wide = {
        "part": _part(voice, plan.part),
        "item": ". ".join(map(voice, bench.items(plan))),
        "standards": ", ".join(plan.standards),
        "sampling": voice(sentences.sampling_plan(result)),
        "rule": voice(f"label.{plan.acceptance.rule}"),
        "instruments": instruments or voice("label.not_given"),
    }
    pages.heading(voice("heading.lot"), 40)
    pages.table([Column("", share) for share in (_LABEL_SHARE, 0.37, 0.15, 0.29)], in_pairs, size=8.5)
    pages.join()
    pages.facts([(voice(f"label.{key}"), text) for key, text in wide.items() if text], _LABEL_SHARE)


def _part(voice: Voice, part: Part) -> str:
    words = [part.number, part.name]
    if part.revision:
        words.append(voice("label.revision", revision=part.revision))
    if part.drawing:
        words.append(voice("label.drawing", drawing=part.drawing))
    return ", ".join(filter(None, words))


def _characteristics(pages: Pages, rows: list[Row]) -> None:
    voice = pages.voice
    if len(rows) > _ROWS_ON_THE_PAGE:  # those that fail must not be on the next one
        rows = sorted(rows, key=lambda row: row.word != "fail")
    pages.heading(voice("heading.characteristics"), 40)
    pages.table(cells.columns(voice, _COLUMNS, left=2), [_line(pages, row) for row in rows])
    if any(row.overruled for row in rows):
        pages.note(voice("text.overruled"))


def _line(pages: Pages, row: Row) -> list[str]:
    voice = pages.voice
    *figures, word = row.cells(voice)
    name, unit = pages.name(row.size.name), voice.unit(row.size.unit)
    if row.note:
        name += f": {voice(row.note)}"
    if row.word == "fail":
        return [Bold(name), unit, *map(Bold, figures), Loud(word)]
    if row.word in ("undecided", "incomplete"):
        return [name, unit, *figures, Bold(word)]
    return [name, unit, *figures, word]


def _what_the_spec_changes(pages: Pages, result: Result) -> None:
    voice = pages.voice
    if departures := " ".join(map(voice, _departures(result.plan))):
        pages.text(departures, size=8, lead=f"{voice('heading.departures')}:")
    if result.ignored:
        pages.text(", ".join(result.ignored), size=8, lead=f"{voice('heading.ignored')}:")


def _departures(plan: Plan) -> Iterator[Message]:
    drawn = []
    for size in plan.limits():
        fills_a_standards_gap = size.basis == "drawing" and size.clause != "drawing"
        if size.overridden or fills_a_standards_gap:
            drawn.append(size.name)
    if drawn:
        yield Message("text.departures", names=drawn)
    if not plan.required_by_default and not plan.complete:
        yield Message("text.required", names=[group[0] for group in plan.required] or cells.EMPTY)
    if pitches := _fewer_pitches(plan):
        yield Message("text.pitches", n=pitches)


def _fewer_pitches(plan: Plan) -> int | None:
    """How many pitch readings the spec is content with, if that is not all of them."""
    difference = plan.characteristics.get("pitch_difference")
    if difference is None or plan.subject is None or plan.subject.outline is None:
        return None
    return difference.readings if difference.readings < plan.subject.outline.gaps else None
