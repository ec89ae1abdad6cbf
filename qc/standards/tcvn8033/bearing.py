"""From a bearing's designation to its limits, and from measured sizes back to a designation."""

from collections.abc import Mapping
from functools import partial

from qc.core.errors import InputError
from qc.core.numbers import plain
from qc.core.text import quoted
from qc.plan import Subject
from qc.standards.tcvn8033 import tolerances
from qc.standards.tcvn8033.designation import parse, usual_number
from qc.standards.tcvn8033.sizes import EDITION, Size, find_size, general_plan, suggestion
from qc.wording import Message

_MAIN_SIZES = ("bore", "outside_diameter", "width")


def bearing(
    designation: str | None, series: str | None, bore: float | None, grade: str | None, capped: bool | None
) -> Subject:
    """The limits of one bearing. `series` beside a designation says what the number leaves open."""
    notes = []
    if designation is not None:
        stamped = parse(designation)
        for key, given, read in (("bore", bore, stamped.bore), ("class", grade, stamped.grade)):
            if given is not None and read is not None and given != read:
                raise InputError(f"{quoted(designation)} has {key} {read}, but {key} = {given}; drop one")
        often_wider = stamped.prefix == "67" or (stamped.series in ("18", "19") and stamped.bore < 10)
        capped = stamped.capped if capped is None else capped
        if capped and often_wider and series is None:
            widths = [
                f'"{s.series}" is {plain(s.width)} wide' for s in _same_rings(stamped.series, stamped.bore)
            ]
            raise InputError(
                f"{quoted(designation)} with seals or shields is often wider than the open bearing; "
                f"add its series from the maker's catalogue: {', '.join(widths)}"
            )
        series, bore, grade = series or stamped.series, stamped.bore, grade or stamped.grade
        if stamped.unknown:
            notes.append(Message("note.suffix", suffix=stamped.unknown))
    if series is None or bore is None:
        raise InputError('give designation, such as "6205-2RS", or both series and bore')
    size = find_size(series, bore)
    if size is None:
        raise InputError(_outside_the_plan(series, bore))
    grade = grade or "Normal"
    return Subject(
        Message("subject.bearing", number=designation or "", size=_described(size), grade=grade),
        (EDITION, "ISO 492", "ISO 582"),
        tuple(tolerances.characteristics(size, grade, bool(capped))),
        required=_MAIN_SIZES,
        notes=tuple(notes),
        bench=(Message("bench.planes"),),
        identify=partial(identify, size),
    )


def _same_rings(series: str, bore: float) -> list[Size]:
    return [size for size in general_plan().values() if size.series[1] == series[1] and size.bore == bore]


def _described(size: Size) -> Message:
    return Message(
        "subject.bearing_size", series=size.series, d=size.bore, outside=size.outside, width=size.width
    )


def _outside_the_plan(series: str, bore: float) -> str:
    bores = sorted(d for name, d in general_plan() if name == series)
    if bores:
        close = " and ".join(plain(d) for d in sorted(sorted(bores, key=lambda d: abs(d - bore))[:2]))
        message = (
            f"TCVN 8033 has no bore of {plain(bore)} in series {series}, which runs from {plain(bores[0])} "
            f"to {plain(bores[-1])} mm; the nearest bores are {close}"
        )
    else:
        known = ", ".join(sorted({name for name, _ in general_plan()}))
        message = f"TCVN 8033 has no dimension series {quoted(series)}; it has {known}"
    if proposed := suggestion(series, bore):
        message += (
            f". Annex A suggests D = {plain(proposed.outside)}, B = {plain(proposed.width)}, "
            f"rs min = {plain(proposed.chamfer)} for a new size; nothing is judged by that, "
            "so give the drawing's sizes as [[dimension]]"
        )
    return message


def _fits(size: Size, measured: Mapping[str, float]) -> bool:
    """Near enough to be this size, however badly made. This names a bearing and judges nothing."""
    nominals = zip(_MAIN_SIZES, (size.bore, size.outside, size.width), strict=True)
    return all(abs(measured[name] - d) <= 0.25 + 0.005 * d for name, d in nominals if name in measured)


def identify(designated: Size, measured: Mapping[str, float]) -> Message | None:
    """Which sizes of the plan a lot matches, when it is far from its designation."""
    if _fits(designated, measured):
        return None
    matches = [size for size in general_plan().values() if _fits(size, measured)]
    matches.sort(key=lambda size: usual_number(size.series, size.bore) is None)
    if not matches:
        return Message("warning.no_such_bearing")
    named = [
        Message(
            "subject.bearing_match", number=usual_number(size.series, size.bore) or "", size=_described(size)
        )
        for size in matches
    ]
    return Message("warning.other_bearing", matches=named)
