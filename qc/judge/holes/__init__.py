"""The position of holes: the complex check, the element check, and the arbitration of TCVN 3209 1.4."""

from qc.judge.holes.advice import what_to_read
from qc.judge.holes.position import JudgedPattern, has_two_gauges, judge_pattern

__all__ = ["JudgedPattern", "has_two_gauges", "judge_pattern", "what_to_read"]
