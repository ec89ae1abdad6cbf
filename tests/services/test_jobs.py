"""Each job works on bytes alone, and jobs that overlap in one process leave each other alone."""

import datetime
import gc
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from qc import InputError
from qc.core.files import sha256
from qc.plan import Lab
from qc.services import preparing, sampling
from qc.services.batch import batch
from qc.services.files import BatchFiles, LotFiles, ReadingsFile, SpecFile
from qc.services.inspection import inspect
from qc.services.issuing import Destination
from qc.services.judging import Options
from qc.services.reading import read
from qc.wording import Voice
from tests.helpers import LENGTH, PART

DAY = datetime.date(2026, 3, 16)
NARROW = SpecFile("narrow.toml", (PART + LENGTH).encode())
WIDE = SpecFile("wide.toml", (PART + LENGTH.replace("±0.1", "±2")).encode())
ELEVEN = ReadingsFile("a.csv", b"part,length\n1,11\n")
"""Outside 10 ± 0.1, and inside 10 ± 2."""
MANY_LOTS = ReadingsFile("lots.csv", b"lot,length\n" + b"".join(b"L%d,11\n" % n for n in range(20)))


@pytest.fixture
def eager_switching():
    """Threads change places all the time, so that whatever they share soon shows."""
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(before)


def test_no_job_needs_a_file_or_prints(capsys):
    assert inspect(NARROW, LotFiles([ELEVEN]), Options()).verdict == "reject"
    assert batch(WIDE, BatchFiles([[ELEVEN]]), Options(), cores=1).outcomes[0].verdict == "accept"
    assert read(NARROW, LotFiles([ELEVEN])).understanding.parts == ["1"]
    assert preparing.limits(NARROW).characteristics["length"].upper == 10.1
    assert list(preparing.template(NARROW, lang="en").a_row_a_part(2).header) == ["part", "length"]
    assert preparing.limits(preparing.new("chain", "vi")).standards
    # MIL-STD-105E: 500 parts at level II are letter H, whose arrow at AQL 0.65 leads to J.
    assert sampling.sample(None, 500, sampling.Choice(aql=0.65)).size == 80
    assert (list(Path().iterdir()), tuple(capsys.readouterr())) == ([], ("", ""))


def test_a_job_leaves_the_collector_alone(monkeypatch):
    calls = []
    for name in ("disable", "freeze", "set_threshold"):
        monkeypatch.setattr(gc, name, lambda *_, name=name: calls.append(name))
    inspect(NARROW, LotFiles([ELEVEN]), Options())
    batch(NARROW, BatchFiles([[MANY_LOTS]]), Options(), cores=1)
    assert calls == []


def test_a_file_that_a_batch_cannot_read_gives_its_error_as_data_and_holds_the_lot_that_it_names():
    good = ReadingsFile("a.csv", b"lot,part,length\nL1,1,10\nL2,1,10\n")
    bad = ReadingsFile("b.csv", b"lot,part,length\nL1,2,1O.2\n")
    refused, *lots = batch(NARROW, BatchFiles([[good], [bad]]), Options(), cores=1).outcomes
    assert (refused.error.key, refused.error.place.file) == ("sheet.not_a_number", "b.csv")
    assert [(lot.lot, lot.verdict) for lot in lots] == [("L1", "hold"), ("L2", "accept")]


def test_a_batch_counts_its_outcomes_as_they_come():
    counts = []
    batch(NARROW, BatchFiles([[MANY_LOTS]]), Options(), cores=1, progress=lambda *count: counts.append(count))
    assert counts == [(done, 20) for done in range(21)]


def test_an_error_names_the_control_of_the_face_that_shows_it():
    with pytest.raises(InputError) as raised:
        inspect(NARROW, LotFiles([MANY_LOTS]), Options())
    assert "choose one with --lot," in raised.value.worded(Voice())
    assert "choose one with lot=," in raised.value.worded(Voice(face="python"))


@pytest.mark.parametrize("cores", [1, 2])
def test_batches_that_overlap_keep_their_own_specs_and_options(cores):
    both_have_read = threading.Barrier(2, timeout=120)

    def judged(spec, supplier):
        def meet(done, total):
            if done == 0:
                both_have_read.wait()

        found = batch(spec, BatchFiles([[MANY_LOTS]]), Options(supplier=supplier), cores=cores, progress=meet)
        return [(outcome.verdict, outcome.supplier) for outcome in found.outcomes]

    with ThreadPoolExecutor(2) as threads:
        narrow, wide = threads.map(judged, [NARROW, WIDE], "AB")
    assert (narrow, wide) == ([("reject", "A")] * 20, [("accept", "B")] * 20)


def test_inspections_that_overlap_issue_the_same_files_as_each_does_alone(eager_switching):
    jobs = [(spec, lang) for spec in (NARROW, WIDE) for lang in ("en", "vi")]

    def issued(folder, spec, lang):
        out = Path(folder, spec.name + lang)
        to = Destination(out=out, db=str(out / "records.db"), lab=Lab())
        inspected = inspect(spec, LotFiles([ELEVEN]), Options(lang=lang, date=DAY), to)
        return inspected.verdict, [sha256(path.read_bytes()) for path in inspected.issued.paths]

    alone = [issued("alone", *job) for job in jobs]
    with ThreadPoolExecutor(len(jobs)) as threads:
        together = list(threads.map(lambda job: issued("together", *job), jobs))
    assert [verdict for verdict, _ in together] == ["reject", "reject", "accept", "accept"]
    assert together == alone
