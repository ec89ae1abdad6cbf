"""The two layouts of Quick Vision results, CSV and text in columns, split into runs and lines."""

import csv
import io
import re
from dataclasses import dataclass, field

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings import bounds
from qc.readings.file import File

_TITLES = (
    "Feature Type",
    "Feature Label",
    "Feature ID",
    "Element",
    "Actual",
    "Nominal",
    "Deviat.(TP Dev)",
    "Up Tol.(TP Tol)",
    "Low Tol.",
    "Pass/Fail",
)
RESULT_COLUMNS = 6
"""Actual, nominal, deviation, upper tolerance, lower tolerance and status."""
_COLUMN_WIDTH = 16
_FIRST_EDGE = 2
"""The first result ends at the edge of the second column, after the name of its element."""
_SEARCHED = 20_000
"""So many characters of a text are searched for a feature."""

_FEATURE = re.compile(r"[^:=\n]{1,60}:(?P<label>[^\n]{0,200})\(ID: ?(?P<id>\d+)[^\n]{0,200}")
_TEXT_FORM = re.compile(rf"^{_FEATURE.pattern}\n[^=\n]{{1,60}}=", re.MULTILINE)
_TITLE_LINE = re.compile(r"\s*Element[^\d=:]*")
_SECOND_TITLE_LINE = re.compile(r"(?:\s*\([^()\d]*\))+\s*|[\s=_*-]*")


@dataclass(frozen=True, kw_only=True)
class Result:
    """One element of one feature."""

    line: int
    label: str
    feature_id: str
    element: str
    fields: list[str]
    """The result columns, as many as the line has."""


@dataclass
class Run:
    """The lines between one row of titles and the next."""

    results: list[Result] = field(default_factory=list)
    other_lines: list[tuple[int, str]] = field(default_factory=list)


def recognises(file: File) -> bool:
    """By the titles of the CSV; or by a feature line, since the text's titles are translated."""
    head = file.text[:_SEARCHED]
    return bool(_separator(head)) or ("(ID:" in head and _TEXT_FORM.search(head) is not None)


def _separator(text: str) -> str:
    """That of the CSV's titles. A table with any other column is left to the reader of sheets."""
    first_line = text.lstrip().partition("\n")[0]
    for separator in ",;\t":
        if _are_titles(first_line.replace('"', "").split(separator)):
            return separator
    return ""


def _are_titles(fields: list[str]) -> bool:
    return tuple(_trimmed(fields)) == _TITLES


def _trimmed(fields: list[str]) -> list[str]:
    trimmed = [text.strip() for text in fields]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return trimmed


def runs_of(file: File) -> list[Run]:
    """The runs that have results. Text outside them goes with the first."""
    bounds.check_size(Place(file.path), file.text.count("\n"), 1)
    separator = _separator(file.text[:_SEARCHED])
    runs = _csv_runs(file, separator) if separator else _text_runs(file)
    if not any(run.results for run in runs):
        raise refusal(Place(file.path), "quickvision.no_results")

    measured = [run for run in runs if run.results]
    for run in runs:
        if not run.results:
            measured[0].other_lines += run.other_lines
    return measured


def _csv_runs(file: File, separator: str) -> list[Run]:
    runs = [Run()]
    rows = csv.reader(io.StringIO(file.text), delimiter=separator, strict=True)
    try:
        for fields in map(_trimmed, rows):
            if _are_titles(fields):
                runs.append(Run())
            elif len(fields) >= len(_TITLES) - RESULT_COLUMNS:
                _, label, feature_id, element, *rest = fields
                runs[-1].results.append(
                    Result(
                        line=rows.line_num, label=label, feature_id=feature_id, element=element, fields=rest
                    )
                )
            elif fields:
                runs[-1].other_lines.append((rows.line_num, " ".join(fields).strip()))
    except csv.Error:
        raise refusal(file.line(rows.line_num), "quickvision.broken_quote") from None
    return runs


def _text_runs(file: File) -> list[Run]:
    runs = [Run()]
    feature = None
    for line, text in enumerate(file.text.split("\n"), 1):
        element, equals, _ = text.partition("=")
        if opened := _FEATURE.fullmatch(text.rstrip()):
            feature = opened
        elif _TITLE_LINE.fullmatch(text) and len(text.split()) > RESULT_COLUMNS:
            runs.append(Run())
            feature = None
        elif feature and equals and element.strip():
            result = Result(
                line=line,
                label=feature["label"].strip(),
                feature_id=feature["id"],
                element=element.strip(),
                fields=_columns(text, start=len(element) + 1),
            )
            runs[-1].results.append(result)
        elif not _SECOND_TITLE_LINE.fullmatch(text):
            runs[-1].other_lines.append((line, text.strip()))
    return runs


def _columns(text: str, *, start: int) -> list[str]:
    """Each field ends at the edge of its column, so an empty column shows. If not, they count in order."""
    words = list(re.compile(r"\S+").finditer(text, start))
    by_column = {}
    for word in words:
        edge, past_edge = divmod(word.end(), _COLUMN_WIDTH)
        if not past_edge:
            by_column[edge - _FIRST_EDGE] = word[0]
    if 1 < len(words) == len(by_column) < RESULT_COLUMNS and min(by_column) >= 0:
        return [by_column.get(column, "") for column in range(max(by_column) + 1)]
    return [word[0] for word in words]
