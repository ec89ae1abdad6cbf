"""Every reading of the lot, and what was worked out from them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Floats
from qc.core.numbers import NOISE, decimals_to_tell
from qc.plan import Characteristic
from qc.report import overview
from qc.report.pdf import cells
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Column, Loud
from qc.result import Measured, Result, Taken
from qc.wording import Voice

_ACROSS = 9
_WORDS = {1: "go", -1: "no_go", 2: "yes", -2: "no"}


class _Line(NamedTuple):
    name: str
    texts: dict[int, str]
    """By part."""


def section(pages: Pages, result: Result) -> None:
    """A column a part for a few parts; else a row a part, in bands where one page is too narrow."""
    voice, count = pages.voice, len(result.parts)
    lines = list(_lines(result, voice))
    words = [cells.verdict(voice, code) for code in range(6)]
    lines.append(
        _Line(
            voice("label.result"), {part: words[code] for part, code in enumerate(result.verdicts.tolist())}
        )
    )
    pages.heading(voice("heading.readings"))
    pages.note(voice("text.readings"))
    few_and_short = count < _ACROSS and max(map(len, result.parts)) <= 60
    if few_and_short and (count >= 4 or len(lines) <= 60):
        columns = [
            Column(voice("label.characteristic"), 2.2),
            *(Column(name, 1, True) for name in result.parts),
        ]
        pages.table(
            columns, ([line.name, *(line.texts.get(part, "") for part in range(count))] for line in lines), 7
        )
        return
    width = math.ceil(len(lines) / math.ceil(len(lines) / _ACROSS))
    for start in range(0, len(lines), width):
        band = lines[start : start + width]
        parts = sorted({part for line in band for part in line.texts})
        columns = [Column(voice("label.part"), 0.9), *(Column(line.name, 1, True) for line in band)]
        pages.keep(50)
        pages.table(
            columns, ([result.parts[part], *(line.texts.get(part, "") for line in band)] for part in parts), 7
        )


def _lines(result: Result, voice: Voice) -> Iterator[_Line]:
    measured = {row.name: row for row in result.measured}
    for taken in result.taken:
        own = measured.get(taken.name)
        texts = _texts(taken, own if own and own.size.kind != "mean" else None, voice)
        repeats: list[dict[int, str]] = []
        counts = [0] * len(result.parts)
        for part, text in zip(taken.parts.tolist(), texts, strict=True):
            if counts[part] == len(repeats):
                repeats.append({})
            repeats[counts[part]][part] = text
            counts[part] += 1
        unit = f" ({taken.unit})" if taken.unit not in ("", "mm") else ""
        for number, by_part in enumerate(repeats, 1):
            yield _Line(f"{taken.name} {number}{unit}" if len(repeats) > 1 else taken.name + unit, by_part)
    sources = {taken.name for taken in result.taken}
    for row in result.measured:
        parts = np.flatnonzero(np.isfinite(row.value))
        decides = (
            bool(row.pattern) and row.names is None and row.name not in sources and row.counts[parts].any()
        )
        if decides or row.size.kind == "mean" or (row.size.source in sources and row.size.numeric):
            worked_out = Taken(
                row.name, row.size.unit, parts, row.value[parts], np.zeros(len(parts), np.int8)
            )
            yield _Line(
                f"= {row.name}", dict(zip(parts.tolist(), _texts(worked_out, row, voice), strict=True))
            )
        if row.uncertainty and not row.pattern and row.size.limited:
            shares = {part: cells.percent(voice, row.probability_at(part)) for part in parts.tolist()}
            yield _Line(f"{row.name}: {voice('label.probability')}", shares)


def _texts(taken: Taken, measured: Measured | None, voice: Voice) -> list[str]:
    values: Floats = taken.values
    places = overview.decimals(
        measured.size if measured else Characteristic("", "", "", unit=taken.unit),
        values[np.isfinite(values)],
    )
    texts = voice.figures(
        " ".join([f"{value:.{places}f}" for value in (np.round(values, places) + 0.0).tolist()])
    ).split(" ")
    for at in np.flatnonzero(taken.words).tolist():
        word = voice(f"verdict.{_WORDS[int(taken.words[at])]}")
        texts[at] = Loud(f"*{word}") if taken.words[at] == -1 else word
    if measured is not None:
        beyond = (values < measured.lower[taken.parts] - NOISE) | (
            values > measured.upper[taken.parts] + NOISE
        )
        for at in np.flatnonzero(beyond).tolist():
            enough = decimals_to_tell(float(values[at]), *measured.limits_at(int(taken.parts[at])), places)
            texts[at] = Loud(f"*{voice.number(float(values[at]), enough)}")
    return texts
