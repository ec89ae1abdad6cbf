"""A part as the editor shows it beside the form: its limits, and its drawing."""

from dataclasses import dataclass
from typing import NamedTuple

from qc.plan import Plan, bench
from qc.report import limits
from qc.report.figures import part
from qc.report.figures.sketch import Lettering
from qc.report.figures.svg import as_svg
from qc.report.names import PlanVoice
from qc.wording import WEB


class Limit(NamedTuple):
    """All as text."""

    name: str
    limits: str
    source: str
    derivation: str
    is_required: bool


@dataclass(frozen=True, kw_only=True)
class PartView:
    """`drawing` is SVG, or empty."""

    items: list[str]
    drawing: str
    limits: list[Limit]
    warnings: list[str]


def part_view(plan: Plan, lang: str) -> PartView:
    """What must be measured comes first."""
    voice, rows = PlanVoice(plan, lang, WEB), []
    for name, size in limits.without_repeated_holes(plan).items():
        if size.numeric and not size.limited and not plan.asks_for(size.name):
            continue
        span = f"{limits.in_brief(size, voice)} {voice.unit(size.unit)}" if size.limited else "–"
        source, derivation = limits.source(size, voice), voice.text(size.derivation)
        rows.append(Limit(voice.name(name), span, source, derivation, plan.asks_for(size.name)))
    for own in plan.patterns:
        span = f"Δ = {voice.number(own.delta)} mm"
        source, derivation = limits.source(own, voice), voice.text(own.derivation)
        rows.append(Limit(voice.name(own.position), span, source, derivation, plan.asks_for(own.position)))
    figure = part.drawing(Lettering(voice), plan)
    return PartView(
        items=list(map(voice, bench.items(plan))),
        drawing="" if figure is None else as_svg(figure, plan.part.number),
        limits=sorted(rows, key=lambda row: not row.is_required),
        warnings=list(filter(None, map(voice, plan.notes))),
    )
