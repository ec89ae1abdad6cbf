"""Everything that the tool says, kept as data in English and Vietnamese."""

from qc.wording.voice import LANGUAGES, Message, Voice, catalogue

__all__ = ["LANGUAGES", "Message", "Voice", "catalogue"]
