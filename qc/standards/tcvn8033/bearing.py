"""From a bearing's designation, or its series and bore, to its limits."""

from functools import partial

from qc.core.errors import InputError, refusal
from qc.core.numbers import plain
from qc.plan import Subject
from qc.standards.tables import neighbours
from qc.standards.tcvn8033 import tolerances
from qc.standards.tcvn8033.annex_a import proposed_size
from qc.standards.tcvn8033.designation import Designation, parse
from qc.standards.tcvn8033.identity import identify
from qc.standards.tcvn8033.sizes import EDITION, Size, find_size, general_plan
from qc.wording import Message


def bearing(
    designation: str | None, series: str | None, bore: float | None, grade: str | None, capped: bool | None
) -> Subject:
    """The limits of one bearing. `series` beside a designation says what the number leaves open."""
    if designation is None:
        if series is None or bore is None:
            raise refusal(None, "tcvn8033.no_bearing")
        return _subject(_size(series, bore), grade, bool(capped))

    stamped = parse(designation)
    _check_agreement(stamped, bore, grade)
    if capped is None:
        capped = stamped.capped
    if capped and series is None:
        _check_capped_width(stamped)
    return _subject(_size(series or stamped.series, stamped.bore), grade or stamped.grade, capped, stamped)


def _subject(size: Size, grade: str | None, capped: bool, stamped: Designation | None = None) -> Subject:
    grade = grade or "Normal"
    number = stamped.text if stamped else ""
    notes = []
    if stamped and stamped.unknown:
        notes.append(Message("note.suffix", suffix=stamped.unknown))
    return Subject(
        title=Message("subject.bearing", number=number, size=size.described, grade=grade),
        standards=(EDITION, "ISO 492", "ISO 582"),
        characteristics=tuple(tolerances.characteristics(size, grade, capped)),
        required=("bore", "outside_diameter", "width"),
        notes=tuple(notes),
        bench=(Message("bench.planes"),),
        identify=partial(identify, size),
    )


def _check_agreement(stamped: Designation, bore: float | None, grade: str | None) -> None:
    if bore is not None and bore != stamped.bore:
        raise refusal(
            None, "tcvn8033.other_bore", number=stamped.text, stamped=stamped.bore, given=plain(bore)
        )
    if stamped.grade and grade not in (None, stamped.grade):
        raise refusal(None, "tcvn8033.other_class", number=stamped.text, stamped=stamped.grade, given=grade)


def _check_capped_width(stamped: Designation) -> None:
    """Thin and miniature bearings often grow to hold their seals, and keep their number."""
    miniature = stamped.series in ("18", "19") and stamped.bore < 10
    if stamped.prefix != "67" and not miniature:
        return
    widths = [
        Message("tcvn8033.series_width", series=size.series, width=size.width)
        for size in general_plan().values()
        if size.diameter_series == stamped.series[1] and size.bore == stamped.bore
    ]
    raise refusal(None, "tcvn8033.capped_width", number=stamped.text, widths=widths)


def _size(series: str, bore: float) -> Size:
    size = find_size(series, bore)
    if size is None:
        raise _outside_the_plan(series, bore)
    return size


def _outside_the_plan(series: str, bore: float) -> InputError:
    """Says what the plan does have, and what annex A would make of the size."""
    bores = sorted(size.bore for size in general_plan().values() if size.series == series)
    if bores:
        below, above = neighbours(bores, bore)
        lack = Message(
            "tcvn8033.no_bore",
            bore=float(bore),
            series=series,
            first=bores[0],
            last=bores[-1],
            below=below,
            above=above,
        )
    else:
        known = sorted({size.series for size in general_plan().values()})
        lack = Message("tcvn8033.no_series", series=series, known=", ".join(known))

    size = proposed_size(series, bore)
    if size is None:
        return InputError(lack)
    return refusal(
        None, "tcvn8033.annex_a", lack=lack, outside=size.outside, width=size.width, chamfer=size.chamfer
    )
