"""Damaged files end in a result or in a clear error, and in nothing else."""

import os
import random
import re

import pytest

from qc import InputError
from tests.helpers import FLANGE, SPROCKET, coordinates, sheet, workbook
from tests.readings import samples
from tests.readings.test_sheets import SAME_AS_CLEAN

ROUNDS = int(os.environ.get("QC_FUZZ_ROUNDS", "25"))
SPEC = SPROCKET + FLANGE
FILES = SAME_AS_CLEAN | {
    "holes": coordinates("flange", [25, 25j, -25, -25j], diameters=[9.1] * 4),
    "limits": "lot,part,name,nominal,value,tol,upper tol,lower tol,result,plane\nA,1,a,5,5.1,±0.2,,,OK,1\nA,1,bore,25,25.01,,0.1,0,OK,2\n",
    "calypso": samples.calypso_results(),
    "qdas": samples.DFD + samples.DFX,
    "qif": samples.qif(),
    "pcdmis": sheet(*samples.pcdmis_rows()),
    "checkmate": sheet(*samples.checkmate_rows()),
    "pcdmis xlsx": workbook(samples.pcdmis_rows()),
}
PIECES = [
    b"",
    b"",
    b",",
    b";",
    b"\t",
    b"\n",
    b'"',
    b"-",
    b"0",
    b"1e999",
    b"1e99",
    b"\x0f",
    b"\x14",
    b"\xff",
    b"NG",
    b"part",
    b"mean",
    b"Lot:",
    b"hole",
    b"K0001/9 ",
    b"<",
    b"nominal",
    b"bore",
]


def damaged(content, chance):
    pieces = re.split(rb"([^\w.])", content)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(pieces))
        match chance.randrange(5):
            case 0:
                pieces = pieces[: at + 1]
            case 1:
                pieces[at] = chance.choice(pieces)
            case 2:
                del pieces[at + 1 : at + chance.randint(2, 12)]
            case _:
                pieces[at] = chance.choice(PIECES)
    return b"".join(pieces)


@pytest.mark.parametrize("form", FILES)
def test_fuzz(judge, form):
    content = FILES[form] if isinstance(FILES[form], bytes) else FILES[form].encode()
    for seed in range(ROUNDS):
        try:
            assert judge(SPEC, damaged(content, random.Random(seed))).verdict in ("accept", "reject", "hold")
        except InputError as error:
            assert "lot.csv" in str(error) or "lot size" in str(error)


def test_fuzz_of_specs(limits):
    spec = (
        SPEC
        + '[limits.bore]\ntolerance = "H7"\n[aliases]\n"a*" = "flange.*.x"\n[acceptance]\naql = 1.0\n[uncertainty]\nbore = 1'
    ).splitlines()
    odd = [
        '""',
        "0",
        "-1",
        "1e300",
        "inf",
        "true",
        "[]",
        "[[1]]",
        "{}",
        '"*"',
        "2026-01-01",
        "1e-9",
        "7",
        '"H7"',
        "{ a = 1 }",
    ]
    for seed in range(20 * ROUNDS):
        chance, lines = random.Random(seed), list(spec)
        for at in chance.sample(range(len(lines)), 2):
            lines[at] = (
                f"{lines[at].partition(' = ')[0]} = {chance.choice(odd)}" if " = " in lines[at] else lines[at]
            )
        try:
            assert limits("\n".join(lines))
        except InputError as error:
            assert str(error).startswith(("spec.toml: ", "spec.toml, line "))


def test_a_size_with_only_a_lower_limit_that_starts_at_zero_can_be_diagnosed(judge):
    """The file's second row raises the limit to 1.25, which every part misses."""
    lot = judge(
        "", "part,name,value,lower\n1,X,0.25,0\n1,X,0.25,1.25\n2,X,0.2,1.25\n3,X,0.28,1.25\n4,X,0.22,1.25\n"
    )
    assert lot.verdict == "reject"
