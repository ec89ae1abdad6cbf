import pytest

from qc import InputError
from qc.standards import iso286
from qc.standards.tables import table
from tests.standards.helpers import it, span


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
        ("M6", 250, (-37, -8)),
        ("M6", 250.01, (-41, -9)),
        ("M6", 315, (-41, -9)),
        ("M6", 315.01, (-46, -10)),
        ("M7", 300, (-52, 0)),
        ("K6", 300, (-27, 5)),
        ("N7", 25, (-28, -7)),
        ("N9", 8, (-36, 0)),
        ("N9", 2, (-29, -4)),
        ("P7", 25, (-35, -14)),
        ("P9", 8, (-51, -15)),
    ],
)
def test_fits_as_the_handbooks_print_them(fit, size, micrometres):
    assert iso286.deviations(fit, size) == pytest.approx([value / 1000 for value in micrometres], abs=1e-12)


def ends(row):
    """Just over a step's lower end, and its upper end."""
    return float(row["over_mm"]) + 0.001, float(row["upto_mm"])


def test_h_and_js_at_both_ends_of_every_step():
    for row in table("iso286/grades_um"):
        for size in ends(row):
            for grade in range(5, 19):
                width = int(row[f"IT{grade}"]) / 1000
                assert iso286.deviations(f"h{grade}", size) == (-width, 0)
                assert iso286.deviations(f"H{grade}", size) == (0, width)
            half = int(row["IT7"]) / 2000
            assert iso286.deviations("js7", size) == iso286.deviations("JS7", size) == (-half, half)


def lower_deviations(x, grade, size):
    """Each field's lower deviation, from the shafts' fundamental deviations x."""
    width = it(grade, size)
    gain = width - it(grade - 1, size) if size > 3 else 0
    lower = {letter: x[letter] - width for letter in "defg"}
    lower |= {letter.upper(): -x[letter] for letter in "defg"}
    lower |= {letter: x[letter] for letter in "kmnp"}
    if grade <= 8:
        lower |= {letter.upper(): -x[letter] + gain - width for letter in "kmnp"}
    if grade > 7:
        lower |= {"k": 0, "P": -x["p"] - width}
    if grade > 8:
        lower["N"] = (0 if size > 3 else -0.004) - width
    if grade == 6 and 250 < size <= 315:
        lower["M"] = -0.009 - width
    return lower


@pytest.mark.parametrize("grade", [6, 7, 8, 9, 18])
def test_every_other_field_at_both_ends_of_every_step(grade):
    for row in table("iso286/shaft_deviations_um"):
        x = {letter: int(row[letter]) / 1000 for letter in "defgkmnp"}
        for size in ends(row):
            for letter, lower in lower_deviations(x, grade, size).items():
                expected = round(lower, 6), round(lower + it(grade, size), 6)
                assert iso286.deviations(f"{letter}{grade}", size) == expected, (letter, size)


def test_a_fit_in_a_spec_keeps_its_micrometres(limits):
    found = limits('[[dimension]]\nname = "a"\nnominal = 25\ntolerance = "g6"')
    assert span(found["a"]) == (24.980, 24.993)


@pytest.mark.parametrize(
    ("fit", "size", "words"),
    [
        ("s6", 25, '"s6" is not one of'),
        ("Js6", 25, "is not one of"),
        ("gh6", 25, "is not one of"),
        ("7H", 25, "is not one of"),
        ("H4", 25, "not IT4"),
        ("H19", 25, "not IT19"),
        ("g6", 500.01, "g6 is known up to 500 mm, not at 500.01"),
        ("H7", 3150.01, "not 3150.01"),
        ("H7", 0, "not 0"),
        ("K5", 25, "K is known in IT6 to IT8, not as K5"),
        ("K9", 25, "IT6 to IT8"),
        ("M9", 25, "IT6 to IT8"),
        ("N5", 25, "IT6 to IT18"),
        ("P5", 25, "IT6 to IT18"),
    ],
)
def test_other_fits_are_refused(fit, size, words):
    with pytest.raises(InputError, match=f"{words}.*as numbers"):
        iso286.deviations(fit, size)
