"""What the judge found. Every array runs over the lot's parts."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

import qc.core.place
from qc.core.arrays import Bools, Codes, Floats, Ints, Points
from qc.plan import Characteristic, Pattern, Plan
from qc.wording import Message

NONE, INFO, PASS, UNDECIDED, INCOMPLETE, FAIL = range(6)
"""Verdicts on a reading or a part, the worst last."""
WORDS = (None, "info", "pass", "undecided", "incomplete", "fail")

LotVerdict = Literal["accept", "reject", "hold"]


@dataclass(frozen=True)
class Lot:
    id: str
    size: int | None
    supplier: str
    inspector: str
    instruments: tuple[str, ...]
    date: datetime.date
    """The day that the lot is filed under."""
    measured: datetime.date | None
    issued: datetime.date


@dataclass(frozen=True)
class Measured:
    """One characteristic over the lot: each part's deciding value, and the limits that held for it."""

    size: Characteristic
    value: Floats
    lower: Floats
    upper: Floats
    verdict: Codes
    counts: Bools
    """False for an element size that the complex check overrules."""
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
        return self.size.name

    @property
    def failed(self) -> Bools:
        found: Bools = (self.verdict == FAIL) & self.counts
        return found

    def name_at(self, part: int) -> str:
        return self.names[part] if self.names else self.name

    def limits_at(self, part: int) -> tuple[float | None, float | None]:
        lower, upper = float(self.lower[part]), float(self.upper[part])
        return None if math.isnan(lower) else lower, None if math.isnan(upper) else upper

    def probability_at(self, part: int) -> float | None:
        lower, upper = self.limits_at(part)
        natural = self.size.lower_is_natural and self.value[part] >= 0
        return conformity(float(self.value[part]), None if natural else lower, upper, self.uncertainty)


def conformity(
    value: float, lower: float | None, upper: float | None, uncertainty: float | None
) -> float | None:
    """The probability that the true value is within limits: normal, with u = U/2 (JCGM 106)."""
    if not uncertainty or math.isnan(value) or (lower is None and upper is None):
        return None
    beyond = (
        room for room in (None if lower is None else value - lower, None if upper is None else upper - value)
    )
    return 1 - sum(math.erfc(room / uncertainty * math.sqrt(2)) / 2 for room in beyond if room is not None)


@dataclass(frozen=True)
class Position:
    """Both checks of a hole pattern, and the arbitration between them."""

    pattern: Pattern
    gauge: Codes
    computed: Codes
    complex: Codes
    element: Codes
    verdict: Codes
    margin: Floats
    offsets: Points
    """By part and hole: where each axis lies from its true position, in the gauge's best placing."""
    sizes: Floats
    """By part and hole: the smallest reading of its diameter."""
    bonus: Floats
    uncertainty: float | None

    def decided_by(self, part: int) -> str | None:
        return "complex" if self.complex[part] else "element" if self.element[part] else None

    @cached_property
    def tightest(self) -> Ints:
        """Each part's hole with the least room; of equals, the first."""
        return np.asarray(np.nan_to_num(self.bonus - np.abs(self.offsets)).round(6).argmin(axis=1))

    @property
    def arbitrated(self) -> Bools:
        """The parts on which the two checks disagree."""
        clear = np.isin(self.complex, (PASS, FAIL)) & np.isin(self.element, (PASS, FAIL))
        found: Bools = clear & (self.complex != self.element)
        return found


class Taken(NamedTuple):
    """All readings of one name, in its unit."""

    name: str
    unit: str
    parts: Ints
    values: Floats
    words: Codes
    """1 for go and 2 for yes; below zero for no-go and no."""


@dataclass(frozen=True)
class Statistic:
    name: str
    n: int
    mean: float
    minimum: float
    maximum: float
    stdev: float | None
    pp: float | None
    ppk: float | None
    ppk_interval: tuple[float, float] | None
    cp: float | None
    cpk: float | None
    estimator: Literal["subgroup_range", "moving_range"]
    rough: bool


@dataclass(frozen=True)
class Sampling:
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


@dataclass(frozen=True)
class Finding:
    """A place where a file's own limit or verdict departs from ours."""

    kind: Literal["wider_limit", "false_pass", "contradicted_pass", "contradicted_fail"]
    name: str
    parts: tuple[str, ...]
    place: qc.core.place.Place
    message: Message


class Remark(NamedTuple):
    """Free text of an input."""

    part: str | None
    """None if it is on the whole lot."""
    text: str
    heading: str
    place: qc.core.place.Place


class Input(NamedTuple):
    path: str
    content: bytes
    format: str


@dataclass(frozen=True, kw_only=True)
class Result:
    plan: Plan
    lot: Lot
    inputs: tuple[Input, ...]
    parts: list[str]
    verdicts: Codes
    measured: list[Measured]
    positions: list[Position]
    missing: Mapping[str, Bools]
    """What is required, and the parts that lack it."""
    taken: list[Taken]
    sampling: Sampling
    verdict: LotVerdict
    reasons: list[Message]
    warnings: list[Message]
    not_inspected: list[str]
    unmatched: list[str]
    ignored: list[str]
    statistics: list[Statistic]
    findings: list[Finding]
    remarks: list[Remark]

    @property
    def nonconforming(self) -> int:
        return int((self.verdicts == FAIL).sum())

    @cached_property
    def errata(self) -> set[str]:
        """The errata that the limits used on this lot rest on."""
        return {
            *(erratum for measured in self.measured for erratum in measured.size.errata),
            *(erratum for position in self.positions for erratum in position.pattern.errata),
        }


@dataclass(frozen=True)
class Standing:
    """What the records say of a lot before it is recorded."""

    revision: int = 1
    replaces: int | None = None
    reason: str = ""
    changes: tuple[str, ...] = ()
    """What differs from the record that it replaces."""
    switching: str = "normal"


class Place(NamedTuple):
    """A record's place in the chain."""

    number: int
    previous: str
    """The hash of the record before it."""
