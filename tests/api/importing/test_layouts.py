from pathlib import Path

import pytest

from virialdb.formats import ReadOptions

LAYOUTS = Path(__file__).parent / "layouts"


@pytest.mark.parametrize(
    ("file", "substance", "key", "expected"),
    [
        ("two-gases-in-blocks.txt", None, "substance", ["argon"] * 3 + ["oxygen"] * 3),
        ("two-gases-in-blocks.txt", "argon", "B_cm3_mol", [-47.6, -15.2, -0.9]),
        ("titled-blocks.csv", None, "substance", ["argon"] * 3 + ["krypton"] * 3),
        ("second-block-in-celsius.txt", "argon", "T_K", [200, 250, 300, 400, 573.15, 673.15]),
        ("system-column.csv", None, "substance2", [None, None, "nitrogen", "nitrogen"]),
        ("one-column-per-gas.csv", None, "substance", ["argon"] * 3 + ["nitrogen"] * 3 + ["methane"] * 3),
        ("helium-4.csv", None, "substance", ["helium"] * 2),
        ("coverage-k1.csv", "argon", "coverage_factor", [1, 1]),
        ("coverage-k2.csv", "argon", "coverage_factor", [2, 2]),
        ("factor-with-letter-x.csv", "argon", "B_cm3_mol", [-47.6, -15.2]),
        ("gaps-in-B.csv", "argon", "T_K", [200, 300, 400]),
        ("footnote-marks.csv", "argon", "B_cm3_mol", [-47.6, -15.2, -0.9]),
        ("name-on-first-row-only.csv", None, "substance", ["argon"] * 2 + ["oxygen"] * 2),
        ("pair-in-one-cell.csv", None, "substance2", ["nitrogen"] * 2),
        ("plus-minus-heading.txt", "argon", "u_cm3_mol", [0.5, 0.3]),
        ("cubic-angstrom.csv", "argon", "B_cm3_mol", pytest.approx([-47.6, -15.2, -0.9], abs=0.05)),
    ],
)
def test_a_layout_is_read(db, file, substance, key, expected):
    assert [record[key] for record in db.import_file(LAYOUTS / file, substance).records] == expected


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (LAYOUTS / "third-column-is-another-gas.txt", "u_column"),
        (LAYOUTS / "temperatures-across.csv", "transpose"),
        (LAYOUTS / "json-columns.json", "JSON object"),
        (LAYOUTS / "table.tex", "LaTeX"),
        (b"T,B(O2)\n300,-15.5\n", "names oxygen"),
        (b"300 -15.2\n# then we let oxygen in\n300 -15.5\n", "gas is unclear"),
    ],
)
def test_a_layout_is_refused_with_its_cause(db, file, cause):
    with pytest.raises(ValueError, match=cause):
        db.import_file(file, "argon")


def test_a_guessed_uncertainty_is_a_warning(db):
    with pytest.warns(Warning, match="third column"):
        db.import_file(LAYOUTS / "third-column-is-C.csv", "propane", options=ReadOptions(b_unit="dm3/mol"))
