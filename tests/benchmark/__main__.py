"""Each job beside its baseline, in one run: python -m tests.benchmark [words of a title]

It needs the extras benchmark and test, and Linux for the memory figures.
"""

import compileall
import contextlib
import gc
import io
import itertools
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

import aqdefreader
import numpy as np
from scipy.optimize import least_squares, minimize

from qc import readings
from qc.judge.holes.distances import Distances
from qc.judge.holes.fit import aligned, fit
from qc.judge.holes.rebuilding import rebuild
from qc.readings.table import Hints, Source
from qc.services.files import SpecFile
from tests.benchmark import lots, web
from tests.helpers import FLANGE

ROUNDS = 5
# A small parent starts each job, or the job would inherit this process's peak memory.
TIMER = """
import resource, subprocess, sys, time
start = time.perf_counter()
ran = subprocess.run(sys.argv[1:], capture_output=True)
assert ran.returncode in (0, 1, 3) and b"Traceback" not in ran.stderr, ran.stderr
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def python(folder, *arguments):
    """Seconds and peak MiB of a whole process, in an empty folder."""
    with tempfile.TemporaryDirectory(dir=folder) as empty:
        command = [sys.executable, "-c", TIMER, sys.executable, *map(str, arguments)]
        return tuple(map(float, subprocess.check_output(command, cwd=empty).split()))


def call(function):
    gc.collect()  # or each would be timed while it sweeps up after the other
    start = time.perf_counter()
    function()
    return time.perf_counter() - start, 0.0


def is_wanted(title):
    return not sys.argv[1:] or any(word in title for word in sys.argv[1:])


def compare(title, job, baseline, rounds=ROUNDS):
    """The two take turns, and the medians are compared."""
    if not is_wanted(title):
        return
    (ours, memory), (theirs, their_memory) = (
        map(median, zip(*runs, strict=True))
        for runs in zip(*((job(), baseline()) for _ in range(rounds)), strict=True)
    )
    ratio = f"{ours / theirs:.2f}x" if memory else f"{theirs / ours:.1f}x faster"
    sizes = f"; {memory:.0f} MiB against {their_memory:.0f}" if memory else ""
    print(f"{title}: {ratio} ({ours:.2f} s against {theirs:.2f} s{sizes})", flush=True)


def slsqp(measured, nominal, allowed):
    margins = []
    for points in aligned(measured, nominal):

        def room(v, points=points):
            return allowed - np.abs(points * np.exp(1j * v[2] / 25) + v[0] + 1j * v[1] - nominal) - v[3]

        start = [0, 0, 0, room(np.zeros(4)).min()]
        margins.append(
            minimize(lambda v: -v[3], start, constraints={"type": "ineq", "fun": room}, method="SLSQP").x[3]
        )
    return np.array(margins)


def gauge():
    nominal, allowed = 25 * np.exp(2j * np.pi * np.arange(6) / 6), np.full((10_000, 6), 0.25)
    measured = nominal + np.random.default_rng(4).normal(0, 0.13, (10_000, 6, 2)) @ [1, 1j]
    found = {}
    compare(
        "gauge fit, 10,000 six-hole parts",
        partial(call, lambda: found.update(ours=fit(measured, nominal, allowed, "holes")[0])),
        partial(call, lambda: found.update(theirs=slsqp(measured, nominal, 0.25))),
        rounds=3,
    )
    print(
        "  SLSQP's margin is never better by more than"
        f" {1000 * (found['theirs'] - found['ours']).max():.3f} µm"
    )


def rebuilding():
    """All 15 distances of each part. SciPy, too, starts from the nominal holes."""
    text = lots.PART + FLANGE.replace("count = 4", "count = 6")
    pattern = SpecFile("spec.toml", text.encode()).plan().patterns[0]
    nominal, pairs = np.array(pattern.points), list(itertools.combinations(range(6), 2))
    first, second = np.array(pairs).T
    random = np.random.default_rng(5)
    true = nominal + random.normal(0, 0.06, (10_000, 6, 2)) @ [1, 1j]
    read = np.abs(true[:, first] - true[:, second]) + random.normal(0, 0.01, (10_000, 15))
    distances = Distances(pairs=pairs, names=[()] * 15, smallest=read, largest=read, tried=read > 0)

    def errors(coordinates, lengths):
        points = coordinates[:6] + 1j * coordinates[6:]
        return np.abs(points[first] - points[second]) - lengths

    start = np.concatenate([nominal.real, nominal.imag])
    compare(
        "10,000 parts rebuilt from distances",
        partial(call, lambda: rebuild(pattern, distances, np.zeros((10_000, 6)), np.ones(10_000, bool))),
        partial(call, lambda: [least_squares(errors, start, args=(own,), method="lm") for own in read]),
        rounds=1,
    )


def qdas(path):
    def theirs():
        with contextlib.redirect_stdout(io.StringIO()):
            aqdefreader.DfqFile(path.read_text(encoding="ascii").split("\n")[:-1])

    compare(
        "Q-DAS, 100,000 values",
        partial(call, lambda: readings.read([Source(str(path), path.read_bytes())], Hints())),
        partial(call, theirs),
        3,
    )


def main(folder):
    compileall.compile_dir(Path(readings.__file__).parent.parent, quiet=1)  # as an installed package is

    def code(text):
        return partial(python, folder, "-c", text)

    def qc(*arguments):
        return partial(python, folder, "-m", "qc", *arguments)

    def audit(count):
        return qc("audit", "--supplier", "Supplier 7", "--db", lots.records(folder, count))

    typical = lots.sprockets(folder, 200)
    compare(
        "200 sprockets to PDF and record",
        qc("inspect", *typical),
        code("import pandas, reportlab.platypus, click"),
    )
    for long, decimals in ((True, 4), (False, 4), (True, 14)):
        spec, file = lots.sizes(folder, 20_000, long, decimals)
        title = f"a million readings, {'long' if long else 'a row a part'}, {decimals} decimals"
        compare(
            title,
            qc("inspect", spec, file, "--dry-run"),
            code(f"import pandas; pandas.read_csv({str(file)!r})"),
            rounds=21,  # these vary most, with what fresh memory costs at the moment
        )
    spec, book = lots.workbook(folder)
    compare(
        "a workbook of 100,000 readings",
        qc("inspect", spec, book, "--dry-run"),
        code(f"import pandas; pandas.read_excel({str(book)!r}, engine='calamine')"),
    )
    failing = lots.failing_sprockets(folder, 20_000)
    compare(
        "20,000 failing sprockets issued, against the dry run",
        qc("inspect", *failing),
        qc("inspect", *failing, "--dry-run"),
        3,
    )
    large = lots.sprockets(folder, 20_000)
    compare(
        "20,000 sprockets issued, against the dry run",
        qc("inspect", *large),
        qc("inspect", *large, "--dry-run"),
        3,
    )
    rebuilding()
    if is_wanted("gauge fit"):
        gauge()
    if is_wanted("one cell"):
        web.bench_rows(folder)
    if is_wanted("the records page"):
        web.records_row(folder)
    compare("qc --help", qc("--help"), code("import pandas"))
    compare("qc limits", qc("limits", typical[0]), code("import pandas"))
    qdas(lots.qdas(folder))
    large_audit = audit(10_000)
    compare("audit among 10,000 lots", large_audit, qc("inspect", *typical))
    print("Ten times as much, to PDF and record:")
    compare(
        "  2,000 parts against 200", qc("inspect", *lots.sprockets(folder, 2000)), qc("inspect", *typical), 3
    )
    compare(
        "  20,000 parts against 2,000",
        *(qc("inspect", *lots.sprockets(folder, n)) for n in (20_000, 2000)),
        1,
    )
    compare(
        "  1,000 holes against 100", *(qc("inspect", *lots.sprockets(folder, 20, n)) for n in (1000, 100)), 3
    )
    compare("  audit of 10,000 lots against 1,000", large_audit, audit(1000), 3)
    spec, file = lots.sprockets(folder, 5)
    for count in (200, 20):
        Path(folder, str(count)).mkdir()
        for number in range(count):
            Path(folder, str(count), f"{number}.csv").write_bytes(file.read_bytes())
    compare(
        "  batch of 200 lots against 20",
        *(qc("batch", spec, Path(folder, str(n)), "--supplier", "S") for n in (200, 20)),
        1,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
