"""What the judge found. Every array runs over the lot's parts."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Ints, Points
from qc.core.place import Place
from qc.plan import Characteristic, Instrument, Pattern, Plan
from qc.wording import Message


class Verdict(IntEnum):
    """The verdict on a reading or a part. Of several, the greatest is the worst."""

    NONE = 0
    """Nothing was read."""
    INFO = 1
    """Read, but there is no limit that it could pass."""
    PASS = 2
    UNDECIDED = 3
    """Within the guard band, or two gauges disagree."""
    INCOMPLETE = 4
    FAIL = 5

    @property
    def word(self) -> str | None:
        """As the JSON has it."""
        return None if self is Verdict.NONE else self.name.lower()


# Arrays hold and compare these plain values. NumPy takes an enum member for a 64-bit number, and would
# widen the whole array to meet it, which is five times slower.
NONE: int = Verdict.NONE.value
INFO: int = Verdict.INFO.value
PASS: int = Verdict.PASS.value
UNDECIDED: int = Verdict.UNDECIDED.value
INCOMPLETE: int = Verdict.INCOMPLETE.value
FAIL: int = Verdict.FAIL.value

MOST_PRINTED_PARTS = 1000

WORDS = tuple(verdict.word for verdict in Verdict)
"""Each verdict's word, by its value."""

FILE_VERDICT = "file_verdict"
"""The name of the row that holds a file's own FAIL of a whole part."""

LotVerdict = Literal["accept", "reject", "hold"]
FindingKind = Literal["wider_limit", "false_pass", "contradicted_pass", "contradicted_fail"]


@dataclass(frozen=True)
class Lot:
    """What is known of a lot apart from its readings."""

    id: str
    size: int | None
    supplier: str
    inspector: str
    instruments: tuple[str, ...]
    date: datetime.date
    """The day that the lot is filed under."""
    measured: datetime.date | None
    issued: datetime.date
    is_named: bool = True
    """Somebody gave its id, which is not just the name of its file."""
    calibrated: tuple[Instrument, ...] = ()
    """The laboratory's own instruments that were used. `instruments` are the others that its files name."""
    order: str = ""
    remark: str = ""

    @property
    def overdue(self) -> list[Instrument]:
        """The instruments whose calibration had run out on the day of measuring."""
        return [own for own in self.calibrated if own.calibration_due < (self.measured or self.issued)]


@dataclass(frozen=True, kw_only=True)
class Measured:
    """One characteristic over the lot: each part's deciding value, and the limits that held for it."""

    size: Characteristic
    value: Floats
    lower: Floats
    upper: Floats
    verdict: Codes
    counts: Bools
    """False for an element size that the complex check overrules."""
    meets_annex: Bools | None = None
    """The parts that would fail, were it not for the limits of the standard's annex."""
    uncertainty: float | None = None
    bonus: Floats | None = None
    pattern: str = ""
    """The pattern whose element size or position reading this is."""
    kind: str = ""
    nominal: Floats | None = None
    names: Mapping[int, str] | None = None
    """Where this stands for all sizes of a kind: which was each part's worst."""

    @property
    def name(self) -> str:
        """The characteristic's name."""
        return self.size.name

    @property
    def failed(self) -> Bools:
        """The parts that fail because of it."""
        failed: Bools = (self.verdict == FAIL) & self.counts
        return failed

    def name_at(self, part: int) -> str:
        """The name of the size that decided this part."""
        return self.names[part] if self.names else self.name

    def limits_at(self, part: int) -> tuple[float | None, float | None]:
        """The lower and the upper limit of this part, with its bonus."""
        lower, upper = float(self.lower[part]), float(self.upper[part])
        return None if math.isnan(lower) else lower, None if math.isnan(upper) else upper

    def probability_at(self, part: int) -> float | None:
        """This part's probability of conformity; None without an uncertainty."""
        lower, upper = self.limits_at(part)
        if self.size.lower_is_natural and self.value[part] >= 0:
            lower = None
        return conformity(float(self.value[part]), lower, upper, self.uncertainty)


def conformity(
    value: float, lower: float | None, upper: float | None, uncertainty: float | None
) -> float | None:
    """The probability that the true value is within limits: normal, with u = U/2 (JCGM 106)."""
    if not uncertainty or math.isnan(value) or (lower is None and upper is None):
        return None

    def chance_beyond(room: float) -> float:
        return math.erfc(room / uncertainty * math.sqrt(2)) / 2

    outside = 0.0
    if lower is not None:
        outside += chance_beyond(value - lower)
    if upper is not None:
        outside += chance_beyond(upper - value)
    return 1 - outside


class ComputedFrom(IntEnum):
    """What a part's margin was computed from."""

    NOTHING = 0
    COORDINATES = 1
    POSITIONS = 2
    DISTANCES = 3


