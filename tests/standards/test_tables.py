"""What holds over each whole table, and the worked values of the shared rules."""

from itertools import groupby, pairwise

import pytest

from qc import InputError
from qc.standards import iso286
from qc.standards.errata import errata
from qc.standards.tables import table


@pytest.mark.parametrize(
    ("name", "keys", "over", "upto"),
    [
        ("iso286/grades_um", (), "over_mm", "upto_mm"),
        ("iso286/shaft_deviations_um", (), "over_mm", "upto_mm"),
        ("tcvn1785/pitch_difference", ("accuracy_class", "pitch_over"), "diameter_over", "diameter_upto"),
        ("tcvn1785/runout", ("accuracy_class",), "diameter_over", "diameter_upto"),
        ("tcvn3209/angle", (), "circle_over", "circle_upto"),
        ("tcvn8033/iso492_inner_um", ("class",), "d_over", "d_upto"),
        ("tcvn8033/iso492_outer_um", ("class",), "D_over", "D_upto"),
        ("tcvn8033/iso582_chamfer", ("rs_min",), "d_over", "d_upto"),
    ],
)
def test_steps_are_in_order_without_gaps_or_overlaps(name, keys, over, upto):
    for _, rows in groupby(table(name), lambda row: [row[key] for key in keys]):
        steps = list(dict.fromkeys((float(row[over] or 0), float(row[upto] or "inf")) for row in rows))
        assert all(low < high for low, high in steps)
        assert all(first[1] == second[0] for first, second in pairwise(steps))


def rising(numbers):
    return all(float(a) <= float(b) for a, b in pairwise(numbers))


def test_limits_grow_with_size_and_grade():
    grades = [[row[f"IT{n}"] for n in range(5, 19)] for row in table("iso286/grades_um")]
    assert all(map(rising, grades)) and all(map(rising, zip(*grades, strict=True)))
    linear = [
        [row[key] for key in ("coordinate", "delta", "spacing", "pair")] for row in table("tcvn3209/linear")
    ]
    assert all(map(rising, linear)) and all(map(rising, zip(*linear, strict=True)))
    for name, key, column in (
        ("tcvn3209/angle", "circle_over", "arcmin"),
        ("tcvn1785/runout", "accuracy_class", "limit_um"),
    ):
        assert all(
            rising([row[column] for row in rows])
            for _, rows in groupby(table(name), lambda row, key=key: row[key])
        )


def test_lower_lies_under_upper():
    for name, columns in (("inner", ("dmp", "Bs")), ("outer", ("Dmp",))):
        assert all(
            float(r[f"{c}_low"]) < float(r[f"{c}_high"])
            for r in table(f"tcvn8033/iso492_{name}_um")
            for c in columns
        )
    assert all(
        rising([r["rs_min"], r["rs_max_radial"], r["rs_max_axial"]]) for r in table("tcvn8033/iso582_chamfer")
    )
    assert all(rising([r["b1"], r["pt"]]) and rising([r["d1"], r["p"]]) for r in table("iso606/chains"))
    chains = {row["chain"]: float(row["p"]) for row in table("tcvn6375/chains")}
    assert all(
        float(r["hole_diameter"]) < float(r["longitudinal_hole_distance"]) < chains[r["chain"]]
        for r in table("tcvn6375/attachments")
    )
    assert rising([row["r80"] for row in table("tcvn8033/r80")])


@pytest.mark.parametrize(
    ("fit", "size", "micrometres"),
    [
        ("H7", 25, (0, 21)),
        ("h11", 30, (-130, 0)),
        ("h11", 30.01, (-160, 0)),
        ("g6", 25, (-20, -7)),
        ("f7", 50, (-50, -25)),
        ("js6", 25, (-6.5, 6.5)),
        ("k6", 25, (2, 15)),
        ("k8", 25, (0, 33)),
        ("p6", 25, (22, 35)),
        ("F8", 25, (20, 53)),
        ("K7", 25, (-15, 6)),
        ("M6", 300, (-41, -9)),
        ("N7", 25, (-28, -7)),
        ("N9", 8, (-36, 0)),
        ("N9", 2, (-29, -4)),
        ("P7", 25, (-35, -14)),
        ("P9", 8, (-51, -15)),
    ],
)
def test_fits_as_the_handbooks_print_them(fit, size, micrometres):
    assert iso286.deviations(fit, size) == pytest.approx([value / 1000 for value in micrometres], abs=1e-12)


@pytest.mark.parametrize(("fit", "size"), [("s6", 25), ("H4", 25), ("g6", 600), ("H7", 3200), ("K9", 25)])
def test_other_fits_are_refused(fit, size):
    with pytest.raises(InputError, match="as numbers"):
        iso286.deviations(fit, size)


def test_sampling_tables_are_whole():
    letters = table("sampling/code_letters")
    assert all(int(first["lot_max"]) + 1 == int(second["lot_min"]) for first, second in pairwise(letters))
    plans = table("sampling/single_plans")
    assert all(int(row["ac"]) + 1 == int(row["re"]) <= int(row["n"]) for row in plans)
    cells = {(row["severity"], row["code_letter"], row["aql"]) for row in plans}
    used = {row[level] for row in letters for level in ("S-1", "S-2", "S-3", "S-4", "I", "II", "III")}
    assert cells >= {
        (s, letter, row["aql"]) for s in ("normal", "tightened") for letter in used for row in plans
    }


def test_each_erratum_has_its_evidence_in_both_languages():
    rows = errata()
    assert len({row["id"] for row in rows}) == len(rows)
    assert all(all(row.values()) for row in rows)
