"""From a lot's bytes to its result: the steps that inspecting, a batch and judging again all share."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from qc import readings
from qc.core.errors import InputError, refusal
from qc.core.place import Place
from qc.core.text import caseless, some, tidy
from qc.judge import judge
from qc.judge.matching import hints
from qc.plan import Instrument, Plan
from qc.readings.inputs import unread
from qc.readings.lots import joined
from qc.readings.table import Source, Table
from qc.result import Lot, Result
from qc.services import instruments
from qc.services.files import LotFiles
from qc.services.particulars import LARGEST_LOT, Particulars
from qc.wording import LANGUAGES, Message

_MOST_INSPECTORS_NAMED = 12
_SHEET_FORMATS = ("text", "xls")
"""How the formats of people's sheets begin. All others are machines'."""


@dataclass(frozen=True)
class Options:
    """What the user says of a lot. It goes before what the files say."""

    lot: str | None = None
    lot_size: int | None = None
    supplier: str | None = None
    inspector: str | None = None
    date: datetime.date | None = None
    lang: str = "en"
    order: str = ""
    remark: str = ""
    instruments: tuple[str, ...] = ()
    """The ids of those that were used, beside any that the files name."""
    calibrated: tuple[Instrument, ...] = ()
    """All that the laboratory has."""
    severity: str | None = None
    """What the records make of a spec's "auto"."""
    lot_is_a_path: bool = False
    """`lot` only tells its file from others of that name."""

    def __post_init__(self) -> None:
        if self.lang not in LANGUAGES:
            raise refusal(None, "given.language", text=str(self.lang))
        if self.lot_size is not None and not 1 <= self.lot_size <= LARGEST_LOT:
            raise refusal(None, "given.lot_size", size=self.lot_size)


def read_tables(plan: Plan, lot_files: LotFiles) -> list[Table]:
    """A table for each lot of each file, with the account of what was not read."""
    if not lot_files.files:
        raise refusal(None, "paths.none")
    sources = [Source(file.name, file.content) for file in lot_files.files]
    tables = readings.read(sources, hints(plan))
    tables = [replace(table, warnings=[*table.warnings, *lot_files.warnings]) for table in tables]
    return unread.held_for(lot_files.unread, tables)


def judge_tables(plan: Plan, tables: Sequence[Table], options: Options, folder: str = "") -> Result:
    """Judge the one lot that the tables hold, or that the options choose among them.

    `folder` is that of its first file, by which a lot that has no id may go.
    """
    table = _one_lot(tables, options.lot)
    readings.refuse_copies(table.sources)
    particulars = Particulars(table)
    lot = _lot(plan, table, particulars, options)
    if not lot.id:
        lot = replace(lot, id=tidy(name_of(table, folder)), is_named=False)
    if options.severity:
        plan = replace(plan, acceptance=replace(plan.acceptance, severity=options.severity))
    return judge(plan, replace(table, warnings=[*table.warnings, *particulars.warnings]), lot)


def name_of(table: Table, folder: str) -> str:
    """A lot that has no id goes by its first file; one of many one-part files, by their folder."""
    if table.lot:
        return table.lot
    stems = [PurePath(path).stem for path in unread.paths_read([table])]
    is_from_a_machine = not table.sources[0].format.startswith(_SHEET_FORMATS)
    if folder and is_from_a_machine and len(set(stems)) > 1 and len(table.parts) > 1:
        return folder
    return stems[0]


def _one_lot(tables: Sequence[Table], wanted: str | None) -> Table:
    lots = {caseless(table.lot): table.lot for table in tables if table.lot}
    if len(lots) < 2:
        return joined(tables)
    chosen = caseless(wanted or "")
    if chosen not in lots:
        raise _several_lots(tables, list(lots.values()))
    whole = joined([table for table in tables if caseless(table.lot) in ("", chosen)])
    name = lots.pop(chosen)
    warning = Message("warning.other_lots", lot=name, lots=list(lots.values()))
    return replace(whole, warnings=[*whole.warnings, warning])


def _several_lots(tables: Sequence[Table], lots: list[str]) -> InputError:
    place = Place(some(unread.paths_read(tables)))
    naming = [source for table in tables if table.lot for source in table.sources]
    labels = list(dict.fromkeys(source.lot_label for source in naming if source.lot_label))
    if not labels:
        return refusal(place, "lots.several", n=len(lots), lots=lots)
    lines = [Message("lots.alias_line", label=label) for label in labels]
    return refusal(place, "lots.several_or_alias", n=len(lots), lots=lots, labels=labels, lines=lines)


def _lot(plan: Plan, table: Table, particulars: Particulars, options: Options) -> Lot:
    lot_id = particulars.text("lot", options.lot)
    supplier = particulars.text("supplier", options.supplier)
    size = particulars.lot_size(options.lot_size)
    particulars.check_part_number(plan.part.number)
    measured = particulars.last_day_measured()
    inspectors = some(particulars.all_texts("inspector"), _MOST_INSPECTORS_NAMED)
    used = instruments.used(
        options.calibrated, options.instruments, particulars.all_texts("instrument"), table
    )
    particulars.warnings += used.warnings
    today = datetime.date.today()
    return Lot(
        id=lot_id,
        size=size,
        supplier=supplier,
        inspector=tidy(options.inspector or "") or inspectors,
        is_named=not options.lot_is_a_path,
        instruments=used.others,
        calibrated=used.calibrated,
        order=tidy(options.order),
        remark=tidy(options.remark),
        date=options.date or measured or today,
        measured=measured or options.date,
        issued=options.date or today,
    )
