"""A supplier's history, added up as the audit's JSON. Each lot counts once: as rejected if it ever was."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass

from qc.core.errors import refusal
from qc.core.files import Json, sha256
from qc.plan import Grading
from qc.records import conclusion, switching
from qc.records.history import LotHistory, lot_histories
from qc.records.naming import check_supplier
from qc.records.reader import Reader
from qc.records.record import Verdict
from qc.records.schema import key
from qc.records.selection import Filter
from qc.records.summary import Departure
from qc.records.switching import Decision

FORMAT = 1

_TAIL = 0.025
"""The chance that a 95 % interval leaves out on each side."""
_MILLION = 1e6


@dataclass(frozen=True, kw_only=True)
class Scope:
    """Which lots an audit covers. Both days are included."""

    supplier: str | None = None
    """Without one, all suppliers are compared."""
    part: str | None = None
    start: datetime.date | None = None
    end: datetime.date | None = None


def audit_document(reader: Reader, scope: Scope, grading: Grading) -> Json:
    """The audit of the supplier that the scope names, or else of each, the best first."""
    suppliers = list(_suppliers(reader, scope))
    if not suppliers:
        if scope.supplier is not None:
            check_supplier(reader, scope.supplier)
        raise refusal(None, "records.no_such_lots")

    head = reader.head()
    for supplier in suppliers:
        supplier["grade"] = conclusion.grade(supplier, grading)
    return {
        "format": FORMAT,
        "number": f"{head.number:06d}-{sha256(repr((scope, grading)).encode())[:4].upper()}",
        "issued": datetime.date.today().isoformat(),
        "grading": asdict(grading),
        "supplier": None if scope.supplier is None else suppliers[0]["name"],
        "from": str(scope.start or min(supplier["from"] for supplier in suppliers)),
        "to": str(scope.end or max(supplier["to"] for supplier in suppliers)),
        "records": {"last": head.number, "hash": head.hash},
        "suppliers": sorted(suppliers, key=_rank),
    }


def interval(hits: int, trials: int, scale: float = 1.0) -> Json | None:
    """A share with its 95 % Clopper-Pearson interval; None if there was no trial."""
    from scipy.special import betaincinv

    if not trials:
        return None
    low, high = 0.0, 1.0
    if hits > 0:
        low = float(betaincinv(hits, trials - hits + 1, _TAIL))
    if hits < trials:
        high = float(betaincinv(hits + 1, trials - hits, 1 - _TAIL))
    return {"value": scale * hits / trials, "low": scale * low, "high": scale * high}


def _suppliers(reader: Reader, scope: Scope) -> Iterator[Json]:
    """The figures of each supplier that has a lot in the period."""
    merged = reader.merged_suppliers()
    for all_lots in _grouped(_lots_to_the_end(reader, scope), lambda lot: merged.name(lot.supplier)):
        in_the_period = [lot for lot in all_lots if scope.start is None or lot.counted.date >= scope.start]
        if not in_the_period:
            continue
        lots = [lot for lot in in_the_period if lot.inspections]
        figures = {
            "name": merged.name(all_lots[0].supplier),
            "from": in_the_period[0].counted.date.isoformat(),
            "to": in_the_period[-1].counted.date.isoformat(),
            **_figures(lots),
            "switching": [_switching(reader, of_part) for of_part in _by_part(all_lots)],
            **_voids(in_the_period),
        }
        trends = [trend for of_part in _by_part(_decided(lots)) for trend in _trends(of_part)]
        figures["drifts"] = conclusion.drifts(trends)
        if scope.supplier is not None:
            figures |= {"trends": trends, "history": [_history_line(lot) for lot in lots]}
        yield figures


def _lots_to_the_end(reader: Reader, scope: Scope) -> list[LotHistory]:
    """With the lots from before the period, since the switching state rests on them too."""
    lots = lot_histories(reader.whole_lots(Filter(supplier=scope.supplier, part=scope.part)))
    if scope.supplier is not None:  # a lot that had no supplier at first may have got one since
        keys = reader.merged_suppliers().keys(scope.supplier)
        lots = [lot for lot in lots if key(lot.supplier) in keys]
    if scope.end is not None:
        lots = [lot for lot in lots if lot.counted.date <= scope.end]
    return lots


def _grouped(lots: Iterable[LotHistory], name_of: Callable[[LotHistory], str]) -> list[list[LotHistory]]:
    groups = defaultdict(list)
    for lot in lots:
        groups[key(name_of(lot))].append(lot)
    return list(groups.values())


def _by_part(lots: Iterable[LotHistory]) -> list[list[LotHistory]]:
    return _grouped(lots, lambda lot: lot.latest.part)


def _decided(lots: Iterable[LotHistory]) -> list[LotHistory]:
    return [lot for lot in lots if lot.is_decided]


def _rank(supplier: Json) -> tuple[bool, float, str]:
    """The highest acceptance rate first, and last those with no decided lot."""
    rate = supplier["acceptance_rate"]
    if rate is None:
        return True, 0.0, supplier["name"]
    return False, -rate["value"], supplier["name"]


def _figures(lots: list[LotHistory]) -> Json:
    return {
        **_lot_counts(lots),
        **_part_counts(_decided(lots)),
        "departures": _departures(lots),
        "arbitrations": {
            "saved": sum(lot.counted.summary.saved for lot in lots),
            "condemned": sum(lot.counted.summary.condemned for lot in lots),
        },
    }


def _voids(lots: list[LotHistory]) -> Json:
    """They count for nothing, and so are shown."""
    voided = []
    for lot in lots:
        for inspection in lot.all_inspections:
            if void := lot.voids.get(inspection.number):
                said = {"verdict": inspection.verdict.value, "by": void.by, "reason": void.reason}
                voided.append({"record": inspection.number, "lot": inspection.lot, **said})
    return {"voids": len(voided), "voided": voided}


def _lot_counts(lots: list[LotHistory]) -> Json:
    decided = len(_decided(lots))
    accepted = sum(lot.is_accepted for lot in lots)
    return {
        "lots": len(lots),
        "accepted": accepted,
        "rejected": decided - accepted,
        "held": len(lots) - decided,
        "judged_again": sum(len(lot.inspections) > 1 for lot in lots),
        "reversed": sum(not lot.is_accepted and lot.latest.verdict is Verdict.ACCEPT for lot in lots),
        "acceptance_rate": interval(accepted, decided),
    }


def _part_counts(lots: list[LotHistory]) -> Json:
    inspected = nonconforming = 0
    causes: Counter[str] = Counter()
    for lot in lots:
        summary = lot.counted.summary
        inspected += summary.rated
        nonconforming += summary.nonconforming
        causes.update(summary.causes)
    return {
        "inspected": inspected,
        "nonconforming": nonconforming,
        "ppm": interval(nonconforming, inspected, _MILLION),
        "causes": [{"name": name, "parts": count} for name, count in causes.most_common()],
    }


def _departures(lots: list[LotHistory]) -> list[Json]:
    """In how many lots each was found, however often in each."""
    counts: Counter[Departure] = Counter()
    for lot in lots:
        counts.update(dict.fromkeys(lot.counted.summary.findings, 1))
    return [
        {"kind": kind, "name": name or None, "lots": count} for (kind, name), count in counts.most_common()
    ]


def _switching(reader: Reader, lots_of_part: list[LotHistory]) -> Json:
    decided = _decided(lots_of_part)
    state, since = switching.last_switch(
        Decision(lot.counted.date, lot.counted.first, lot.is_accepted, reader.was_tightened(lot.counted))
        for lot in decided
    )
    return {
        "part": lots_of_part[0].latest.part,
        "state": state.value,
        "since": None if since is None else decided[since].latest.lot,
    }


def _trends(lots_of_part: list[LotHistory]) -> list[Json]:
    """For each characteristic that has a limit, its mean and Ppk lot by lot."""
    points: dict[tuple[str, str], list[Json]] = defaultdict(list)
    for lot in lots_of_part:
        for size in lot.counted.summary.statistics:
            if size.lower is None and size.upper is None:
                continue
            point = {
                "lot": lot.latest.lot,
                "date": lot.counted.date.isoformat(),
                "verdict": lot.counted.verdict.value,
                "failed": lot.counted.summary.causes.get(size.name, 0),
                "n": size.n,
                "mean": size.mean,
                "ppk": size.ppk,
                "lower": size.lower,
                "upper": size.upper,
            }
            points[size.name, size.unit].append(point)
    part = lots_of_part[0].latest.part
    return [{"part": part, "name": name, "unit": unit, "lots": line} for (name, unit), line in points.items()]


def _history_line(lot: LotHistory) -> Json:
    return {
        "record": lot.counted.number,
        "lot": lot.latest.lot,
        "part": lot.latest.part,
        "date": lot.counted.date.isoformat(),
        "verdict": lot.counted.verdict.value,
        "latest": lot.latest.verdict.value,
        "inspected": lot.counted.summary.rated,
        "nonconforming": lot.counted.summary.nonconforming,
        "causes": dict(Counter(lot.counted.summary.causes).most_common()),
        "disposition": lot.disposition and lot.disposition.value,
        "released": next(
            (own.released for own in reversed(lot.dispositions) if own.released is not None), None
        ),
    }
