"""What a file in a folder may be. Formats are told by content, so only what is plainly no readings is not."""

import re
import zipfile
import zlib
from collections.abc import Sequence
from enum import Enum, auto
from pathlib import Path

from qc.wording import LANGUAGES, Voice

USUAL_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".dfq", ".dfd", ".dfx", ".qif", ".xml")
"""To tell the user. Files with other suffixes are read too."""

_HOUSEKEEPING = (".toml", ".ini", ".lock", ".lck", ".db", ".db-journal", ".db-wal", ".db-shm")
_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".heic", ".webp", ".svg")
_DRAWINGS = (".dwg", ".dxf", ".step", ".stp", ".iges", ".igs", ".stl")
_DOCUMENTS = (".pdf", ".json", ".md", *_PICTURES, *_DRAWINGS)
_LEFTOVERS = (".tmp", ".bak")
_SYSTEM_FOLDERS = ("$recycle.bin", "system volume information", "lost+found", "__macosx", "__pycache__")

_REPORT_START = re.compile(rb'\{\n  "format": \d+,\n')
_EXPORT_HEADER = "lot,part,characteristic,value,unit,lower,upper,verdict,counts,part_verdict"
_HEAD_BYTES = 1024
"""Enough to tell a report or an export by."""


class Kind(Enum):
    """What a file is taken for before it is read."""

    READINGS = auto()
    EXPORT = auto()
    """Results that `--export` wrote. They repeat readings that were judged, and can be read as such."""
    LEFTOVER = auto()
    """A backup or an unfinished copy, of a file that is not there. Its readings may be nowhere else."""
    DOCUMENT = auto()
    """It may show readings to a person, but none that we could read or lack."""
    HOUSEKEEPING = auto()
    """Our own specs, reports and records, and the system's files."""


def is_hidden(name: str) -> bool:
    """Whether it is hidden, a lock file, or a folder of the system."""
    name = name.lower()
    is_office_scratch = name.startswith("~") and name.endswith(".tmp")
    return name.startswith((".", "~$")) or is_office_scratch or name in _SYSTEM_FOLDERS


def of_files(files: Sequence[Path]) -> dict[Path, Kind]:
    """The kind of each file of one folder."""
    reports = {file.stem for file in files if _is_report(file)}
    originals = [file for file in files if file.suffix.lower() not in (*_LEFTOVERS, *_DOCUMENTS)]
    backed_up = {name for file in originals for name in (file.name, file.stem)}
    return {file: _kind(file, reports, backed_up) for file in files}


def _kind(file: Path, reports: set[str], backed_up: set[str]) -> Kind:
    suffix = file.suffix.lower()
    if suffix in _HOUSEKEEPING or (suffix in (".pdf", ".json") and file.stem in reports):
        return Kind.HOUSEKEEPING
    if suffix in _DOCUMENTS:
        return Kind.DOCUMENT
    if suffix in _LEFTOVERS:
        return _kind_of_leftover(file, backed_up)
    if not _is_export(file):
        return Kind.READINGS
    if reports:  # it lies in a folder that we write to
        return Kind.DOCUMENT
    return Kind.EXPORT


def _kind_of_leftover(file: Path, backed_up: set[str]) -> Kind:
    if Path(file.stem).suffix.lower() in (*_HOUSEKEEPING, *_DOCUMENTS) or _head(file) == b"":
        return Kind.HOUSEKEEPING
    if file.stem in backed_up:
        return Kind.DOCUMENT
    return Kind.LEFTOVER


def _is_report(file: Path) -> bool:
    return file.suffix == ".json" and bool(_REPORT_START.match(_head(file) or b""))


def _is_export(file: Path) -> bool:
    if file.suffix.lower() == ".csv":
        return (_head(file) or b"").startswith(f"{_EXPORT_HEADER}\r\n".encode("utf-8-sig"))
    if file.suffix.lower() == ".xlsx":
        first_texts = b",".join(_first_texts(file))
        return any(first_texts.startswith(f"{header},".encode()) for header in _workbook_headers())
    return False


def _workbook_headers() -> list[str]:
    """An exported workbook has its headings in the language of its report; an older one has the CSV's."""
    keys = [f"results_sheet.{column}" for column in _EXPORT_HEADER.split(",")]
    return [_EXPORT_HEADER, *(",".join(map(Voice(lang), keys)) for lang in LANGUAGES)]


def _first_texts(workbook: Path) -> list[bytes]:
    try:
        with zipfile.ZipFile(workbook) as archive, archive.open("xl/sharedStrings.xml") as texts:
            return re.findall(rb"<t>([^<]*)</t>", texts.read(_HEAD_BYTES))
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, ValueError, RuntimeError, OSError):
        return []


def _head(file: Path) -> bytes | None:
    """None if it cannot be read."""
    try:
        with file.open("rb") as stream:
            return stream.read(_HEAD_BYTES)
    except OSError:
        return None
