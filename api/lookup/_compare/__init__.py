"""Methods compared: `_against` picks the reference and its temperatures, and `_ranking` reports the outcome."""

from ._against import MEASUREMENTS, Span, compare, is_slow, reference_temperatures, references
from ._ranking import Comparison

__all__ = ["MEASUREMENTS", "Comparison", "Span", "compare", "is_slow", "reference_temperatures", "references"]
