"""Finding a double-pitch chain by its designation (2.2, 3.3)."""

import re
from dataclasses import dataclass

from qc.core.errors import InputError
from qc.core.text import designation_key, did_you_mean, quoted
from qc.standards.errata import of_cells
from qc.standards.tables import Row, table

EDITION = "TCVN 6375:1998"


@dataclass(frozen=True)
class Chain:
    row: Row
    large_roller: bool

    @property
    def name(self) -> str:
        return self.row["chain"]

    @property
    def conveyor(self) -> bool:
        return self.name.startswith("C")

    @property
    def roller(self) -> str:
        """The column that holds the roller's diameter (3.4)."""
        return "d7" if self.large_roller else "d1"

    def __getitem__(self, column: str) -> float:
        return float(self.row[column])

    def errata(self, *columns: str) -> tuple[str, ...]:
        return of_cells(*(f"6375/{self.name}/{column}" for column in columns))


def find_chain(designation: str, roller: str | None) -> Chain:
    """The chain of a designation, whose S or L must agree with `roller`."""
    key = re.sub(r"TCVN6375(:?1998)?$", "", designation_key(designation))
    if match := re.fullmatch(r"(.*[AB]H?)([SL])(H?)", key):
        key, marked = match[1] + match[3], {"S": "small", "L": "large"}[match[2]]
        if roller not in (None, marked):
            raise InputError(
                f'chain {quoted(designation)} has {marked} rollers, but roller = "{roller}"; drop one'
            )
        roller = marked
    rows = {designation_key(row["chain"]): row for row in table("tcvn6375/chains")}
    if key not in rows:
        raise InputError(
            f"chain {quoted(designation)} is not in TCVN 6375, which has 208A to 232B and C 208A to C 232A-H"
            + did_you_mean(key, (row["chain"] for row in rows.values()), designation_key, 0.4)
        )
    if roller == "large" and not rows[key]["d7"]:
        raise InputError(f'TCVN 6375 gives chain {rows[key]["chain"]} no large roller; use roller = "small"')
    return Chain(rows[key], roller == "large")
