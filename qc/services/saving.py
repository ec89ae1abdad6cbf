"""The step after a job: where its files go. None is ever overwritten."""

from pathlib import Path
from typing import TYPE_CHECKING

from qc.core.errors import InputError, refusal
from qc.core.files import is_free, write_beside, write_whole
from qc.core.place import Place

if TYPE_CHECKING:
    from qc.services.issuing import Destination, Issued


def destination(*, out: Path, db: str, lab: Path | None, spec: Path, reason: str | None) -> "Destination":
    """With the settings that `lab` names, or else those beside the spec or in the working folder."""
    from qc.services.issuing import Destination
    from qc.spec.lab import find_lab

    return Destination(out=out, db=db, lab=find_lab(lab, spec.parent, Path()), reason=reason or "")


def write_new(path: Path, content: bytes) -> None:
    """Under just this name."""
    if not is_free(path, content):
        raise refusal(Place(str(path)), "disk.exists")
    write_whole(path, content)


def export_results(issued: "Issued", path: Path) -> Path:
    """Write a recorded lot's results as a sheet. A name that is taken gets a number."""
    from qc.report import results_sheet, spreadsheet

    try:
        content = spreadsheet.as_bytes(results_sheet.sheet(issued.document), path)
        paths, _ = write_beside(path.parent, path.stem, {path.suffix: content})
    except InputError as error:
        raise refusal(None, "lots.recorded_all_the_same", error=error, report=issued.paths[0]) from None
    return paths[0]
