"""The commands on stored records."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qc.cli import console, options
from qc.cli.options import DEFAULT_STORE
from qc.wording import Voice

if TYPE_CHECKING:
    from qc.services.records import Filter

_DISPOSITIONS = ("use-as-is", "rework", "return", "sort", "scrap")
_QUANTITY = click.IntRange(0, 10**9)
_CHANGED = 1
"""The exit status of `verify` when anything is not as it was stored."""
_LARGEST_PDF = 2**31
"""More than either database holds in one value."""

_filters = options.together(
    options.text("--supplier", "NAME"),
    options.text("--part", "NUMBER"),
    options.text("--lot", "ID"),
    click.option("--verdict", type=click.Choice(["accept", "reject", "hold"], case_sensitive=False)),
    options.text("--instrument", "ID"),
    options.period,
)


def _filter(verdict: str | None, **others: Any) -> "Filter":
    from qc.services.records import Filter, Verdict

    return Filter(verdict=Verdict(verdict) if verdict else None, **others)


@click.group()
def records() -> None:
    """List, show, verify and export the acceptance records, and add decisions to them."""


@records.command("list")
@_filters
@options.db_or_default
@options.lang
@options.as_json
def list_(db: str, lang: str, as_json: bool, **wanted: Any) -> None:
    """List the inspections, oldest first."""
    from qc.report import records as views
    from qc.services.records import all_pages, list_records

    entries = all_pages(partial(list_records, db, _filter(**wanted)))
    if as_json:
        console.say_json([views.as_json(entry) for entry in entries])
    else:
        console.say(views.table(entries, Voice(lang)))


@records.command()
@click.argument("record")
@options.db_or_default
@options.lang
@options.as_json
def show(record: str, db: str, lang: str, as_json: bool) -> None:
    """Show one inspection, by its number or by its lot's id."""
    from qc.report import records as views
    from qc.services import records as service

    shown = service.show(db, record)
    if as_json:
        console.say_json(shown.document)
    else:
        console.say(views.in_full(shown.entry, shown.document, shown.history, Voice(lang)))


@records.command()
@click.option("--pdf", "pdfs", type=options.PATH, multiple=True, metavar="FILE")
@click.option("--rejudge", multiple=True, metavar="RECORD")
@click.option("--head", metavar="HASH")
@options.db_or_default
@options.lang
def verify(pdfs: tuple[Path, ...], rejudge: tuple[str, ...], head: str | None, db: str, lang: str) -> int:
    """Check that no record was edited, removed or reordered. The exit status is 1 if one was."""
    from qc.core.files import read_bytes
    from qc.services import verifying

    found = verifying.verify(
        db,
        pdfs={str(path): read_bytes(path, _LARGEST_PDF) for path in pdfs},
        head=head,
        rejudge=rejudge,
        rejudge_all="all" in rejudge,
    )
    voice = Voice(lang)
    console.say(map(voice, found.confirmed))
    console.say(voice("tampering.line", problem=problem) for problem in found.problems)
    if found.problems:
        return _CHANGED
    return 0


@records.command()
@click.argument("names", nargs=-1, metavar="[RECORD]...")
@_filters
@click.option("--out", type=options.PATH, default="export", metavar="DIR")
@options.db_or_default
@options.lang
def export(names: tuple[str, ...], out: Path, db: str, lang: str, **wanted: Any) -> None:
    """Write records out: each one's report, JSON, spec and inputs, and an index for Excel."""
    from qc.services import archive, saving

    exported = archive.export(db, _filter(**wanted), names, lang)
    written = []
    for folder in exported.folders:
        for name, content in folder.files.items():
            saving.write_together(out / folder.name, {name: content})
        written.append(out / folder.name)
    written += saving.write_together(out, exported.index)
    voice = Voice(lang)
    console.say(voice("terminal.written", path=path) for path in written)


@records.command()
@click.argument("record")
@click.argument("disposition", type=click.Choice(_DISPOSITIONS, case_sensitive=False))
@options.who_and_why
@click.option("--released", type=_QUANTITY, metavar="N")
@click.option("--rejected", type=_QUANTITY, metavar="N")
@options.db_or_default
@options.lang
def dispose(
    record: str,
    disposition: str,
    by: str,
    reason: str,
    released: int | None,
    rejected: int | None,
    db: str,
    lang: str,
) -> None:
    """Record what is to be done with a lot. Its verdict stays."""
    from qc.report import records as views
    from qc.services import deciding

    action, given = deciding.Action(disposition), deciding.Quantities(released, rejected)
    done = deciding.dispose(db, record, action, by=by, reason=reason, given=given)
    console.say(Voice(lang)(views.disposed(done.disposition, done.inspection)))


@records.command()
@click.argument("record")
@options.who_and_why
@options.db_or_default
@options.lang
def void(record: str, by: str, reason: str, db: str, lang: str) -> None:
    """Record that a record was a slip."""
    from qc.services import deciding

    console.say(Voice(lang)(deciding.void(db, record, by=by, reason=reason)))


@records.command("merge-supplier")
@click.argument("old")
@click.argument("new")
@options.who_and_why
@options.db_or_default
@options.lang
def merge_supplier(old: str, new: str, by: str, reason: str, db: str, lang: str) -> None:
    """Record that two names are those of one supplier."""
    from qc.services import deciding

    console.say(Voice(lang)(deciding.merge_suppliers(db, old, new, by=by, reason=reason)))


@click.command()
@click.argument("record")
@options.destination
def notice(record: str, out: Path, db: str | None, lang: str, lab: Path | None) -> None:
    """Write the nonconformance notice of a lot, for its supplier."""
    from qc.services import notice as service
    from qc.services import saving

    if db is None:
        db = str(out / options.STORE) if (out / options.STORE).is_file() else DEFAULT_STORE
    made = service.notice(db, record, service.find_lab(lab, Path()), lang)
    voice = Voice(lang)
    console.tell_warnings(map(voice, made.warnings), voice)
    (path,) = saving.write_together(out, {made.name: made.pdf})
    console.say(voice("terminal.written", path=path))
