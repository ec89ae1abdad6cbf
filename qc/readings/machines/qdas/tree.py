"""The tree in which the K51xx keys of a Q-DAS file arrange its characteristics."""

from collections import defaultdict

from qc.readings.machines.qdas.lines import Key, KeyLine, code


class Tree:
    """A node stands for a characteristic, and has characteristics or other nodes under it."""

    KEYS = (Key.CHARACTERISTIC_NODE, Key.CHILD_CHARACTERISTIC, Key.CHILD_NODE)

    def __init__(self) -> None:
        self._links: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        """What each key says of each node."""

    def add(self, line: KeyLine) -> None:
        """Take in a line with one of `KEYS`."""
        for node, text in line.pieces():
            self._links[line.key, str(node)].append(code(text))

    def children(self, index: str) -> list[str]:
        """The indices of the characteristics right under one."""
        children: list[str] = []
        for (key, node), indices in self._links.items():
            if key == Key.CHARACTERISTIC_NODE and index in indices:
                children += self._links.get((Key.CHILD_CHARACTERISTIC, node), [])
                for child in self._links.get((Key.CHILD_NODE, node), []):
                    children += self._links.get((Key.CHARACTERISTIC_NODE, child), [])
        return children
