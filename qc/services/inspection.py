"""The job of inspecting one lot."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from qc.core.files import Json
from qc.judge.matching import hints
from qc.report.document import document
from qc.result import Result
from qc.services.files import LotFiles, SpecFile
from qc.services.judging import Options, judge_tables, read_tables
from qc.services.severity import Past, as_due

if TYPE_CHECKING:  # pandas, the store and the PDF each take longer to load than a dry run takes
    from pandas import DataFrame

    from qc.services.issuing import Destination, Issued


@dataclass(frozen=True, kw_only=True)
class Inspected:
    """A judged lot."""

    result: Result
    lang: str
    issued: "Issued | None" = None
    """Its record and its report; None in a dry run."""

    @property
    def verdict(self) -> str:
        """Of an inspection that was recorded before, it is the record's."""
        if self.issued:
            return str(self.issued.outline["verdict"])
        return self.result.verdict

    def document(self) -> Json:
        """The JSON as it was stored, or as it would be."""
        if self.issued:
            return self.issued.document()
        return document(self.result, self.lang)


def inspect(
    spec: SpecFile,
    lot_files: LotFiles,
    options: Options,
    to: "Destination | None" = None,
    past: Past | None = None,
) -> Inspected:
    """Judge one lot. With a destination, also issue its report and record it.

    `past` lets a dry run, too, follow the records.
    """
    plan = spec.plan()
    tables = read_tables(plan, lot_files)
    judge = partial(judge_tables, plan, tables, folder=lot_files.files[0].folder)
    result, options = as_due(judge, options, Past(db=to.db, claim=to.claim) if to else past)
    if to is None:
        return Inspected(result=result, lang=options.lang)

    from qc.services.issuing import issue

    return Inspected(result=result, lang=options.lang, issued=issue(result, options, to))


def inspect_frame(spec: SpecFile, readings: "DataFrame", options: Options) -> Inspected:
    """Judge the lot of a pandas DataFrame, and record nothing."""
    from qc.readings import frame

    plan = spec.plan()
    result = judge_tables(plan, frame.read(readings, hints(plan)), options)
    return Inspected(result=result, lang=options.lang)
