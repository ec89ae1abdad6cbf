"""The figures of a supplier audit, in words."""

import datetime
from collections.abc import Iterator

from qc.core.files import Json
from qc.wording import Voice


def name(voice: Voice, supplier: Json) -> str:
    return str(supplier["name"] or voice("audit.unnamed"))


def day(voice: Voice, text: str) -> str:
    return voice.date(datetime.date.fromisoformat(text))


def rate(voice: Voice, share: Json | None) -> str:
    return (
        voice("audit.with_interval", **{key: f"{voice.number(100 * v, 1)} %" for key, v in share.items()})
        if share
        else "–"
    )


def ppm(voice: Voice, share: Json | None) -> str:
    return (
        voice("audit.with_interval", **{key: f"{v:,.0f}".replace(",", "\u00a0") for key, v in share.items()})
        if share
        else "–"
    )


def worst_state(supplier: Json) -> str:
    return max(
        (str(own["state"]) for own in supplier["switching"]), key=("normal", "tightened", "stop").index
    )


def figures(voice: Voice, supplier: Json) -> Iterator[tuple[str, str]]:
    yield voice("audit.lots"), voice("audit.lots_line", **supplier)
    yield voice("audit.rate"), rate(voice, supplier["acceptance_rate"])
    yield voice("audit.inspected"), voice("audit.inspected_line", **supplier)
    yield voice("audit.ppm"), ppm(voice, supplier["ppm"])
    yield voice("audit.again"), str(supplier["judged_again"])
    yield voice("audit.arbitrations"), voice("audit.arbitrations_line", **supplier["arbitrations"])
    yield voice("audit.switching"), voice(f"audit.{worst_state(supplier)}")


def as_text(audit: Json, voice: Voice) -> Iterator[str]:
    yield (
        f"{voice('audit.period')}:"
        f" {voice('audit.span', start=day(voice, audit['from']), end=day(voice, audit['to']))}"
    )
    for supplier in audit["suppliers"]:
        yield ""
        yield name(voice, supplier)
        yield from (f"  {label}: {text}".replace("\u00a0", " ") for label, text in figures(voice, supplier))
