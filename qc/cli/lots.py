"""The commands that read and judge lots."""

import datetime
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qc.cli import console, options
from qc.cli.options import PATH, Status
from qc.core.errors import refusal
from qc.wording import Voice

if TYPE_CHECKING:
    from qc.services.inspection import Inspected
    from qc.services.issuing import Destination, Issued
    from qc.services.judging import Options
    from qc.services.severity import Past

_WORST_FIRST = (Status.ERROR, Status.REJECT, Status.HOLD, Status.ACCEPT)


@dataclass(frozen=True, kw_only=True)
class _Inspecting:
    """The parameters that `inspect` and `batch` share."""

    spec: Path
    lot_size: int | None
    supplier: str | None
    inspector: str | None
    date: datetime.date | None
    out: Path
    db: str | None
    lang: str
    lab: Path | None
    reason: str | None
    new_lot: bool
    instruments: tuple[str, ...]
    order: str | None
    remark: str | None
    short: bool
    as_json: bool
    dry_run: bool

    def options(self, lot: str | None = None) -> "Options":
        from qc.services import saving
        from qc.services.judging import Options

        return Options(
            lot=lot,
            lot_size=self.lot_size,
            supplier=self.supplier,
            inspector=self.inspector,
            date=self.date,
            lang=self.lang,
            order=self.order or "",
            remark=self.remark or "",
            instruments=self.instruments,
            calibrated=saving.instruments(self.lab, self.spec),
        )

    def past(self) -> "Past":
        from qc.services.severity import Claim, Past

        claim = Claim(reason=self.reason or "", is_new=self.new_lot)
        return Past(db=options.store_of(self.db, self.out), claim=claim)

    def destination(self) -> "Destination | None":
        from qc.services import saving

        if self.dry_run:
            return None
        return saving.destination(
            out=self.out, past=self.past(), lab=self.lab, spec=self.spec, is_short=self.short
        )


@click.command()
@options.spec
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="FILE...")
@options.text("--lot", "ID")
@options.inspection
@click.option("--export", type=PATH, metavar="FILE")
def inspect(files: tuple[Path, ...], lot: str | None, export: Path | None, **shared: Any) -> Status:
    """Judge one lot, write its PDF and JSON, and record it."""
    from qc.report import spreadsheet, terminal
    from qc.services import finding, inspection, saving
    from qc.services.files import SpecFile

    given = _Inspecting(**shared)
    if export:
        spreadsheet.check_name(export)
    if export and given.dry_run:
        raise refusal(None, "usage.dry_run_and_export")
    spec = SpecFile.at(given.spec)
    inspected = inspection.inspect(
        spec, finding.files_of_a_lot(files), given.options(lot), given.destination(), given.past()
    )
    exported = []
    if export and inspected.issued:
        exported.append(saving.export_results(inspected.issued, export))

    voice = Voice(given.lang)
    console.tell_warnings(_warnings(inspected, voice), voice)
    if given.as_json:
        console.say_json(inspected.document())
    else:
        console.say(terminal.summary(inspected.result, voice))
        if inspected.issued:
            console.say(_closing_lines(inspected.issued, exported, voice))
    return Status.of(inspected.verdict)


def _warnings(inspected: "Inspected", voice: Voice) -> list[str]:
    """A dry run need not make the whole document for them."""
    from qc.report import sentences

    if inspected.issued:
        return list(inspected.issued.outline["warnings"])
    return sentences.told(inspected.result, voice, sentences.own_warnings(inspected.result))


def _closing_lines(issued: "Issued", exported: list[Path], voice: Voice) -> Iterator[str]:
    yield ""
    for path in (*issued.paths, *exported):
        yield voice("terminal.written", path=path)
    record = issued.outline["record"]
    if issued.repeated:
        yield voice("terminal.repeated", number=record["number"])
    elif record["replaces"]:
        earlier = voice(f"verdict.{record['earlier_verdict']}")
        yield voice("terminal.revised", number=record["number"], replaces=record["replaces"], earlier=earlier)
    else:
        yield voice("terminal.recorded", number=record["number"])


@click.command()
@options.spec
@click.argument("paths", nargs=-1, required=True, type=PATH, metavar="PATH...")
@options.inspection
@click.option("--jobs", type=click.IntRange(1), metavar="N")
def batch(paths: tuple[Path, ...], jobs: int | None, **shared: Any) -> Status:
    """Judge many lots, and end with the worst status that any of them has."""
    from qc.report import outcomes, terminal
    from qc.services import batch as service
    from qc.services import finding
    from qc.services.files import SpecFile

    given = _Inspecting(**shared)
    voice = Voice(given.lang)
    spec, to = SpecFile.at(given.spec), given.destination()
    files = finding.files_of_a_batch(paths)
    with _progress_bar(voice) as progress:
        judged = service.batch(spec, files, given.options(), to, given.past(), cores=jobs, progress=progress)

    for outcome in judged.outcomes:
        if outcome.error:
            console.tell_error(outcome.error.worded(voice), voice)
    console.tell_warnings(outcomes.warnings(judged, voice), voice)
    entries = outcomes.as_json(judged, voice)
    if given.as_json:
        console.say_json(entries)
    else:
        console.say(terminal.batch(entries, voice))
    statuses = {Status.of(outcome.verdict) for outcome in judged.outcomes}
    return min(statuses, key=_WORST_FIRST.index, default=Status.ACCEPT)


@contextmanager
def _progress_bar(voice: Voice) -> Iterator[Callable[[int, int], None]]:
    """It appears once the number of lots is known."""
    with ExitStack() as stack:
        bar = None

        def show(done: int, total: int) -> None:
            nonlocal bar
            if bar is None:
                label = voice("terminal.judging", n=total)
                bar = click.progressbar(length=total, label=label, file=sys.stderr, show_pos=True)
                stack.enter_context(bar)
            bar.update(done - bar.pos)

        yield show


@click.command()
@click.argument("spec_and_files", nargs=-1, required=True, type=PATH, metavar="[SPEC] FILE...")
@click.option("--annotate", type=PATH, metavar="OUT.xlsx")
@options.lang
@options.as_json
def read(spec_and_files: tuple[Path, ...], annotate: Path | None, lang: str, as_json: bool) -> None:
    """Show how files are understood, and judge nothing."""
    from qc.report import understanding as view
    from qc.services import finding, reading, saving
    from qc.services.files import SpecFile

    spec, paths = None, list(spec_and_files)
    if paths[0].suffix.lower() == ".toml":
        spec = SpecFile.at(paths.pop(0))
    if not paths:
        raise refusal(None, "usage.only_a_spec")
    found = reading.read(spec, finding.files_of_a_lot(paths))

    voice = Voice(lang)
    if annotate:
        written = saving.annotate(found.tables, annotate, lang)
        console.warn([str(written)], voice("annotate.written"))
    content = view.as_json(found.understanding, voice)
    console.tell_warnings(content["warnings"], voice)
    if as_json:
        console.say_json(content)
    else:
        console.say(view.as_text(found.understanding, voice))


COMMANDS = (inspect, batch, read)
