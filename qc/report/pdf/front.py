"""Page one: the verdict and why, the lot, and each characteristic at a glance."""

from collections.abc import Iterator

from reportlab.pdfgen.canvas import Canvas

from qc.plan import Lab, Plan, bench
from qc.report import sentences
from qc.report.overview import Row
from qc.report.pdf import cells
from qc.report.pdf.pages import WIDTH, Pages, write
from qc.report.pdf.table import Bold, Column, Loud
from qc.report.pdf.typeface import BOLD
from qc.result import FAIL, UNDECIDED, Result, Standing
from qc.wording import Message

_MOST_REASONS = 6
_MOST_REMARKS = 10
_INK = {"accept": (0.05, 0.36, 0.2), "reject": (0.55, 0.06, 0.06), "hold": (0.5, 0.3, 0.0)}


def page(pages: Pages, result: Result, standing: Standing, lab: Lab, rows: list[Row]) -> None:
    voice = pages.voice
    pages.picture(54, lambda canvas: _banner(pages, result, canvas))
    reasons = sentences.told(result, voice, result.reasons)
    for reason in reasons[:_MOST_REASONS]:
        pages.text(reason, 9.5, bullet=True)
    if len(reasons) > _MOST_REASONS:
        pages.text(voice("text.more", n=len(reasons) - _MOST_REASONS))
    if result.findings:
        pages.text(voice("text.findings", n=len(result.findings)), 9.5, bullet=True)
    remarks = sentences.remarks(result, voice)
    for remark in remarks[:_MOST_REMARKS]:
        pages.text(remark, 8.5, f"{voice('heading.remark')}:")
    if len(remarks) > _MOST_REMARKS:
        pages.text(voice("text.more", n=len(remarks) - _MOST_REMARKS))
    if result.not_inspected:
        names = "; ".join(cells.name(voice, name) for name in result.not_inspected)
        pages.text(names + ".", 8, f"{voice('heading.not_inspected')}:")
    if replacement := sentences.replacement(standing):
        pages.text("", 8.5, voice(replacement))
    _facts(pages, result, lab)
    _characteristics(pages, rows)
    if departures := " ".join(map(voice, _departures(result.plan))):
        pages.text(departures, 8, f"{voice('heading.departures')}:")
    if result.ignored:
        pages.text(", ".join(result.ignored), 8, f"{voice('heading.ignored')}:")
    findings = [finding.message for finding in result.findings]
    warnings = [message for message in sentences.warnings(result, standing) if message not in findings]
    for key, texts in (
        ("reasons", reasons[_MOST_REASONS:]),
        ("remarks", remarks[_MOST_REMARKS:]),
        ("warnings", sentences.told(result, voice, warnings)),
    ):
        if texts:
            pages.heading(voice(f"heading.{key}"), 20)
        for text in texts:
            pages.text(text, 8, bullet=True)


def _banner(pages: Pages, result: Result, canvas: Canvas) -> None:
    """Reject is white on dark, accept has a solid frame, hold a broken one; and each has its sign."""
    voice, verdict = pages.voice, result.verdict
    canvas.setStrokeColorRGB(*_INK[verdict])
    canvas.setFillColorRGB(*_INK[verdict])
    canvas.setLineWidth(2.2)
    canvas.setDash([7, 4] if verdict == "hold" else [])
    canvas.rect(1, 4, WIDTH - 2, 48, fill=int(verdict == "reject"))
    canvas.setDash([])
    if verdict == "reject":
        canvas.setStrokeGray(1)
        canvas.setFillGray(1)
    signs = {
        "accept": [(16, 28, 24, 19), (24, 19, 39, 38)],
        "reject": [(18, 19, 36, 37), (18, 37, 36, 19)],
        "hold": [(22, 19, 22, 37), (32, 19, 32, 37)],
    }
    canvas.setLineWidth(4.5)
    canvas.setLineCap(1)
    canvas.lines(signs[verdict])
    write(canvas, 52, 18.5, voice(f"verdict.{verdict}"), 27, BOLD)
    but = verdict == "accept" and bool(((result.verdicts == FAIL) | (result.verdicts == UNDECIDED)).any())
    write(
        canvas,
        WIDTH - 14,
        31,
        voice("verdict.accept_but" if but else f"verdict.{verdict}_means"),
        12,
        BOLD,
        "r",
    )
    write(
        canvas,
        WIDTH - 14,
        16,
        voice("verdict.counts", inspected=len(result.parts), failed=result.nonconforming),
        10,
        anchor="r",
    )


