import pytest

from qc import InputError
from tests.helpers import results, said, values, verdicts, workbook
from tests.readings import samples
from tests.readings.samples import qif


def spans(found, part=0):
    return {name: (row["value"], row["lower"], row["upper"]) for name, row in results(found, part).items()}


@pytest.mark.parametrize("version", [2, 3])
def test_qif(judge, version):
    found = judge("", qif(version))
    assert spans(found) == {
        "Diameter": (5.05, 4.9, 5.1),
        "Length": (19.5, 19, 21),
        "Position": (0.3, None, 0.35),
        "Flatness": (0.04, None, 0.1),
        "LinearCoordinate": (7.7, None, None),
        "PointProfile": (-0.4, -0.5, 0.5),
    }
    assert verdicts(found) == {"0051": "pass"} and "negative" in said(found)


@pytest.mark.parametrize("side", ["EXTERNAL", "NOT_APPLICABLE"])
def test_the_bonus_of_a_shaft_or_of_an_unknown_feature_is_the_smaller(judge, side):
    found = judge("", qif(side=side))
    assert (spans(found)["Position"][2], found.verdict, found["supplier_check"][0]["kind"]) == (
        0.25,
        "reject",
        "contradicted_pass",
    )


def test_qif_units_and_statuses_without_values(judge):
    assert spans(judge("", qif(unit="inch")))["Length"] == (495.3, 482.6, 533.4)
    assert spans(judge("", qif(unit="")))["Length"] == (19.5, 19, 21)
    assert [judge("", qif(position=None, status=status)).verdict for status in ("FAIL", "PASS")] == [
        "reject",
        "hold",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (qif()[:-300], "cut off"),
        (qif().replace("<QIFDocument", '<!DOCTYPE q [<!ENTITY a "b">]><QIFDocument'), "never expanded"),
        ("<QIFDocument>" + "<a>" * 200 + "</a>" * 200 + "</QIFDocument>", "nested deeper"),
        (qif().replace('id="13"', 'id="99"'), "leads nowhere"),
        ("<QIFDocument/>", "no MeasurementResults"),
    ],
)
def test_qif_refusals(judge, text, words):
    with pytest.raises(InputError, match=words):
        judge("", text)


def test_a_position_is_never_taken_for_a_radius(judge):
    row = '[[holes]]\nname = "p"\ndiameter = 5\ndelta = 0.2\nat = [[0, 0], [9, 0], [18, 0]]\n'
    with pytest.raises(InputError, match="a diameter"):
        judge(row + '[aliases]\nPosition = "p.1.offset"', qif())


@pytest.mark.parametrize("minus", ["-0.100", "0.100"])
def test_pcdmis_tells_the_sign_of_minus_tol_from_the_file(judge, minus):
    found = judge("", workbook(samples.pcdmis_rows(minus)))
    assert verdicts(found) == {"0042": "fail"} and found["supplier_check"] == []
    assert spans(found) == {"CIR_1.X": (24.95, 24.9, 25.2), "CIR_2.X": (24.88, 24.9, 25.2)} | dict.fromkeys(
        ("CIR_1.TP", "CIR_2.TP"), (0.24, None, 0.25)
    )


def test_checkmate_gets_its_bonus_only_from_the_spec(judge):
    found = judge("", samples.checkmate())
    assert verdicts(found) == {"A01": "pass", "A02": "fail"}
    assert (values(found, "CYL1.DIAMETER1"), values(found, "CYL2.DIAMETER1")) == ([4.5, 4.6], [4.3, 4.55])
    found = judge('[[material_condition]]\nname = "POSITION1"', samples.checkmate())
    assert (found.verdict, spans(found, 1)["CYL2.POSITION1"]) == ("accept", (0.55, None, 0.6))


def test_checkmates_capability_is_no_reading(judge):
    rows = samples.checkmate_rows()
    rows[-1][-1] = 1.678  # with a bonus, so that it cannot be worked out from the table
    assert judge('[[material_condition]]\nname = "POSITION1"', workbook(rows)).verdict == "accept"
