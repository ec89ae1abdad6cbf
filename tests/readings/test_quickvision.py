"""Mitutoyo Quick Vision results, as CSV and as text."""

import pytest

from qc import InputError
from qc.readings import read
from qc.readings.ledger import Role
from qc.readings.table import Hints, Source
from tests.helpers import results, said, values, verdicts

TITLES = "Feature Type,Feature Label,Feature ID,Element,Actual,Nominal,Deviat.(TP Dev),Up Tol.(TP Tol),Low Tol.,Pass/Fail\n"
GOOD = "Point,Pad_1,2,Coord. X,   20.010,   20.000,    0.010,    0.100,   -0.100,PASS\n"
UNLIMITED = "Point,Origin,1,Coord. X,    0.000\nPoint,Pad_2,3,Coord. X,   60.020,    0.000,   60.020\n"


def columns(*fields):
    return "".join(field.rjust(16) for field in fields).rstrip() + "\n"


ENGLISH = columns("Element", "Actual", "Nominal", "Deviat.", "Up Tol.", "Low Tol.", "Pass/Fail") + columns(
    "", "", "", "(TP Dev)", "(TP Tol)"
)
PORTUGUESE = columns("Elemento", "Real", "Nominal", "Desvio", "Tol. Sup.", "Tol. Inf.", "Passa/Falha")
BORE = "Circle: Bore(ID:6, From 360 Pts.)\n"


def bore(actual):
    return ["6.000", f"{actual - 6:.3f}", "0.050", "-0.020"]


def as_csv(actual):
    return (
        TITLES + ",".join(["Circle", "Bore", "6", "Diameter", f"{actual:.3f}", *bore(actual), "PASS"]) + "\n"
    )


def as_text(actual):
    return ENGLISH + BORE + columns("Diameter =", f"{actual:.3f}", *bore(actual), "PASS")


def with_decimal_commas(actual):
    titles, row = as_csv(actual).replace(",", ";").splitlines()
    return f"{titles}\n{row.replace('.', ',')}\n"


def spans(found, part=0):
    return {name: (row["value"], row["lower"], row["upper"]) for name, row in results(found, part).items()}


@pytest.mark.parametrize("form", [as_csv, as_text, with_decimal_commas])
@pytest.mark.parametrize(
    ("actual", "verdict"), [(5.979, "reject"), (5.98, "accept"), (6.05, "accept"), (6.051, "reject")]
)
def test_tolerances_are_signed_deviations(judge, form, actual, verdict):
    found = judge("", form(actual))
    assert (found.verdict, spans(found)) == (verdict, {"Bore.Diameter": (actual, 5.98, 6.05)})
    assert bool(found["supplier_check"]) == (verdict == "reject")


def test_the_format_has_its_name():
    (table,) = read([Source("a.txt", as_text(6).encode())], Hints())
    assert (table.sources[0].format, table.ledger) == ("Mitutoyo Quick Vision", [])


def test_values_without_limits_are_information_unless_the_spec_names_them(judge):
    found = judge("", TITLES + GOOD + UNLIMITED)
    assert (found.verdict, spans(found)["Pad_2.Coord. X"]) == ("accept", (60.02, None, None))
    spec = '[[dimension]]\nname = "pitch"\nnominal = 60\ntolerance = "±{}"\n[aliases]\n"Pad_2.Coord. X" = "pitch"'
    assert [judge(spec.format(t), TITLES + GOOD + UNLIMITED).verdict for t in (0.02, 0.019)] == [
        "accept",
        "reject",
    ]
    assert judge("", TITLES + UNLIMITED).verdict == "hold"


def test_features_that_share_a_label_share_no_limits(judge):
    found = judge("", TITLES + GOOD + UNLIMITED.replace("Pad_2", "Pad_1"))
    assert found.verdict == "accept" and {"Pad_1 #2.Coord. X", "Pad_1 #3.Coord. X"} < spans(found).keys()


@pytest.mark.parametrize("form", [as_csv, as_text])
def test_repeated_titles_begin_another_part(judge, form):
    assert verdicts(judge("", form(6) + form(6.1))) == {"lot 1": "pass", "lot 2": "fail"}


def test_a_text_in_portuguese(judge):
    run = PORTUGUESE + "Círculo: Furo(ID:6, De 360 Pts.)\n" + columns("Diâmetro =", "6,0100") + "\n"
    found = judge(
        '[[dimension]]\nname = "Furo.Diâmetro"\nnominal = 6\ntolerance = "±0.05"', (run * 2).encode("cp1252")
    )
    assert (found.verdict, values(found, "Furo.Diâmetro")) == ("accept", [6.01, 6.01])


@pytest.mark.parametrize(("actual", "verdict"), [("0.020", "accept"), ("0.021", "reject")])
def test_empty_columns_keep_their_place(judge, actual, verdict):
    form = columns("Circularity =", actual, "", "", "0.020", "", "PASS")
    position = columns("TP =", "", "", actual, "0.020", "", "PASS")
    assert [judge("", ENGLISH + BORE + line).verdict for line in (form, position)] == [verdict, verdict]


@pytest.mark.parametrize(
    "rest",
    [
        "7.000,,,,,FAIL",
        "6.000,6.000,0.000,0.050,-0.050,REWORK",
        "6.000,6.000,0.300,0.050,-0.050,PASS",
        "6.000,6.000,0.000,-0.050,0.050,PASS",
        "6.000,6.000,0.000,0.050,-0.050,PASS,7",
        "6,300",
        "****",
        "",
    ],
)
def test_a_row_that_is_not_understood_holds_the_lot_until_it_is_ignored(judge, rest):
    text = f"{TITLES}{GOOD}Circle,Bore,6,Diameter,{rest}\n"
    assert judge("", text).verdict == "hold" and "line 3" in said(judge("", text))
    assert judge('[inspection]\nignore = ["Bore.Diameter"]', text).verdict == "accept"


def test_other_lines_are_remarks_unless_they_hold_a_value(judge):
    (table,) = read([Source("a.txt", ("Measured on 12.03.2026\n" + as_text(6)).encode())], Hints())
    assert [(entry.role, entry.text(0)) for entry in table.ledger] == [
        (Role.REMARK, "Measured on 12.03.2026")
    ]
    assert judge("", as_text(6) + "Width 7.25\n").verdict == "hold"


@pytest.mark.parametrize(
    ("text", "words"), [(TITLES, "no result"), (TITLES + GOOD + 'Point,"Pad', "quotation mark")]
)
def test_refusals(judge, text, words):
    with pytest.raises(InputError, match=words):
        judge("", text)
