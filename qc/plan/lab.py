"""The laboratory that inspects."""

import datetime
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Instrument:
    """One whose calibration the laboratory keeps track of."""

    id: str
    name: str
    calibration_due: datetime.date
    """The last day on which it may be used."""
    certificate: str = ""


@dataclass(frozen=True, kw_only=True)
class Grading:
    """The laboratory's own rule for grading suppliers. No standard gives one."""

    grade_a: float = 95
    grade_b: float = 80
    """The least share of accepted lots, in per cent."""
    least_lots: int = 5


@dataclass(frozen=True)
class Lab:
    """Who inspects."""

    name: str = ""
    address: str = ""
    logo: bytes | None = None
    instruments: tuple[str, ...] = ()
    """Free text, for a report that names no instrument of `calibrated`."""
    authorised_by: str = ""
    calibrated: tuple[Instrument, ...] = ()
    grading: Grading = field(default_factory=Grading)
