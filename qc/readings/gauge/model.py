"""What the file of a gauge study holds."""

from dataclasses import dataclass, field

from qc.core.place import Place
from qc.readings.gauge.vocabulary import Meaning
from qc.wording import Message


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One reading. What the file does not say of it is empty."""

    value: float
    place: Place
    part: str = ""
    operator: str = ""
    trial: str = ""
    characteristic: str = ""
    unit: str = ""


@dataclass(frozen=True, kw_only=True)
class Statement:
    """A tolerance, a limit, a reference value or the gauge's name, as the file writes it."""

    meaning: Meaning
    text: str
    unit: str = ""
    """That of its label."""
    characteristic: str = ""


@dataclass(kw_only=True)
class Contents:
    """All that a sheet or a machine's file holds, of however many characteristics."""

    readings: list[Reading] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    """The labels of the numbers that are no readings."""
    warnings: list[Message] = field(default_factory=list)
    is_guessed: bool = False
    """No heading says which numbers count the parts, or which the trials."""


@dataclass(frozen=True, kw_only=True)
class Study:
    """The readings of one characteristic, in one unit, and what the file states of them."""

    origin: Place
    readings: tuple[Reading, ...]
    characteristic: str = ""
    unit: str = ""
    gauge: str = ""
    tolerance: float | None = None
    unread_tolerances: tuple[str, ...] = ()
    reference: float | None = None
    is_guessed: bool = False
    """No heading says which numbers count the parts, or which the trials."""
    passed_over: tuple[str, ...] = ()
    warnings: tuple[Message, ...] = ()
