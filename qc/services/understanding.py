"""How files were understood, before anything is judged."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from qc.core.place import Place
from qc.judge.matched import Matched
from qc.judge.matching import match
from qc.plan import Plan
from qc.readings.lots import joined
from qc.readings.table import Series, Table
from qc.report.understanding import Match, Reading, Understanding
from qc.services.aliases import guessed_aliases


def understanding(plan: Plan, tables: Sequence[Table]) -> Understanding:
    """What the tables hold, and which of their names the plan knows."""
    table = joined(tables)
    matched = match(plan, table)
    by_name: dict[str, list[Series]] = {}
    for series in table.series:
        by_name.setdefault(series.name, []).append(series)
    readings = [_reading(plan, matched, own) for own in by_name.values()]

    lots = list(dict.fromkeys(own.lot for own in tables if own.lot))
    parts = table.ids
    if len(lots) > 1:  # each lot may have a part 1
        parts = [name for own in tables for name in own.ids]
    return Understanding(
        plan=plan,
        sources=table.sources,
        lots=lots,
        facts=_facts(table),
        parts=parts,
        readings=readings,
        ignored=matched.ignored,
        aliases=guessed_aliases(plan, readings, by_name, taken=set(matched.by_name)),
        warnings=[*table.warnings, *matched.warnings],
    )


def _facts(table: Table) -> Mapping[str, list[str]]:
    texts: dict[str, dict[str, None]] = {}
    for fact in table.facts:
        texts.setdefault(fact.key, {})[fact.text] = None
    return {key: list(distinct) for key, distinct in texts.items()}


def _reading(plan: Plan, matched: Matched, all_series: list[Series]) -> Reading:
    first = all_series[0]
    known = matched.by_name.get(matched.names.get(first.name, ""))
    stated_unit = first.unit or first.length_unit
    unmatched = Reading(
        name=first.name,
        match=Match.IGNORED if first.name in matched.ignored else Match.UNMATCHED,
        characteristic=None,
        count=sum(int(series.taken.sum()) for series in all_series),
        unit=stated_unit or None,
        is_unit_stated=bool(stated_unit),
        stated=first.stated,
        place=_first_place(first),
    )
    if known is None:
        return unmatched
    target = known.target
    has_files_limits = target.size is not None and target.size.basis == "file"
    assumed_unit = plan.units if target.unit == "mm" else target.unit
    return replace(
        unmatched,
        match=Match.FILE if has_files_limits else Match.MATCHED,
        characteristic=target.name,
        unit=stated_unit or assumed_unit,
    )


def _first_place(series: Series) -> Place | None:
    if not len(series.parts):
        return None
    place = replace(series.place(0), name="")
    return replace(place, column=None) if place.sheet is None else place
