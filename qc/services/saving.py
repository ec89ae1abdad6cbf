"""The step after a job: where its files go. None is ever overwritten."""

from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from qc.core.errors import InputError, refusal
from qc.core.files import is_free, write_beside, write_whole
from qc.core.place import Place
from qc.wording import Voice

if TYPE_CHECKING:
    from qc.plan import Instrument
    from qc.readings.table import Table
    from qc.services.issuing import Destination, Issued
    from qc.services.severity import Past


def destination(*, out: Path, past: "Past", lab: Path | None, spec: Path, is_short: bool) -> "Destination":
    """With the settings that `lab` names, or else those beside the spec or in the working folder."""
    from qc.services.issuing import Destination
    from qc.spec.lab import find_lab

    found = find_lab(lab, spec.parent, Path())
    return Destination(out=out, db=past.db, lab=found, claim=past.claim, is_short=is_short)


def instruments(lab: Path | None, spec: Path) -> "tuple[Instrument, ...]":
    """Those of the same settings. They bear on the verdict, so a dry run needs them too."""
    from qc.spec.lab import find_instruments

    return find_instruments(lab, spec.parent, Path())


def write_new(path: Path, content: bytes) -> None:
    """Under just this name."""
    if not is_free(path, content):
        raise refusal(Place(str(path)), "disk.exists")
    write_whole(path, content)


def write_together(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write files whose names differ only in their ends. If one would be overwritten, all get a number."""
    first = PurePosixPath(next(iter(files)))
    by_suffix = {PurePosixPath(name).suffix: content for name, content in files.items()}
    paths, _ = write_beside(folder / first.parent, first.stem, by_suffix)
    return paths


def annotate(tables: "list[Table]", path: Path, lang: str) -> Path:
    """Write the coloured sheets. A name that is taken gets a number."""
    from qc.report import annotated

    if path.suffix.lower() != ".xlsx":
        raise refusal(Place(str(path)), "annotate.not_xlsx")
    paths, _ = write_beside(path.parent, path.stem, {path.suffix: annotated.workbook(tables, Voice(lang))})
    return paths[0]


def export_results(issued: "Issued", path: Path) -> Path:
    """Write a recorded lot's results as a sheet. A name that is taken gets a number."""
    from qc.report import results_sheet, spreadsheet

    try:
        content = spreadsheet.as_bytes(results_sheet.sheet(issued.document()), path)
        paths, _ = write_beside(path.parent, path.stem, {path.suffix: content})
    except InputError as error:
        raise refusal(None, "lots.recorded_all_the_same", error=error, report=issued.paths[0]) from None
    return paths[0]
