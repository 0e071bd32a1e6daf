from itertools import zip_longest

import pytest

from make_seeds import third_virial
from make_seeds._seed_files import read


def test_every_series_of_c_regenerates():
    made = [row for equation in third_virial.equations() if (row := third_virial.fluid_row(equation))]
    for new, kept in zip(made, read("coolprop/third_virial.csv"), strict=True):
        ours, theirs = (list(map(float, row.pop("coefficients_cm6_mol2").split())) for row in (new, kept))
        assert new == kept
        worst = max(abs(one - other) for one, other in zip_longest(ours, theirs, fillvalue=0))
        assert worst == pytest.approx(0, abs=1e-5 * max(map(abs, theirs)))
