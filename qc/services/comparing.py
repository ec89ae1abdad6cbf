"""A lot's readings against those of an earlier record."""

import math
from collections import Counter, defaultdict

from qc.core.errors import InputError
from qc.core.files import sha256
from qc.core.numbers import NOISE
from qc.readings.table import GO, NO, NO_GO, YES
from qc.records.identity import Comparison
from qc.records.reader import Reader
from qc.records.record import InspectionRecord, Role
from qc.result import FAIL, PASS, Result
from qc.services import rejudging
from qc.standing import ChangedReading, Reading

_MOST_VALUES_IF_COARSE = 2
"""A size that takes no more values over a lot was read too coarsely to tell that lot from another."""
_WORDS = {GO: "go", NO_GO: "no_go", YES: "yes", NO: "no"}

_Readings = dict[tuple[str, str, int], Reading]
"""By part, name and repeat."""


class Comparer:
    """Compares one lot. Each record is read once, so that asking again under the store's lock is quick."""

    def __init__(self, result: Result) -> None:
        self._result = result
        self._known: dict[int, Comparison] = {}

    def __call__(self, reader: Reader, earlier: InspectionRecord) -> Comparison:
        if earlier.number not in self._known:
            self._known[earlier.number] = self._compared(reader, earlier)
        return self._known[earlier.number]

    def _compared(self, reader: Reader, earlier: InspectionRecord) -> Comparison:
        """Its files are read by today's spec, so that a new alias is no new reading; or else by its own."""
        files = reader.files(earlier, Role.SPEC, Role.INPUT)
        for plan in (self._result.plan, None):
            try:
                return _comparison(rejudging.judged_again(earlier, files, plan), self._result)
            except InputError:
                continue
        return Comparison(keeps_half=False, is_known=False)


def digest(result: Result) -> str:
    """The same for the same readings and results, wherever in whichever file they stood."""
    lot = result.lot
    said = (
        lot.size,
        lot.supplier,
        lot.inspector,
        lot.instruments,
        lot.measured,
        result.verdict,
        result.parts,
    )
    noted = [remark[:3] for remark in result.remarks], [(own.kind, own.name) for own in result.findings]
    pieces = [repr((said, noted)).encode(), result.verdicts.tobytes()]
    for taken in sorted(result.taken, key=lambda taken: taken.name):
        pieces += [taken.name.encode(), taken.parts.tobytes(), taken.values.tobytes(), taken.words.tobytes()]
    return sha256(b"".join(pieces))


def _comparison(earlier: Result, result: Result) -> Comparison:
    old, new = _readings(earlier), _readings(result)
    changed = {key for key, value in old.items() if not _is_same(value, new.get(key))}
    telling = _telling(old)
    now = dict(zip(result.parts, result.verdicts.tolist(), strict=True))

    failed = {part for part, verdict in zip(earlier.parts, earlier.verdicts, strict=True) if verdict == FAIL}
    those_of_failed_parts_first = sorted(
        (key for key in old if key in changed), key=lambda key: key[0] not in failed
    )
    return Comparison(
        keeps_half=2 * len(changed & telling) <= len(telling),
        changed=tuple(
            ChangedReading(*key[:2], old[key], new.get(key)) for key in those_of_failed_parts_first
        ),
        failed_and_gone=tuple(part for part in earlier.parts if part in failed and part not in now),
        now_pass=tuple(part for part in earlier.parts if part in failed and now.get(part) == PASS),
        added=len(new.keys() - old.keys()),
    )


def _telling(readings: _Readings) -> set[tuple[str, str, int]]:
    """The readings that tell one lot from another: its finer sizes, or else all its numbers, or else all."""
    values = defaultdict(set)
    for (_, name, _), value in readings.items():
        values[name].add(value)
    numbers = {key for key, value in readings.items() if isinstance(value, float)}
    fine = {key for key in numbers if len(values[key[1]]) > _MOST_VALUES_IF_COARSE}
    return fine or numbers or set(readings)


def _readings(result: Result) -> _Readings:
    readings: _Readings = {}
    for taken in result.taken:
        repeats = Counter[int]()
        for part, value, word in zip(
            taken.parts.tolist(), taken.values.tolist(), taken.words.tolist(), strict=True
        ):
            if word or not math.isnan(value):
                readings[result.parts[part], taken.name, repeats[part]] = _WORDS.get(word, value)
                repeats[part] += 1
    return readings


def _is_same(old: Reading, new: Reading | None) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return abs(old - new) <= NOISE
    return old == new
