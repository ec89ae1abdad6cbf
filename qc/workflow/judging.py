"""From files to a result: which lot they hold, and what is known of it."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

from qc import readings
from qc.dates import parse_date, reads_either_way
from qc.errors import InputError
from qc.judge import judge
from qc.judge.matching import hints
from qc.place import Place
from qc.plan import Plan
from qc.readings import facts, inputs
from qc.readings.table import Fact, Table, joined
from qc.result import Lot, Result
from qc.text import caseless, designation_key, quoted, some, tidy
from qc.wording import LANGUAGES, Message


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
            raise InputError(f'the language must be "en" or "vi", not {self.lang!r}')
        if self.lot_size is not None and not 1 <= self.lot_size <= 10**9:
            raise InputError(
                f"the lot size must be a whole number from 1 to 1,000,000,000, not {self.lot_size}"
            )


def read_paths(plan: Plan, paths: Sequence[Path]) -> list[Table]:
    return readings.read(inputs.sources(inputs.with_companions(inputs.listed(paths))), hints(plan))


def judge_tables(plan: Plan, tables: Sequence[Table], options: Options) -> Result:
    table = _one_lot(tables, options.lot)
    readings.refuse_copies(table.sources)
    return judge(plan, table, _lot(plan, table, options))


def name_of(table: Table) -> str:
    """A lot that has no id goes by its first file; one of many one-part files, by their folder."""
    paths = [PurePath(source.path) for source in table.sources]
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
    files = some(dict.fromkeys(source.path for table in tables for source in table.sources))
    if chosen not in lots:
        raise InputError(
            f"{files}: the readings hold {len(lots)} lots ({some(lots.values())}); choose one with --lot, or"
            ' judge each with `qc batch`. If that column is no inspection lot, alias it to "note"'
        )
    whole = joined([table for table in tables if caseless(table.lot) in ("", chosen)])
    others = [name for key, name in lots.items() if key != chosen]
    whole.warnings.append(Message("warning.other_lots", lot=lots[chosen], lots=others))
    return whole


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
    if not count or count > 10**9:
        raise InputError(
            f"{fact.place}: the lot size {quoted(fact.text)} is no number of parts; correct it, or give"
            " --lot-size"
        )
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
        raise InputError(
            f"{second.place}: the {second.key.replace('_', ' ')} is {quoted(second.text)}, but {first.place}"
            f" has {quoted(first.text)}; correct one, or give --{second.key.replace('_', '-')}"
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
