"""The text of a printed page's header or footer, which both formats write with the same codes."""

import re

_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|\d+|.)', re.DOTALL)
"""A font, a colour, a size; or one letter for a section, a style, or a field such as the page's number."""
_SECTIONS = ("&L", "&C", "&R")


def page_texts(coded: str) -> list[str]:
    """Each line of the left, the centre and the right section."""
    lines = _CODE.sub(_shown, coded).splitlines()
    return [line.strip() for line in lines if line.strip()]


def _shown(code: re.Match[str]) -> str:
    if code[0] in _SECTIONS:
        return "\n"
    return "&" if code[0] == "&&" else ""
