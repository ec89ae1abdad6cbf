"""How files were understood, before anything is judged."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from qc.core.errors import refusal
from qc.core.files import Json, write_beside
from qc.core.place import Place
from qc.core.text import nearest, some
from qc.core.units import split_unit
from qc.judge.matching import match
from qc.plan import Plan
from qc.plan.names import Names
from qc.readings.table import Series, Table, joined
from qc.report.terminal import columns
from qc.wording import Voice


def annotate(tables: list[Table], path: Path, lang: str) -> Path:
    """Write the coloured sheets. No file is overwritten: a name that is taken gets a number."""
    from qc.report import annotated

    if path.suffix.lower() != ".xlsx":
        raise refusal(Place(str(path)), "annotate.not_xlsx")
    paths, _ = write_beside(path.parent, path.stem, {path.suffix: annotated.workbook(tables, Voice(lang))})
    return paths[0]


def understanding(plan: Plan, tables: list[Table], lang: str = "en") -> Json:
    table = joined(tables)
    matched = match(plan, table)
    by_name: dict[str, list[Series]] = {}
    for series in table.series:
        by_name.setdefault(series.name, []).append(series)
    names = []
    for name, own in by_name.items():
        gathered = matched.by_name.get(matched.names.get(name, ""))
        size = gathered.target.size if gathered else None
        status = "ignored" if name in matched.ignored else "unmatched" if gathered is None else "matched"
        names.append(
            {
                "name": name,
                "status": "file" if size and size.basis == "file" else status,
                "characteristic": gathered.target.name if gathered else None,
                "readings": sum(int(series.taken.sum()) for series in own),
                "unit": (
                    own[0].unit
                    or own[0].length_unit
                    or (
                        (plan.units if gathered.target.unit == "mm" else gathered.target.unit)
                        if gathered
                        else None
                    )
                ),
                "unit_stated": bool(own[0].unit or own[0].length_unit),
                **vars(own[0].stated),
                "place": _first_place(own[0]) if len(own[0].parts) else None,
            }
        )
    return {
        "format": 1,
        "files": [
            {
                "path": s.path,
                "format": s.format,
                "encoding": s.encoding or None,
                "shapes": list(dict.fromkeys(s.shapes)),
                "passed_over": s.passed_over,
            }
            for s in table.sources
        ],
        "lots": list(dict.fromkeys(own.lot for own in tables if own.lot)),
        "facts": {
            key: list(dict.fromkeys(f.text for f in table.facts if f.key == key))
            for key in dict.fromkeys(f.key for f in table.facts)
        },
        "parts": (
            [name for own in tables for name in own.ids]
            if len({own.lot for own in tables} - {""}) > 1
            else table.ids
        ),
        "readings": sum(entry["readings"] for entry in names),
        "names": names,
        "ignored": matched.ignored,
        "aliases": _aliases(
            plan,
            [entry for entry in names if entry["status"] in ("unmatched", "file") and entry["readings"]],
            by_name,
            set(matched.by_name),
        ),
        "warnings": list(dict.fromkeys(map(Voice(lang), (*table.warnings, *matched.warnings)))),
    }


def _first_place(series: Series) -> str:
    place = series.place(0)
    return str(replace(place, name="", column=None if place.sheet is None else place.column))


def _aliases(
    plan: Plan, entries: list[Json], by_name: dict[str, list[Series]], taken: set[str]
) -> dict[str, str | None]:
    """A guess for each name that the spec lacks; None where there is none."""
    free = {name: size for name, size in plan.characteristics.items() if name not in taken}
    shapes = Counter(re.sub(r"\d+", "*", entry["name"], count=1) for entry in entries)
    lookup = Names(plan)
    guesses: dict[str, str | None] = {}
    for entry in entries:
        name, bare = entry["name"], split_unit(entry["name"])[0]
        shape, last = re.sub(r"\d+", "*", name, count=1), re.split(r"[\W_]+", bare)[-1]
        patterns = [p for p in plan.patterns if len(p.points) == shapes[shape]] or plan.patterns
        of_holes = next(filter(None, (lookup.resolve(f"{p.name}.1.{last}") for p in patterns)), None)
        if "*" in shape and shapes[shape] > 1 and of_holes:
            guesses[shape] = of_holes.name.replace(".1.", ".*.")
            continue
        values = by_name[name][0].values[by_name[name][0].taken]
        alike = [
            n
            for n, size in free.items()
            if size.expected and size.limited and len(values) and abs(values[0] / size.expected - 1) < 0.005
        ]
        guess = next(iter(nearest(bare, free, cutoff=0.7) or (alike if len(alike) == 1 else [])), None)
        if guess or entry["status"] == "unmatched":
            guesses[name] = guess
    return guesses


def as_text(found: Json) -> Iterator[str]:
    for file in found["files"]:
        yield f"{file['path']}: " + "; ".join(
            filter(None, (file["format"], file["encoding"], *file["shapes"]))
        )
        if file["passed_over"]:
            yield f"  not readings: {some(file['passed_over'], 12)}"
    if found["lots"]:
        yield f"lot: {some(found['lots'])}"
    yield from (f"{key.replace('_', ' ')}: {some(texts)}" for key, texts in found["facts"].items())
    yield (
        f"{len(found['parts'])} part{'s' * (len(found['parts']) != 1)} ({some(found['parts'], 10)}),"
        f" {found['readings']} readings"
    )
    yield ""
    words = {"unmatched": "NO MATCH", "ignored": "ignored", "file": "judged by the file's own limits"}
    rows = [
        [
            e["name"],
            str(e["readings"]),
            (e["unit"] or "") + (" (assumed)" if e["unit"] and not e["unit_stated"] else ""),
            words.get(e["status"], e["characteristic"]),
        ]
        for e in found["names"]
    ]
    listed = {entry["name"] for entry in found["names"]}
    rows += [[name, "", "", "ignored"] for name in found["ignored"] if name not in listed]
    yield from columns([["In the file", "Readings", "Unit", "Read as"], *rows], "lrll")
    if found["aliases"]:
        yield ""
        yield (
            "# Paste into the spec, and check each guess. What is no characteristic goes in [inspection]"
            " ignore."
        )
        yield "[aliases]"
    for written, name in found["aliases"].items():
        key = json.dumps(written, ensure_ascii=False)
        yield f"{key} = {json.dumps(name, ensure_ascii=False)}" if name else f'# {key} = "NAME"'
