"""Simulated readings as a reader hands them on, for what only a machine's file can say of them."""

import datetime
from dataclasses import replace
from pathlib import Path

import numpy as np

from qc import readings
from qc import spec as specs
from qc.core.place import Place
from qc.judge import judge
from qc.judge.matching import hints
from qc.readings.table import Series, Source, Stated, Table
from qc.report.document import document
from qc.result import Lot
from tests.helpers import PART

_DAY = datetime.date(2025, 1, 1)
_LOT = Lot(
    id="L", size=None, supplier="", inspector="", instruments=(), date=_DAY, measured=None, issued=_DAY
)


def series(name, *values, limits=(None, None), nominal=None, parts=None, line=1, **more):
    """A reading a part, from part 1 and from `line` on. None is no value."""
    for key, kind in (("words", np.int8), ("claims", np.int8), ("bonus", float), ("departures", float)):
        if key in more:
            more[key] = np.array(more[key], kind)
    return Series(
        name=name,
        origin=Place("lot.txt"),
        parts=np.array(parts) - 1 if parts else np.arange(len(values)),
        values=np.array(values, float),
        rows=np.arange(len(values)) + line,
        stated=Stated(nominal, *limits),
        **more,
    )


def plan_of(spec):
    return specs.from_bytes((PART + spec).encode(), Path("spec.toml"))


def judged(spec, *all_series, claims=(), lot_size=None):
    """The JSON of a lot."""
    return document(result_of(spec, *all_series, claims=claims, lot_size=lot_size), "en")


def result_of(spec, *all_series, claims=(), lot_size=None):
    """`claims` are the file's verdicts on whole parts, which stand from line 101 on."""
    table = Table(series=list(all_series))
    for part in range(max(one.parts.max() for one in all_series) + 1):
        table.part(str(part + 1))
    for part, claim in enumerate(claims):
        table.claim(part, claim, Place("lot.txt", row=101 + part))
    return judge(plan_of(spec), table, replace(_LOT, size=lot_size))


def result_of_sheet(spec, content):
    plan = plan_of(spec)
    (table,) = readings.read([Source("lot.csv", content.encode())], hints(plan))
    return judge(plan, table, _LOT)
