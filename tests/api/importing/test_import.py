import json

import pytest
from openpyxl import load_workbook

import virialdb
from support import run, run_json, sqlite
from virialdb.formats import ReadOptions

ARGON = b"T,B,u\n200,-47.9,0.5\n300,-15.3,0.4\n400,-0.9,\n"
MIXED = b"T,B,xKr,xAr\n300,-40.7,0.75,0.25\n300,-22.6,0.25,0.75\n300,-15.3,0,1\n"


def imported(db):
    return {entry["dataset"]: entry["n"] for entry in db.datasets() if entry["imported"]}


def test_import_list_compare_and_remove(any_db):
    assert any_db.import_file(ARGON, "Ar", name="mine", citation="Our notebook").datasets == ["mine"]
    assert imported(any_db) == {"mine": 3}
    assert any_db.measurements("argon").query("dataset == 'mine'").source.tolist() == ["Our notebook"] * 3
    assert set(any_db.compare("argon", against="mine").n) == {3}
    any_db.remove("dataset", "mine")
    assert imported(any_db) == {}
    with pytest.raises(ValueError, match="published"):
        any_db.remove("dataset", "dymond1980_Ar")


def test_the_same_values_add_nothing_however_they_are_saved(db):
    db.import_file(ARGON, "argon")
    again = db.import_file(ARGON.replace(b",", b";").replace(b".", b","), "argon", name="other")
    assert (again.datasets, imported(db)) == ([], {"uploaded data": 3})
    assert "already" in again.notes[-1]


def test_a_dry_run_changes_nothing(db, store):
    before = sqlite(store, "select count(*) from substances"), sqlite(store, "select count(*) from grids")
    assert db.import_file(b"600 -900", "naphthalene", dry_run=True).records[0]["substance"] == "naphthalene"
    assert (sqlite(store, "select count(*) from substances"), sqlite(store, "select count(*) from grids")) == before


def test_one_bad_row_stores_none(db):
    with pytest.raises(ValueError, match="line 3: unknown substance 'argoon'"):
        db.import_file(b"gas,T,B\nargon,300,-15.3\nargoon,400,-0.9\n")
    assert imported(db) == {}


def test_a_mixtures_b_is_never_taken_for_b12(db, store):
    records = db.import_file(MIXED, "argon", "krypton").records
    assert [(r["substance"], r["quantity"], r["x1"]) for r in records] == [
        ("krypton", "Bmix", 0.75),
        ("krypton", "Bmix", 0.25),
        ("argon", "B", None),
    ]
    assert db.measurements("argon", "krypton").empty
    assert sqlite(store, "select count(*) from mixture_measurements") == [(2,)]
    assert sqlite(store, "select count(*) from measurements where substance = 'krypton'") == [(0,)]


@pytest.mark.parametrize(
    ("content", "names", "cause"),
    [
        (b"T,B,x\n300,-30,0.5\n", ["argon"], "`other`"),
        (b"T,B12\n300,-30\n", ["argon"], "`other`"),
        (b"T,Bmix\n300,-30\n", ["argon", "krypton"], "ReadOptions.x1"),
        (b"T,B\n300,-30\n", [], "`substance`"),
        (MIXED, ["argon", "xenon"], "not of the substances given"),
        (b"T,B\n200,-0.0479\n300,-0.0153\n", ["argon"], "dm3/mol.*b_unit"),
        (b"T,B\n200,-4.79e-5\n300,-1.53e-5\n", ["argon"], "m3/mol.*b_unit"),
        (b"T,B (L/mol)\n200,-47.9\n300,-15.3\n", ["argon"], "too large"),
        (b"T,B\n25,-123\n50,-103\n100,-72\n", ["CO2"], "Celsius.*t_unit"),
        (b"T,B\n250,184\n300,121\n", ["CO2"], "sign"),
    ],
)
def test_what_looks_wrong_stops_the_import(db, content, names, cause):
    with pytest.raises(ValueError, match=cause):
        db.import_file(content, *names)
    assert imported(db) == {}


