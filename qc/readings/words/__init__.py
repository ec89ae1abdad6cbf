"""What a piece of text says of pass and fail. The words themselves are in words.toml."""

from qc.readings.words.fails import counted, defined, is_nothing, says_fail
from qc.readings.words.lists import any_of, is_one_of, word
from qc.readings.words.outline import BOX, outline_of
from qc.readings.words.verdicts import answer_in, asks_of, clears

__all__ = [
    "BOX",
    "answer_in",
    "any_of",
    "asks_of",
    "clears",
    "counted",
    "defined",
    "is_nothing",
    "is_one_of",
    "outline_of",
    "says_fail",
    "word",
]
