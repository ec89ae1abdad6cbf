"""What a paper says of the lot, the part and the way it was inspected."""

from collections.abc import Iterator

from qc.plan import Instrument, Lab, Part, Plan, bench
from qc.report import sentences
from qc.report.pdf import cells
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Bold, Column
from qc.result import Lot, Result
from qc.wording import Message, Voice

_LABEL_SHARE = 0.19
_SIZE = 8.0


def of_the_lot(pages: Pages, result: Result, further: dict[str, str]) -> None:
    """`further` has texts by the keys of their labels. One that is empty is left out."""
    voice, lot, plan = pages.voice, result.lot, result.plan

    def fact(label: str, text: str) -> list[str]:
        return [Bold(voice(f"label.{label}")), text or voice("label.not_given")]

    measured = voice.date(lot.measured) if lot.measured else ""
    in_pairs = [
        fact("lot", lot.id) + fact("lot_size", str(lot.size or "")),
        fact("supplier", lot.supplier) + fact("inspector", lot.inspector),
        fact("measured", measured) + fact("issued", voice.date(lot.issued)),
    ]
    wide = {
        "order": lot.order,
        "part": _part(voice, plan.part),
        "item": ". ".join(map(voice, bench.items(plan))),
        "standards": ", ".join(plan.standards),
        "sampling": voice(sentences.sampling_plan(result)),
        **further,
    }
    pages.table([Column("", share) for share in (_LABEL_SHARE, 0.37, 0.15, 0.29)], in_pairs, size=_SIZE)
    pages.join()
    rows = [[Bold(voice(f"label.{key}")), text] for key, text in wide.items() if text]
    pages.table([Column("", _LABEL_SHARE), Column("", 1 - _LABEL_SHARE)], rows, size=_SIZE)


def instruments(voice: Voice, lot: Lot, lab: Lab) -> str:
    """Those that were used. The laboratory's general list serves only where none has an id."""
    named = [_instrument(voice, lot, instrument) for instrument in lot.calibrated]
    texts = [*named, *lot.instruments]
    if not named:
        texts += lab.instruments
    return "; ".join(dict.fromkeys(texts)) or voice("label.not_given")


def departures(plan: Plan) -> Iterator[Message]:
    """Where the spec asks for something else than the standard does."""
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


def _instrument(voice: Voice, lot: Lot, instrument: Instrument) -> str:
    line = voice("instrument.line", id=instrument.id, name=instrument.name, due=instrument.calibration_due)
    if instrument.certificate:
        line = voice("instrument.certificate", line=line, certificate=instrument.certificate)
    return voice("instrument.overdue", line=line) if instrument in lot.overdue else line


def _part(voice: Voice, part: Part) -> str:
    words = [part.number, part.name]
    if part.revision:
        words.append(voice("label.revision", revision=part.revision))
    if part.drawing:
        words.append(voice("label.drawing", drawing=part.drawing))
    return ", ".join(filter(None, words))


def _fewer_pitches(plan: Plan) -> int | None:
    """How many pitch readings the spec is content with, if that is not all of them."""
    difference = plan.characteristics.get("pitch_difference")
    if difference is None or plan.outline is None:
        return None
    return difference.readings if difference.readings < plan.outline.gaps else None
