"""ISO 606: sprockets for short-pitch chains."""

from qc.standards.iso606.sprockets import EDITION, sprocket

__all__ = ["EDITION", "sprocket"]
