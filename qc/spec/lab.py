"""The laboratory's settings file."""

from pathlib import Path

from qc.core.files import read_bytes
from qc.plan import Lab
from qc.spec import model
from qc.spec.faults import FieldError, about
from qc.spec.tables import convert
from qc.spec.toml_file import LARGEST_FILE, TomlFile
from qc.wording import Message

FILE_NAME = "lab.toml"
_PNG_OR_JPEG = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def find_lab(named: Path | None, *folders: Path) -> Lab:
    """The settings in the file that is named, or else in the first `lab.toml` of these folders."""
    if named:
        return _load(named)
    for folder in folders:
        if (folder / FILE_NAME).is_file():
            return _load(folder / FILE_NAME)
    return Lab()


def _load(path: Path) -> Lab:
    file = TomlFile(read_bytes(path, LARGEST_FILE), str(path))
    if file.table.keys() == {"lang"}:  # a file that only sets the language needs no name
        file.faults.at("name").close()
    given = convert(file.table, model.Lab, file.faults)
    logo = file.faults.attempt(lambda: _logo(path.parent, given.logo))
    file.raise_faults()
    return Lab(
        name=given.name or "",
        address=given.address,
        logo=logo,
        instruments=tuple(given.instruments),
        authorised_by=given.authorised_by,
        lang=given.lang,
    )


def _logo(folder: Path, name: str | None) -> bytes | None:
    if not name:
        return None
    with about("logo"):
        picture = read_bytes(folder / name, LARGEST_FILE)
    if not picture.startswith(_PNG_OR_JPEG):
        raise FieldError("logo", Message("spec.logo", name=name))
    return picture
