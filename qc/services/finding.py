"""The step before a job: from the files, folders and wildcards that a user names to their bytes."""

from collections.abc import Sequence
from pathlib import Path

from qc.core.errors import InputError
from qc.core.files import read_bytes
from qc.readings import bounds, inputs
from qc.readings.inputs import folders
from qc.services.files import BatchFiles, LotFiles, ReadingsFile, RefusedFiles


def files_of_a_lot(paths: Sequence[Path]) -> LotFiles:
    """A file that cannot be read stops the job."""
    if not paths:
        return LotFiles(files=[])
    listing = inputs.for_one_lot(paths)
    files = [one_file(path) for path in listing.files]
    return LotFiles(files=files, unread=listing.unread, warnings=listing.warnings)


def files_of_a_batch(paths: Sequence[Path]) -> BatchFiles:
    """A file that cannot be read does not stop the rest."""
    listing = inputs.for_a_batch(paths)
    refused = [
        RefusedFiles(names=[str(path)], error=error, content=_content_if_readable(path))
        for path, error in listing.failures.items()
    ]
    sets = []
    for paths_of_a_set in inputs.lots_of_files(listing.files):
        try:
            sets.append([one_file(path) for path in paths_of_a_set])
        except InputError as error:
            refused.append(RefusedFiles(names=[str(path) for path in paths_of_a_set], error=error))
    return BatchFiles(sets=sets, refused=refused, warnings=listing.warnings)


def one_file(path: Path) -> ReadingsFile:
    """Just the file at this path."""
    content = read_bytes(path, bounds.FILE_BYTES)
    return ReadingsFile(name=str(path), content=content, folder=path.resolve().parent.name)


def _content_if_readable(path: Path) -> bytes | None:
    if not folders.is_plain_file(path):
        return None
    try:
        return read_bytes(path, bounds.FILE_BYTES)
    except InputError:
        return None
