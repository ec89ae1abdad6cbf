"""From the lines of Quick Vision runs to readings."""

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from qc.core.numbers import NOISE, clean
from qc.core.place import Place
from qc.readings import cells, ledger
from qc.readings.file import File, table_of
from qc.readings.ledger import Role
from qc.readings.machines.entries import NO_CLAIM, Item, Reading, gather, is_plain_number, unread
from qc.readings.machines.quickvision.layouts import RESULT_COLUMNS, Result, Run, runs_of
from qc.readings.table import GO, NO_GO, Hints, Stated, Table
from qc.wording import Message

FORMAT = "Mitutoyo Quick Vision"

_DECIMAL = re.compile(r"(?<![\d.,])\d+[.,]\d+(?![.,]?\d)")


class _Numbers(NamedTuple):
    """The columns of a result before its status. NaN stands for an empty one."""

    actual: float
    nominal: float
    deviation: float
    upper: float
    lower: float

    @property
    def filled(self) -> set[str]:
        """The names of the columns that are not empty."""
        return {column for column, value in self._asdict().items() if not math.isnan(value)}


class _Measured(NamedTuple):
    value: float
    stated: Stated
    is_position: bool = False


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """A table for each file, and in it a part for each run."""
    runs_by_file = {file: runs_of(file) for file in files}
    shared_labels = _shared_labels([run for runs in runs_by_file.values() for run in runs])
    tables = []
    for file, runs in runs_by_file.items():
        table = table_of([file], FORMAT)
        entries = []
        for number, run in enumerate(runs, 1):
            stem = PurePath(file.path).stem
            part = table.part(stem if len(runs) == 1 else f"{stem} {number}")
            table.ledger += _other_lines(file, run, part)
            for result in run.results:
                entries += _entry(result, _name(result, shared_labels), file, part, table)
        table.series += gather(Place(file.path), entries)
        tables.append(table)
    return tables


def _shared_labels(runs: Sequence[Run]) -> set[str]:
    """The labels that one run gives to several features."""
    shared = set()
    for run in runs:
        first_id: dict[str, str] = {}
        for result in run.results:
            if first_id.setdefault(result.label, result.feature_id) != result.feature_id:
                shared.add(result.label)
    return shared


def _name(result: Result, shared_labels: set[str]) -> str:
    label = result.label
    if not label or label in shared_labels:
        label = f"{label} #{result.feature_id}".strip()
    return f"{label}.{result.element}"


def _other_lines(file: File, run: Run, part: int) -> Iterator[ledger.Entry]:
    for line, text in run.other_lines:
        if _DECIMAL.search(text):
            doubt = Message("quickvision.stray_number", text=text)
            yield unread(file.line(line), text, doubt, part=part, heading=_first_words(text))
        else:
            yield ledger.single(Role.REMARK, file.line(line), text, part=part)


def _first_words(text: str) -> str:
    """What a line says before its first digit, by which `ignore` can name it."""
    return re.split(r"[\d:=]", text, maxsplit=1)[0].strip()


def _entry(result: Result, name: str, file: File, part: int, table: Table) -> list[tuple[Item, Reading]]:
    """The line's reading, if it has one that we understand. All else of it goes into the ledger."""
    place = Place(file.path, row=result.line, name=name)
    *numbers, status = (result.fields + [""] * RESULT_COLUMNS)[:RESULT_COLUMNS]
    measured = _measured(numbers)
    if measured is None or len(result.fields) > RESULT_COLUMNS:
        text = " ".join(result.fields).strip()
        doubt = Message("quickvision.not_understood", text=text)
        table.ledger.append(unread(place, text, doubt, part=part, heading=name))
        return []

    value, stated, is_position = measured
    claim = int(cells.parse(status).kind)
    if claim not in (GO, NO_GO) or not stated.limited:
        if status and claim != GO:
            table.ledger.append(ledger.single(Role.VERDICT, place, status, part=part, heading=name))
        claim = NO_CLAIM
    item = Item(name=name, stated=stated, basic=not stated.limited, position=is_position)
    return [(item, Reading(part=part, value=value, row=result.line, claim=claim))]


def _measured(texts: list[str]) -> _Measured | None:
    """Which columns are filled tells what kind of result it is. None if they do not agree."""
    numbers = _numbers(texts)
    if numbers is None:
        return None
    filled = numbers.filled
    if filled == {"deviation", "upper"}:
        return _Measured(numbers.deviation, Stated(upper=numbers.upper), is_position=True)
    if filled in ({"actual"}, {"actual", "nominal", "deviation"}):
        return _Measured(numbers.actual, Stated())  # without tolerances, the nominal is often a dummy
    if filled.isdisjoint({"upper", "lower"}):
        return None

    nominal = numbers.nominal if "nominal" in filled else 0.0
    mismatch = abs(numbers.actual - nominal - numbers.deviation)
    if numbers.lower > numbers.upper or mismatch > _rounding(texts[:3]):
        return None
    lower, upper = _limit(nominal, numbers.lower), _limit(nominal, numbers.upper)
    return _Measured(numbers.actual, Stated(nominal=nominal, lower=lower, upper=upper))


def _numbers(texts: list[str]) -> _Numbers | None:
    """None if a column holds anything else."""
    parsed = [cells.parse(text) for text in texts]
    if all(cell.kind == cells.Kind.BLANK or is_plain_number(cell) for cell in parsed):
        return _Numbers(*(cell.value for cell in parsed))
    return None


def _rounding(texts: list[str]) -> float:
    """How far the sum of these numbers may be off, when each was rounded to the digits shown."""
    decimals = (len(re.sub(r"^[^.,]*[.,]?", "", text)) for text in texts if text)
    return sum(0.5 * 10.0**-count for count in decimals) + NOISE


def _limit(nominal: float, deviation: float) -> float | None:
    return None if math.isnan(deviation) else clean(nominal + deviation)
