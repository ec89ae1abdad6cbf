"""XML as a tree that keeps its line numbers. Entities are never expanded."""

from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings import bounds

LINE = "line"
"""The attribute in which each element has its line, counted from 1."""


class _Builder(TreeBuilder):
    """Drops namespaces, and notes each element's line."""

    def __init__(self, file: str, skipped_lines: int) -> None:
        super().__init__()
        self.file = file
        self.skipped_lines = skipped_lines
        self.depth = 0
        self.parser = DefusedXMLParser(target=self, forbid_dtd=True)

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        """Open an element, unless it lies too deep."""
        self.depth += 1
        line = self.skipped_lines + self.parser.parser.CurrentLineNumber
        if self.depth > bounds.XML_DEPTH:
            raise refusal(Place(self.file, row=line), "xml.too_deep", most=bounds.XML_DEPTH)
        return super().start(tag.rpartition("}")[2], attrs | {LINE: str(line)})

    def end(self, tag: str, /) -> Element:
        """Close an element."""
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


def parse(text: str, file: str) -> Element:
    """The root element. Blank lines before the declaration, which XML forbids, are let pass."""
    markup = text.lstrip()
    skipped_lines = text.count("\n", 0, len(text) - len(markup))
    parser = _Builder(file, skipped_lines).parser
    try:
        parser.feed(markup)
        root: Element = parser.close()
    except DefusedXmlException:
        raise refusal(Place(file), "xml.entities") from None
    except ParseError as error:
        raise refusal(Place(file, row=skipped_lines + error.position[0]), "xml.damaged") from None
    except UnicodeError:
        raise refusal(Place(file), "xml.damaged") from None
    return root


def line_of(element: Element) -> int:
    """The line on which an element opens."""
    return int(element.attrib[LINE])
