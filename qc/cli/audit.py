"""The supplier audit's command."""

import datetime
from pathlib import Path

import click

from qc.cli import console, options


@click.command()
@options.text("--supplier", "NAME", "Whom to audit. Without it, all suppliers are compared.")
@options.text("--part", "NUMBER", "Only this part.")
@options.period
@options.destination
@options.as_json
def audit(
    supplier: str | None,
    part: str | None,
    start: datetime.date | None,
    end: datetime.date | None,
    out: Path,
    db: str | None,
    lang: str,
    lab: Path | None,
    as_json: bool,
) -> None:
    """Write a supplier audit from the records, as PDF and JSON.

    \b
    Example:
      qc audit --supplier "Supplier A" --from 2026-01-01 --to 2026-12-31
    """
    from qc.core.files import json_bytes, safe_name, write_beside
    from qc.records.audit import audit as add_up
    from qc.records.database import Database
    from qc.records.queries import Filter
    from qc.report import audit as words
    from qc.report.pdf.audit import report
    from qc.spec.lab import find_lab
    from qc.wording import Voice

    with Database(db or str(out / options.STORE)) as database, database.reading() as connection:
        found = add_up(connection, Filter(supplier, part, start=start, end=end))
    voice = Voice(lang)
    pdf, warnings = report(found, find_lab(lab, Path()), lang)
    stem = f"audit_{safe_name(found['supplier'] or 'all')}_{found['to']}"
    paths, _ = write_beside(out, stem, {".pdf": pdf, ".json": json_bytes(found)})
    console.warn(map(voice, warnings), voice("terminal.warning"))
    if as_json:
        console.say_json(found)
    else:
        console.say(
            [*words.as_text(found, voice), "", *(voice("terminal.written", path=path) for path in paths)]
        )
