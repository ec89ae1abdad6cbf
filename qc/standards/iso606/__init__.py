"""ISO 606 sprockets for short-pitch chains.

The rules come from a maker's catalogue that quotes the standard, so every limit is `inferred`.
Most are those of TCVN 6375 clause 4, whose clause each limit names.
"""

import re
from dataclasses import replace

from qc.core.errors import InputError
from qc.core.numbers import half_up, plain
from qc.core.text import designation_key, did_you_mean, quoted
from qc.plan import Characteristic, Subject
from qc.standards import iso286
from qc.standards.tables import Row, table
from qc.standards.tcvn6375 import wheel
from qc.standards.tcvn6375.wheel import Wheel
from qc.wording import Message

EDITION = "ISO 606"


def sprocket(
    *, chain: str, teeth: float, bore: float | None = None, strands: int | None = None, welded: bool = False
) -> Subject:
    """The limits of one sprocket."""
    row, strands = _find_chain(chain, strands)
    wheel.check_teeth(teeth, 1, "ISO 606 as this program has it")
    p, d1, b1, h2, pt = (float(row[column]) for column in ("p", "d1", "b1", "h2", "pt"))
    w = Wheel(p, d1, teeth, round(teeth))
    tip = wheel.between(
        "tip_diameter",
        "4.1.2.5",
        ("d + p(1 − 1.6/z) − d1", w.d + p * (1 - 1.6 / teeth) - d1),
        ("d + 1.25p − d1", w.d + 1.25 * p - d1),
        w.given,
    )
    height = wheel.between(
        "tooth_height",
        "4.1.2.5",
        ("(p − d1)/2", (p - d1) / 2),
        ("0.625p − d1/2 + 0.8p/z", 0.625 * p - d1 / 2 + 0.8 * p / teeth),
        w.given,
    )
    shroud = half_up(w.across_flats - 1.04 * h2 - 0.76)
    factors = (0.93, 0.91, 0.88) if p <= 12.7 else (0.95, 0.93, 0.90)
    factor = factors[0 if strands == 1 else 1 if strands <= 3 else 2]
    rim = half_up((strands - 1) * pt + factor * b1)
    rim_derivation = f"{strands - 1} × {plain(pt)} + {factor} × {plain(b1)} = {rim:.2f}, nominal only"
    characteristics = (
        wheel.over_pins(w),
        wheel.root_diameter(w),
        tip,
        wheel.tooth_width(factor, b1),
        *(
            [Characteristic("rim_width", "TCVN 6375:1998 4.1.3.3", rim_derivation, rim)]
            if strands > 1
            else []
        ),
        *wheel.runouts(w, welded),
        height,
        *wheel.gap_form(w),
        Characteristic(
            "shroud_diameter",
            "TCVN 6375:1998 4.1.3.5",
            f"at most p·cot(180°/z) − 1.04·h2 − 0.76 = {w.across_flats:.4f} − 1.04 × {plain(h2)} − 0.76 ="
            f" {shroud:.2f}",
            upper=shroud,
            kind="magnitude",
        ),
        wheel.pitch_diameter(w),
        *wheel.side_form(w, 0.13, 1.0),
        *wheel.general(w, bore),
    )
    return Subject(
        Message(
            "subject.sprocket",
            chain=row["chain"],
            teeth=float(teeth),
            details=[Message("subject.strands", n=strands)],
        ),
        (EDITION, iso286.EDITION),
        tuple(replace(c, basis="inferred", clause=f"{EDITION}, cf. {c.clause}") for c in characteristics),
        required=("over_pins",),
        interchangeable=("root_diameter", "over_pins"),
        dormant=wheel.UNLIMITED,
        bench=(Message("bench.pins", pin=d1, gap=w.gaps // 2 + 1),),
        outline=wheel.outline(w, tip),
    )


def _find_chain(designation: str, strands: int | None) -> tuple[Row, int]:
    """The chain and its strands: 08B-2 has two."""
    rows = {row["chain"]: row for row in table("iso606/chains")}
    match = re.fullmatch(r"(\d{1,2}[AB])([1-9])?", designation_key(designation))
    if not match or match[1].zfill(3) not in rows:
        raise InputError(
            f"chain {quoted(designation)} is not in ISO 606, which has 05B to 72B"
            + did_you_mean(designation, rows, designation_key, 0.4)
        )
    if match[2] and strands not in (None, int(match[2])):
        raise InputError(
            f"chain {quoted(designation)} has {match[2]} strands, but strands = {strands}; drop one"
        )
    return rows[match[1].zfill(3)], int(match[2] or strands or 1)
