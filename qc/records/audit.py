"""A supplier's history, added up. Each lot counts once, by its first decision."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import sqlalchemy as sql
from sqlalchemy import Connection

from qc.core.errors import InputError
from qc.core.files import Json
from qc.core.text import did_you_mean, quoted
from qc.records import store, switching
from qc.records.queries import Filter, details
from qc.records.schema import records

FORMAT = 1


@dataclass
class _Lot:
    number: int
    """Of its first accept or reject; while it has none, of its latest hold."""
    date: str
    verdict: str
    summary: Json
    id: str = ""
    part: str = ""
    supplier: str = ""
    latest: str = ""
    revisions: int = 0
    disposition: str | None = None


def audit(connection: Connection, wanted: Filter) -> Json:
    """For the supplier that `wanted` names, or else for each."""
    start, end = (day and day.isoformat() for day in (wanted.start, wanted.end))
    by_supplier = _grouped(
        (lot for lot in _lots(connection, wanted) if not end or lot.date <= end), "supplier"
    )
    if wanted.supplier is not None:
        by_supplier = [
            lots for lots in by_supplier if store.key(lots[0].supplier) == store.key(wanted.supplier)
        ]
    suppliers = [
        _supplier(history, within, detailed=wanted.supplier is not None)
        for history in by_supplier
        if (within := [lot for lot in history if not start or lot.date >= start])
    ]
    if not suppliers:
        raise _nothing(connection, wanted)
    place = store.next_place(connection)
    return {
        "format": FORMAT,
        "supplier": None if wanted.supplier is None else suppliers[0]["name"],
        "from": start or min(supplier["from"] for supplier in suppliers),
        "to": end or max(supplier["to"] for supplier in suppliers),
        "records": {"last": place.number - 1, "hash": place.previous},
        "suppliers": sorted(
            suppliers, key=lambda s: (-(s["acceptance_rate"] or {"value": -1})["value"], s["name"])
        ),
    }


def interval(hits: int, trials: int, scale: float = 1.0) -> Json | None:
    """A share with its 95 % Clopper-Pearson interval."""
    from scipy.special import betaincinv

    if not trials:
        return None
    low = float(betaincinv(hits, trials - hits + 1, 0.025)) if hits else 0.0
    high = float(betaincinv(hits + 1, trials - hits, 0.975)) if hits < trials else 1.0
    return {"value": scale * hits / trials, "low": scale * low, "high": scale * high}


def _lots(connection: Connection, wanted: Filter) -> list[_Lot]:
    query = sql.select(
        *records.c["number", "kind", "first", "lot", "part", "supplier", "date", "verdict", "details"]
    )
    if wanted.supplier is not None:  # with the earlier records of a lot that got its supplier only later
        query = query.where(
            records.c.first.in_(
                sql.select(records.c.first).where(records.c.supplier_key == store.key(wanted.supplier))
            )
        )
    if wanted.part is not None:
        query = query.where(records.c.part_key == store.key(wanted.part))
    lots: dict[int, _Lot] = {}
    for row in connection.execute(query.order_by(records.c.number)).mappings():
        lot = lots.get(row["first"])
        if row["kind"] != "inspection":
            if lot:
                lot.disposition = details(row)["disposition"]
            continue
        if lot is None:
            lot = lots[row["first"]] = _Lot(0, "", "hold", {})
        if lot.verdict == "hold":
            lot.number, lot.date, lot.verdict, lot.summary = (
                row["number"],
                row["date"],
                row["verdict"],
                details(row)["summary"],
            )
        lot.id, lot.part, lot.supplier = row["lot"], row["part"], row["supplier"] or lot.supplier
        lot.latest, lot.revisions = row["verdict"], lot.revisions + 1
    return [lot for _, lot in sorted(lots.items(), key=lambda item: (item[1].date, item[0]))]


def _grouped(lots: Iterable[_Lot], field: str) -> list[list[_Lot]]:
    groups = defaultdict(list)
    for lot in lots:
        groups[store.key(getattr(lot, field))].append(lot)
    return list(groups.values())


def _supplier(history: list[_Lot], lots: list[_Lot], detailed: bool) -> Json:
    decided = [lot for lot in lots if lot.verdict != "hold"]
    accepted = sum(lot.verdict == "accept" for lot in decided)
    inspected, nonconforming = (
        sum(lot.summary[name] for lot in decided) for name in ("inspected", "nonconforming")
    )
    causes: Counter[str] = Counter()
    for lot in decided:
        causes.update(lot.summary["causes"])
    departures = Counter(
        found for lot in lots for found in dict.fromkeys(map(tuple, lot.summary["findings"]))
    )
    found = {
        "name": history[0].supplier,
        "from": lots[0].date,
        "to": lots[-1].date,
        "lots": len(lots),
        "accepted": accepted,
        "rejected": len(decided) - accepted,
        "held": len(lots) - len(decided),
        "judged_again": sum(lot.revisions > 1 for lot in lots),
        "acceptance_rate": interval(accepted, len(decided)),
        "inspected": inspected,
        "nonconforming": nonconforming,
        "ppm": interval(nonconforming, inspected, 1e6),
        "causes": [{"name": name, "parts": count} for name, count in causes.most_common()],
        "departures": [
            {"kind": kind, "name": name or None, "lots": count}
            for (kind, name), count in departures.most_common()
        ],
        "arbitrations": {name: sum(lot.summary[name] for lot in lots) for name in ("saved", "condemned")},
        "switching": [_switching(own) for own in _grouped(history, "part")],
    }
    if detailed:
        found["trends"] = [trend for own in _grouped(decided, "part") for trend in _trends(own)]
        found["history"] = [
            {
                "record": lot.number,
                "lot": lot.id,
                "part": lot.part,
                "date": lot.date,
                "verdict": lot.verdict,
                "latest": lot.latest,
            }
            | {name: lot.summary[name] for name in ("inspected", "nonconforming")}
            | {"disposition": lot.disposition}
            for lot in lots
        ]
    return found


def _switching(lots: list[_Lot]) -> Json:
    decided = [lot for lot in lots if lot.verdict != "hold"]
    state, since = switching.state(lot.verdict == "accept" for lot in decided)
    return {"part": lots[0].part, "state": state, "since": None if since is None else decided[since].id}


def _trends(lots: list[_Lot]) -> list[Json]:
    points: dict[tuple[str, str], list[Json]] = defaultdict(list)
    for lot in lots:
        for own in lot.summary["statistics"]:
            if own["lower"] is not None or own["upper"] is not None:
                figures = {name: own[name] for name in ("n", "mean", "ppk", "lower", "upper")}
                points[own["name"], own["unit"]].append(
                    {"lot": lot.id, "date": lot.date, "verdict": lot.verdict} | figures
                )
    return [
        {"part": lots[0].part, "name": name, "unit": unit, "lots": own}
        for (name, unit), own in points.items()
    ]


def _nothing(connection: Connection, wanted: Filter) -> InputError:
    names = [name for name in connection.scalars(sql.select(records.c.supplier).distinct()) if name]
    if wanted.supplier is not None and store.key(wanted.supplier) not in map(store.key, names):
        return InputError(
            "the records have no supplier"
            f" {quoted(wanted.supplier)}{did_you_mean(wanted.supplier, sorted(names))}"
        )
    return InputError("the records have no such lots; widen --from and --to, or see `qc records list`")
