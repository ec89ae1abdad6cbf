"""The parts of a spec that say how to inspect: what is required, names, sampling and uncertainty."""

import codecs
from collections.abc import Mapping, Sequence

from qc.core.errors import InputError
from qc.core.text import caseless, did_you_mean, glob, quoted
from qc.core.units import quantity, unit_named
from qc.plan import Acceptance, Plan
from qc.plan.names import COLUMNS, Names
from qc.spec import model, toml
from qc.standards import sampling


def units(given: model.Inspection) -> str:
    unit = unit_named(given.units)
    if unit is None or quantity(unit) != "length":
        raise InputError(f'units = {quoted(given.units)} is not a unit of length; use "mm" or "in"')
    return unit


def encoding(given: model.Inspection) -> str | None:
    try:
        if given.encoding is not None:
            b"a ".decode(given.encoding, "ignore")
            return codecs.lookup(given.encoding).name
    except (LookupError, ValueError):
        raise InputError(
            f'encoding = {quoted(given.encoding or "")} is not known; try "cp1258" or "gbk"'
        ) from None
    return None


def required(plan: Plan, names: Sequence[str]) -> tuple[tuple[str, ...], ...]:
    """`require`, with its globs spread over the names that they fit."""
    lookup = Names(plan)
    found: list[str] = []
    for name in names:
        target = lookup.exactly(name)
        fitting = [target.name] if target else [n for n in _offered(plan) if glob(name).match(caseless(n))]
        if not fitting:
            raise InputError(
                f"require names {quoted(name)}, which the spec lacks{did_you_mean(name, _offered(plan))}"
            )
        found += fitting
    return tuple((name,) for name in dict.fromkeys(found))


def aliases(plan: Plan, table: model.Table) -> dict[str, str]:
    lookup = Names(plan)
    result = dict(toml.flattened(table))
    for written, name in result.items():
        if not isinstance(name, str):
            raise InputError(f'{quoted(written)} must stand for a name in quotes, as in "MR" = "over_pins"')
        if name.count("*") > glob(written).groups:
            raise InputError(f"{quoted(name)} has more * than {quoted(written)} can fill; drop one")
        if name not in COLUMNS and "*" not in name and lookup.resolve(name) is None:
            raise InputError(
                f"{quoted(written)} stands for {quoted(name)}, which the spec lacks; the file's name goes on"
                f" the left{did_you_mean(name, _offered(plan))}"
            )
    return result


def uncertainty(plan: Plan, table: model.Table) -> Mapping[str, float]:
    """A name that the spec lacks is refused only if it looks misspelt: a file may bring its own names."""
    lookup = Names(plan)
    result = {}
    for name, value in toml.flattened(table):
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < 1e6:
            raise InputError(f"{quoted(name)} must be a number of 0 or more: the expanded uncertainty, k = 2")
        target = lookup.exactly(name)
        if target is None and "*" not in name:
            pattern, _, kind = name.partition(".")
            if any(p.name == pattern and (kind == "diameter" or p.has(kind)) for p in plan.patterns):
                name = f"{pattern}.*.{kind}"
            elif "did you mean" in (hint := did_you_mean(name, _offered(plan), cutoff=0.8)):
                raise InputError(f"{quoted(name)} is not in the spec{hint}")
        result[target.name if target else name] = float(value)
    return result


def acceptance(table: model.Table) -> Acceptance:
    given = toml.convert(table, model.Acceptance)
    if given.aql is not None:
        if given.sample_size is not None or given.accept is not None:
            raise InputError("give either aql, or sample_size and accept, not both")
        sampling.check_aql(given.aql)
    elif given.level or given.severity:
        raise InputError("level and severity choose a plan by its AQL; add aql, or drop them")
    if given.accept is not None and (given.sample_size is None or given.accept >= given.sample_size):
        raise InputError(f"accept = {given.accept} needs a sample_size that is larger; add or raise it")
    return Acceptance(
        given.aql,
        given.level or "II",
        given.severity or "normal",
        given.sample_size,
        given.accept or 0,
        given.rule,
    )


def _offered(plan: Plan) -> list[str]:
    return [
        *plan.characteristics,
        *(f"{p.name}.{kind}" for p in plan.patterns for kind in ("position", "gauge")),
    ]
