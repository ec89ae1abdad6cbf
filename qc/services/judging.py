"""From files to a result: which lot they hold, and what is known of it."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from qc import readings
from qc.core.dates import parse_date, reads_either_way
from qc.core.errors import InputError, refusal
from qc.core.place import Place
from qc.core.text import caseless, designation_key, some, tidy
from qc.judge import judge
from qc.judge.matching import hints
from qc.plan import Plan
from qc.readings import facts, inputs
from qc.readings.inputs import unread
from qc.readings.lots import joined
from qc.readings.table import Fact, Table
from qc.result import Lot, Result
from qc.wording import LANGUAGES, Message

LARGEST_LOT = 10**9


@dataclass(frozen=True)
class Options:
    """What the user says of a lot. It goes before what the files say."""

    lot: str | None = None
    lot_size: int | None = None
    supplier: str | None = None
    inspector: str | None = None
    date: datetime.date | None = None
    lang: str = "en"

    def __post_init__(self) -> None:
        if self.lang not in LANGUAGES:
            raise refusal(None, "given.language", text=str(self.lang))
        if self.lot_size is not None and not 1 <= self.lot_size <= LARGEST_LOT:
            raise refusal(None, "given.lot_size", size=self.lot_size)


def read_paths(plan: Plan, paths: Sequence[Path]) -> list[Table]:
    """The tables of the files, folders and wildcards of one lot, with an account of what was not read."""
    listing = inputs.for_one_lot(paths)
    tables = readings.read(inputs.sources(listing.files), hints(plan))
    tables = [replace(table, warnings=[*table.warnings, *listing.warnings]) for table in tables]
    return unread.held_for(listing.unread, tables)


def judge_tables(plan: Plan, tables: Sequence[Table], options: Options) -> Result:
    """Judge the one lot that the tables hold, or that the options choose among them."""
    table = _one_lot(tables, options.lot)
    readings.refuse_copies(table.sources)
    return judge(plan, table, _lot(plan, table, options))


def name_of(table: Table) -> str:
    """A lot that has no id goes by its first file; one of many one-part files, by their folder."""
    paths = [PurePath(path) for path in unread.paths_read([table])]
    if (
        table.lot
        or len(paths) < 2
        or table.sources[0].format.startswith(("text", "xls"))
        or len(table.parts) < 2
    ):
        return table.lot or paths[0].stem
    return paths[0].stem if len({path.stem for path in paths}) == 1 else Path(paths[0]).resolve().parent.name


def _one_lot(tables: Sequence[Table], wanted: str | None) -> Table:
    lots = {caseless(table.lot): table.lot for table in tables if table.lot}
    if len(lots) < 2:
        return joined(tables)
    chosen = caseless(wanted or "")
    if chosen not in lots:
        raise _several_lots(tables, list(lots.values()))
    whole = joined([table for table in tables if caseless(table.lot) in ("", chosen)])
    others = [name for key, name in lots.items() if key != chosen]
    whole.warnings.append(Message("warning.other_lots", lot=lots[chosen], lots=others))
    return whole


def _several_lots(tables: Sequence[Table], lots: list[str]) -> InputError:
    place = Place(some(unread.paths_read(tables)))
    naming = [source for table in tables if table.lot for source in table.sources]
    labels = list(dict.fromkeys(source.lot_label for source in naming if source.lot_label))
    if not labels:
        return refusal(place, "lots.several", n=len(lots), lots=lots)
    lines = [Message("lots.alias_line", label=label) for label in labels]
    return refusal(place, "lots.several_or_alias", n=len(lots), lots=lots, labels=labels, lines=lines)


def _lot(plan: Plan, table: Table, options: Options) -> Lot:
    said: dict[str, list[Fact]] = {}
    for fact in (
        *table.facts,
        *([Fact("lot", table.lot, Place(table.sources[0].path))] if table.lot else ()),
    ):
        said.setdefault(fact.key, []).append(fact)
    if options.lot_size is None:
        said["lot_size"] = [_counted(fact) for fact in said.get("lot_size", ())]
    given = {"lot": options.lot, "supplier": options.supplier, "lot_size": options.lot_size}
    lot, supplier, size = (
        _settled(said.get(key, []), tidy(str(value or "")), table) for key, value in given.items()
    )
    for fact in said.get("part_number", [])[:1]:
        if designation_key(plan.part.number) not in designation_key(fact.text):
            table.warnings.append(
                Message("warning.other_part", place=fact.place, text=fact.text, number=plan.part.number)
            )
    inspectors, instruments = (
        tuple(dict.fromkeys(f.text for f in said.get(key, ()))) for key in ("inspector", "instrument")
    )
    measured = _measured(said.get("date", []), table)
    today = datetime.date.today()
    return Lot(
        lot or tidy(name_of(table)),
        int(size) if size else None,
        supplier,
        tidy(options.inspector or "") or some(inspectors, 12),
        instruments,
        options.date or measured or today,
        measured or options.date,
        options.date or today,
    )


def _counted(fact: Fact) -> Fact:
    count = facts.count(fact.text)
    if not count or count > LARGEST_LOT:
        raise refusal(fact.place, "lots.size_unread", text=fact.text)
    return fact._replace(text=str(count))


def _settled(said: list[Fact], given: str, table: Table) -> str:
    distinct = list({caseless(fact.text): fact for fact in reversed(said)}.values())[::-1]
    if given:
        for fact in distinct:
            if caseless(fact.text) != caseless(given) and str(facts.count(fact.text)) != given:
                key = Message(f"key.{fact.key}")
                table.warnings.append(
                    Message("warning.overruled", place=fact.place, key=key, text=fact.text, used=given)
                )
        return given
    if len(distinct) > 1:
        first, second = distinct[:2]
        raise refusal(
            second.place,
            "lots.facts_differ",
            fact=Message(f"key.{second.key}"),
            text=second.text,
            other_place=first.place,
            other_text=first.text,
            option=second.key.replace("_", "-"),
        )
    return distinct[0].text if distinct else ""


def _measured(said: list[Fact], table: Table) -> datetime.date | None:
    """The last day of measuring."""
    days = [(parse_date(fact.text), fact) for fact in said]
    for key, fact in {
        "date_unread": next((fact for day, fact in days if day is None), None),
        "day_first": next((fact for day, fact in days if day and reads_either_way(fact.text)), None),
    }.items():
        if fact:
            table.warnings.append(Message(f"warning.{key}", place=fact.place, text=fact.text))
    return max((day for day, _ in days if day), default=None)
