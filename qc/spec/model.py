"""The keys of a spec, and the values that each may take."""

import datetime
from typing import Annotated, Any, Literal, NamedTuple

from msgspec import Meta, Struct, field

MOST_HOLES = 1000

Number = Annotated[float, Meta(ge=-1e9, le=1e9)]
Positive = Annotated[float, Meta(ge=1e-6, le=1e6)]
NotNegative = Annotated[float, Meta(ge=0, le=1e6)]
Count = Annotated[int, Meta(ge=1, le=10**9)]
Percent = Annotated[float, Meta(ge=0, le=100)]
Name = Annotated[str, Meta(min_length=1)]
Label = str | int
"""Text that people may write without quotes, such as a part number."""
Point = tuple[Number, Number]
Table = dict[str, Any]


class Document(Struct):
    """The tables of a spec."""

    part: Table
    sprocket: Table | None = None
    chain: Table | None = None
    bearing: Table | None = None
    holes: list[Table] = []
    dimension: list[Table] = []
    material_condition: list[Table] = []
    limits: Table = {}
    inspection: Table = {}
    aliases: Table = {}
    acceptance: Table = {}
    uncertainty: Table = {}
    balloons: Table = {}


class Part(Struct):
    """`[part]`: what a report calls the part."""

    number: Name | int
    name: str = ""
    revision: Label = ""
    drawing: Label = ""


class Sprocket(Struct):
    """`[sprocket]`: the keys of all its standards. Each standard takes some of them."""

    standard: str
    teeth: Number
    chain: str | None = None
    bore: Positive | None = None
    bore_tolerance: str | None = None
    cut: Literal["single", "double"] | None = None
    roller: Literal["small", "large"] | None = None
    welded: bool | None = None
    width_factor: Positive | None = None
    fillet: NotNegative | None = None
    grade: Literal[1, 2, 3] | None = field(default=None, name="class")
    profile: Literal["concentric", "offset", "arc"] | None = None
    material: Literal["carbon steel", "cast steel", "alloy steel", "cast iron", "polyamide"] | None = None
    tip_factor: Annotated[float, Meta(gt=0, le=1)] | None = None
    pitch: Positive | None = None
    roller_diameter: Positive | None = None
    inner_width: Positive | None = None
    strands: Annotated[int, Meta(ge=1, le=12)] | None = None
    strand_spacing: Positive | None = None
    starts: Literal[1, 2] | None = None


class Chain(Struct):
    """`[chain]`."""

    designation: str
    pitches: Annotated[int, Meta(ge=1, le=100_000)] | None = None
    roller: Literal["small", "large"] | None = None
    attachments: Literal["K1", "K2"] | None = None
    fastener: Literal["one end", "headed pin", "both ends"] = "one end"


class Bearing(Struct):
    """`[bearing]`."""

    designation: Label | None = None
    series: Label | None = None
    bore: Positive | None = None
    grade: Literal["Normal", "P0", "P6", "P5", "P4", "P2"] | None = field(default=None, name="class")
    capped: bool | None = None


class Circle(Struct):
    """The `circle` of a `[[holes]]`: holes at equal angles, anticlockwise from `start`."""

    diameter: Positive
    count: Annotated[int, Meta(ge=1, le=MOST_HOLES)]
    start: Number = 0.0
    centre: Point = (0.0, 0.0)


class Holes(Struct):
    """A `[[holes]]`."""

    name: Name
    diameter: Positive
    tolerance: str | None = None
    fastener: Positive | None = None
    joint: Literal["A", "B"] | None = None
    clearance_share: Annotated[float, Meta(gt=0, le=1)] | None = None
    round: Literal["down", "nearest"] | None = None
    delta: Positive | None = None
    circle: Table | None = None
    at: Annotated[list[Point], Meta(min_length=1, max_length=MOST_HOLES)] | None = None
    centre: Point | None = None
    datum: Literal["holes", "centre", "planes", "plane"] = "holes"
    base_hole: Count | None = None
    dependent: bool = True
    referee: Literal["gauge", "computed"] | None = None
    distance_uncertainty: Positive | None = None
    datum_size: Name | None = None


class Limit(Struct, kw_only=True):
    """A `[limits.NAME]`."""

    nominal: Number | None = None
    tolerance: str | None = None
    lower: Number | None = None
    upper: Number | None = None
    unit: Name | None = None


class Dimension(Limit):
    """A `[[dimension]]`."""

    name: Name
    attribute: bool = False


class MaterialCondition(Struct):
    """A `[[material_condition]]`."""

    name: Name
    size: Name | None = None
    feature: Literal["hole", "shaft"] = "hole"
    condition: Literal["maximum", "least"] = "maximum"


class Inspection(Struct):
    """`[inspection]`."""

    require: list[Name] | None = None
    complete: bool = False
    ignore: list[Name] = []
    units: str = "mm"
    pitches: Annotated[int, Meta(ge=2)] | None = None
    encoding: str | None = None


class Acceptance(Struct):
    """`[acceptance]`."""

    aql: Positive | None = None
    level: Literal["S-1", "S-2", "S-3", "S-4", "I", "II", "III"] | None = None
    severity: Literal["normal", "tightened", "auto"] | None = None
    sample_size: Count | None = None
    accept: Annotated[int, Meta(ge=0)] | None = None
    rule: Literal["simple", "guarded"] = "simple"


class Lab(Struct):
    """The keys of lab.toml."""

    name: Name
    address: str = ""
    logo: str | None = None
    instruments: list[str] = []
    authorised_by: str = ""
    lang: Literal["en", "vi"] | None = None
    instrument: list[Table] = []
    audit: Table = {}


class Instrument(Struct):
    """An `[[instrument]]` of lab.toml."""

    id: Name | int
    name: Name
    calibration_due: datetime.date
    certificate: Label = ""


class Audit(Struct):
    """`[audit]` of lab.toml."""

    grade_a: Percent | None = None
    grade_b: Percent | None = None
    least_lots: Annotated[int, Meta(ge=5, le=10_000)] | None = None


class Heading(NamedTuple):
    """A table of a spec that has fixed keys."""

    key: str
    heading: str
    """As it is written."""
    model: type[Struct]


HEADINGS = (
    Heading("part", "[part]", Part),
    Heading("sprocket", "[sprocket]", Sprocket),
    Heading("chain", "[chain]", Chain),
    Heading("bearing", "[bearing]", Bearing),
    Heading("holes", "[[holes]]", Holes),
    Heading("dimension", "[[dimension]]", Dimension),
    Heading("limits", "[limits.…]", Limit),
    Heading("material_condition", "[[material_condition]]", MaterialCondition),
    Heading("inspection", "[inspection]", Inspection),
    Heading("acceptance", "[acceptance]", Acceptance),
)
