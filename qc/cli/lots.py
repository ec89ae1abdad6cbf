"""The commands that read and judge lots."""

import sys
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qc.cli import console, options
from qc.cli.options import PATH, STATUS
from qc.core.errors import InputError

if TYPE_CHECKING:
    from qc.services.issuing import Destination


def _destination(
    spec: Path, out: Path, db: str | None, lab: Path | None, reason: str | None
) -> "Destination":
    from qc.services.issuing import Destination
    from qc.spec.lab import find_lab

    return Destination(out, db or str(out / options.STORE), find_lab(lab, spec.parent, Path()), reason or "")


@click.command()
@options.spec
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="FILE...")
@options.text("--lot", "ID", "The lot's id. Default: the file's own, or its name.")
@options.inspection
@click.option("--export", type=PATH, metavar="FILE", help="Also write the results as .xlsx or .csv.")
def inspect(
    spec: Path,
    files: tuple[Path, ...],
    out: Path,
    db: str | None,
    lab: Path | None,
    reason: str | None,
    as_json: bool,
    dry_run: bool,
    export: Path | None,
    **of_the_lot: Any,
) -> int:
    """Judge one lot, write its PDF and JSON, and record it.

    Several files, or a folder, make one lot.

    \b
    Example:
      qc inspect part.toml lot.xlsx --lot L-118 --lot-size 200 --supplier "Supplier A"
    """
    from qc import spec as specs
    from qc.core.files import write_beside
    from qc.report import results_sheet, sentences, spreadsheet, terminal
    from qc.report.document import document
    from qc.services.judging import Options, judge_tables, read_paths
    from qc.wording import Voice

    if export:
        spreadsheet.check_name(export)
        if dry_run:
            raise InputError("--dry-run writes nothing, so it cannot go with --export; drop one")
    plan, given = specs.load(spec), Options(**of_the_lot)
    voice = Voice(given.lang)
    result = judge_tables(plan, read_paths(plan, files), given)
    closing = []
    content: dict[str, Any]
    if dry_run:
        content = (
            document(result, given.lang)
            if as_json
            else {"warnings": sentences.told(result, voice, result.warnings)}
        )
    else:
        from qc.services.issuing import issue

        issued = issue(result, given, _destination(spec, out, db, lab, reason))
        content, paths, record = issued.document, issued.paths, issued.document["record"]
        if export:
            try:
                paths += write_beside(
                    export.parent,
                    export.stem,
                    {export.suffix: spreadsheet.as_bytes(results_sheet.sheet(content), export)},
                )[0]
            except InputError as error:
                raise InputError(f"{error}. The lot is recorded, and its report is {paths[0]}") from None
        key = "repeated" if issued.repeated else "revised" if record["replaces"] else "recorded"
        closing = [
            "",
            *(voice("terminal.written", path=path) for path in paths),
            voice(f"terminal.{key}", **record),
        ]
    console.warn(content["warnings"], voice("terminal.warning"))
    if as_json:
        console.say_json(content)
    else:
        console.say([*terminal.summary(result, voice), *closing])
    return STATUS[content.get("verdict", result.verdict)]


@click.command()
@options.spec
@click.argument("paths", nargs=-1, required=True, type=PATH, metavar="PATH...")
@options.inspection
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="How many cores to use. Default: all.")
def batch(
    spec: Path,
    paths: tuple[Path, ...],
    out: Path,
    db: str | None,
    lab: Path | None,
    reason: str | None,
    as_json: bool,
    dry_run: bool,
    jobs: int | None,
    **of_the_lot: Any,
) -> int:
    """Judge many lots: each file, or each value of a lot column, is one.

    A bad file does not stop the rest. The exit status is the first of 2, 1, 3, 0 that any lot has.

    \b
    Example:
      qc batch part.toml march/ --supplier "Supplier A"
    """
    from qc import spec as specs
    from qc.report import terminal
    from qc.services.batch import run
    from qc.services.judging import Options
    from qc.wording import Voice

    plan, given = specs.load(spec), Options(**of_the_lot)
    voice = Voice(given.lang)
    to = None if dry_run else _destination(spec, out, db, lab, reason)
    outcomes, bars = [], []
    with ExitStack() as stack:

        def started(count: int) -> None:
            bars.append(
                stack.enter_context(
                    click.progressbar(
                        length=count, label=voice("terminal.judging", n=count), file=sys.stderr, show_pos=True
                    )
                )
            )

        for outcome in run(plan, paths, given, to, jobs, started):
            outcomes.append(outcome)
            bars[0].update(1)
    lots_of: dict[str, list[str]] = {}
    for outcome in outcomes:
        console.warn(outcome.reasons if outcome.verdict == "error" else (), "error")
        for warning in outcome.warnings:
            lots_of.setdefault(warning, []).append(outcome.lot)
    console.warn(
        (voice("terminal.of_lots", lots=lots, text=text) for text, lots in lots_of.items()),
        voice("terminal.warning"),
    )
    if as_json:
        console.say_json([asdict(outcome) for outcome in outcomes])
    else:
        console.say(terminal.batch([asdict(outcome) for outcome in outcomes], voice))
    return next(
        (STATUS[word] for word in ("error", "reject", "hold") if any(o.verdict == word for o in outcomes)), 0
    )


@click.command()
@click.argument("paths", nargs=-1, required=True, type=PATH, metavar="[SPEC] FILE...")
@click.option(
    "--annotate",
    type=PATH,
    metavar="OUT.xlsx",
    help="Also write the sheets back, each cell coloured by what it was taken for.",
)
@options.lang
@options.as_json
def read(paths: tuple[Path, ...], annotate: Path | None, lang: str, as_json: bool) -> None:
    """Show how files are understood, and judge nothing.

    With a spec, it shows which names match, and gives [aliases] lines for those that do not.

    \b
    Example:
      qc read part.toml cmm-export.txt
      qc read part.toml lot.xlsx --annotate check.xlsx
    """
    from qc import spec as specs
    from qc.report import understanding as view
    from qc.services import understanding
    from qc.services.judging import read_paths
    from qc.wording import Voice

    has_spec = paths[0].suffix.lower() == ".toml"
    if has_spec and len(paths) == 1:
        raise InputError("name a file of readings after the spec")
    plan = specs.load(paths[0]) if has_spec else specs.from_bytes(b'[part]\nnumber = "-"', Path("no spec"))
    tables = read_paths(plan, paths[has_spec:])
    if annotate:
        written = understanding.annotate(tables, annotate, lang)
        console.warn([str(written)], Voice(lang)("annotate.written"))
    understood = understanding.understanding(plan, tables)
    found = view.as_json(understood, Voice(lang))
    console.warn(found["warnings"], Voice(lang)("terminal.warning"))
    if as_json:
        console.say_json(found)
    else:
        console.say(view.as_text(understood, Voice(lang)))


COMMANDS = (inspect, batch, read)
