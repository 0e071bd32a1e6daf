"""The Model page."""

from ._page import show as show
