"""What is to be inspected: the words that the spec, the standards, the judge and the report share."""

from qc.plan.characteristic import AnnexLimits, Basis, Characteristic, Kind
from qc.plan.lab import Grading, Instrument, Lab
from qc.plan.pattern import Datum, ElementRule, Pattern
from qc.plan.plan import (
    Acceptance,
    LotRule,
    MaterialCondition,
    Outline,
    Part,
    Plan,
    ProfileSize,
    Quota,
    Subject,
)

__all__ = [
    "Acceptance",
    "AnnexLimits",
    "Basis",
    "Characteristic",
    "Datum",
    "ElementRule",
    "Grading",
    "Instrument",
    "Kind",
    "Lab",
    "LotRule",
    "MaterialCondition",
    "Outline",
    "Part",
    "Pattern",
    "Plan",
    "ProfileSize",
    "Quota",
    "Subject",
]
