"""XML as a tree that keeps its line numbers. Entities are never expanded."""

from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from qc.errors import InputError
from qc.readings import bounds


class _Builder(TreeBuilder):
    """Drops namespaces, and notes each element's line as its attribute `line`."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file, self.depth = file, 0
        self.parser = DefusedXMLParser(target=self, forbid_dtd=True)

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self.depth += 1
        line = self.parser.parser.CurrentLineNumber
        if self.depth > bounds.XML_DEPTH:
            raise InputError(
                f"{self.file}, line {line}: nested deeper than the limit of {bounds.XML_DEPTH} elements"
            )
        return super().start(tag.rpartition("}")[2], attrs | {"line": str(line)})

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


def parse(text: str, file: str) -> Element:
    parser = _Builder(file).parser
    try:
        parser.feed(text.lstrip())
        root: Element = parser.close()
    except DefusedXmlException:
        raise InputError(
            f"{file}: declares a DOCTYPE or entities, which are never expanded; export it again"
        ) from None
    except (ParseError, UnicodeError) as error:
        raise InputError(f"{file}: the XML is cut off or damaged ({error}); export it again") from None
    return root
