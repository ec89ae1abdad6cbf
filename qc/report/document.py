"""A result as the JSON that is printed and stored. Its sentences follow the language; its names do not."""

import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import PurePath

import msgspec
import numpy as np

import qc
from qc.core.arrays import Floats
from qc.core.files import Json, json_bytes, sha256
from qc.core.numbers import clean
from qc.plan.headings import ANY_CHARACTERISTIC
from qc.report import diagnosis, history, limits, sentences
from qc.report.names import sentence_voice
from qc.result import (
    FAIL,
    NONE,
    WORDS,
    ComputedFrom,
    Finding,
    Input,
    Measured,
    Position,
    Remark,
    Result,
    conformity,
)
from qc.standing import Link, Standing
from qc.studies.capability import Statistic, statistics
from qc.studies.quantiles import position_statistics
from qc.wording import Message, Voice

FORMAT = 1

_DECIMALS_OF_A_FIT = 6
_PARTS_AT_ONCE = 500


def document(result: Result, lang: str) -> Json:
    """With `record` still empty."""
    content = outline(result, lang)
    return content | {"parts": list(_with_results(result, content["parts"]))}


def as_bytes(content: Json, result: Result) -> bytes:
    """The whole document of an outline. A large lot has a line a part, and is never in memory as objects."""
    parts = _with_results(result, content["parts"])
    if not result.is_large:
        return json_bytes(content | {"parts": list(parts)})
    before, _, after = json_bytes(content | {"parts": []}).partition(b'\n  "parts": []')
    text = io.BytesIO()
    text.write(before + b'\n  "parts": [')
    for number, part in enumerate(parts):
        text.write((b",\n    " if number else b"\n    ") + msgspec.json.encode(part))
    text.write(b"\n  ]" + after)
    return text.getvalue()


def outline(
    result: Result, lang: str, standing: Standing | None = None, further: Sequence[Message] = ()
) -> Json:
    """The document without its parts' `results`. `further` are warnings of the report's layout."""
    plan = result.plan
    voice = sentence_voice(plan, Voice(lang))
    warnings = [*sentences.warnings(result, standing or Standing()), *further]
    return {
        "format": FORMAT,
        "verdict": result.verdict,
        "reasons": sentences.told(result, voice, result.reasons),
        "warnings": sentences.told(result, voice, warnings),
        "diagnosis": diagnosis.as_json(result, voice),
        "lot": _lot(result),
        "part": asdict(plan.part),
        "standards": list(plan.standards),
        "sampling": {
            "sample_size": result.sampling.sample_size,
            "accept": result.sampling.accept,
            "plan": voice(result.sampling.basis),
            "limiting_nonconforming": result.sampling.limiting,
            "severity": "tightened" if plan.acceptance.severity == "tightened" else "normal",
        },
        "sorting": _sorting(result),
        "rule": plan.acceptance.rule,
        "characteristics": [_characteristic(result, measured, voice) for measured in result.measured],
        "not_inspected": result.not_inspected,
        "unmatched": result.unmatched,
        "ignored": result.ignored,
        "remarks": [_remark(result, remark, voice) for remark in result.remarks],
        "parts": _parts(result),
        "statistics": [_statistic(statistic) for statistic in statistics(result)],
        "position_statistics": [asdict(statistic) for statistic in position_statistics(result)],
        "supplier_check": [_finding(result, finding, voice) for finding in result.findings],
        "errata": sorted(result.errata),
        "spec": {"name": plan.file, "sha256": sha256(plan.content)},
        "inputs": [_input(file) for file in result.inputs],
        "lang": lang,
        "version": qc.__version__,
        "record": None,
    }


def record(standing: Standing, place: Link) -> Json:
    """The document's `record`, once the lot has its place in the chain."""
    return {
        "number": place.number,
        "previous": place.previous,
        "revision": standing.revision,
        "replaces": standing.replaces,
        "reason": standing.reason or None,
        "switching": standing.switching,
        **history.as_json(standing),
    }


def _lot(result: Result) -> Json:
    lot = result.lot
    return {
        "id": lot.id,
        "size": lot.size,
        "inspected": len(result.parts),
        "looked_at": int(result.looked_at.sum()),
        "nonconforming": result.nonconforming,
        "supplier": lot.supplier or None,
        "inspector": lot.inspector or None,
        "date": lot.date.isoformat(),
        "measured": lot.measured.isoformat() if lot.measured else None,
        "issued": lot.issued.isoformat(),
        "order": lot.order or None,
        "remark": lot.remark or None,
        "instruments": [
            asdict(own) | {"calibration_due": own.calibration_due.isoformat(), "overdue": own in lot.overdue}
            for own in lot.calibrated
        ],
    }


def _sorting(result: Result) -> Json | None:
    lists = sentences.sorting(result)
    return lists._asdict() if lists else None


def _characteristic(result: Result, measured: Measured, voice: Voice) -> Json:
    outcome: Json = {"failed": int(measured.failed.sum()), "element": bool(measured.pattern)}
    outcome["balloon"] = result.plan.balloon_of(measured.name) or None
    return limits.characteristic(measured.size, voice) | outcome


def _remark(result: Result, remark: Remark, voice: Voice) -> Json:
    place = sentences.without_folders(result, remark.place.worded(voice))
    return {"part": remark.part, "text": remark.text, "place": place}


