"""Reading and writing files safely, on any system."""

import codecs
import hashlib
import os
import re
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

from qc.core.errors import cause_of, refusal
from qc.core.place import Place

Json = dict[str, Any]

LAB_FILE = "lab.toml"
XLSX_START, XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_MOST_ATTEMPTS = 100_000
_MOST_REWRITES = 20
_TEMPORARY = re.compile(r"\.[0-9a-f]{12}\.tmp")
_RESERVED = re.compile(r"(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³])(\.|$)", re.IGNORECASE)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def lab_file(named: Path | None, *folders: Path) -> Path | None:
    """The laboratory's settings: the file that is named, or else the first `lab.toml` of these folders."""
    return named or next(filter(Path.is_file, (folder / LAB_FILE for folder in folders)), None)


def is_workbook(content: bytes) -> bool:
    """Whether these are the bytes of an xlsx or an xls file."""
    return content.startswith((XLSX_START, XLS_START))


def read_bytes(path: Path, most: int) -> bytes:
    """The whole of a file of at most `most` bytes."""
    place = Place(str(path))
    try:
        with path.open("rb") as file:
            is_large = os.fstat(file.fileno()).st_size > most
            data = b"" if is_large else file.read(most + 1)  # a pipe has no size beforehand
    except (FileNotFoundError, NotADirectoryError):
        raise refusal(place, "disk.missing") from None
    except OSError as error:
        raise refusal(place, "disk.unreadable", cause=cause_of(error)) from None
    if is_large or len(data) > most:
        raise refusal(place, "disk.too_large", most=most // 2**20)
    return data


def with_home(path: Path) -> Path:
    """A first folder ~ is the user's own, which the Command Prompt does not know. Excel's ~$ files stay."""
    return path.expanduser() if path.parts[:1] == ("~",) else path


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark declares."""
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def write_whole(path: Path, data: bytes) -> None:
    """Write by way of a temporary file, so that `path` is never half written."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        for _ in range(_MOST_REWRITES):
            with suppress(FileNotFoundError):  # another job took the temporary file for a leftover
                return _write_and_rename(path, data)
        return _write_and_rename(path, data)
    except PermissionError as error:
        raise refusal(Place(str(path)), "disk.locked", cause=cause_of(error)) from None
    except OSError as error:
        raise refusal(Place(str(path)), "disk.unwritable", cause=cause_of(error)) from None


def _write_and_rename(path: Path, data: bytes) -> None:
    temporary = path.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def _remove_leftovers(folder: Path) -> None:
    """The temporary files of jobs that were killed."""
    with suppress(OSError):
        for name in filter(_TEMPORARY.fullmatch, os.listdir(folder)):  # noqa: PTH208  # no Path for each report
            with suppress(OSError):
                (folder / name).unlink()


def sha256(content: bytes) -> str:
    """In hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def json_bytes(content: object) -> bytes:
    """Indented JSON in UTF-8, with a last line end."""
    return msgspec.json.format(msgspec.json.encode(content), indent=2) + b"\n"


def safe_name(text: str) -> str:
    """A user's text as one file name that is valid on Windows and stays inside its folder."""
    name = re.sub(r"[^\w.+-]+|\.{2,}", "_", unicodedata.normalize("NFC", text))
    name = name.encode()[:100].decode(errors="ignore").strip("._-") or "lot"
    return f"_{name}" if _RESERVED.match(name) else name


def is_free(path: Path, data: bytes) -> bool:
    """Whether writing `data` to `path` would lose nothing."""
    try:
        return not path.exists() or path.read_bytes() == data
    except OSError:
        return False


def write_beside(folder: Path, stem: str, contents: dict[str, bytes]) -> tuple[list[Path], list[Path]]:
    """Write one file for each suffix, under a name that overwrites nothing.

    Returns all the paths, and those that were made just now. On failure none of these is left.
    """
    _remove_leftovers(folder)
    paths = _free_paths(folder, stem, contents)
    made: list[Path] = []
    try:
        for path, data in paths.items():
            if not path.exists():
                write_whole(path, data)
                made.append(path)
    except BaseException:
        for path in made:
            path.unlink(missing_ok=True)
        raise
    return list(paths), made


def _free_paths(folder: Path, stem: str, contents: dict[str, bytes]) -> dict[Path, bytes]:
    """Under the stem itself, or else with _2, _3 and so on after it."""
    for attempt in range(1, _MOST_ATTEMPTS + 1):
        name = stem if attempt == 1 else f"{stem}_{attempt}"
        paths = {folder / f"{name}{suffix}": data for suffix, data in contents.items()}
        if all(is_free(path, data) for path, data in paths.items()):
            return paths
    raise refusal(Place(str(folder)), "disk.no_free_name")
