"""The files that a machine writes as a set, and that only make sense together."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

_CALYPSO = re.compile(r"(.*_)(chr|hdr|fet)(\.txt)", re.IGNORECASE)
_QDAS_PAIR = (".dfd", ".dfx")
_MARKS_OF_A_SET = (re.compile(r"(?i)_(chr|hdr|fet)\."), re.compile(r"(?i)\.df[dx](\.|$)"))


def identity(path: Path) -> str:
    """The same for every way to write the path of one file. Unlike `Path.resolve`, it bears a loop."""
    return os.path.normcase(os.path.realpath(path))


def with_companions(files: Iterable[Path]) -> list[Path]:
    """Each file once. A CALYPSO result has its header beside it, and a Q-DAS description its values."""
    found: dict[str, Path] = {}
    for file in files:
        found.setdefault(identity(file), file)
    for file in list(found.values()):
        for companion in map(file.with_name, _names_of_its_set(file)):
            if os.path.lexists(companion):
                found.setdefault(identity(companion), companion)
    return list(found.values())


def lots_of_files(files: Iterable[Path]) -> list[list[Path]]:
    """Each file alone, but a .dfd with its .dfx, and the CALYPSO files of a folder together."""
    together: dict[Path, list[Path]] = {}
    for file in files:
        key = file
        if _CALYPSO.fullmatch(file.name):
            key = file.parent
        elif file.suffix.lower() in _QDAS_PAIR:
            key = file.with_suffix(".dfd")
        together.setdefault(key, []).append(file)
    return list(together.values())


def may_complete(strays: Sequence[Path], file: Path) -> bool:
    """Whether files that were not read may be of a machine's set with `file`, though none names a lot."""
    if any(stray.suffix.lower() == ".dfd" for stray in strays):
        return False  # they have a description of their own
    neighbours = [stray.name for stray in strays if stray.parent == file.parent]
    return any(mark.search(file.name) and any(map(mark.search, neighbours)) for mark in _MARKS_OF_A_SET)


def _names_of_its_set(file: Path) -> list[str]:
    if match := _CALYPSO.fullmatch(file.name):
        return [match[1] + kind + match[3] for kind in ("chr", "hdr", "fet")]
    if file.suffix.lower() not in _QDAS_PAIR:
        return []
    if file.suffix.isupper():
        return [file.stem + suffix.upper() for suffix in _QDAS_PAIR]
    return [file.stem + suffix for suffix in _QDAS_PAIR]
