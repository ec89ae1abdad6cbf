"""What a job is given: files by their names and bytes, wherever they came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from qc import spec as specs
from qc.core.errors import InputError
from qc.core.files import read_bytes
from qc.plan import Plan
from qc.spec.toml_file import LARGEST_FILE
from qc.wording import Message

if TYPE_CHECKING:  # the readers load numpy, which a job on a spec alone does without
    from qc.readings.inputs.unread import Unread


@dataclass(frozen=True)
class SpecFile:
    """A spec, not yet checked."""

    name: str
    content: bytes

    @classmethod
    def at(cls, path: Path) -> "SpecFile":
        """The spec that lies at this path."""
        return cls(name=str(path), content=read_bytes(path, LARGEST_FILE))

    def plan(self) -> Plan:
        """Check it, and work out its limits."""
        return specs.from_bytes(self.content, Path(self.name))


@dataclass(frozen=True)
class ReadingsFile:
    """A file of readings, in any format."""

    name: str
    """As errors are to call it."""
    content: bytes
    folder: str = ""
    """The name of the folder in which it lay. A lot of one-part files that has no id goes by it."""


@dataclass(frozen=True)
class LotFiles:
    """The files of one lot, with an account of those that were left out."""

    files: Sequence[ReadingsFile]
    unread: Sequence["Unread"] = ()
    """They may hold readings of the lot, which is therefore not accepted."""
    warnings: Sequence[Message] = ()


@dataclass(frozen=True, kw_only=True)
class RefusedFiles:
    """Files of a batch that gave no readings, or a path that led to none."""

    names: Sequence[str]
    error: InputError
    content: bytes | None = None
    """Of a single file, if it could be had. It may show which lots the file cannot be of."""


@dataclass(frozen=True)
class BatchFiles:
    """The files of many lots."""

    sets: Sequence[Sequence[ReadingsFile]]
    """Each file alone, but for those that a machine writes as a set."""
    refused: Sequence[RefusedFiles] = ()
    warnings: Sequence[Message] = ()
