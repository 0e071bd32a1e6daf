"""Measure each speed target beside its peer. Name parts to run only those; the status is 1 on a miss."""

import os
import sys
import tempfile
import warnings
from pathlib import Path

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")  # one core, for us and for the peers

import fitting
import growth
import importing
import integrator
import lookup
import pages
import rigid
import scale
import start
import state
import third
from timing import HEADER

import virialdb


def main() -> int:
    warnings.simplefilter("ignore", virialdb.VirialWarning)
    missed = False
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        parts = {
            "integrator": lambda: [*integrator.rows(), integrator.vectorisation()],
            "rigid": rigid.rows,
            "third": third.rows,
            "lookup": lambda: lookup.rows(virialdb.connect(folder / "lookup.db")),
            "state": lambda: state.rows(virialdb.connect(folder / "state.db")),
            "start": lambda: start.rows(folder),
            "fit": lambda: fitting.rows(virialdb.connect(folder / "fit.db")),
            "pages": lambda: pages.rows(virialdb.connect(folder / "pages.db")),
            "growth": lambda: [*importing.rows(folder), *growth.rows(folder)],
            "scale": lambda: scale.rows(folder),
        }
        print(HEADER)
        for part in sys.argv[1:] or parts:
            for row in parts[part]():
                print(row, flush=True)
                missed |= not row.passed
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
