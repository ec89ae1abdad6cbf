"""Fuzz one reader with atheris, outside the checks: python -m tests.fuzz READER FOLDER [libFuzzer's options]

Any input must end in a verdict or in a refusal that can be worded. FOLDER keeps the corpus and what is found.
"""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["qc"], enable_loader_override=False):
    from qc import InputError
    from qc.report import limits
    from qc.report.document import document
    from qc.services.files import LotFiles, ReadingsFile, SpecFile
    from qc.services.judging import Options, judge_tables, read_tables
    from qc.wording import Voice

from tests.helpers import PART, ROOT
from tests.readings.test_fuzz import FILES, PIECES, SPEC

MACHINES = ("calypso", "qdas", "qif", "pcdmis", "checkmate", "quickvision")
PLAN = SpecFile("spec.toml", (PART + SPEC).encode()).plan()
LIMITS = ["-max_total_time=180", "-timeout=20", "-rss_limit_mb=1024"]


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


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def seeds(reader):
    """The tests' simulated files of a machine's format; or, for "sheet", all that are no machine's."""
    if reader == "spec":
        return [path.read_bytes() for path in (ROOT / "specs").glob("*.toml")]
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
        check_spec if reader == "spec" else judge,
    )
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
