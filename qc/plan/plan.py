"""The inspection plan that a spec becomes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from qc.core.text import caseless, glob
from qc.plan.characteristic import Characteristic
from qc.plan.pattern import Pattern
from qc.wording import Message

T = TypeVar("T")


@dataclass(frozen=True)
class Part:
    """What the drawing calls the part."""

    number: str
    name: str = ""
    revision: str = ""
    drawing: str = ""


@dataclass(frozen=True)
class Outline:
    """A sprocket's teeth, for its picture."""

    gaps: int
    pitch_diameter: float
    root_diameter: float
    tip_diameter: float
    pin: float
    flank: tuple[tuple[float, float], ...]
    """From the bottom of a gap outwards: each piece's length and curvature, hollow ones positive."""
    schematic: bool = False


@dataclass(frozen=True, kw_only=True)
class ProfileSize:
    """A figure for drawing the tooth that a projector or a template checks. It has no limits."""

    name: str
    value: float
    unit: str
    clause: str
    derivation: Message | str


@dataclass(frozen=True, kw_only=True)
class Quota:
    """A check that is required of some parts of a lot, or of all, whichever of them were measured."""

    names: tuple[str, ...]
    """Any of them will do."""
    parts: int | None
    """On at least so many, if the lot has them; None for every part of the lot."""


@dataclass(frozen=True)
class LotRule:
    """A standard's own rule for the size of a lot and of its sample."""

    clause: str
    largest_lot: int
    sample_size: int
    on_every_part: tuple[str, ...]
    on_the_sample: tuple[str, ...]


@dataclass(frozen=True)
class Subject:
    """What a standard makes of a sprocket, a chain or a bearing."""

    title: Message
    standards: tuple[str, ...]
    characteristics: tuple[Characteristic, ...]
    required: tuple[str, ...]
    interchangeable: tuple[str, ...] = ()
    """Ways to measure one and the same size: any of them stands for the others."""
    dormant: tuple[Characteristic, ...] = ()
    """Names that are no part of the plan, and that `[limits]` can wake.

    The standard does not limit them, or does so only with a key that they then say they want.
    """
    left_open: tuple[str, ...] = ()
    """Characteristics whose limits the standard leaves to others, so that it does not ask for their check."""
    destructive: tuple[str, ...] = ()
    """Tests that scrap their piece, so that the standard cannot ask for them on every part."""
    notes: tuple[Message, ...] = ()
    bench: tuple[Message, ...] = ()
    """What the inspector needs to know to measure."""
    outline: Outline | None = None
    profile: tuple[ProfileSize, ...] = ()
    lot_rule: LotRule | None = None
    identify: Callable[[Mapping[str, float]], Message | None] | None = None
    """Says what a lot with these typical sizes is, when it is far from its designation."""


@dataclass(frozen=True)
class Acceptance:
    """How a lot is sampled, and by which rule a reading is decided."""

    aql: float | None = None
    level: str = "II"
    severity: str = "normal"
    """Or "tightened"; or "auto", until the records have been asked."""
    sample_size: int | None = None
    accept: int = 0
    rule: str = "simple"
    follows_records: bool = False
    """The spec says "auto"."""

    @property
    def names_a_plan(self) -> bool:
        """Whether the spec names a sampling plan of its own."""
        return self.aql is not None or self.sample_size is not None


@dataclass(frozen=True)
class MaterialCondition:
    """A tolerance that grows with the size of its feature, where a file does not say so."""

    name: str
    size: str | None
    from_lower: bool
    """The bonus is counted from the size's lower limit, as for a hole at maximum material."""


@dataclass(frozen=True)
class Plan:
    """All that is to be inspected on one part, with the spec that it was made from."""

    file: str
    content: bytes
    part: Part
    subject: Subject | None
    standards: tuple[str, ...]
    characteristics: Mapping[str, Characteristic]
    """By name. Hole diameters are here; element sizes are with their pattern."""
    patterns: tuple[Pattern, ...]
    required: tuple[tuple[str, ...], ...]
    """Groups of names: a part needs one of each group."""
    required_by_default: bool
    ignore: tuple[str, ...]
    units: str
    encoding: str | None
    aliases: Mapping[str, str]
    acceptance: Acceptance
    uncertainty: Mapping[str, float]
    material_conditions: tuple[MaterialCondition, ...]
    notes: tuple[Message, ...]
    complete: bool = False
    """All that the standard asks for is required: in `required`, or in `quotas`."""
    quotas: tuple[Quota, ...] = ()
    balloons: Mapping[str, str] = field(default_factory=dict)
    """The numbers on the drawing, by name or glob."""

    @property
    def lot_rule(self) -> LotRule | None:
        """The standard's own rule for the lot, if it has one."""
        return self.subject.lot_rule if self.subject else None

    @property
    def outline(self) -> Outline | None:
        """That of its teeth, if the part is a sprocket."""
        return self.subject.outline if self.subject else None

    def limits(self) -> list[Characteristic]:
        """Every limit of the plan."""
        limits = list(self.characteristics.values())
        for pattern in self.patterns:
            limits += pattern.element_limits()
        return limits

    def requires(self, name: str) -> bool:
        """Whether a name is required, alone or as one of a group."""
        return any(name in group for group in self.required)

    def asks_for(self, name: str) -> bool:
        """Whether a name is required of each part that is measured, or else of some parts."""
        return self.requires(name) or any(name in quota.names for quota in self.quotas)

    def uncertainty_of(self, name: str) -> float | None:
        """The expanded uncertainty given for a name, or else for a glob that it fits."""
        return _by_name_or_glob(self.uncertainty, name)

    def balloon_of(self, name: str) -> str:
        """A characteristic's number on the drawing; empty if it has none."""
        return _by_name_or_glob(self.balloons, name) or ""


def _by_name_or_glob(values: Mapping[str, T], name: str) -> T | None:
    if name in values:
        return values[name]
    for key, value in values.items():
        if glob(key).match(caseless(name)):
            return value
    return None
