"""What the store takes: a judged lot."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath

from qc.core.files import Json, sha256
from qc.records import schema
from qc.records.record import File, Verdict


@dataclass(frozen=True, kw_only=True)
class Submission:
    """A judged lot on its way into the records."""

    lot: str
    supplier: str
    part: str
    date: datetime.date
    verdict: Verdict
    options: Json
    """All that decides the result, beside the files."""
    files: Sequence[File]
    """The spec and the inputs."""
    is_named: bool = True
    """Somebody gave its id, which is not just the name of its file."""
    is_tightened: bool = False
    """It was judged under the tightened plan."""
    instruments: Sequence[str] = ()
    """The ids of those that were used."""
    limits: Mapping[str, tuple[float | None, float | None]] = field(default_factory=dict)
    readings_digest: str = ""

    @cached_property
    def fingerprint(self) -> str:
        """The same for the same options and files, in whichever folder these lay."""
        named = [(file.role, PurePath(file.name).name, file.sha256) for file in self.files]
        return sha256(schema.canonical([self.options, named]).encode())
