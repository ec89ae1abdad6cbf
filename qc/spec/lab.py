"""The laboratory's settings file."""

from pathlib import Path

from qc.core.errors import InputError, located
from qc.core.files import read_bytes
from qc.plan import Lab
from qc.spec import model, toml

FILE_NAME = "lab.toml"
_PICTURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def find_lab(named: Path | None, *folders: Path) -> Lab:
    """The settings in the file that is named, or else in the first `lab.toml` of these folders."""
    path = named or next((folder / FILE_NAME for folder in folders if (folder / FILE_NAME).is_file()), None)
    if path is None:
        return Lab()
    content = read_bytes(path, toml.LARGEST_FILE)
    with located(str(path)):
        given = toml.convert(toml.parse(content), model.Lab)
        logo = read_bytes(path.parent / given.logo, toml.LARGEST_FILE) if given.logo else None
        if logo is not None and not logo.startswith(_PICTURES):
            raise InputError(f"the logo {given.logo} is neither PNG nor JPEG; save it as one of these")
    return Lab(given.name, given.address, logo, tuple(given.instruments), given.authorised_by, given.lang)
