import re
import shutil
from urllib.parse import urlencode, urlsplit

import pytest
from playwright.sync_api import expect

import virialdb
from own_files import WATER_PM, argon_columns
from support import dashboard, sqlite

pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture(scope="module")
def address(seeded_store, tmp_path_factory):
    with dashboard(shutil.copy(seeded_store, tmp_path_factory.mktemp("dashboard"))) as served:
        yield served


def drawn(page, text):
    """Wait for the run that shows this text to end. Until then input can be lost, and absence proves nothing."""
    expect(page.get_by_text(text).first).to_be_visible()
    idle(page)


def idle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def enter(page, label, text):
    box = page.get_by_label(label, exact=True)
    box.fill(text)
    box.blur()


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()


def test_pick_carbon_dioxide_and_see_the_comparison(page, address):
    hosts = set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    page.goto(f"{address}/?substance=argon")
    expect(page.get_by_role("heading", name="Ranking against eos")).to_be_visible()
    drawn(page, "db.compare('argon'")
    enter(page, "Substance", "CO2")
    expect(page.get_by_role("heading", name="Ranking against IUPAC")).to_be_visible()
    drawn(page, "db.compare('CO2'")
    enter(page, "From T / K", "250")
    drawn(page, "t_min=250")
    enter(page, "To T / K", "800")
    drawn(page, "t_max=800")
    expect(page.get_by_role("row").filter(has_text="0.58").filter(has_text="1.97")).to_contain_text("group")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    assert hosts - {None} == {"127.0.0.1"}


def test_b_m_of_xenon_with_carbon_dioxide(page, address):
    page.goto(address)
    drawn(page, "db.compare('CO2'")
    page.get_by_role("link", name="Mixture").click()
    drawn(page, "db.mixture(")
    enter(page, "Composition", "Gas\tmol %\nxenon\t50,0\nCO2\t50,0")
    drawn(page, "db.mixture({'xenon'")
    enter(page, "T / K", "273.15")
    drawn(page, ".records(273.15")
    choose(page, "Method", "2cljq")
    drawn(page, "method='2cljq'")
    expect(page.get_by_text("-140.98")).to_be_visible()  # (-155.5127 - 2 * 129.3629 - 149.6933) / 4
    expect(page.get_by_text("-129.36 (2cljq)")).to_have_count(2)
    expect(page.get_by_text("Z = 0.99379")).to_be_visible()  # 1 + B p / RT
    expect(page.get_by_text("mole fraction of xenon")).to_be_visible()
    buttons = page.get_by_role("button", name="Download the chart's data")
    expect(buttons).to_have_count(2)
    with page.expect_download() as download:
        buttons.last.click()
    assert float(download.value.path().read_text().splitlines()[-1].split(",")[1]) == pytest.approx(-155.5127, abs=2e-4)
    page.goto(page.url)  # the address alone brings the view back
    expect(page.get_by_text("-140.98")).to_be_visible()


def test_a_wrong_sum_is_a_sentence(page, address):
    page.goto(f"{address}/mixture?x=methane%3D0.3%0Aethane%3D0.3")
    expect(page.get_by_role("alert")).to_contain_text("sum to 0.6")


def test_sql_runs_downloads_and_refuses_to_write(page, address):
    page.goto(f"{address}/sql")
    drawn(page, "5 rows")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert "krypton,6.0,20.0" in download.value.path().read_text()
    enter(page, "Query (read-only)", "delete from sources")
    expect(page.get_by_role("alert")).to_contain_text("read-only")


@pytest.mark.parametrize(
    ("paper", "figures"),
    [
        ("De Rocco, Spurling and Storvick", 2),
        ("Hashemi and Boushehri", 2),
        ("Kalyani and Seshadri", 1),
        ("Menduiña, McBride and Vega", 7),
        ("Ohgaki and Katayama", 6),
    ],
)
def test_a_papers_figures_and_errata(page, address, paper, figures):
    page.goto(f"{address}/papers?{urlencode({'paper': paper})}")
    drawn(page, "The same in Python")
    expect(page.locator(".js-plotly-plot")).to_have_count(figures)
    page.get_by_role("tab", name="Errata").click()
    expect(page.get_by_role("cell", name="sure", exact=True).first).to_be_visible()


def test_a_slider_redraws_the_model(page, address):
    page.goto(f"{address}/model?model=lj")
    drawn(page, re.compile(r"Boyle temperature 410\.[12] K"))  # 3.41793 * 120 is on the edge between the two
    page.get_by_role("slider", name="ε/k / K").press("ArrowRight")
    drawn(page, "Boyle temperature 413.6 K")
    for name in ("mie", "2cljq", "group", "group-converged", "shell", "hfd"):
        choose(page, "Potential", name)
        drawn(page, f"db.model('{name}',")
        expect(page.get_by_role("alert")).to_have_count(0)


def upload(page, name, text):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def traces(page, place):
    return page.locator(".js-plotly-plot").nth(place).evaluate("plot => plot.data.map(one => one.name ?? one.type)")


