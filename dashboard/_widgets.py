"""Pieces that the pages share."""

import html
import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import pandas as pd
import streamlit as st

import virialdb
from virialdb.formats import ReadOptions, naming_arguments, parse_temperatures, to_bytes, with_uncertainty

from ._limits import is_shared

IN_ADDRESS: Literal["query-params"] = "query-params"
WITH_A_UNIT = "In kelvins, or with a unit: 25C, 77F or 540R"

# The boxes that stand for Python's arguments in a message.
_BOXES = {
    "substance": '"Substance"',
    "other": '"Second substance"',
    "t_unit": '"Unit of T"',
    "b_unit": '"Unit of B"',
    "t_column": '"Column of T"',
    "b_column": '"Column of B"',
    "u_column": '"Column of the uncertainty"',
    "x1": '"x1"',
    "decimal": '"Decimal mark"',
    "encoding": '"Encoding"',
    "sheet": '"Sheet"',
    "force": '"Force"',
    "data": '"Fit to"',
    "reference": '"Fit to"',
}


@st.cache_resource(show_spinner="Opening the store")
def database() -> virialdb.Database:
    return virialdb.connect(read_only=is_shared())


def first(default: str, names: Iterable[str]) -> list[str]:
    """The names for a list to choose from, whose first is its default."""
    return list(dict.fromkeys([default, *names]))


def literal(text: object) -> str:
    """Markdown that shows the text as it is: no markup, link, emoji or formula."""
    # Streamlit finds links, emoji and arrows after escapes are resolved. A word joiner breaks them up.
    broken = re.sub(r"(:(?=//|[\w+/-]+[:\[])|@|(?<=www)\.|[-<>~](?=[->=]))", "\\1\u2060", " ".join(str(text).split()))
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", broken)


def link(text: str, address: str) -> str:
    """HTML for a link within the dashboard. One in Markdown would open a new tab."""
    return f'<a href="{html.escape(address)}" target="_self">{text}</a>'


@contextmanager
def errors_as_sentences() -> Iterator[None]:
    try:
        with naming_arguments(_BOXES, "{name} as {value}"):
            yield
    except ValueError as error:
        message = str(error)
        st.error(
            literal(message[:1].upper() + message[1:] if message.split(" ")[0] not in virialdb.METHODS else message)
        )
    except Exception:
        logging.getLogger(__name__).exception("a page failed")
        st.error("Something went wrong on this page. The server's log has the details.")


def temperature_box(place: Any) -> str:
    return place.text_input("T / K", "300", key="T", bind=IN_ADDRESS, help=WITH_A_UNIT)


def one_temperature(text: str) -> float:
    first, *more = parse_temperatures([text])
    if more:
        raise ValueError(f"expected one temperature, not the range {text}")
    return first


def ask_if_celsius(T: float) -> None:
    st.warning(f"{T:g} K is so far outside the range that B has no meaning. Did you mean {T:g} Celsius? Write {T:g}C.")


def plus_minus(value: float, u: float | None) -> str:
    """With the digits that `u` supports."""
    return " ± ".join(filter(None, with_uncertainty(value, u)))


def headline(symbol: str, answer: dict[str, Any], warnings: Sequence[str]) -> None:
    value = plus_minus(answer["B_cm3_mol"], answer["u_cm3_mol"])
    st.markdown(f"#### {symbol} = {value} cm³/mol at\xa0{answer['T_K']:g}\xa0K")
    cautions(warnings)


def cautions(warnings: Sequence[str]) -> None:
    for warning in warnings:
        st.warning(literal(f"Take care: {warning}."))


def download(data: Any, name: str, label: str = "Download CSV", ending: str = "csv") -> None:
    file = f"{name}.{ending}"
    st.download_button(label, lambda: to_bytes(data, ending), file, key=f"download {file}", on_click="ignore")


def downloads(data: Any, name: str) -> None:
    """A button for each format."""
    with st.container(horizontal=True):
        for ending, label in (
            ("csv", "Download CSV"),
            ("json", "JSON"),
            ("xlsx", "Excel"),
            ("bib", "Sources as BibTeX"),
        ):
            download(data, name, label, ending)


def chart(figure: Any, data: pd.DataFrame, name: str, caption: str = "") -> None:
    """A chart, and a button for its data."""
    st.plotly_chart(figure, key=f"chart {name}", config={"displaylogo": False})
    if caption:
        st.caption(literal(caption))
    download(data, name, "Download the chart's data")


def static_table(frame: pd.DataFrame, index: bool = False) -> None:
    """A short table as real text, which can be selected, searched and read aloud."""
    shown = frame.map(lambda value: "" if pd.isna(value) else literal(value)).rename(columns=literal, index=literal)
    st.table(shown, hide_index=not index, border="horizontal")


def python_lines(*lines: str) -> None:
    st.caption("The same in Python")
    imports = ["import virialdb"]
    if any("ReadOptions(" in line for line in lines):
        imports.append("from virialdb.formats import ReadOptions")
    st.code("\n".join((*imports, "db = virialdb.connect()", *lines)), wrap_lines=True)


def options_argument(options: ReadOptions) -> str:
    """The end of a Python call that passes these options; nothing if none is set."""
    changed = ", ".join(f"{key}={value!r}" for key, value in vars(options).items() if value is not None)
    return f", options=ReadOptions({changed})" if changed else ""
