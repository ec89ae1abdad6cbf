"""A result as the JSON document that is printed and stored."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import PurePath

import numpy as np

import qc
from qc.core.files import Json, sha256
from qc.core.numbers import clean
from qc.report import limits, sentences
from qc.result import FAIL, NONE, WORDS, Measured, Place, Position, Result, Standing, conformity
from qc.wording import Message, Voice

FORMAT = 1


def document(
    result: Result, lang: str, standing: Standing | None = None, further: Sequence[Message] = ()
) -> Json:
    """With `record` still empty. `further` are warnings that arose while the report was laid out."""
    voice, lot, plan = Voice(lang), result.lot, result.plan
    return {
        "format": FORMAT,
        "verdict": result.verdict,
        "reasons": sentences.told(result, voice, result.reasons),
        "warnings": sentences.told(
            result, voice, [*sentences.warnings(result, standing or Standing()), *further]
        ),
        "lot": {
            "id": lot.id,
            "size": lot.size,
            "inspected": len(result.parts),
            "nonconforming": result.nonconforming,
            "supplier": lot.supplier or None,
            "inspector": lot.inspector or None,
            "date": lot.date.isoformat(),
            "measured": lot.measured and lot.measured.isoformat(),
            "issued": lot.issued.isoformat(),
        },
        "part": asdict(plan.part),
        "standards": list(plan.standards),
        "sampling": {
            "sample_size": result.sampling.sample_size,
            "accept": result.sampling.accept,
            "plan": voice(result.sampling.basis),
            "limiting_nonconforming": result.sampling.limiting,
        },
        "rule": plan.acceptance.rule,
        "characteristics": [
            limits.characteristic(row.size) | {"failed": int(row.failed.sum()), "element": bool(row.pattern)}
            for row in result.measured
        ],
        "not_inspected": result.not_inspected,
        "unmatched": result.unmatched,
        "ignored": result.ignored,
        "remarks": [
            {
                "part": remark.part,
                "text": remark.text,
                "place": sentences.without_folders(result, remark.place.worded(voice)),
            }
            for remark in result.remarks
        ],
        "parts": _parts(result),
        "statistics": [
            asdict(s) | {"ppk_interval": s.ppk_interval and list(s.ppk_interval)} for s in result.statistics
        ],
        "supplier_check": [
            {
                "kind": finding.kind,
                "name": finding.name or None,
                "parts": list(finding.parts),
                "place": sentences.without_folders(result, finding.place.worded(voice)),
                "message": voice(finding.message),
            }
            for finding in result.findings
        ],
        "errata": sorted(result.errata),
        "spec": {"name": plan.file, "sha256": sha256(plan.content)},
        "inputs": [
            {"name": PurePath(i.path).name, "format": i.format, "sha256": sha256(i.content)}
            for i in result.inputs
        ],
        "lang": lang,
        "version": qc.__version__,
        "record": None,
    }


def record(standing: Standing, place: Place) -> Json:
    return {
        "number": place.number,
        "previous": place.previous,
        "revision": standing.revision,
        "replaces": standing.replaces,
        "reason": standing.reason or None,
        "switching": standing.switching,
    }


def _parts(result: Result) -> list[Json]:
    parts: list[Json] = [
        {"id": name, "verdict": WORDS[verdict], "results": [], "patterns": [], "missing": []}
        for name, verdict in zip(result.parts, result.verdicts.tolist(), strict=True)
    ]
    for row in result.measured:
        _add_results(row, parts)
    for position in result.positions:
        for index, part in enumerate(parts):
            part["patterns"].append(_pattern(position, index))
    for name, lacking in result.missing.items():
        for index in np.flatnonzero(lacking).tolist() if name != "*" else ():
            parts[index]["missing"].append(name)
    return parts


def _add_results(row: Measured, parts: list[Json]) -> None:
    there = np.flatnonzero(row.verdict != NONE)
    values, lowers, uppers = (
        [None if v != v else v for v in a[there].tolist()] for a in (row.value, row.lower, row.upper)
    )
    name, unit = row.name, row.size.unit
    for index, value, lower, upper, verdict in zip(
        there.tolist(), values, lowers, uppers, row.verdict[there].tolist(), strict=True
    ):
        entry = {
            "name": name,
            "value": value,
            "lower": lower,
            "upper": upper,
            "verdict": WORDS[verdict],
            "unit": unit,
        }
        if row.pattern:
            entry["name"], entry["counts"] = row.name_at(index), bool(row.counts[index])
        if row.bonus is not None:
            entry["bonus"] = _number(row.bonus[index])
        if row.uncertainty is not None:
            entry["uncertainty"], entry["probability"] = row.uncertainty, row.probability_at(index)
        parts[index]["results"].append(entry)


def _pattern(position: Position, part: int) -> Json:
    margin = _number(position.margin[part])
    entry: Json = {
        "name": position.pattern.name,
        "complex": WORDS[position.complex[part]],
        "element": WORDS[position.element[part]],
        "verdict": WORDS[position.verdict[part]],
        "decided_by": position.decided_by(part),
        # The fit is good to 0.1 µm. A failing margin never rounds to zero.
        "margin": margin
        if margin is None or (position.computed[part] == FAIL and margin > -1e-6)
        else round(margin, 6) + 0.0,
        "gauge": WORDS[position.gauge[part]],
        "computed": WORDS[position.computed[part]],
    }
    hole = int(position.tightest[part])
    if (offset := _number(abs(position.offsets[part, hole]))) is not None:
        bonus = float(position.bonus[part, hole])
        entry["tightest_hole"] = {
            "hole": hole + 1,
            "diameter": _number(position.sizes[part, hole]),
            "bonus": bonus,
            "allowed": clean(position.pattern.delta + bonus),
            "offset": round(offset, 6),
        }
    if position.uncertainty is not None:
        probability = conformity(position.margin[part], 0.0, None, position.uncertainty)
        entry |= {"uncertainty": position.uncertainty, "probability": probability}
    return entry


def _number(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
