"""Q-DAS transfer files (AQDEF): a .dfq, or a .dfd that describes the values of a .dfx."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

import numpy as np

from qc.errors import InputError
from qc.figures import clean
from qc.place import Place
from qc.readings import bounds
from qc.readings.file import File, table_of
from qc.readings.grid import plain_numbers
from qc.readings.machines.entries import distinct_names, number
from qc.readings.table import Fact, Hints, Series, Stated, Table
from qc.text import quoted, some
from qc.units import unit_named
from qc.wording import Message

FORMAT = "Q-DAS"

_KEY = re.compile(r"K(\d{4})((?:/\d{1,9})*)(?:[ \t](.*))?")
_NO_VALUE = ("255", "256")


def recognises(file: File) -> bool:
    if re.match(r"\s*K\d{4}[/ ]", file.text) or "\x0f" in file.text or "\x14" in file.text:
        return True
    return not file.is_workbook and PurePath(file.path).suffix.lower() == ".dfx"


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    descriptions = [path for file in files if (path := PurePath(file.path)).suffix.lower() == ".dfd"]
    together: dict[PurePath, list[File]] = {}
    for file in files:
        path = PurePath(file.path)
        together.setdefault(_description(path, descriptions) or path, []).append(file)
    tables = []
    for own in together.values():
        if not any(describes(file.text) for file in own):
            raise InputError(
                f"{own[0].path}: these are Q-DAS values without their description; put the .dfd beside it"
            )
        tables.append(table_of(own, FORMAT))
        ordered = sorted(own, key=lambda file: not describes(file.text))
        _read([(file.path, file.text) for file in ordered], hints, tables[-1])
    return tables


def _description(path: PurePath, descriptions: list[PurePath]) -> PurePath | None:
    """The .dfd of a .dfx: that of the same name, or else the only one."""
    if path.suffix.lower() != ".dfx":
        return None
    fitting = [
        other for other in descriptions if other.with_suffix("") == path.with_suffix("")
    ] or descriptions
    return fitting[0] if len(fitting) == 1 else None


def describes(text: str) -> bool:
    """Whether a file defines characteristics, as a .dfx does not."""
    return bool(re.search(r"^K(0100|[12]\d{3})[/ ]", text, re.MULTILINE))


@dataclass
class _Run:
    """The values of one part, by characteristic."""

    file: str
    line: int
    values: dict[int, tuple[str, int]] = field(default_factory=dict)
    attributes: dict[int, str] = field(default_factory=dict)
    keys: dict[str, str] = field(default_factory=dict)


class _Parser:
    def __init__(self) -> None:
        self.declared: tuple[str, Place] | None = None
        self.part_numbers: dict[str, Place] = {}
        self.definitions: defaultdict[int, dict[str, tuple[str, Place]]] = defaultdict(dict)
        self.runs: list[_Run] = []
        self._by_keys: list[_Run] = []
        self._counts: defaultdict[int, int] = defaultdict(int)
        self._latest: dict[int, _Run] = {}

    def feed(self, file: str, text: str) -> None:
        bounds.check_size(file, text.count("\n"), 1)
        for line, content in enumerate(text.split("\n"), 1):
            if content[:1] == "K":
                if not (match := _KEY.fullmatch(content.rstrip(" \t"))):
                    raise InputError(
                        f"{file}, line {line}: {quoted(content)} is no whole key; the file is cut off or"
                        " damaged"
                    )
                self._key(file, line, match[1], [int(n) for n in match[2].split("/")[1:]], match[3] or "")
            elif content.strip():
                self._value_line(file, line, content)

    def _value_line(self, file: str, line: int, content: str) -> None:
        run = _Run(file, line)
        for index, packed in enumerate(content.split("\x0f"), 1):
            fields = packed.split("\x14", 2 if run.keys else 5)
            run.values[index] = fields[0], line
            if len(fields) > 1 and fields[1] != "0":
                run.attributes[index] = fields[1]
            if not run.keys and len(fields) > 2 and fields[2]:
                run.keys = {
                    "0004": fields[2],
                    "0006": fields[4] if len(fields) > 4 and fields[4][:1] == "#" else "",
                }
        self.runs.append(run)
        self._latest = {0: run}

    def _key(self, file: str, line: int, key: str, indices: list[int], text: str) -> None:
        place = Place(file, row=line)
        if key == "0100":
            self.declared = text.strip(), place
        elif key == "1001":
            self.part_numbers.setdefault(text.strip(), place)
        elif key[0] == "2" or key[:2] == "00":
            pieces = [(indices[0], text)] if indices else list(enumerate(text.split("\x0f"), 1))
            for index, piece in pieces:
                if key[0] == "2":
                    self.definitions[index][key] = piece.strip(), place
                else:
                    self._value_key(file, line, key, index, indices[1:], piece.strip(" "))

    def _value_key(self, file: str, line: int, key: str, index: int, which: list[int], text: str) -> None:
        """A characteristic's nth K0001 is of the nth part. Other keys belong to the value before them."""

        if key == "0001":
            self._counts[index] += 1
            if self._counts[index] > len(self._by_keys):
                self._by_keys.append(_Run(file, line))
                self.runs.append(self._by_keys[-1])
            run = self._latest[index] = self._latest[0] = self._by_keys[self._counts[index] - 1]
            run.values[index] = text, line
            return
        if which and not 0 < which[0] <= len(self.runs):
            raise InputError(
                f"{file}, line {line}: K{key} names value {which[0]}, which the file does not have"
            )
        owner = self.runs[which[0] - 1] if which else self._latest.get(index) or self._latest.get(0)
        if owner and key == "0002":
            owner.attributes |= dict.fromkeys([index] if index else owner.values, text)
        elif owner and text:
            if key == "0014" and owner.keys.get(key, text) != text:
                raise InputError(
                    f"{file}, line {line}: the values of one part name both {quoted(owner.keys[key])} and "
                    f"{quoted(text)}; export them with one line a part"
                )
            owner.keys[key] = text