def _facts(pages: Pages, result: Result, lab: Lab) -> None:
    voice, lot, plan = pages.voice, result.lot, result.plan
    part = [plan.part.number, plan.part.name]
    part += [
        voice(f"label.{key}", **{key: value})
        for key, value in vars(plan.part).items()
        if key in ("revision", "drawing") and value
    ]
    pairs = [
        ("lot", lot.id, "lot_size", str(lot.size or "")),
        ("supplier", lot.supplier, "inspector", lot.inspector),
        ("measured", voice.date(lot.measured) if lot.measured else "", "issued", voice.date(lot.issued)),
    ]
    wide = {
        "part": ", ".join(filter(None, part)),
        "item": ". ".join(map(voice, bench.items(plan))),
        "standards": ", ".join(plan.standards),
        "sampling": voice(sentences.sampling_plan(result)),
        "rule": voice(f"label.{plan.acceptance.rule}"),
        "instruments": "; ".join(dict.fromkeys((*lot.instruments, *lab.instruments)))
        or voice("label.not_given"),
    }
    pages.heading(voice("heading.lot"), 40)
    rows = (
        [
            text or voice("label.not_given") if at % 2 else Bold(voice(f"label.{text}"))
            for at, text in enumerate(row)
        ]
        for row in pairs
    )
    pages.table([Column("", share) for share in (0.17, 0.39, 0.15, 0.29)], rows, 8.5)
    pages.join()
    pages.facts((voice(f"label.{key}"), text) for key, text in wide.items() if text)


def _characteristics(pages: Pages, rows: list[Row]) -> None:
    voice = pages.voice
    layout = {
        "characteristic": 24,
        "name": 18.5,
        "unit": 5.5,
        "lower": 9,
        "upper": 9,
        "smallest": 9,
        "largest": 9,
        "parts": 6,
        "failed": 6.5,
        "result": 11,
    }

    def line(row: Row) -> list[str]:
        *figures, word = row.cells(voice)
        term = voice.term(row.size.name)
        name = ": ".join(filter(None, (term or row.size.name, voice(row.note) if row.note else "")))
        key = row.size.name if term else ""
        if row.word == "fail":
            return [Bold(name), key, row.size.unit, *map(Bold, figures), Loud(word)]
        return [
            name,
            key,
            row.size.unit,
            *figures,
            Bold(word) if row.word in ("undecided", "incomplete") else word,
        ]

    pages.heading(voice("heading.characteristics"), 40)
    columns = cells.columns(voice, layout, 3)
    # With more rows than a page holds, those that fail must not be on the next one.
    pages.table(columns, map(line, sorted(rows, key=lambda row: len(rows) > 24 and row.word != "fail")))
    if any(row.overruled for row in rows):
        pages.note(voice("text.overruled"))


def _departures(plan: Plan) -> Iterator[Message]:
    drawn = [
        size.name
        for size in plan.limits()
        if size.overridden or (size.basis == "drawing" and size.clause != "drawing")
    ]
    if drawn:
        yield Message("text.departures", names=drawn)
    if not plan.required_by_default:
        yield Message("text.required", names=[group[0] for group in plan.required] or "–")
    pitch, outline = (
        plan.characteristics.get("pitch_difference"),
        plan.subject.outline if plan.subject else None,
    )
    if pitch and outline and pitch.readings < outline.gaps:
        yield Message("text.pitches", n=pitch.readings)
