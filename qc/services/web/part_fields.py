"""The fields of the part editor."""

from collections.abc import Sequence
from typing import NamedTuple

from qc.services.web.forms import TRUTHS, Input
from qc.standards.tables import table


class Kind(NamedTuple):
    """What a part can be, beside its holes and its dimensions."""

    table: str
    standard: str
    inputs: Sequence[Input]


def _chains(standard: str) -> list[str]:
    return [row["chain"] for row in table(f"{standard}/chains")]


def _number(key: str, is_rare: bool = False) -> Input:
    return Input(key, "number", is_rare=is_rare)


def _choice(key: str, *choices: str | int, is_rare: bool = False) -> Input:
    return Input(key, "choice", choices, is_rare)


_WHEEL = (_number("teeth"), _number("bore"), Input("bore_tolerance", is_rare=True))
_ROLLER, _WELDED = _choice("roller", "small", "large", is_rare=True), _choice("welded", *TRUTHS, is_rare=True)
_OF_ANOTHER_CHAIN = ("pitch", "roller_diameter", "inner_width", "strands", "strand_spacing", "tip_factor")

KINDS = {
    "tcvn1785": Kind(
        "sprocket",
        "TCVN 1785",
        (
            Input("chain", choices=_chains("tcvn1785")),
            _choice("class", 1, 2, 3),
            *_WHEEL,
            _choice("material", "carbon steel", "cast steel", "alloy steel", "cast iron", "polyamide"),
            _choice("profile", "concentric", "offset", "arc", is_rare=True),
            _choice("starts", 1, 2, is_rare=True),
            *(_number(key, is_rare=True) for key in _OF_ANOTHER_CHAIN),
        ),
    ),
    "tcvn6375": Kind(
        "sprocket",
        "TCVN 6375",
        (
            Input("chain", choices=_chains("tcvn6375")),
            *_WHEEL,
            _choice("cut", "single", "double", is_rare=True),
            _ROLLER,
            _WELDED,
            _number("width_factor", is_rare=True),
            _number("fillet", is_rare=True),
        ),
    ),
    "iso606": Kind(
        "sprocket",
        "ISO 606",
        (Input("chain", choices=_chains("iso606")), *_WHEEL, _number("strands", is_rare=True), _WELDED),
    ),
    "chain": Kind(
        "chain",
        "",
        (
            Input("designation", choices=_chains("tcvn6375")),
            _number("pitches"),
            _ROLLER,
            _choice("attachments", "K1", "K2", is_rare=True),
            _choice("fastener", "one end", "headed pin", "both ends", is_rare=True),
        ),
    ),
    "bearing": Kind(
        "bearing",
        "",
        (
            Input("designation"),
            _choice("class", "Normal", "P0", "P6", "P5", "P4", "P2"),
            Input("series", is_rare=True),
            _number("bore", is_rare=True),
            _choice("capped", *TRUTHS, is_rare=True),
        ),
    ),
    "plain": Kind("", "", ()),
}

TABLES = {
    "part": (Input("number"), Input("name"), Input("revision"), Input("drawing")),
    "acceptance": (
        _number("aql"),
        _choice("severity", "normal", "tightened", "auto"),
        _choice("level", "S-1", "S-2", "S-3", "S-4", "I", "II", "III", is_rare=True),
        _number("sample_size", is_rare=True),
        _number("accept", is_rare=True),
        _choice("rule", "simple", "guarded", is_rare=True),
    ),
    "inspection": (_choice("complete", *TRUTHS), _choice("units", "mm", "in")),
}

LISTS = {
    "holes": (
        Input("name"),
        _number("diameter"),
        Input("tolerance"),
        _number("fastener"),
        _choice("joint", "A", "B"),
        _number("delta"),
        _number("circle.diameter"),
        _number("circle.count"),
        _choice("datum", "holes", "centre", "planes", "plane"),
        _number("distance_uncertainty"),
        _number("circle.start", is_rare=True),
        Input("at", "points", is_rare=True),
        _choice("dependent", *TRUTHS, is_rare=True),
        _choice("referee", "gauge", "computed", is_rare=True),
    ),
    "dimension": (
        Input("name"),
        _number("nominal"),
        Input("tolerance"),
        _number("lower", is_rare=True),
        _number("upper", is_rare=True),
        Input("unit", choices=("mm", "µm", "deg", "HRC", "HB"), is_rare=True),
        _choice("attribute", *TRUTHS, is_rare=True),
    ),
}

BY_NAME = {
    "lower": ("limits", "lower"),
    "upper": ("limits", "upper"),
    "uncertainty": ("uncertainty",),
    "balloon": ("balloons",),
}
"""What the drawing may say of any characteristic: the table, and any key after the characteristic's name."""
