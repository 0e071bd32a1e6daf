import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from support import ROOT, dashboard, python

pytestmark = pytest.mark.xdist_group("browser")


def test_the_wheel_works_outside_the_checkout(tmp_path, page):
    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__"))
    subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, source], check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0].split("-")[0] for name in names} == {"virialdb"}
    assert {f"virialdb/docs/{path.name}" for path in (ROOT / "docs").iterdir()} <= set(names)
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, wheel]
    subprocess.run(install, check=True, capture_output=True)
    shutil.rmtree(source)

    outside = {"env": os.environ | {"PYTHONPATH": str(target)}, "cwd": tmp_path}
    assert python("import virialdb; print(virialdb.__file__)", **outside).startswith(str(target))
    launcher = target / "bin" / "virialdb"
    lookup = [launcher, "b", "CO2", "-T", "273.15", "--method", "2cljq", "--format", "json"]
    [record] = json.loads(subprocess.run(lookup, check=True, capture_output=True, **outside).stdout)
    assert record["B_cm3_mol"] == pytest.approx(-149.6933, abs=2e-4)
    with dashboard(tmp_path / "store.db", launcher=launcher, PYTHONPATH=str(target)) as address:
        page.goto(address)
        expect(page.get_by_role("heading", name="Ranking against IUPAC")).to_be_visible()
        page.goto(f"{address}/manual?page=architecture")
        expect(page.get_by_role("heading", name="Adding a method")).to_be_visible()
