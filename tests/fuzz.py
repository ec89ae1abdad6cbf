"""Fuzz one reader with atheris, outside the checks: python -m tests.fuzz READER FOLDER [libFuzzer's options]

Any input must end in a verdict or in a refusal that can be worded. FOLDER keeps the corpus and what is found.
"""

import io
import sys
import zipfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["qc"], enable_loader_override=False):
    from qc import InputError
    from qc.report import limits
    from qc.report.document import document
    from qc.services import gauge
    from qc.services.files import LotFiles, ReadingsFile, SpecFile
    from qc.services.judging import Options, judge_tables, read_tables
    from qc.wording import Voice

from tests.helpers import PART, ROOT, workbook
from tests.readings.test_fuzz import FILES, PIECES, SPEC
from tests.readings.test_sheet_names_and_pages import with_text_box, xls

MACHINES = ("calypso", "qdas", "qif", "pcdmis", "checkmate", "quickvision")
PLAN = SpecFile("spec.toml", (PART + SPEC).encode()).plan()
LIMITS = ["-max_total_time=180", "-timeout=20", "-rss_limit_mb=1024"]
SHEET_XML = "xl/worksheets/sheet1.xml"


def with_all_that_a_sheet_has(book):
    page = book.worksheets()[0]
    page.merge_range("A6:B6", "Lot: L-1", book.add_format({"font_strikeout": True}))
    page.write("B3", 1.0, book.add_format({"num_format": '0.000 "in";"NG"'}))
    page.write_formula("B4", "=AVERAGE(B2:B3)", None, 25.01)
    page.write_comment("B2", "was 25.06")
    page.set_header("&LReport&RPage &P")


BOOK = zipfile.ZipFile(
    io.BytesIO(workbook([["part", "bore"], [1, 25.01], [2], ["mean"]], prepare=with_all_that_a_sheet_has))
)


def judge(content):
    try:
        result = judge_tables(
            PLAN, read_tables(PLAN, LotFiles([ReadingsFile("lot.csv", content)])), Options()
        )
        assert document(result, "vi")["verdict"] in ("accept", "reject", "hold")
    except InputError as error:
        assert error.worded(Voice("vi")) and str(error)


def check_spec(content):
    try:
        assert limits.as_json(SpecFile("spec.toml", content).plan(), Voice("vi"))
    except InputError as error:
        assert error.worded(Voice("vi")) and str(error)


def judge_as_a_sheets_xml(content):
    """Changed bytes of a zip file would only fail its checksum."""
    changed = io.BytesIO()
    with zipfile.ZipFile(changed, "w") as archive:
        for name in BOOK.namelist():
            archive.writestr(name, content if name == SHEET_XML else BOOK.read(name))
    judge(changed.getvalue())


def study(content):
    try:
        assert gauge.study(ReadingsFile("study.csv", content), gauge.Given(lang="vi")).document
    except InputError as error:
        assert error.worded(Voice("vi")) and str(error)


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def seeds(reader):
    """The tests' simulated files of a machine's format; or, for "sheet", all that are no machine's."""
    if reader == "spec":
        return [path.read_bytes() for path in (ROOT / "specs").glob("*.toml")]
    if reader == "gauge":
        return [path.read_bytes() for path in (ROOT / "sample_measurements/gauge").glob("*.csv")]
    if reader == "xlsx":
        return [BOOK.read(SHEET_XML)]
    if reader == "xls":
        return [xls(lambda page: with_text_box(page, "oily"))]
    if reader == "sheet":
        return [own.encode() for name, own in FILES.items() if name not in MACHINES and isinstance(own, str)]
    cases = [path.read_bytes() for path in (ROOT / "tests/data/cases/machines").glob(f"*{reader}*.*")]
    return [*cases, as_bytes(FILES.get(reader, b""))]


def main(reader, folder, *options):
    corpus, words = Path(folder, reader), Path(folder, "words")
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(reader)):
        (corpus / f"seed-{number}").write_bytes(seed)
    words.write_text(
        "".join('"' + "".join(f"\\x{byte:02x}" for byte in own) + '"\n' for own in PIECES if own)
    )
    atheris.Setup(
        [reader, str(corpus), f"-dict={words}", f"-artifact_prefix={folder}/{reader}-", *LIMITS, *options],
        {"spec": check_spec, "gauge": study, "xlsx": judge_as_a_sheets_xml}.get(reader, judge),
    )
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
