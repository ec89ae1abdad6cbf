"""Measurement files, told apart by their content and read into one tidy table. It knows no standard."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePath

from qc.errors import InputError
from qc.readings import decoding, delimited, sheet, workbook
from qc.readings.grid import Grid
from qc.readings.machines import calypso, checkmate, pcdmis, qdas, qif
from qc.readings.table import Hints, Source, Table
from qc.wording import Message


def read(sources: Sequence[Source], hints: Hints) -> list[Table]:
    """A table for each lot of each file. Files that only make sense together count as one."""
    tables: list[Table] = []
    calypso_table, calypso_texts = Table(), {}
    qdas_files: dict[PurePath, tuple[Table, list[tuple[str, str]]]] = {}
    descriptions = [path for source in sources if (path := PurePath(source.path)).suffix.lower() == ".dfd"]
    with _collector_paused():
        for source in sources:
            table = Table([source])
            if workbook.is_workbook(source.content):
                _read_workbook(source, hints, table)
                tables.append(table)
                continue
            text = decoding.decode(source, hints.encoding, table)
            path = PurePath(source.path)
            if calypso.recognises(text):
                source.format, calypso_texts[source.path] = calypso.FORMAT, text
                calypso_table.sources.append(source)
                calypso_table.warnings += table.warnings
            elif (described_by := _description(path, descriptions)) or qdas.recognises(text):
                source.format = qdas.FORMAT
                shared, texts = qdas_files.setdefault(described_by or path, (Table(), []))
                shared.sources.append(source)
                shared.warnings += table.warnings
                texts.append((source.path, text))
            else:
                _read_text(source, text, hints, table)
                tables.append(table)
        if calypso_texts:
            calypso.read(calypso_texts, hints, calypso_table)
            tables.append(calypso_table)
        for table, texts in qdas_files.values():
            qdas.read(sorted(texts, key=lambda file: not qdas.describes(file[1])), hints, table)
            tables.append(table)
    return [lot for table in tables for lot in table.by_lot()]


def read_grid(grid: Grid, hints: Hints, table: Table, sheets: int = 1) -> bool:
    """Add a sheet's readings to `table`. False if it holds no table of them."""
    source = table.sources[-1]
    if pcdmis.recognises(grid):
        source.format = pcdmis.FORMAT
        pcdmis.read(grid, table, sheets)
    elif checkmate.recognises(grid):
        source.format = checkmate.FORMAT
        checkmate.read(grid, hints, table)
    else:
        return sheet.read(grid, hints, table)
    return True


def no_table(name: str) -> InputError:
    return InputError(
        f"{name}: no table of readings was found. It needs a header row, such as part,characteristic,value "
        "or part,over_pins,bore; `qc template SPEC` writes a sheet to fill in"
    )


def _description(path: PurePath, descriptions: list[PurePath]) -> PurePath | None:
    """The .dfd of a .dfx: that of the same name, or else the only one."""
    if path.suffix.lower() != ".dfx":
        return None
    fitting = [
        other for other in descriptions if other.with_suffix("") == path.with_suffix("")
    ] or descriptions
    return fitting[0] if len(fitting) == 1 else None


def _read_text(source: Source, text: str, hints: Hints, table: Table) -> None:
    if not text or text.isspace():
        raise InputError(f"{source.path}: the file is empty; export it again")
    if qif.recognises(text):
        source.format = qif.FORMAT
        qif.read(source.path, text, table)
        return
    if text.lstrip().startswith(("<?xml", "<!DOCTYPE", "<html", "%PDF")):
        raise InputError(
            f"{source.path}: this is XML, HTML or PDF but no QIF; save the readings as CSV or xlsx"
        )
    if "\x0f" in text or "\x14" in text:
        raise InputError(
            f"{source.path}: these are Q-DAS values without their description; put the .dfd beside it"
        )
    grid = delimited.grid(text, source.path, hints)
    source.format = f"text, {delimited.SEPARATORS[grid.separator]}"
    if not read_grid(grid, hints, table):
        raise no_table(source.path)


def _read_workbook(source: Source, hints: Hints, table: Table) -> None:
    """Every visible sheet that holds a table is read."""
    grids = list(workbook.grids(source))
    visible = sum(shown for _, shown in grids)
    found = False
    for grid, shown in grids:
        if shown and read_grid(grid, hints, table, visible):
            found = True
        elif grid.readings.any():
            table.warnings.append(
                Message("warning.sheet_skipped" if shown else "warning.sheet_hidden", sheet=str(grid.origin))
            )
    if not found:
        raise no_table(source.path)


def refuse_copies(sources: Sequence[Source]) -> None:
    first: dict[bytes, Source] = {}
    for source in sources:
        if len(sources) > 1 and first.setdefault(source.content, source) is not source:
            raise InputError(
                f"{source.path}: is a copy of {first[source.content].path}, and its readings would count"
                " twice; leave one out"
            )


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of short-lived cells make Python's cycle collector take longer than the reading itself."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