def _statistic(statistic: Statistic) -> Json:
    entry = asdict(statistic)
    if statistic.ppk_interval is not None:
        entry["ppk_interval"] = list(statistic.ppk_interval)
    return entry


def _finding(result: Result, finding: Finding, voice: Voice) -> Json:
    return {
        "kind": finding.kind,
        "name": finding.name or None,
        "parts": list(finding.parts),
        "place": sentences.without_folders(result, finding.place.worded(voice)),
        "message": voice(finding.message),
    }


def _input(file: Input) -> Json:
    return {"name": PurePath(file.path).name, "format": file.format, "sha256": sha256(file.content)}


def _parts(result: Result) -> list[Json]:
    parts: list[Json] = [
        {"id": name, "verdict": WORDS[verdict], "results": [], "patterns": [], "missing": []}
        for name, verdict in zip(result.parts, result.verdicts.tolist(), strict=True)
    ]
    for index in np.flatnonzero(result.looked_at).tolist():
        parts[index]["looked_at"] = True
    for position in result.positions:
        for index, part in enumerate(parts):
            part["patterns"].append(_pattern(position, index))
    if result.nonconforming:
        _add_rework(result, parts)
    for name, lacking in result.missing.items():
        if name == ANY_CHARACTERISTIC:
            continue
        for index in np.flatnonzero(lacking).tolist():
            parts[index]["missing"].append(name)
    return parts


def _with_results(result: Result, outlines: list[Json]) -> Iterator[Json]:
    for first in range(0, len(outlines), _PARTS_AT_ONCE):
        parts: list[Json] = [own | {"results": []} for own in outlines[first : first + _PARTS_AT_ONCE]]
        for measured in result.measured:
            _add_results(measured, parts, first)
        yield from parts


def _add_results(measured: Measured, parts: list[Json], first: int) -> None:
    """This runs once for each reading of a lot, so its arrays are made lists first."""
    there = first + np.flatnonzero(measured.verdict[first : first + len(parts)] != NONE)
    name, unit = measured.name, measured.size.unit
    for index, value, lower, upper, verdict in zip(
        there.tolist(),
        _numbers(measured.value[there]),
        _numbers(measured.lower[there]),
        _numbers(measured.upper[there]),
        measured.verdict[there].tolist(),
        strict=True,
    ):
        entry = {
            "name": name,
            "value": value,
            "lower": lower,
            "upper": upper,
            "verdict": WORDS[verdict],
            "unit": unit,
        }
        if measured.pattern:
            entry["name"] = measured.name_at(index)
            entry["counts"] = bool(measured.counts[index])
        if measured.bonus is not None:
            entry["bonus"] = _number(measured.bonus[index])
        if measured.uncertainty is not None:
            entry["uncertainty"] = measured.uncertainty
            entry["probability"] = measured.probability_at(index)
        parts[index - first]["results"].append(entry)


def _pattern(position: Position, part: int) -> Json:
    entry: Json = {
        "name": position.pattern.name,
        "complex": WORDS[position.complex[part]],
        "element": WORDS[position.element[part]],
        "verdict": WORDS[position.verdict[part]],
        "decided_by": position.decided_by(part),
        "margin": None,
        "gauge": WORDS[position.gauge[part]],
        "computed": WORDS[position.computed[part]],
        "computed_from": None,
        "band": _number(round(position.band[part], _DECIMALS_OF_A_FIT)),
        "rework": None,
    }
    if position.pattern.datum_size:
        entry["datum_shift"] = float(position.datum_shift[part])
    if position.has_gauge_margin[part]:
        entry["margin"] = _margin(position, part)
        entry["computed_from"] = ComputedFrom(position.computed_from[part]).name.lower()
        if tightest := _tightest_hole(position, part):
            entry["tightest_hole"] = tightest
    if position.uncertainty is not None:
        margin = math.nan if entry["margin"] is None else position.margin[part]
        entry["uncertainty"] = position.uncertainty
        entry["probability"] = conformity(margin, 0.0, None, position.uncertainty)
    return entry


def _add_rework(result: Result, parts: list[Json]) -> None:
    from qc.studies.rework import reworks  # a dry run loads this module, and need not load the search

    for at, position in enumerate(result.positions):
        if rework := reworks(result).get(position.pattern.name):
            for part in rework.parts():
                diameters = {str(hole): diameter for hole, diameter in rework.holes(part).items()}
                parts[part]["patterns"][at]["rework"] = diameters


def _margin(position: Position, part: int) -> float:
    """As exact as the fit is; but a failing margin never rounds to zero."""
    margin = float(position.margin[part])
    if position.computed[part] == FAIL and margin > -(10.0**-_DECIMALS_OF_A_FIT):
        return margin
    return round(margin, _DECIMALS_OF_A_FIT) + 0.0


def _tightest_hole(position: Position, part: int) -> Json | None:
    hole = int(position.tightest[part])
    offset = _number(abs(position.offsets[part, hole]))
    if offset is None:
        return None
    bonus = float(position.bonus[part, hole])
    return {
        "hole": hole + 1,
        "diameter": _number(position.sizes[part, hole]),
        "bonus": bonus,
        "allowed": clean(position.pattern.delta + bonus),
        "offset": round(offset, _DECIMALS_OF_A_FIT),
    }


def _number(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _numbers(values: Floats) -> list[float | None]:
    numbers = values.astype(object)
    numbers[np.isnan(values)] = None
    return list(numbers.tolist())
