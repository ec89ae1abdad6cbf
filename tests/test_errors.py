import pickle

import pytest

from qc import InputError
from qc.wording import Voice
from tests.helpers import LENGTH


def test_an_error_carries_its_key_values_and_place_into_another_process_and_language(judge):
    with pytest.raises(InputError) as raised:
        judge(LENGTH, "part,length\n1,1O.2\n")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.key, error.values["text"], error.place.row) == ("sheet.not_a_number", "1O.2", 2)
    assert str(error).startswith('lot.csv, line 2, column "length": "1O.2" is not a number')
    assert error.worded(Voice("vi")).startswith('lot.csv, dòng 2, cột "length": "1O.2" không phải')


def test_an_error_can_still_be_made_of_a_plain_sentence():
    assert str(InputError("no such part")) == "no such part"
