"""Wildcards, which Windows leaves to the program. Only `*` and `?` are wild."""

import fnmatch
from pathlib import Path

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings.inputs import folders, kinds


def expanded(path: Path) -> list[Path]:
    """The paths that `path` stands for. A name that exists as it is written stands only for itself."""
    if not _is_wild(str(path)) or _exists(path):
        return [path]
    found = [Path(path.anchor)]
    for name in path.relative_to(path.anchor).parts:
        found = [match for folder in found for match in _matches(folder, name)]
    if not found:
        raise refusal(Place(str(path)), "paths.no_match")
    return sorted(found)


def _matches(folder: Path, name: str) -> list[Path]:
    if _exists(folder / name):
        return [folder / name]
    if not _is_wild(name) or not folder.is_dir():
        return []
    if name == "**":  # it looks like "at any depth", and would lose every depth but one
        raise refusal(Place(str(folder / name)), "paths.any_depth")
    pattern = name.replace("[", "[[]")
    matches = [path for path in folders.entries(folder) if fnmatch.fnmatch(path.name, pattern)]
    if kinds.is_hidden(name):
        return matches
    return [path for path in matches if not kinds.is_hidden(path.name)]


def _is_wild(text: str) -> bool:
    return "*" in text or "?" in text


def _exists(path: Path) -> bool:
    """What we may not look at counts as there, so that reading it says what is wrong."""
    try:
        path.lstat()
    except PermissionError:
        return True
    except OSError:
        return False
    return True
