"""Which files are read for the paths that a user names, and what becomes of the others."""

import filecmp
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from qc.core.errors import InputError, refusal
from qc.core.place import Place
from qc.core.text import printable
from qc.readings.inputs import folders, kinds, wildcards
from qc.readings.inputs.companions import identity, with_companions
from qc.readings.inputs.kinds import Kind
from qc.readings.inputs.unread import Cause, Unread
from qc.wording import Message

_READABLE = (Kind.READINGS, Kind.EXPORT)


@dataclass
class Listing:
    """Every file that the paths lead to, but for housekeeping and what is hidden."""

    files: list[Path] = field(default_factory=list)
    """To be read."""
    unread: list[Unread] = field(default_factory=list)
    """Not to be read, though they may hold readings of the one lot."""
    failures: dict[Path, InputError] = field(default_factory=dict)
    """The same for a batch, where the lot of each is not known."""
    passed_over: list[str] = field(default_factory=list)
    """Documents, which are only named."""

    @property
    def warnings(self) -> list[Message]:
        """What names the documents, if there are any."""
        if not self.passed_over:
            return []
        return [Message("unread.passed_over", files=list(dict.fromkeys(self.passed_over)))]


def for_one_lot(paths: Iterable[Path]) -> Listing:
    """A folder stands for its own files. Those of its subfolders may be of another lot, and stay unread."""
    named = [match for path in paths for match in wildcards.expanded(path)]
    by_folder = {path: _contents(path) for path in named if folders.is_folder(path)}
    listing = Listing(files=_files_to_read(named, by_folder, deep=False))
    read = {identity(file) for file in listing.files}
    for root, contents in by_folder.items():
        left = {file: kind for file, kind in contents.files.items() if identity(file) not in read}
        for file, kind in left.items():
            _account_for(file, kind, root, listing)
        listing.unread += [Unread(Cause.CLOSED, _shown(folder, root)) for folder in contents.closed]
    if not listing.files:
        raise _nothing_to_read(*next(iter(by_folder.items())))
    return listing


def for_a_batch(paths: Iterable[Path]) -> Listing:
    """A folder stands for its files at any depth. A path that leads to nothing does not stop the rest."""
    listing = Listing()
    named = []
    for path in paths:
        try:
            named += wildcards.expanded(path)
        except InputError as error:
            listing.failures[path] = error
    by_folder = {path: _contents(path) for path in named if folders.is_folder(path)}
    listing.files = _files_to_read(named, by_folder, deep=True)
    read = {identity(file) for file in listing.files}
    for root, contents in by_folder.items():
        listing.failures |= contents.closed
        left = {file: kind for file, kind in contents.files.items() if identity(file) not in read}
        for file, kind in left.items():
            if kind is Kind.LEFTOVER:
                listing.failures[file] = refusal(Place(str(file)), "paths.leftover")
            elif kind is Kind.DOCUMENT:
                listing.passed_over.append(_shown(file, root))
    return listing


def _contents(folder: Path) -> folders.Contents:
    contents = folders.contents(folder)
    if not contents.closed and not any(kind in _READABLE for kind in contents.files.values()):
        raise _nothing_to_read(folder, contents)
    return contents


def _nothing_to_read(folder: Path, contents: folders.Contents) -> InputError:
    subfolders = [str(file.parent) for file, kind in contents.files.items() if kind in _READABLE]
    if subfolders:
        return refusal(Place(str(folder)), "paths.only_subfolders", folders=list(dict.fromkeys(subfolders)))
    if contents.closed:
        return next(iter(contents.closed.values()))
    return refusal(Place(str(folder)), "paths.no_readings", suffixes=", ".join(kinds.USUAL_SUFFIXES))


def _files_to_read(named: list[Path], by_folder: dict[Path, folders.Contents], *, deep: bool) -> list[Path]:
    files = []
    for path in named:
        if path not in by_folder:
            files.append(path)
            continue
        readable = [file for file, kind in by_folder[path].files.items() if kind in _READABLE]
        files += [file for file in readable if deep or file.parent == path]
    return with_companions(files)


def _account_for(file: Path, kind: Kind, root: Path, listing: Listing) -> None:
    """Note a file of the folder `root` that is not read."""
    if kind is Kind.HOUSEKEEPING:
        return
    if kind in (Kind.DOCUMENT, Kind.EXPORT) or _is_copy(file, listing.files):
        listing.passed_over.append(_shown(file, root))
    elif kind is Kind.LEFTOVER:
        listing.unread.append(Unread(Cause.LEFTOVER, _shown(file, root)))
    else:
        listing.unread.append(Unread(Cause.SUBFOLDER, _shown(file, root)))


def _is_copy(file: Path, read: list[Path]) -> bool:
    """Whether a file of the same name and the same bytes is read, so that nothing is lost."""
    namesakes = [other for other in read if other.name == file.name]
    try:
        return any(filecmp.cmp(file, other, shallow=False) for other in namesakes)
    except OSError:
        return False


def _shown(path: Path, root: Path) -> str:
    """From the named folder down, so that a report is the same wherever that folder lay."""
    return printable(Path(root.name, path.relative_to(root)).as_posix())
