"""The registry of formats. A file is told by its content, and read by the first that recognises it."""

from collections.abc import Sequence

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings.file import File, Format
from qc.readings.inputs import unread
from qc.readings.lots import by_lot
from qc.readings.machines import calypso, checkmate, pcdmis, qdas, qif, quickvision
from qc.readings.sheet import reader as sheet
from qc.readings.table import Hints, Source, Table

FORMATS = (
    Format(unread.recognises, unread.read),
    Format(calypso.recognises, calypso.read),
    Format(qdas.recognises, qdas.read),
    Format(qif.recognises, qif.read),
    Format(quickvision.recognises, quickvision.read),
    Format(pcdmis.recognises, pcdmis.read),
    Format(checkmate.recognises, checkmate.read),
    Format(sheet.recognises, sheet.read),
)


def read(sources: Sequence[Source], hints: Hints) -> list[Table]:
    """A table for each lot of each file, in the order of the files."""
    files_by_format: dict[Format, list[File]] = {}
    for source in sources:
        file = File(source, hints)
        own_format = next(entry for entry in FORMATS if entry.recognises(file))
        files_by_format.setdefault(own_format, []).append(file)

    tables = [table for entry, files in files_by_format.items() for table in entry.read(files, hints)]
    position = {id(source): at for at, source in enumerate(sources)}
    tables.sort(key=lambda table: position[id(table.sources[0])])
    return [lot for table in tables for lot in by_lot(table)]


def refuse_copies(sources: Sequence[Source]) -> None:
    """The same bytes under two names would count each reading twice."""
    if len(sources) < 2:
        return
    first: dict[bytes, Source] = {}
    for source in sources:
        original = first.setdefault(source.content, source)
        if original is not source:
            raise refusal(Place(source.path), "file.copy", original=original.path)
