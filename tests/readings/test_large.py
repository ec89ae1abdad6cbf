"""pandas splits a large file, and the csv module a small one. Both must give the same."""

import pytest

from qc import InputError
from qc.readings import delimited, large
from tests.helpers import LENGTH

ROWS = 30


def outcome(judge, text):
    try:
        found = judge(LENGTH, text)
    except InputError as error:
        return str(error)
    return [found[key] for key in ("verdict", "parts", "reasons", "warnings", "remarks")]


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("odd_row", "verdict"),
    [
        ("15|10.1|", "accept"),
        ("15|10.101|", "reject"),
        ("015| 10.05|cleaned", "accept"),
        ("15|1.005e1", "accept"),
        ('15|"10,2"|"a ""word"", and more"', "reject"),
        ('15|10.0|"two\nlines"', "accept"),
        ('15|10.0|5" long', "accept"),
        ("15|10.0|NG - burr", "hold"),
        ("15||", "hold"),
        ("", "accept"),
        ("part|length|note", "accept"),
        ("15|10.0||10.2", None),
        ("15|nan|", None),
        ("15|inf|", None),
        ("15|1_0|", None),
        ("15|TRUE|", None),
        ("15|1O.0|", None),
    ],
)
def test_both_ways_of_splitting_agree(judge, monkeypatch, separator, odd_row, verdict):
    rows = [f"{part}|{9.95 + part / 1000:.3f}|" for part in range(1, ROWS)]
    rows[14] = odd_row
    text = "\n".join(["Lot: L-1", "part|length|note", *rows, ""]).replace("|", separator)
    by_csv = outcome(judge, text)
    assert isinstance(by_csv, str) if verdict is None else by_csv[0] == verdict

    monkeypatch.setattr(delimited, "LARGE", 0)
    monkeypatch.setattr(large, "_EDGE_LINES", 10)
    monkeypatch.setattr(large, "_PIECE_BYTES", 30)
    assert outcome(judge, text) == by_csv
