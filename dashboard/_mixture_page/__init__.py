"""The Mixture page."""

from ._page import show as show
