"""On the Model page: what a model starts from, be it a stored set or an upload, and the boxes that change it."""

from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from virialdb.dashboard import _address
from virialdb.dashboard._widgets import IN_ADDRESS, database, first
from virialdb.methods._registry import potential

_MOST_MEGABYTES = 1
_EXAMPLE = "example"
_SPAN, _FILE_SPAN = (250, 1000), (300, 1000)


class Start(NamedTuple):
    """The upload, the stored set, or the example values."""

    label: str
    span: tuple[int, int]
    content: bytes | None = None
    substance: str | None = None
    set_name: str | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def in_address(self) -> str:
        return f"{self.substance}: {self.set_name}" if self.substance else _EXAMPLE


def span_key(name: str) -> str:
    return "own_span" if potential(name).takes_file else "span"


def keys_in_address(name: str) -> list[str]:
    """Those that stand for changes to the start, and go when another is chosen."""
    method = potential(name)
    changes = [one for one in method.parameters if one.usual or not method.takes_file]
    return [*(_key(name, one) for one in changes), span_key(name)]


def choose_start(name: str) -> Start | None:
    """The name of an upload is only ever a label."""
    method, starts = potential(name), {one.in_address: one for one in stored_sets(name)}
    if method.takes_file:
        hint = method.by_name["file"].hint or "File"
        if upload := st.file_uploader(hint, max_upload_size=_MOST_MEGABYTES, key=f"{name}_file"):
            return Start(upload.name, _FILE_SPAN, upload.getvalue())
        if not starts:
            return None
        label, order = "Or a stored model", list(starts)
    else:
        starts = {_EXAMPLE: Start("Example values", _SPAN), **starts}
        # An address that has parameters but no set means the example values.
        is_plain = not any(_key(name, one) in st.query_params for one in method.parameters)
        default = method.first_set if is_plain and method.first_set in starts else _EXAMPLE
        label, order = "Start from", first(default, starts)
    titles = {key: starts[key].label if key == _EXAMPLE else key for key in order}
    hint = "A gas, and the name of its set of parameters. Type to search"
    return starts[_address.choice(label, titles, "set", keys_in_address(name), help=hint)]


def stored_sets(name: str) -> list[Start]:
    method, views = potential(name), database().views()
    names = [f"{one}_parameters" for one in (method.sets_of, *method.stored_in)]
    view = next((one for one in names if one in views), None)
    if view is None:
        return []
    rows = database().sql(f"select * from {view}").rename(columns=str.lower).drop_duplicates(["substance", "set_name"])
    rows = rows.sort_values(["substance", "set_name"], ascending=[not method.takes_file, True])
    return [_stored(row, method.takes_file) for row in rows.itertuples()]


def _stored(row: Any, takes_file: bool) -> Start:
    span = _FILE_SPAN if takes_file else _SPAN
    notes = [f"The set {row.set_name} of {row.substance}: {row.source}"]
    if pd.notna(row.t_min_k) and pd.notna(row.t_max_k):
        notes.append(f"Its stored range is {row.t_min_k:g} to {row.t_max_k:g} K")
        span = span if takes_file else (round(row.t_min_k), round(row.t_max_k))
    if pd.notna(row.note) and row.note:
        notes.append(row.note)
    doubts = []
    if row.identity == "probable":
        doubts.append(f"this set is printed as {row.printed_name!r}, and only probably belongs to {row.substance}")
    return Start(row.set_name, span, None, row.substance, row.set_name, tuple(notes), tuple(doubts))


def parameters(name: str, start: Start | None) -> dict[str, Any]:
    """Those that the start does not supply. The file is not among them, so no text from a page can name one."""
    method, values = potential(name), {}
    examples = {one.name: one.usual.example if one.usual else one.example for one in method.parameters}
    given = {} if method.takes_file else {key: value for key, value in examples.items() if value is not None}
    shown: dict[str, Any] = method.defaults(False) | given
    if start and start.substance and not method.takes_file:
        stored = database().model(name, substance=start.substance, set=start.set_name).potential
        given, shown = {}, method.defaults(False) | method.as_typed(stored)
    also = {"set": start.in_address} if start and start.content is None else {}
    for one in method.parameters:
        label, key = one.caption.replace("*", r"\*"), _key(name, one)
        if method.takes_file and not one.usual:
            values[one.name] = _how_to_read(one, key)
        elif one.kind == "groups":
            values[one.name] = _address.text(label, shown[one.name], key, also, one.hint)
        elif one.kind == "flag":
            values[one.name] = _address.flag(label, bool(shown[one.name]), key, also, one.hint)
        else:
            values[one.name] = _address.number(label, shown.get(one.name) or 0.0, key, also, one.hint, one.usual)
    return given | {key: value for key, value in values.items() if value is not None}


def _how_to_read(one: Any, key: str) -> Any:
    box: dict[str, Any] = {"key": key, "bind": IN_ADDRESS, "help": one.hint}
    if one.choices:
        return st.selectbox(one.caption, one.choices, None, placeholder="automatic", **box)
    if one.kind == "text":
        return st.text_input(one.caption, **box).strip() or None
    if one.kind == "number":
        return st.number_input(one.caption, value=None, format="%g", **box)
    return None


def _key(name: str, parameter: Any) -> str:
    return str(parameter.name) if parameter.kind in ("groups", "flag") else f"{name}_{parameter.name}"
