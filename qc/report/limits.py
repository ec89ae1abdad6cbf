"""A plan's limits, as JSON and as text. Loads no numerical library, so that it is quick."""

from collections.abc import Iterator
from typing import Any

from qc.core.numbers import decimals_of
from qc.plan import Characteristic, Pattern, Plan, ProfileSize, bench
from qc.plan.headings import Headings, for_any_hole
from qc.standards.errata import errata, in_language
from qc.wording import Voice

_ENGLISH = Voice()
_INDENT = "    "


def characteristic(size: Characteristic, voice: Voice) -> dict[str, Any]:
    """One characteristic, as the JSON has it."""
    return {
        "name": size.name,
        "unit": size.unit,
        "nominal": size.nominal,
        "lower": size.lower,
        "upper": size.upper,
        "clause": size.clause,
        "basis": size.basis,
        "derivation": voice.text(size.derivation),
        "errata": list(size.errata),
    }


def as_json(plan: Plan, voice: Voice = _ENGLISH) -> dict[str, Any]:
    """What `qc limits --json` prints."""
    return {
        "format": 1,
        "characteristics": [characteristic(size, voice) for size in plan.limits()],
        "patterns": [_pattern(pattern, voice) for pattern in plan.patterns],
        "required": [list(group) for group in plan.required],
        "required_of_lot": [{"names": list(quota.names), "parts": quota.parts} for quota in plan.quotas],
        "profile": [_profile_size(size, voice) for size in _profile(plan)],
        "warnings": [voice(note) for note in plan.notes],
    }


def decimals(size: Characteristic) -> int:
    """As many as its limits have; for a length at least two."""
    least = 2 if size.unit == "mm" else 0
    return max(decimals_of(size.nominal, size.lower, size.upper), least)


def in_brief(size: Characteristic, voice: Voice) -> str:
    """Its limits; or, where it has none, about what it should be."""
    if size.limited:
        return span(voice, size.lower, size.upper, decimals(size))
    return "" if size.nominal is None else f"≈ {voice.number(size.nominal, decimals(size))}"


def span(voice: Voice, lower: float | None, upper: float | None, places: int) -> str:
    """Two limits, or one with its sign, or else a dash."""
    if lower is not None and upper is not None:
        return f"{voice.number(lower, places)} … {voice.number(upper, places)}"
    if lower is not None:
        return f"≥ {voice.number(lower, places)}"
    if upper is not None:
        return f"≤ {voice.number(upper, places)}"
    return voice.number(None)


def as_text(plan: Plan, voice: Voice) -> Iterator[str]:
    """What `qc limits` prints."""
    headings = Headings(plan, voice)
    yield f"{plan.part.number} {plan.part.name}".strip()
    yield from map(voice, bench.items(plan))

    for name, size in without_repeated_holes(plan).items():
        yield ""
        yield f"{headings.with_name(name)}{_star(plan, size.name)}: {_in_words(size, voice)}"
        yield _INDENT + source(size, voice)
        yield _INDENT + voice.text(size.derivation)
    for pattern in plan.patterns:
        title = headings.with_name(pattern.position) + _star(plan, pattern.position)
        datum = voice(f"datum_word.{pattern.datum}")
        yield ""
        yield voice("limits_text.delta", name=title, delta=pattern.delta)
        yield _INDENT + voice(
            "limits_text.layout",
            source=source(pattern, voice),
            layout=voice.clause(pattern.layout),
            datum=datum,
        )
        yield _INDENT + voice.text(pattern.derivation)
        if shift := bench.datum_shift(pattern):
            yield _INDENT + voice(shift)

    yield from _profile_lines(plan, voice)

    yield ""
    yield _required(plan, headings, voice)
    if plan.subject:
        yield from map(voice, plan.subject.bench)
    yield from _errata(plan, voice)


def _pattern(pattern: Pattern, voice: Voice) -> dict[str, Any]:
    return {
        "name": pattern.name,
        "delta": pattern.delta,
        "holes": len(pattern.points),
        "layout": pattern.layout,
        "datum": pattern.datum,
        "dependent": pattern.dependent,
        "clause": pattern.clause,
        "basis": pattern.basis,
        "derivation": voice.text(pattern.derivation),
    }


def _profile(plan: Plan) -> tuple[ProfileSize, ...]:
    return plan.subject.profile if plan.subject else ()


def _profile_size(size: ProfileSize, voice: Voice) -> dict[str, Any]:
    return vars(size) | {"derivation": voice.text(size.derivation)}


def _profile_lines(plan: Plan, voice: Voice) -> Iterator[str]:
    sizes = _profile(plan)
    if not sizes:
        return
    yield ""
    yield voice("limits_text.profile", clauses=list(dict.fromkeys(size.clause for size in sizes)))
    for size in sizes:
        yield f"{_INDENT}{voice(f'profile_size.{size.name}')}: {voice.text(size.derivation)}"


def without_repeated_holes(plan: Plan) -> dict[str, Characteristic]:
    """The holes of a pattern share one diameter, unless the spec gives one of them its own."""
    sizes: dict[str, Characteristic] = {}
    for size in plan.limits():
        name = size.name
        if size.basis == "drawing" and not size.overridden:
            name = for_any_hole(name)
        sizes.setdefault(name, size)
    return sizes


def _star(plan: Plan, name: str) -> str:
    return " *" if plan.asks_for(name) else ""


def source(limit: Characteristic | Pattern, voice: Voice) -> str:
    """Its clause, and its basis in brackets."""
    return f"{voice.clause(limit.clause)} [{voice(f'basis.{limit.basis}')}]"


def _in_words(size: Characteristic, voice: Voice) -> str:
    if not size.numeric:
        return voice(f"limits_text.{size.kind}")
    if size.lower is not None and size.upper is not None:
        key = "between"
    elif size.upper is not None:
        key = "at_most"
    elif size.lower is not None:
        key = "at_least"
    elif size.nominal is not None:
        key = "nominal_only"
    else:
        key = "no_limit"
    places = decimals(size)
    return voice(
        f"limits_text.{key}",
        nominal=voice.number(size.nominal, places),
        lower=voice.number(size.lower, places),
        upper=voice.number(size.upper, places),
        unit=voice.unit(size.unit),
    )


def _required(plan: Plan, headings: Headings, voice: Voice) -> str:
    if not plan.required:
        return voice("limits_text.required_by_file")
    groups = [voice("limits_text.or").join(map(headings.in_terminal, group)) for group in plan.required]
    return voice("limits_text.required", names=groups)


def _errata(plan: Plan, voice: Voice) -> Iterator[str]:
    used: set[str] = set()
    for size in plan.limits():
        used.update(size.errata)
    for pattern in plan.patterns:
        used.update(pattern.errata)
    for row in errata(used):
        yield voice("limits_text.erratum", **in_language(row, voice.lang))
