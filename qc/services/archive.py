"""Handing records out as files."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from qc.core.errors import refusal
from qc.core.files import json_bytes, safe_name
from qc.records.naming import named_inspection
from qc.records.reader import Reader
from qc.records.record import Entry, File, Role
from qc.records.selection import Filter, all_pages
from qc.records.store import Store
from qc.report import records as views
from qc.report import spreadsheet
from qc.wording import Voice

_INDEX_NAMES = ("records.csv", "records.xlsx")


@dataclass(frozen=True, kw_only=True)
class Folder:
    """The files of one record. All names are safe on any system, and stay inside the folder."""

    name: str
    files: Mapping[str, bytes]
    """By their paths in the folder, with forward slashes."""


@dataclass(frozen=True, kw_only=True)
class Export:
    """Records as files."""

    folders: Iterator[Folder]
    """Each is fetched when it is reached, since all of them may not fit in memory.

    Reaching a record whose file has been changed raises `InputError`.
    """
    index: Mapping[str, bytes]
    """By name: a CSV for scripts, and a workbook in the language."""


def export(db: str, wanted: Filter, names: Sequence[str] = (), lang: str = "en") -> Export:
    """The inspections that the filter finds; if any are named, only those among them."""
    with Store(db) as store, store.reading() as reader:
        numbers = {named_inspection(reader, name).number for name in names}
        entries = list(all_pages(partial(reader.entries, wanted)))
    if names:
        entries = [entry for entry in entries if entry.inspection.number in numbers]
    if not entries:
        raise refusal(None, "records.none_fits")

    sheet = views.index(entries, Voice(lang))
    index = {name: spreadsheet.as_bytes(sheet, Path(name)) for name in _INDEX_NAMES}
    return Export(folders=_folders(db, entries), index=index)


def _folders(db: str, entries: Sequence[Entry]) -> Iterator[Folder]:
    """No view of the store stays open while the caller works, so a slow one keeps no bench waiting."""
    with Store(db) as store:
        for entry in entries:
            with store.reading() as reader:
                folder = _folder(reader, entry)
            yield folder


def _folder(reader: Reader, entry: Entry) -> Folder:
    inspection = entry.inspection
    listed = views.as_json(entry)
    record = reader.as_hashed(inspection) | {key: listed[key] for key in ("dispositions", "void", "approval")}
    files = {"record.json": json_bytes(record)}
    for file in reader.files(inspection):
        files[_free_name(file, files)] = file.content
    return Folder(name=f"{inspection.number:06d}_{safe_name(inspection.lot)}", files=files)


def _free_name(file: File, taken: Mapping[str, bytes]) -> str:
    """Inputs from different folders may share a name, and some systems do not tell names apart by case."""
    stored = PurePosixPath(file.name)
    stem = safe_name(stored.stem)
    if file.role is Role.INPUT:
        stem = f"inputs/{stem}"
    suffix = f".{safe_name(stored.suffix)}" if stored.suffix else ""

    names = {name.casefold() for name in taken}
    name, attempt = f"{stem}{suffix}", 1
    while name.casefold() in names:
        attempt += 1
        name = f"{stem}_{attempt}{suffix}"
    return name
