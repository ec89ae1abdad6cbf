"""Which study some readings make. One that is too small or unbalanced is refused."""

import numpy as np
import pandas as pd

from qc.core.errors import refusal
from qc.core.numbers import NOISE
from qc.readings.gauge import Study
from qc.studies.gauge.crossed import Crossed
from qc.studies.gauge.type1 import Type1
from qc.wording import Message

FEWEST_PARTS, FEWEST_OPERATORS, FEWEST_TRIALS = 3, 2, 2
FEWEST_OF_TYPE_1 = 10

_FARTHEST_REFERENCE = 5
"""In tolerances. A mean farther from it is of another piece, or in another unit."""


def analyse(study: Study, tolerance: float | None, reference: float | None) -> Crossed | Type1:
    """A tolerance or a reference that is given goes before the file's own."""
    rows = [(reading.part, reading.operator, reading.value) for reading in study.readings]
    table = pd.DataFrame(rows, columns=["part", "operator", "value"])
    if tolerance is None:
        tolerance = study.tolerance
    if not _is_of_one_piece(study, table, reference):
        if reference is not None:
            raise refusal(study.origin, "gauge_design.reference_of_several", n=table["part"].nunique())
        return _crossed(study, table, tolerance)
    return _type_1(study, table, tolerance, study.reference if reference is None else reference)


def _is_of_one_piece(study: Study, table: pd.DataFrame, reference: float | None) -> bool:
    """With a reference, "parts" that were each read once only count the readings."""
    if table["part"].nunique() == 1:
        return True
    has_a_reference = reference is not None or study.reference is not None
    are_only_counted = study.is_guessed or table["part"].is_unique
    return has_a_reference and are_only_counted and table["operator"].nunique() == 1


def _type_1(study: Study, table: pd.DataFrame, tolerance: float | None, reference: float | None) -> Type1:
    place, readings = study.origin, table["value"].to_numpy(float)
    if table["operator"].nunique() > 1:
        raise refusal(place, "gauge_design.one_part", operators=table["operator"].unique().tolist())
    if len(readings) < FEWEST_OF_TYPE_1:
        raise refusal(place, "gauge_design.few_readings", n=len(readings), least=FEWEST_OF_TYPE_1)
    if reference is None:
        raise refusal(place, "gauge_design.no_reference", n=len(readings))
    if tolerance is None:
        raise refusal(place, "gauge_design.no_tolerance")
    if np.ptp(readings) < NOISE:
        raise refusal(place, "gauge_design.no_scatter")
    usual = float(np.median(readings))
    if abs(usual - reference) > _FARTHEST_REFERENCE * tolerance:
        raise refusal(place, "gauge_design.far_reference", usual=usual, reference=reference)
    return Type1(readings=readings, reference=reference, tolerance=tolerance)


def _crossed(study: Study, table: pd.DataFrame, tolerance: float | None) -> Crossed:
    parts, operators = table["part"].unique().tolist(), table["operator"].unique().tolist()
    if len(operators) < FEWEST_OPERATORS:
        raise refusal(study.origin, "gauge_design.one_operator", n=len(parts))
    if len(parts) < FEWEST_PARTS:
        raise refusal(study.origin, "gauge_design.few_parts", n=len(parts), least=FEWEST_PARTS)

    cells = pd.MultiIndex.from_product([parts, operators], names=["part", "operator"])
    by_cell = table.groupby(["part", "operator"])["value"]
    _refuse_unbalanced(study, by_cell.size().reindex(cells, fill_value=0))
    readings = np.array(by_cell.agg(list).reindex(cells).tolist()).reshape(len(parts), len(operators), -1)
    if readings.shape[2] < FEWEST_TRIALS:
        raise refusal(study.origin, "gauge_design.one_trial")
    if np.ptp(readings, axis=2).max() < NOISE:
        raise refusal(study.origin, "gauge_design.no_scatter")
    return Crossed(parts=tuple(parts), operators=tuple(operators), readings=readings, tolerance=tolerance)


def _refuse_unbalanced(study: Study, counts: "pd.Series[int]") -> None:
    usual = int(counts[counts > 0].mode().max())
    odd = counts[counts != usual].reset_index(name="n").to_dict("records")
    if odd:
        cells = [
            Message("gauge_design.cell", part=one["part"], operator=one["operator"], n=one["n"])
            for one in odd
        ]
        raise refusal(study.origin, "gauge_design.unbalanced", usual=usual, cells=cells)