def test_an_uploaded_molecule_is_drawn_beside_the_real_gas(page, address):
    page.goto(f"{address}/model?model=rigid&gas=water&own_span=500&own_span=900")
    drawn(page, "set='SPC/E'")
    upload(page, "mine.pm", WATER_PM)
    drawn(page, "'file': 'mine.pm'")
    expect(page.get_by_text(re.compile(r"At 500 K the model has B = -41[12].*real water has -17\d"))).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    assert {"surface", "positive charge", "negative charge"} <= set(traces(page, 0))
    assert {"mine.pm", "real water"} <= set(traces(page, 1))
    upload(page, "bad.pm", WATER_PM.replace("LJ126", "EATM"))
    expect(page.get_by_role("alert")).to_contain_text("Line 4: the site type 'EATM'")


def test_an_uploaded_table_with_its_units(page, address):
    page.goto(f"{address}/model?model=table&table_r_unit=nm")
    drawn(page, "Upload a file")
    upload(page, "pair.txt", argon_columns(last=12, rows=600, length=10))
    drawn(page, "r is read in nm")
    expect(page.get_by_role("alert")).to_contain_text("before u has faded")
    enter(page, "Power of the tail", "6")
    drawn(page, "the model has B = -15.4")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_no_page_reads_a_path(page, address, tmp_path):
    (path := tmp_path / "water.pm").write_text(WATER_PM)
    page.goto(f"{address}/model?" + urlencode({"model": "table", "file": path, "table_file": path}))
    drawn(page, "Upload a file")
    page.goto(f"{address}/data")
    drawn(page, "Fit a model")
    page.get_by_role("combobox", name="Model").fill("rigid")
    page.get_by_role("option", name="rigid", exact=True).click()
    enter(page, "Fixed", f"file={path}")
    page.get_by_role("button", name="Fit", exact=True).click()
    expect(page.get_by_role("alert").filter(has_text="cannot be named here")).to_be_visible()


def test_upload_preview_import_fit_and_save(page, address):
    page.goto(f"{address}/data")
    drawn(page, "Your data sets")
    enter(page, "Substance, unless the file names it", "krypton")
    # The old box stays beside the new one until the run ends.
    expect(page.locator("input[aria-label^=Substances][value=krypton]")).to_be_visible()
    idle(page)
    content = "t (°C);B (cm³/mol)\n-73,15;−116,5\n26,85;−50,3\n126,85;−22,5\n226,85;−7,6\n".encode("utf-16")
    page.locator("input[type=file]").set_input_files({"name": "lab.csv", "mimeType": "text/csv", "buffer": content})
    drawn(page, "Read 4 rows.")
    page.get_by_role("button", name="Import", exact=True).click()
    drawn(page, "Imported as lab.")
    page.get_by_role("button", name="Fit", exact=True).click()
    drawn(page, "over 4 values")
    enter(page, "Name to save the fit under", "from-the-page")
    save = page.get_by_role("button", name="Save", exact=True, disabled=False)
    expect(save).to_be_visible()
    idle(page)
    save.click()
    drawn(page, "Saved as the set from-the-page.")
    page.goto(f"{address}/?substance=krypton&against=lab")
    expect(page.get_by_role("cell", name="from-the-page").first).to_be_visible()


def test_markup_in_a_name_or_citation_stays_text(page, store):
    markup = "**b** <img src=x> [l](http://example.invalid) :red[r] $x$"
    with virialdb.connect(store) as db:
        db.import_file(b"T,B\n200,-116.5\n300,-50.3\n400,-22.5", "krypton", name=markup, citation=markup)
    with dashboard(store, "--read-only") as address:
        page.goto(f"{address}/?{urlencode({'substance': 'krypton', 'against': markup})}")
        heading = page.get_by_role("heading", name="Ranking against")
        assert heading.inner_text().replace("\u2060", "") == f"Ranking against {markup}"
        drawn(page, "All stored substances")
        expect(page.locator("img[src=x], a[href*=invalid], .katex")).to_have_count(0)


def test_a_read_only_dashboard_fits_but_stores_nothing(page, store):
    before = store.read_bytes()
    with dashboard(store, "--read-only") as address:
        page.goto(f"{address}/data")
        drawn(page, "Fit a model")
        page.get_by_role("button", name="Fit", exact=True).click()
        drawn(page, "The same in Python")
        expect(page.locator("input[type=file]")).to_have_count(0)
        expect(page.get_by_role("button", name="Save")).to_have_count(0)
        page.goto(f"{address}/mixture?" + urlencode({"x": "\n".join(f"gas{n}=1" for n in range(26))}))
        expect(page.get_by_role("alert")).to_contain_text("at most 25 components")
    assert sqlite(store, "select count(*) from grids") == [(0,)]
    assert store.read_bytes() == before


@pytest.mark.parametrize("view", ["/mixture?x=HF", "/?substance=HF"])
def test_a_reason_for_distrust_is_an_alert(page, address, view):
    page.goto(address + view)
    expect(page.get_by_role("alert").first).to_contain_text("may associate")


@pytest.mark.parametrize("query", ["/?substance=Kr-84", "/mixture?x=Kr-84"])
def test_a_doubtful_name_is_shown_once(page, address, query):
    page.goto(address + query)
    drawn(page, "The same in Python")
    expect(page.get_by_role("alert").filter(has_text="is taken to mean krypton")).to_have_count(1)
