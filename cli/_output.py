"""Results on stdout as a table, CSV or JSON; everything else on stderr."""

import io
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from virialdb.formats import csv_lines, export, to_bytes

from ._options import OutputFormat

Records = Sequence[Mapping[str, Any]]

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_HALF_WIDTHS = ("u_cm3_mol", "u_cm6_mol2", "u_Z")  # shown to two digits
_MOST_BOXED_ROWS = 500  # Rich takes a millisecond a row
_LOG_EVERY_SECONDS = 10  # where stderr is a file, in place of a moving bar


def printable(text: str) -> str:
    """Stored text must not steer the terminal."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def line(text: str = "") -> None:
    print(printable(text))


def emit(
    output: OutputFormat, files: Sequence[Path] | None, data: Any, as_table: Callable[[], None] | None = None
) -> None:
    """Print records, one record or a DataFrame, or write it to files. `as_table` replaces the plain table."""
    if files:
        for file in files:
            verb = "Replaced" if file.exists() else "Wrote"
            export(data, file)
            say(f"{verb} {file}")
    elif output is not OutputFormat.table:
        _print_data(to_bytes(data, output.value).decode("utf-8-sig"))
    elif as_table:
        as_table()
    elif hasattr(data, "columns"):
        grid(list(data.columns), [list(record.values()) for record in frame_records(data)])
    else:
        table(data)


def _print_data(text: str) -> None:
    """Data for a file or a pipe is UTF-8, whatever the locale."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding != "utf-8" and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)
    sys.stdout.write(printable(text) if sys.stdout.isatty() else text)


def print_long_csv(records: Iterable[Mapping[str, Any]]) -> None:
    """Without holding the records. Nothing is printed until all of them have come."""
    with TemporaryFile("w+", encoding="utf-8", newline="") as spool:
        spool.writelines(csv_lines(records))
        spool.seek(0)
        for text in spool:
            _print_data(text)


def frame_records(frame: Any) -> list[dict[str, Any]]:
    """A DataFrame's rows, with None for what is missing."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def table(records: Records, columns: Sequence[str] | None = None, decimals: int | None = None) -> None:
    """A table of the records, without the columns that are empty throughout."""
    records = [{**r, **{key: float(f"{r[key]:.2g}") for key in _HALF_WIDTHS if r.get(key)}} for r in records]
    names = [
        name for name in columns or (records[0] if records else ()) if any(r.get(name) is not None for r in records)
    ]
    grid(names, [[record.get(name) for name in names] for record in records], decimals)


def grid(columns: Sequence[str], rows: Sequence[Sequence[Any]], decimals: int | None = None) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if not columns:
        return
    cells = [[printable(cell(value, decimals)) for value in row] for row in rows]
    headings = [printable(name) for name in columns]
    if len(rows) > _MOST_BOXED_ROWS:
        widths = [max(map(len, column)) for column in zip(headings, *cells, strict=True)]
        for row in (headings, *cells):
            print("  ".join(text.ljust(width) for text, width in zip(row, widths, strict=True)).rstrip())
        return
    shown = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for place, heading in enumerate(headings):
        is_number = any(type(row[place]) in (int, float) for row in rows)
        shown.add_column(Text(heading), justify="right" if is_number else "left", overflow="fold", no_wrap=is_number)
    for row in cells:
        shown.add_row(*map(Text, row))
    console = Console()
    # Squeezed into a narrow terminal, Rich would cut numbers short. Let the lines run over instead.
    if not console.is_terminal or sum(min(len(heading), 24) + 2 for heading in headings) > console.width:
        console = Console(width=100_000)
    with console.capture() as captured:
        console.print(shown)
    print("\n".join(text.rstrip() for text in captured.get().splitlines()))


def cell(value: Any, decimals: int | None = None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if value != value else format(value, ".7g" if decimals is None else f".{decimals}f")
    return "" if value is None else str(_flat(value))


def _flat(value: Any) -> Any:
    if isinstance(value, Mapping):
        return " ".join(f"{key}={cell(item)}" for key, item in value.items())
    return ", ".join(map(cell, value)) if isinstance(value, list | tuple) else value


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on stderr, and the function that moves it."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=Console(stderr=True), redirect_stdout=False, refresh_per_second=4)
    task, said_at = bar.add_task(description, total=None), time.monotonic()

    def move(done: int, total: int) -> None:
        nonlocal said_at
        bar.start()  # not before: input that is refused should leave no bar behind
        bar.update(task, completed=done, total=total)
        if not bar.console.is_terminal and time.monotonic() - said_at > _LOG_EVERY_SECONDS:
            said_at = time.monotonic()
            say(f"{description}: {done}/{total}")

    try:
        yield move
    finally:
        if bar.live.is_started:
            bar.stop()
