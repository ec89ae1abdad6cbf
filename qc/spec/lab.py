"""The laboratory's settings file."""

import re
from pathlib import Path

from msgspec import structs

from qc.core.files import lab_file, read_bytes
from qc.core.text import caseless, tidy
from qc.plan import Grading, Instrument, Lab
from qc.spec import model
from qc.spec.faults import Faults, FieldError, about
from qc.spec.tables import convert, each_table
from qc.spec.toml_file import LARGEST_FILE, TomlFile
from qc.wording import Message

_NOT_OF_THE_LETTERHEAD = {"lang", "instrument", "audit"}
"""Settings that have only these need no name."""
_NAMES_AN_INSTRUMENT = re.compile(rb"^[^#\n]*\binstrument\b", re.MULTILINE | re.IGNORECASE)
_PNG_OR_JPEG = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def find_lab(named: Path | None, *folders: Path) -> Lab:
    """The settings in the file that is named, or else in the first `lab.toml` of these folders."""
    path = lab_file(named, *folders)
    return from_bytes(read_bytes(path, LARGEST_FILE), path) if path else Lab()


def find_instruments(named: Path | None, *folders: Path) -> tuple[Instrument, ...]:
    """For a job that needs no letterhead. Settings that list no instrument are not checked."""
    path = lab_file(named, *folders)
    if path is None or not path.is_file():
        return ()
    content = read_bytes(path, LARGEST_FILE)
    if not _NAMES_AN_INSTRUMENT.search(content.replace(b"\0", b"")):  # UTF-16 has a zero after each letter
        return ()
    return from_bytes(content, path).calibrated


def from_bytes(content: bytes, path: Path) -> Lab:
    """The settings; or a `SpecError` with all their faults. The logo is looked for beside `path`."""
    file = TomlFile(content, str(path))
    if file.table and file.table.keys() <= _NOT_OF_THE_LETTERHEAD:
        file.faults.at("name").close()
    given = convert(file.table, model.Lab, file.faults)
    logo = file.faults.attempt(lambda: _logo(path.parent, given.logo))
    calibrated = _instruments(given, file.faults)
    grading = _grading(given, file.faults.in_table("audit"))
    file.raise_faults()
    return Lab(
        name=given.name or "",
        address=given.address,
        logo=logo,
        instruments=tuple(given.instruments),
        authorised_by=given.authorised_by,
        calibrated=calibrated,
        grading=grading,
    )


def _instruments(lab: model.Lab, faults: Faults) -> tuple[Instrument, ...]:
    by_id: dict[str, Instrument] = {}
    for table, at_table in each_table(lab, "instrument", faults):
        given = convert(table, model.Instrument, at_table)
        name = tidy(str(given.id))
        if given.id is not None and caseless(name) in by_id:
            at_table.at("id").add(Message("spec.instrument_twice", id=name))
        by_id[caseless(name)] = Instrument(
            id=name,
            name=given.name,
            calibration_due=given.calibration_due,
            certificate=str(given.certificate),
        )
    return tuple(by_id.values())


def _grading(lab: model.Lab, faults: Faults) -> Grading:
    given = structs.asdict(convert(lab.audit, model.Audit, faults))
    grading = Grading(**{key: value for key, value in given.items() if value is not None})
    if grading.grade_b > grading.grade_a:
        faults.add(Message("spec.grades", a=grading.grade_a, b=grading.grade_b))
    return grading


def _logo(folder: Path, name: str | None) -> bytes | None:
    if not name:
        return None
    with about("logo"):
        picture = read_bytes(folder / name, LARGEST_FILE)
    if not picture.startswith(_PNG_OR_JPEG):
        raise FieldError("logo", Message("spec.logo", name=name))
    return picture