@dataclass(frozen=True, kw_only=True)
class Position:
    """Both checks of a hole pattern, and the arbitration between them."""

    pattern: Pattern
    gauge: Codes
    computed: Codes
    computed_from: Codes
    complex: Codes
    element: Codes
    verdict: Codes
    margin: Floats
    band: Floats
    """How far from zero a margin from distances must be, to decide. NaN where no such margin can."""
    points: Points
    """By part and hole: the axes as measured, or as rebuilt from distances. NaN where they are unknown."""
    offsets: Points
    """By part and hole: where each axis lies from its true position, in the gauge's best placing."""
    sizes: Floats
    """By part and hole: the smallest reading of its diameter."""
    bonus: Floats
    datum_shift: Floats
    uncertainty: float | None

    @property
    def from_distances(self) -> Bools:
        """The parts whose holes were rebuilt from distances."""
        return np.asarray(self.computed_from == ComputedFrom.DISTANCES)

    @cached_property
    def has_gauge_margin(self) -> Bools:
        """The parts with a computed gauge. A margin from distances is none unless it has a band."""
        return np.asarray(~np.isnan(self.margin) & ~(self.from_distances & np.isnan(self.band)))

    @property
    def widest_band(self) -> float:
        """Of all parts, to 0.1 µm; 0 if none has a band."""
        return round(float(np.fmax.reduce(self.band, initial=0.0)), 4)

    def decided_by(self, part: int) -> str | None:
        """The check that decided this part."""
        if self.complex[part] != NONE:
            return "complex"
        if self.element[part] != NONE:
            return "element"
        return None

    @cached_property
    def tightest(self) -> Ints:
        """Each part's hole with the least room; of equals, the first."""
        return np.asarray(np.nan_to_num(self.bonus - np.abs(self.offsets)).round(6).argmin(axis=1))

    @property
    def arbitrated(self) -> Bools:
        """The parts on which the two checks disagree."""
        clear = np.isin(self.complex, (PASS, FAIL)) & np.isin(self.element, (PASS, FAIL))
        disagree: Bools = clear & (self.complex != self.element)
        return disagree


class RawReadings(NamedTuple):
    """All readings of one name, in its unit."""

    name: str
    unit: str
    parts: Ints
    values: Floats
    words: Codes
    """1 for go and 2 for yes; below zero for no-go and no."""


@dataclass(frozen=True, kw_only=True)
class Sampling:
    """The sampling plan of a lot, and what it can miss."""

    sample_size: int | None
    """None where the lot is larger than the parts measured and nothing says how many suffice."""
    accept: int
    basis: Message
    named: bool = False
    """The spec names the plan."""
    limiting: int | None = None
    """The most nonconforming parts that a lot can hold and still pass one time in ten."""
    curve: tuple[tuple[float, float], ...] = ()
    """The share of nonconforming parts, and the chance of accepting the lot."""


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A place where a file's own limit or verdict departs from ours."""

    kind: FindingKind
    name: str
    parts: tuple[str, ...]
    place: Place
    message: Message


class Remark(NamedTuple):
    """Free text of an input."""

    part: str | None
    """None if it is on the whole lot."""
    text: str
    heading: str
    place: Place


class Input(NamedTuple):
    """A file that was read."""

    path: str
    content: bytes
    format: str


@dataclass(frozen=True, kw_only=True)
class Result:
    """The verdict on a lot, and all that it rests on."""

    plan: Plan
    lot: Lot
    inputs: tuple[Input, ...]
    parts: list[str]
    verdicts: Codes
    looked_at: Bools
    """The parts that were only looked at, as a standard's lot rule allows. They are not of the sample."""
    subgroups: Ints | None
    """The number of each part's subgroup, from 1, or 0 if it has none. None where the files name none."""
    measured: list[Measured]
    positions: list[Position]
    missing: Mapping[str, Bools]
    """What is required, and the parts that lack it."""
    taken: list[RawReadings]
    sampling: Sampling
    verdict: LotVerdict
    reasons: list[Message]
    warnings: list[Message]
    not_inspected: list[str]
    unmatched: list[str]
    ignored: list[str]
    findings: list[Finding]
    remarks: list[Remark]
    releasable: Bools | None
    """The parts that may be sorted out of a lot that has bad ones. None unless the whole lot was measured."""

    @property
    def is_large(self) -> bool:
        """Whether it has more parts than anybody reads on paper."""
        return len(self.parts) > MOST_PRINTED_PARTS

    @property
    def nonconforming(self) -> int:
        """How many parts fail."""
        return int((self.verdicts == FAIL).sum())

    @cached_property
    def errata(self) -> set[str]:
        """The errata that the limits used on this lot rest on."""
        errata: set[str] = set()
        for measured in self.measured:
            errata.update(measured.size.errata)
        for position in self.positions:
            errata.update(position.pattern.errata)
        return errata
