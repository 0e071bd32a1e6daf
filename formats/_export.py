"""Records as a file: CSV, JSON or xlsx, or their sources as BibTeX."""

import codecs
import os
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from ._bibtex import bibtex_entry
from ._publications import cited_in
from ._text_output import as_rows, csv_lines, to_csv, to_json

FORMATS = ("csv", "json", "xlsx", "bib")
_SOURCE_KEYS = ("source", "C_sources")


def export(data: Any, path: str | os.PathLike[str]) -> None:
    """Write records or a DataFrame, in the format that the name's ending gives: .csv, .json, .xlsx or .bib.

    The file is replaced whole or not at all. An iterator of records goes to CSV without being held.
    """
    target = Path(path).expanduser()
    ending = target.suffix.lstrip(".").lower()
    partial = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        if ending == "csv" and isinstance(data, Iterator):
            _write_long_csv(data, partial)
        else:
            partial.write_bytes(to_bytes(data, ending))
        partial.replace(target)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(target)) from None


def _write_long_csv(records: Iterator[Mapping[str, Any]], path: Path) -> None:
    with TemporaryFile() as spool:
        is_ascii = True
        for text in csv_lines(records):
            is_ascii &= text.isascii()
            spool.write(text.encode())
        spool.seek(0)
        with path.open("wb") as file:
            file.write(b"" if is_ascii else codecs.BOM_UTF8)
            shutil.copyfileobj(spool, file)


def to_bytes(data: Any, ending: str) -> bytes:
    """The content of such a file. A workbook has the sources, as text and as BibTeX, on a second sheet."""
    if ending not in FORMATS:
        raise ValueError(f"a file to export must end in one of {', '.join(f'.{name}' for name in FORMATS)}")
    is_frame = hasattr(data, "to_dict")
    records = data.to_dict("records") if is_frame else [data] if isinstance(data, Mapping) else list(data)
    if ending == "json":
        return (to_json(records if is_frame else data) + "\n").encode()
    cited = [] if ending == "csv" else cited_in(_sources([*records, getattr(data, "attrs", {})]))
    entries = [bibtex_entry(one) for one in cited]
    if ending == "bib":
        return (
            "\n".join(entries) or "% These rows name no source. In a query, select the column source too.\n"
        ).encode()
    columns, rows = as_rows(records, list(data.columns) if is_frame else None)
    if ending == "csv":
        text = to_csv(columns, rows)
        return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # without the mark, Excel assumes a code page
    from .reading._workbook import to_xlsx

    sources = zip((one.text for one in cited), entries, strict=True)
    return to_xlsx({"data": [columns, *rows], "sources": [("source", "bibtex"), *sources]})


def _sources(data: Any) -> Iterator[str]:
    """Those of records, of their pairs, and of a DataFrame, where the texts of a list stand in one cell."""
    if isinstance(data, Mapping):
        for key, value in data.items():
            if key in _SOURCE_KEYS:
                yield from (text for text in (value if isinstance(value, list) else [value]) if isinstance(text, str))
            elif isinstance(value, (Mapping, list)):
                yield from _sources(value)
    elif isinstance(data, list):
        for item in data:
            yield from _sources(item)
