"""A plan's limits, as JSON and as text. Loads no numerical library, so that it is quick."""

import re
from collections.abc import Iterator
from typing import Any

from qc.core.numbers import decimals_of
from qc.plan import Characteristic, Plan, bench
from qc.standards.errata import errata
from qc.wording import Voice


def characteristic(size: Characteristic) -> dict[str, Any]:
    fields = ("name", "unit", "nominal", "lower", "upper", "clause", "basis")
    worded = {"derivation": Voice().text(size.derivation), "errata": list(size.errata)}
    return {name: getattr(size, name) for name in fields} | worded


def as_json(plan: Plan) -> dict[str, Any]:
    voice = Voice()
    return {
        "format": 1,
        "characteristics": [characteristic(size) for size in plan.limits()],
        "patterns": [
            {
                "name": pattern.name,
                "delta": pattern.delta,
                "holes": len(pattern.points),
                **{key: getattr(pattern, key) for key in ("layout", "datum", "dependent", "clause", "basis")},
                "derivation": voice.text(pattern.derivation),
            }
            for pattern in plan.patterns
        ],
        "required": [list(group) for group in plan.required],
        "warnings": [voice(note) for note in plan.notes],
    }


def decimals(size: Characteristic) -> int:
    return max(decimals_of(size.nominal, size.lower, size.upper), 2 if size.unit == "mm" else 0)


def as_text(plan: Plan) -> Iterator[str]:
    voice = Voice()
    yield " ".join(filter(None, (plan.part.number, plan.part.name)))
    yield from map(voice, bench.items(plan))
    shown = set()
    for size in plan.limits():
        name = (
            re.sub(r"\.\d+\.diameter$", ".*.diameter", size.name)
            if size.basis == "drawing" and not size.overridden
            else size.name
        )
        if name in shown:
            continue
        shown.add(name)
        yield ""
        yield f"{name}{' *' * plan.requires(size.name)}: {_span(size, voice)}"
        yield f"    {size.clause} [{size.basis}]"
        yield f"    {voice.text(size.derivation)}"
    for pattern in plan.patterns:
        yield ""
        yield (
            f"{pattern.position}{' *' * plan.requires(pattern.position)}: Δ = {voice.number(pattern.delta)}"
            " mm, a radius"
        )
        yield f"    {pattern.clause} [{pattern.basis}]; layout {pattern.layout}, datum {pattern.datum}"
        yield f"    {voice.text(pattern.derivation)}"
    yield ""
    yield "* Required: " + (
        "; ".join(" or ".join(group) for group in plan.required) or "whatever the file limits"
    )
    yield from map(voice, plan.subject.bench if plan.subject else ())
    used = {erratum for source in (*plan.limits(), *plan.patterns) for erratum in source.errata}  # type: ignore[attr-defined]
    for row in errata(used):
        yield f"Erratum, {row['standard']}, {row['place']}: printed: {row['printed']}; used: {row['used']}"


def _span(size: Characteristic, voice: Voice) -> str:
    if not size.numeric:
        return "yes or no" if size.kind == "flag" else "go or no-go"
    nominal, lower, upper = (
        voice.number(value, decimals(size)) for value in (size.nominal, size.lower, size.upper)
    )
    if size.lower is not None and size.upper is not None:
        return f"{lower} to {upper} {size.unit}"
    if size.limited:
        return f"at most {upper} {size.unit}" if size.lower is None else f"at least {lower} {size.unit}"
    return "no limit" if size.nominal is None else f"nominal {nominal} {size.unit}, no limit"
