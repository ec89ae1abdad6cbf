"""Finding a double-pitch chain by its designation (2.2, 3.3)."""

import re
from dataclasses import dataclass

from qc.core.errors import refusal, suggestion
from qc.core.text import designation_key
from qc.standards.errata import of_cells
from qc.standards.tables import Row, table
from qc.wording import Message

EDITION = "TCVN 6375:1998"

_TRAILING_STANDARD = re.compile(r"TCVN6375(:?1998)?$")
# The S or L may stand on either side of a heavy chain's H.
_MARKED_ROLLER = re.compile(r"(?P<number>.*[AB]H?)(?P<mark>[SL])(?P<heavy>H?)")
_ROLLER_MARKS = {"S": "small", "L": "large"}


@dataclass(frozen=True)
class Chain:
    """A row of table 1 or 2. `chain["p"]` is the size in the column of that symbol."""

    row: Row
    large_roller: bool

    @property
    def name(self) -> str:
        """The designation as the table writes it."""
        return self.row["chain"]

    @property
    def conveyor(self) -> bool:
        """Whether it falls under clause 3, and not clause 2."""
        return self.name.startswith("C")

    @property
    def roller(self) -> str:
        """The column that holds the roller's diameter (3.4)."""
        return "d7" if self.large_roller else "d1"

    @property
    def roller_kind(self) -> Message:
        """Which roller it has, for a title."""
        return Message("subject.large_roller" if self.large_roller else "subject.small_roller")

    def __getitem__(self, column: str) -> float:
        return float(self.row[column])

    def errata(self, *columns: str) -> tuple[str, ...]:
        """The errata of this chain's cells in these columns."""
        return of_cells(*(f"6375/{self.name}/{column}" for column in columns))


def find_chain(designation: str, roller: str | None) -> Chain:
    """The chain of a designation, whose S or L must agree with `roller`."""
    key = _TRAILING_STANDARD.sub("", designation_key(designation))
    if match := _MARKED_ROLLER.fullmatch(key):
        key = match["number"] + match["heavy"]
        marked = _ROLLER_MARKS[match["mark"]]
        if roller not in (None, marked):
            raise refusal(None, f"tcvn6375.marked_{marked}", chain=designation, roller=roller)
        roller = marked

    rows = {designation_key(row["chain"]): row for row in table("tcvn6375/chains")}
    if key not in rows:
        names = [row["chain"] for row in rows.values()]
        hint = suggestion(key, names, designation_key, cutoff=0.4)
        raise refusal(None, "tcvn6375.unknown_chain", chain=designation, suggestion=hint)
    if roller == "large" and not rows[key]["d7"]:
        raise refusal(None, "tcvn6375.no_large_roller", chain=rows[key]["chain"])
    return Chain(row=rows[key], large_roller=roller == "large")
