"""Everything that the tool says, kept as data in English and Vietnamese."""

from qc.wording.voice import LANGUAGES, PAPER, WEB, EarlierVoice, Figure, Message, Voice, catalogue

__all__ = ["LANGUAGES", "PAPER", "WEB", "EarlierVoice", "Figure", "Message", "Voice", "catalogue"]
