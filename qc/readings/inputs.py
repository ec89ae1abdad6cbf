"""From the paths that a user names to the files that are read together."""

import re
from collections.abc import Iterable
from glob import glob
from pathlib import Path

from qc.errors import InputError
from qc.files import read_bytes
from qc.readings import bounds
from qc.readings.table import Source

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".dfq", ".dfd", ".dfx", ".qif", ".xml")
_NOT_READINGS = (
    ".toml",
    ".pdf",
    ".json",
    ".db",
    ".db-journal",
    ".md",
    ".png",
    ".jpg",
    ".jpeg",
    ".ini",
    ".tmp",
    ".bak",
)
_CALYPSO = re.compile(r"(.*_)(chr|hdr|fet)(\.txt)", re.IGNORECASE)


def listed(paths: Iterable[Path], deep: bool = False) -> list[Path]:
    """The files themselves, those of folders, and those of wildcards, which Windows leaves to the program."""
    found: dict[Path, Path] = {}
    for path in paths:
        wild = not path.exists() and re.search(r"[*?]", str(path))
        for match in (sorted(map(Path, glob(str(path)))) if wild else []) or [path]:  # noqa: PTH207
            for file in _in_folder(match, deep) if match.is_dir() else [match]:
                found.setdefault(file.resolve(), file)
    return list(found.values())


def with_companions(files: list[Path]) -> list[Path]:
    """A CALYPSO result has its header beside it, and a Q-DAS description its values."""
    found = {file.resolve(): file for file in files}
    for file in files:
        names = []
        if match := _CALYPSO.fullmatch(file.name):
            names = [match[1] + kind + match[3] for kind in ("chr", "hdr", "fet")]
        elif file.suffix.lower() in (".dfd", ".dfx"):
            names = [file.stem + (s.upper() if file.suffix.isupper() else s) for s in (".dfd", ".dfx")]
        found |= {
            c.resolve(): c for c in map(file.with_name, names) if c.is_file() and c.resolve() not in found
        }
    return list(found.values())


def lots_of_files(files: list[Path]) -> list[list[Path]]:
    """Each file alone, but a .dfd with its .dfx, and the CALYPSO files of a folder together."""
    together: dict[tuple[Path, str], list[Path]] = {}
    for file in with_companions(files):
        paired = file.suffix.lower() in (".dfd", ".dfx")
        key = "" if _CALYPSO.fullmatch(file.name) else file.stem if paired else file.name
        together.setdefault((file.parent, key), []).append(file)
    return list(together.values())


def sources(files: list[Path]) -> list[Source]:
    return [Source(str(file), read_bytes(file, bounds.FILE_BYTES)) for file in files]


def _in_folder(folder: Path, deep: bool) -> list[Path]:
    """Formats are told by content, so all is read but hidden files and what is plainly no readings."""
    try:
        files = [
            file
            for file in (folder.rglob("*") if deep else folder.iterdir())
            if file.is_file()
            and not any(name.startswith((".", "~$")) for name in file.relative_to(folder).parts)
            and file.suffix.lower() not in _NOT_READINGS
        ]
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be read ({error.strerror})") from None
    if not files:
        raise InputError(f"{folder}: the folder holds no files of readings ({', '.join(_SUFFIXES)})")
    return sorted(files, key=lambda file: re.sub(r"\d+", lambda number: number[0].zfill(20), str(file)))
