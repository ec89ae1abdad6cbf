"""The command of a gauge study."""

from pathlib import Path

import click

from qc.cli import console, options
from qc.wording import Voice


@click.command()
@click.argument("file", type=options.PATH)
@click.option("--tolerance", type=options.Number(), metavar="T")
@click.option("--reference", type=options.Number(), metavar="X")
@options.text("--characteristic", "NAME")
@options.out
@options.lang
@options.lab
@options.as_json
@options.dry_run
def gauge(
    file: Path,
    tolerance: float | None,
    reference: float | None,
    characteristic: str | None,
    out: Path,
    lang: str,
    lab: Path | None,
    as_json: bool,
    dry_run: bool,
) -> None:
    """Work out a gauge study, and write its PDF and JSON."""
    from qc.services import finding, saving
    from qc.services import gauge as service

    given = service.Given(
        tolerance=tolerance, reference=reference, characteristic=characteristic or "", lang=lang
    )
    laboratory = None if dry_run else service.find_lab(lab, Path())
    studied = service.study(finding.one_file(file), given, laboratory)
    paths = saving.write_together(out, studied.files) if studied.files else []

    voice = Voice(lang)
    console.tell_warnings(studied.document["warnings"], voice)
    if as_json:
        console.say_json(studied.document)
        return
    console.say(studied.view.as_text())
    if paths:
        console.say(["", *(voice("terminal.written", path=path) for path in paths)])
