"""The figures of a supplier audit, in words."""

import datetime
from collections.abc import Iterator

from qc.core.files import Json
from qc.report import conclusion
from qc.wording import Voice

_NO_BREAK_SPACE = "\u00a0"
_STATES = ("normal", "tightened", "stop")
"""Of switching, the worst last."""


def name(voice: Voice, supplier: Json) -> str:
    """The supplier's name, or words for its lack."""
    return str(supplier["name"] or voice("audit.unnamed"))


def day(voice: Voice, iso_date: str) -> str:
    """A date as the language writes it."""
    return voice.date(datetime.date.fromisoformat(iso_date))


def period(voice: Voice, audit: Json) -> str:
    """From the audit's first day to its last."""
    return voice("audit.span", start=day(voice, audit["from"]), end=day(voice, audit["to"]))


def rate(voice: Voice, share: Json | None) -> str:
    """A share in per cent, with its interval."""
    if not share:
        return "–"
    percents = {key: f"{voice.number(100 * share[key], 1)} %" for key in ("value", "low", "high")}
    return voice("audit.with_interval", **percents)


def ppm(voice: Voice, share: Json | None) -> str:
    """Parts per million, with their interval. Spaces part the thousands, as they do in any language."""
    if not share:
        return "–"
    counts = {key: f"{share[key]:,.0f}".replace(",", _NO_BREAK_SPACE) for key in ("value", "low", "high")}
    return voice("audit.with_interval", **counts)


def worst_state(supplier: Json) -> str:
    """Of the switching states of all the supplier's parts."""
    return max((str(part["state"]) for part in supplier["switching"]), key=_STATES.index)


def figures(voice: Voice, supplier: Json) -> Iterator[tuple[str, str]]:
    """A label and a text for each headline figure."""
    yield voice("audit.lots"), voice("audit.lots_line", **supplier)
    yield voice("audit.rate"), rate(voice, supplier["acceptance_rate"])
    yield voice("audit.inspected"), voice("audit.inspected_line", **supplier)
    yield voice("audit.ppm"), ppm(voice, supplier["ppm"])
    yield voice("audit.again"), str(supplier["judged_again"])
    yield voice("audit.voids"), str(supplier["voids"])
    yield voice("audit.arbitrations"), _arbitrations(voice, supplier["arbitrations"])
    yield voice("audit.switching"), voice(f"audit.{worst_state(supplier)}")


def _arbitrations(voice: Voice, counts: Json) -> str:
    if not any(counts.values()):
        return voice("audit.no_arbitration")
    return voice("audit.arbitrations_line", **counts)


def as_text(audit: Json, voice: Voice) -> Iterator[str]:
    """What `qc audit` prints."""
    yield f"{voice('audit.period')}: {period(voice, audit)}"
    for supplier in audit["suppliers"]:
        yield ""
        yield name(voice, supplier)
        yield f"  {conclusion.headline(voice, supplier, audit['grading'])}"
        yield from (f"  - {finding}" for finding in conclusion.findings(voice, supplier))
        yield from (
            f"  {voice('conclusion.to_do')}: {action}" for action in conclusion.actions(voice, supplier)
        )
        for label, text in figures(voice, supplier):
            yield f"  {label}: {text}".replace(_NO_BREAK_SPACE, " ")