def test_an_option_settles_a_wrong_unit_and_force_overrides(db):
    content = b"T,B\n200,-0.0479\n300,-0.0153\n"
    assert db.import_file(content, "argon", options=ReadOptions(b_unit="dm3/mol")).records[0]["B_cm3_mol"] == -47.9
    with pytest.warns(virialdb.VirialWarning, match="outliers"):
        assert db.import_file(content, "argon", force=True).datasets == ["uploaded data (2)"]


def test_an_outlier_is_named_by_its_line_and_kept(db):
    with pytest.warns(virialdb.VirialWarning, match="1 of 4 values of argon are outliers.*line 5"):
        done = db.import_file(ARGON + b"250,-40,0.5\n", "argon")
    assert [record["outlier"] for record in done.records] == [False, False, False, True]


@pytest.mark.filterwarnings("ignore::virialdb.VirialWarning")
@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("view", ["measurements", "mixture_measurements"])
def test_exported_measurements_import_again_unchanged(db, store, tmp_path, ending, view):
    db.import_file(MIXED, name="=mine", citation='@"Müller"; -1+1')
    db.import_file(b"T,B\n300.1234567890123,-15.300000000000002\n", "Ar", name="+digits", citation="'=quoted")
    file, other = tmp_path / f"out.{ending}", tmp_path / "other.db"
    assert run("export", view, file).returncode == 0
    assert db.import_file(file).datasets == []
    assert run("import", file, "--db", other).returncode == 0
    columns = "substance, substance2, T_K, B_cm3_mol, u_cm3_mol, kind, dataset, source"
    query = f"select {columns} from {view} order by 7, 1, 2, 3, 4"
    assert sqlite(other, query) == sqlite(store, query) != []


def test_text_stays_text_in_a_workbook(db, tmp_path):
    db.import_file(ARGON, "argon", name="=1+1", citation="@SUM(A1)")
    run("export", "measurements", tmp_path / "out.xlsx", "--dataset", "=1+1")
    cells = [cell for sheet in load_workbook(tmp_path / "out.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value)[0] in "=@"} == {"s"}
    assert sum(cell.value == "=1+1" for cell in cells) == 3


def test_any_result_goes_to_files_with_its_sources(store, tmp_path):
    done = run("mix", "argon=0.5", "water=0.5", "-T", 500, "-o", tmp_path / "b.json", "-o", tmp_path / "b.bib")
    assert (done.returncode, done.stdout) == (0, "")
    assert json.loads((tmp_path / "b.json").read_text())[0]["T_K"] == 500
    bibtex = (tmp_path / "b.bib").read_text(encoding="utf-8")
    assert "@article{tegeler1999," in bibtex
    assert "doi = {10.1063/1.1461829}" in bibtex
    assert bibtex.count("{") == bibtex.count("}")


def test_the_command_prints_rows_in_file_order(store, tmp_path):
    (tmp_path / "mine.csv").write_bytes(b"T,B\n300,-46.5\n200,-103\n")
    records = run_json("import", tmp_path / "mine.csv", "--substance", "argon", "--substance2", "xenon")
    assert [(r["substance"], r["quantity"], r["T_K"], r["u_cm3_mol"]) for r in records] == [
        ("argon", "B12", 300, None),
        ("argon", "B12", 200, None),
    ]
    assert run_json("datasets")[0]["dataset"] == "mine"


@pytest.mark.parametrize("content", [b"Mixture, x1 = 0.5\nT,B\n300,-30", b"T,B,x1\n300,-25,0.7\n400,-6,"])
def test_a_value_of_unknown_composition_is_not_taken_for_b12(db, content):
    with pytest.raises(ValueError, match="x1`"):
        db.import_file(content, "argon", "krypton")


def test_values_that_another_data_set_has_are_pointed_out(db):
    db.import_file(b"200 -116.5\n300 -50.3", "krypton")
    assert "2 of these values" in " ".join(db.import_file(b"200 -116.5\n300 -50.3\n400 -22.5", "krypton").notes)
