"""One thing to measure, with its limits and where they come from."""

from dataclasses import dataclass, replace
from typing import Literal, Self

from qc.core.numbers import clean, signed
from qc.wording import Figure, Message

Basis = Literal["printed", "corrected", "inferred", "drawing", "file"]

Kind = Literal[
    "size",  # the worst reading counts
    "magnitude",  # the same, and it cannot be negative: a runout, a roughness
    "mean",  # the mean of the largest and the smallest reading in each plane
    "range",  # the largest less the smallest reading of `source`, in each plane if that is a mean
    "range_of_means",  # the same of the planes' means; it counts only where the spec requires it
    "attribute",  # go or no-go
    "flag",  # yes or no; a yes voids the test of `source`
]


Side = Literal["lower", "upper"]


@dataclass(frozen=True, kw_only=True)
class AnnexLimits:
    """The limits that a standard's annex gives a size, against those of its own table."""

    lower: float | None
    upper: float
    for_annex: Message
    """What the spec must say if the drawing follows the annex."""
    for_table: Message
    """What it must say if the drawing follows the table."""


@dataclass(frozen=True)
class Characteristic:
    """A size or a check, by the name under which its readings come. Its limits are inclusive."""

    name: str
    clause: str
    derivation: Message | str
    nominal: float | None = None
    lower: float | None = None
    upper: float | None = None
    basis: Basis = "printed"
    unit: str = "mm"
    kind: Kind = "size"
    source: str | None = None
    readings: int = 1
    """How many readings it takes; for a range, how many of its source."""
    typical: float | None = None
    """The size to expect where there is no nominal, by which a slip of units is told."""
    errata: tuple[str, ...] = ()
    wants: Message | str = ""
    """What the spec must add before a reading can pass."""
    lacks: tuple[Side, ...] = ()
    """The limits that a drawing must give in place of what it `wants`. If none is named, either will do."""
    annex: AnnexLimits | None = None
    """A part that fails its limits but not these is undecided."""
    overridden: bool = False
    """The drawing has changed what the standard says."""

    @classmethod
    def attribute(cls, name: str, clause: str, derivation: Message | str) -> Self:
        """A check whose result is go or no-go."""
        return cls(name=name, clause=clause, derivation=derivation, unit="", kind="attribute")

    @property
    def numeric(self) -> bool:
        """Whether its readings are numbers."""
        return self.kind not in ("attribute", "flag")

    @property
    def limited(self) -> bool:
        """Whether it has a limit on either side."""
        return self.lower is not None or self.upper is not None

    @property
    def expected(self) -> float | None:
        """About what a reading should be."""
        if self.nominal is not None:
            return self.nominal
        if self.lower is None or self.upper is None:
            return self.typical
        if self.lower * self.upper <= 0:  # limits that take in zero tell nothing of the size
            return None
        return (self.lower + self.upper) / 2

    @property
    def lower_is_natural(self) -> bool:
        """A lower limit of zero that no part can cross, as of a flatness."""
        return self.lower == 0 and not self.nominal

    def toleranced(self, low: float, high: float, source: Message | str) -> Self:
        """With limits at these deviations from the nominal."""
        assert self.nominal is not None
        return replace(
            self,
            lower=clean(self.nominal + low),
            upper=clean(self.nominal + high),
            derivation=Message(
                "derivation.toleranced",
                size=self.derivation,
                source=source,
                high=Figure(signed(high)),
                low=Figure(signed(low)),
            ),
        )

    def resting_on(self, *errata: str) -> Self:
        """With the errata that its limits rest on."""
        basis = self.basis
        if errata and basis == "printed":
            basis = "corrected"
        return replace(self, errata=tuple(dict.fromkeys(self.errata + errata)), basis=basis)