def _read(files: list[tuple[str, str]], hints: Hints, table: Table) -> None:
    """The paths and texts of a .dfq, or of a .dfd and its .dfx files."""
    parser = _Parser()
    for file, text in files:
        parser.feed(file, text)
    indices = _characteristics(parser, files[0][0])
    runs = parser.runs
    if not any(
        text.strip() and run.attributes.get(i, "").strip() not in _NO_VALUE
        for run in runs
        for i, (text, _) in run.values.items()
    ):
        raise InputError(
            f"{files[0][0]}: holds no valid value (attribute 255 or 256 means that nothing was measured); "
            "a .dfd needs its .dfx beside it"
        )
    _refuse_wrong_counts(runs, len(indices), dict(files))
    lots = [
        run.keys.get("0006", "").lstrip("#").strip() if hints.role("batch") is None else "" for run in runs
    ]
    parts = np.array(
        [
            table.part(run.keys.get("0014") or (str(n) if len(runs) > 1 else PurePath(run.file).stem), lot)
            for n, (run, lot) in enumerate(zip(runs, lots, strict=True), 1)
        ]
    )
    table.rows_numbered += sum("0014" not in run.keys for run in runs) if len(runs) > 1 else 0
    table.facts += [Fact("part_number", text, place) for text, place in parser.part_numbers.items() if text]
    dates = {
        (run.keys["0004"].partition("/")[0], lot): run
        for run, lot in zip(runs, lots, strict=True)
        if "0004" in run.keys
    }
    table.facts += [
        Fact("date", day, Place(run.file, row=run.line), lot) for (day, lot), run in dates.items()
    ]
    keys = {index: parser.definitions[0] | parser.definitions[index] for index in indices}
    written = {index: [own.get(key, ("", ""))[0] for key in ("2002", "2001")] for index, own in keys.items()}
    names = distinct_names(
        {i: (name, f"{code} {name}".strip(), f"{name} #{i}".strip()) for i, (name, code) in written.items()}
    )
    for index in indices:
        kind, place = keys[index].get("2004", ("", Place("")))
        if kind not in ("", "0") and not hints.ignores(names[index]):
            raise InputError(
                f"{place}: {quoted(names[index])} counts defects or classes, which are no readings; "
                "list it under ignore in [inspection], and give its result in a sheet"
            )
    for file in dict.fromkeys(run.file for run in runs):
        own = [at for at, run in enumerate(runs) if run.file == file]
        for index in indices:
            series = _series([runs[at] for at in own], parts[own], index, names[index], keys[index], table)
            table.series.append(series)


