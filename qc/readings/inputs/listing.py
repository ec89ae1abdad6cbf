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
from qc.readings.inputs.folders import Contents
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
    named = []
    for path in paths:
        named += wildcards.expanded(path)
    by_folder = _contents_by_folder(named)
    listing = Listing(files=_files_to_read(named, by_folder, deep=False))
    for root, contents in _left_over(by_folder, listing.files).items():
        for file, kind in contents.files.items():
            _account_for(file, kind, root, listing)
        for folder in contents.closed:
            listing.unread.append(Unread(Cause.CLOSED, _shown(folder, root)))
    if not listing.files:
        first_folder = next(iter(by_folder))
        raise _nothing_to_read(first_folder, by_folder[first_folder])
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
    by_folder = _contents_by_folder(named)
    listing.files = _files_to_read(named, by_folder, deep=True)
    for root, contents in _left_over(by_folder, listing.files).items():
        listing.failures |= contents.closed
        for file, kind in contents.files.items():
            if kind is Kind.LEFTOVER:
                listing.failures[file] = refusal(Place(str(file)), "paths.leftover")
            elif kind is Kind.DOCUMENT:
                listing.passed_over.append(_shown(file, root))
    return listing


def _contents_by_folder(named: list[Path]) -> dict[Path, Contents]:
    """What each folder among the paths holds. One that is sure to have no readings is refused."""
    by_folder = {}
    for folder in filter(folders.is_folder, named):
        contents = by_folder[folder] = folders.contents(folder)
        if not contents.closed and not _readable(contents):
            raise _nothing_to_read(folder, contents)
    return by_folder


def _readable(contents: Contents) -> list[Path]:
    return [file for file, kind in contents.files.items() if kind in _READABLE]


def _left_over(by_folder: dict[Path, Contents], read: list[Path]) -> dict[Path, Contents]:
    """What each folder holds besides the files that are read."""
    identities = set(map(identity, read))
    left = {}
    for folder, contents in by_folder.items():
        files = {file: kind for file, kind in contents.files.items() if identity(file) not in identities}
        left[folder] = Contents(files=files, closed=contents.closed)
    return left


def _nothing_to_read(folder: Path, contents: Contents) -> InputError:
    subfolders = [str(file.parent) for file in _readable(contents)]
    if subfolders:
        return refusal(Place(str(folder)), "paths.only_subfolders", folders=list(dict.fromkeys(subfolders)))
    if contents.closed:
        return next(iter(contents.closed.values()))
    return refusal(Place(str(folder)), "paths.no_readings", suffixes=", ".join(kinds.USUAL_SUFFIXES))


def _files_to_read(named: list[Path], by_folder: dict[Path, Contents], *, deep: bool) -> list[Path]:
    files = []
    for path in named:
        if path in by_folder:
            files += [file for file in _readable(by_folder[path]) if deep or file.parent == path]
        else:
            files.append(path)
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
