"""The chain that a sprocket is cut for, by its name in annex 4 or by its sizes."""

from dataclasses import dataclass

from qc.core.errors import refusal, suggestion
from qc.core.numbers import NOISE, plain
from qc.core.text import designation_key
from qc.standards.tables import Row, table
from qc.wording import Message

EDITION = "TCVN 1785-76"


@dataclass(frozen=True)
class Chain:
    """A chain of pitch t, with its sizes in mm."""

    t: float
    roller: float
    strands: int
    inner_width: float | None
    strand_spacing: float | None
    listed: Row | None
    """Its row in annex 4, if it has a name."""

    @property
    def ratio(self) -> float:
        """t/D, which picks the form of the teeth (1.1 to 1.3)."""
        return self.t / self.roller

    @property
    def long_pitch(self) -> bool:
        """Whether t/D is over 2."""
        return self.ratio > 2 + NOISE

    @property
    def section_table(self) -> int:
        """The number of the table that gives the cross-section of its sprocket (1.5, 1.6)."""
        return 7 if self.long_pitch else 6

    @property
    def title(self) -> Message | str:
        """Its name, or else its sizes."""
        if self.listed:
            return self.listed["chain"]
        return Message("subject.chain_sizes", t=self.t, roller=self.roller)


def find_chain(
    *,
    name: str | None,
    pitch: float | None,
    roller_diameter: float | None,
    inner_width: float | None,
    strands: int | None,
    strand_spacing: float | None,
) -> Chain:
    """A chain by its name, or by its sizes. Sizes beside a name must be that chain's."""
    listed = None
    if name is not None:
        listed = _annex_row(name)
        _check_agreement(listed, "t", "pitch", pitch)
        _check_agreement(listed, "D", "roller_diameter", roller_diameter)
        _check_agreement(listed, "strands", "strands", strands)
        pitch, roller_diameter, strands = float(listed["t"]), float(listed["D"]), int(listed["strands"])

    if pitch is None or roller_diameter is None:
        raise refusal(None, "tcvn1785.no_chain")
    if roller_diameter >= pitch:
        raise refusal(None, "tcvn1785.roller_too_large", roller=plain(roller_diameter), pitch=plain(pitch))
    return Chain(
        t=pitch,
        roller=roller_diameter,
        strands=strands or 1,
        inner_width=inner_width,
        strand_spacing=strand_spacing,
        listed=listed,
    )


def _annex_row(name: str) -> Row:
    rows = {designation_key(row["chain"]): row for row in table("tcvn1785/chains")}
    if designation_key(name) not in rows:
        names = [row["chain"] for row in rows.values()]
        hint = suggestion(name, names, designation_key, cutoff=0.3)
        raise refusal(None, "tcvn1785.unknown_chain", chain=name, suggestion=hint)
    return rows[designation_key(name)]


def _check_agreement(row: Row, column: str, key: str, given: float | None) -> None:
    if given is not None and given != float(row[column]):
        raise refusal(
            None, "tcvn1785.other_size", chain=row["chain"], name=key, listed=row[column], given=plain(given)
        )