def _characteristics(parser: _Parser, file: str) -> range:
    if len(parser.part_numbers) > 1:
        raise InputError(
            f"{file}: holds several part types ({some(parser.part_numbers)}); export each to a file of"
            " its own"
        )
    defined = set(parser.definitions) - {0}
    if not defined:
        raise InputError(f"{file}: defines no characteristic; a .dfx needs its .dfd beside it")
    if parser.declared and parser.declared[0].lstrip("0") != str(len(defined)):
        raise InputError(
            f"{parser.declared[1]}: K0100 counts {quoted(parser.declared[0])} characteristics, but the file"
            f" defines {len(defined)}; it is cut off or was edited, so export it again"
        )
    if max(defined) != len(defined):
        raise InputError(f"{file}: the characteristics are not numbered 1 to {len(defined)}; export it again")
    return range(1, len(defined) + 1)


def _refuse_wrong_counts(runs: list[_Run], count: int, texts: dict[str, str]) -> None:
    for run in runs:
        extra = [index for index, (text, _) in run.values.items() if not 0 < index <= count and text.strip()]
        if extra:
            raise InputError(
                f"{run.file}, line {run.values[extra[0]][1]}: a value for characteristic {extra[0]}, "
                f"but the file defines {count}; export it again"
            )
    last, text = runs[-1], texts[runs[-1].file]
    ending = text.rpartition("\n")[2]
    if ending.strip() and ending[:1] != "K":
        before = text[: -len(ending)].rstrip("\n").rpartition("\n")[2]
        if len(last.values) < count or (before[:1] != "K" and ending.count("\x14") < before.count("\x14")):
            raise InputError(
                f"{last.file}, line {last.line}: the file ends in the middle of a part; export it again"
            )


def _series(
    runs: list[_Run], parts: np.ndarray, index: int, name: str, keys: dict[str, tuple[str, Place]], table: Table
) -> Series:
    file = runs[0].file
    found = [run.values.get(index) or ("", run.line) for run in runs]
    attributes = {
        at: text
        for at, run in enumerate(runs)
        if (text := run.attributes.get(index, "").strip()) not in ("", "0")
    }
    for at in (at for at, attribute in attributes.items() if attribute in _NO_VALUE):
        found[at] = "", found[at][1]
    if flagged := [at for at, attribute in attributes.items() if attribute not in _NO_VALUE]:
        place = f"{file}, line {found[flagged[0]][1]}"
        table.warnings.append(
            Message(
                "warning.attribute", place=place, name=name, n=len(flagged), attribute=attributes[flagged[0]]
            )
        )
    values = plain_numbers([text for text, _ in found])
    for at in np.flatnonzero(~(np.abs(values) < 1e100)).tolist():
        value = number(found[at][0], Place(file, row=found[at][1], name=name))
        values[at] = math.nan if value is None else value
    unit, code = (keys.get(key, ("", ""))[0] for key in ("2142", "2001"))
    return Series(
        name,
        Place(file),
        parts,
        values,
        np.array([line for _, line in found]),
        unit=(unit_named(unit) or unit) if unit else None,
        stated=_stated(keys),
        also=(code,) if code else (),
        position="position" in name.casefold(),
    )


def _stated(keys: dict[str, tuple[str, Place]]) -> Stated:
    def value(key: str) -> float | None:
        return number(*keys[key]) if key in keys else None

    nominal = value("2101")

    def limit(absolute: str, deviation: str, kind: str) -> float | None:
        if value(kind) == 2:  # a natural bound
            return None
        if value(absolute) is not None:
            return value(absolute)
        step = value(deviation)
        return None if step is None else clean((nominal or 0.0) + step)

    return Stated(nominal, limit("2110", "2112", "2120"), limit("2111", "2113", "2121"))
