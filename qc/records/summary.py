"""What audits add up. Each inspection record holds it, so that they need not open the record's JSON."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from qc.core.files import Json

# The names of these fields are stored, and so must never change.


@dataclass(frozen=True, kw_only=True)
class SizeSummary:
    """One characteristic over a lot."""

    name: str
    unit: str
    n: int
    mean: float
    ppk: float | None
    lower: float | None
    upper: float | None


class Departure(NamedTuple):
    """A place where the supplier's own limit or verdict departed from ours."""

    kind: str
    name: str
    """The characteristic; empty for a verdict on a whole part."""


@dataclass(frozen=True, kw_only=True)
class Summary:
    """A judged lot in a few figures."""

    size: int | None
    inspected: int
    nonconforming: int
    causes: Mapping[str, int]
    """How many parts failed on each characteristic."""
    statistics: tuple[SizeSummary, ...]
    findings: tuple[Departure, ...]
    saved: int
    """Hole patterns that failed the element check, and passed the complex check."""
    condemned: int
    """Hole patterns that passed the element check, and failed the complex check."""
    only_seen: int = 0
    """Of those inspected, the parts that were only looked at, and passed."""
    severity: str | None = None
    """Of the sampling plan that it was judged under. None in a record of version 1, whose spec tells."""
    releasable: int | None = None
    """How many parts may be sorted out of it; None unless the whole lot was measured."""

    @property
    def rated(self) -> int:
        """The parts of which it is known whether they conform. A look can fail a part, but not clear it."""
        return self.inspected - self.only_seen


def summary_of(document: Json) -> Summary:
    """The summary of an inspection's JSON."""
    sizes = {size["name"]: size for size in document["characteristics"] if not size["element"]}
    patterns = list(chain.from_iterable(part["patterns"] for part in document["parts"]))
    checks = Counter((pattern["complex"], pattern["element"]) for pattern in patterns)
    return Summary(
        size=document["lot"]["size"],
        inspected=document["lot"]["inspected"],
        nonconforming=document["lot"]["nonconforming"],
        causes=_causes(sizes.values(), patterns),
        statistics=tuple(
            _size_summary(figures, sizes[figures["name"]]) for figures in document["statistics"]
        ),
        findings=tuple(Departure(found["kind"], found["name"] or "") for found in document["supplier_check"]),
        saved=checks["pass", "fail"],
        condemned=checks["fail", "pass"],
        only_seen=sum("looked_at" in part and part["verdict"] != "fail" for part in document["parts"]),
        severity=document["sampling"]["severity"],
        releasable=document["sorting"] and len(document["sorting"]["release"]),
    )


def _causes(sizes: Iterable[Json], patterns: Iterable[Json]) -> dict[str, int]:
    """An element size is no cause of its own: it counts through its pattern's position."""
    causes = Counter({size["name"]: size["failed"] for size in sizes if size["failed"]})
    for pattern in patterns:
        if pattern["verdict"] == "fail":
            causes[f"{pattern['name']}.position"] += 1
    return dict(causes)


def _size_summary(statistics: Json, characteristic: Json) -> SizeSummary:
    return SizeSummary(
        name=statistics["name"],
        unit=characteristic["unit"],
        n=statistics["n"],
        mean=statistics["mean"],
        ppk=statistics["ppk"],
        lower=characteristic["lower"],
        upper=characteristic["upper"],
    )
