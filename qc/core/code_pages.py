"""Telling which code page of Windows a text is in, where it is not Unicode."""

import re

_VIETNAMESE = re.compile(
    rb"[\xd0\xf0\xfd\xdd]|[aeiouyAEIOUY\xe2\xea\xf4\xe3\xf5\xc2\xca\xd4\xc3\xd5][\xcc\xec\xde\xf2\xd2]"
    rb"|\xf5[in]|\xe3[nm]"
)
"""Vietnamese in cp1258, and all but unknown in cp1252: đ and ư, a tone mark on a vowel, ơi, ăn."""

NOT_LATIN = re.compile(rb"[\x80-\xff]{6}|(?<![A-Za-z\x80-\xff])[\x80-\xff]{4,}(?![A-Za-z\x80-\xff])")
"""Words without one plain letter, as Chinese or Russian code pages give them."""

UTF_8_LETTER = re.compile(rb"\xc2[\xb0\xb1\xb5]|[\xc3\xc4\xc6][\x80-\xbf]|\xe1[\xba\xbb][\x80-\xbf]")
"""°, ±, µ, Ø, đ or a Vietnamese vowel in UTF-8. A file that has these is UTF-8 with a damaged spot."""


def likeliest_code_page(data: bytes) -> str:
    """That of Vietnamese Windows, or else of Western."""
    return "cp1258" if _VIETNAMESE.search(data) else "cp1252"
