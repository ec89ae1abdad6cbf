"""All that a folder holds, at any depth and through links."""

import re
import stat
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path

from qc.core.errors import InputError, cause_of, refusal
from qc.core.place import Place
from qc.readings.inputs import kinds
from qc.readings.inputs.companions import identity
from qc.readings.inputs.kinds import Kind

_LONGEST_NUMBER = 20
"""Numbers in names are padded to so many digits, so that they sort by value."""


@dataclass
class Contents:
    """What was found in a folder and its subfolders, but for what is hidden."""

    files: dict[Path, Kind] = field(default_factory=dict)
    """In the order that a person would give them: 2 before 10."""
    closed: dict[Path, InputError] = field(default_factory=dict)
    """The subfolders that cannot be opened."""


def entries(folder: Path) -> list[Path]:
    """The files and folders that lie directly in a folder."""
    try:
        return sorted(folder.iterdir())
    except OSError as error:
        raise refusal(Place(str(folder)), "paths.closed_folder", cause=cause_of(error)) from None


def is_folder(path: Path) -> bool:
    """What cannot be looked at is taken for a file, so that reading it says what is wrong."""
    return stat.S_ISDIR(_mode(path))


def is_plain_file(path: Path) -> bool:
    """Whether it is no folder, pipe or device."""
    return stat.S_ISREG(_mode(path))


def contents(root: Path) -> Contents:
    """Each folder is entered once, and no link is followed back to a folder that holds `root`."""
    found = Contents()
    real_root = Path(identity(root))
    seen = {str(folder) for folder in (real_root, *real_root.parents)}
    waiting = deque(_enter(root, found))
    while waiting:
        folder = waiting.popleft()
        if identity(folder) in seen:
            continue
        seen.add(identity(folder))
        try:
            waiting += _enter(folder, found)
        except InputError as error:
            found.closed[folder] = error
    found.files = {file: found.files[file] for file in sorted(found.files, key=_natural_order)}
    return found


def _enter(folder: Path, found: Contents) -> list[Path]:
    """Note a folder's files, and give its subfolders. Pipes and devices are neither."""
    modes = {path: _mode(path) for path in entries(folder) if not kinds.is_hidden(path.name)}
    found.files |= kinds.of_files([path for path, mode in modes.items() if stat.S_ISREG(mode)])
    return [path for path, mode in modes.items() if stat.S_ISDIR(mode)]


def _mode(path: Path) -> int:
    try:
        return path.stat().st_mode
    except OSError:  # a broken link, say
        return stat.S_IFREG


def _natural_order(file: Path) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(_LONGEST_NUMBER), str(file))
