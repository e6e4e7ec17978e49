"""The reports in headless Chromium."""

import functools
import io
import json
import math
import os
import re
import shutil
import unicodedata

import pytest
from fmpy import read_model_description
from support import PLAIN_FOUR, ROOT, changes, crankfmu, engine_file, read_columns, slow

NAME = '</script><b>"Süd" & =1+1'
COMMANDS = {"run": [], "check": [], "sweep": ["--from=1000rpm", "--to=2500rpm", "--by=50rpm"]}


SHIP = ["sweep", engine_file("ship"), "--from=40rpm", "--to=180rpm", "--by=5rpm"]
WEAK_SIX = [engine_file("torsion-six"), "--set=material.tensile_strength=450MPa"]
SHELLS = changes({"bearings.width": "34 mm", "bearings.clearance": "90 µm", "method.bearings": "spring"})
REPORTS = {
    "failing": ["run", *WEAK_SIX, "--speed=2168rpm"],
    "failing sheet": ["check", *WEAK_SIX],
    "failing sweep": ["sweep", *WEAK_SIX, *COMMANDS["sweep"], *SHELLS],
    "damped": ["run", engine_file("damped-six-beam"), "--set=method.bearings=spring"],
    "vee": ["run", engine_file("vee-two-stroke-beam")],
    "vee sheet": ["check", engine_file("vee-two-stroke-beam")],
    "ship": SHIP,
    "ship sheet": ["check", engine_file("ship")],
    "align": ["align", engine_file("marine-seven"), ROOT / "examples/marine-seven-deflections.csv", "--gap=4=0.14mm"],
    "modes": ["modes", engine_file("truck-vibrating")],
}
SOLIDS = {"align": "tests/data/align/solids", "modes": "tests/data/truck-solids"}
PHONE = 375


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Writes one of the REPORTS, only once, and returns its folder."""

    @functools.cache
    def report(name):
        folder = tmp_path_factory.mktemp("report")
        solids = {"CRANKFMU_CACHE": str(ROOT / SOLIDS[name]), "CRANKFMU_GMSH": "none"} if name in SOLIDS else {}
        crankfmu(*REPORTS[name], "-o", folder, status=None, env=os.environ | solids)
        return folder

    return report


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser):
    """Opens a folder's page, which must fit its window, log nothing and fetch nothing."""
    problems = []

    def visit(folder, width=1366):
        page = browser.new_page(viewport={"width": width, "height": 800}, has_touch=width == PHONE)
        address = (folder / "report.html").as_uri()
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda request: request.url.startswith(address) or problems.append(request.url))
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        return page

    yield visit
    for context in browser.contexts:
        context.close()
    assert problems == []


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text())


def shown_locations(page):
    script = "all => all.filter(l => getComputedStyle(l).display != 'none').map(l => l.dataset.location)"
    return set(page.eval_on_selector_all(".layer", script))


def leave_and_return(page):
    page.goto("about:blank")
    page.go_back()
    page.go_forward()
    page.go_back()


def figures(command, summary):
    """Each location's figure as the page shows it once chosen, and other figures that it must show."""
    if command == "run":
        chosen = {name: f"{location['sigma_min'] / 1e6:.1f}" for name, location in summary["locations"].items()}
        return chosen, [f"{summary['utilisation']:.3f}", *(f"{b['force_max'] / 1e3:.2f}" for b in summary["bearings"])]
    if command == "check":
        return {line["location"]: f"{line['Q']:.3f}" for line in summary["locations"]}, [f"Q is {summary['Q']:.3f}"]
    return {}, [f"{hz:.2f}" for hz in summary["natural_frequencies"]] + [
        f"{p['utilisation']:.3f}" for p in summary["points"]
    ]


@slow
@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("width", [1366, PHONE])
def test_a_page_works_offline_and_shows_the_summarys_numbers(visit, tmp_path, command, width):
    flags = changes({"name": f"'{NAME}'", "operation.speed_range": ["1000 rpm", "1800 rpm"]})
    crankfmu(command, engine_file("torsion-six"), "-o", tmp_path, *COMMANDS[command], *flags)
    summary, page = summary_in(tmp_path), visit(tmp_path, width)

    chosen, always = figures(command, summary)
    assert page.text_content("h1") == page.title() == summary["name"] == NAME
    assert all(figure in page.text_content("body") for figure in always)
    for index, name, words in [
        (2, "throw[1].journal_fillet_front", "Throw 1, front journal fillet"),
        (14, "throw[3].oil_hole", "Throw 3, oil hole"),
    ]:
        page.click(f".spot[data-location='{index}']")
        assert shown_locations(page) == {str(index)} and page.inner_text("#location option:checked").startswith(words)
        assert command == "check" or set(page.locator(".selected-location").all_text_contents()) == {words}
        assert command == "sweep" or chosen[name] in page.inner_text("div.layer:visible")


@slow
def test_the_shaft_moves_in_the_chosen_mode(visit, report):
    canvas = visit(report("modes")).locator("canvas")
    assert len({canvas.evaluate("c => new Promise(r => setTimeout(() => r(c.toDataURL()), 300))") for _ in "ab"}) == 2


@slow
@pytest.mark.parametrize("name", ["failing", "vee", "ship"])
def test_the_list_and_the_plots_agree_after_back_and_forward(visit, report, name):
    page = visit(report(name))
    page.select_option("#location", "1")
    page.locator("nav a").last.click()
    leave_and_return(page)
    assert page.input_value("#location") == "1" and shown_locations(page) == {"1"}
    assert set(page.locator(".selected-location").all_text_contents()) == {"Throw 1, rear pin fillet"}


@slow
def test_the_list_and_the_drawing_show_the_same_mode_after_back_and_forward(visit, report):
    page = visit(report("modes"))

    def drawing():
        page.uncheck("#moving")
        return page.locator("canvas").evaluate("canvas => canvas.toDataURL()")

    first = drawing()
    page.select_option("#mode", "free 2")
    chosen = drawing()
    leave_and_return(page)
    assert page.input_value("#mode") == "free 2" and drawing() == chosen != first


def plot_titled(page, title):
    plot = page.locator("figure.plot", has=page.locator(f"figcaption:has-text('{title}')")).first
    plot.evaluate("plot => plot.closest('details').open = true")
    plot.scroll_into_view_if_needed()
    return plot


@slow
@pytest.mark.parametrize("width", [1366, PHONE], ids=["pointer", "touch"])
def test_a_dot_of_the_campbell_diagram_reads_out_its_critical_speed(visit, report, width):
    page = visit(report("ship"), width)
    worst = max(summary_in(report("ship"))["critical_speeds"], key=lambda critical: critical["utilisation"])
    plot = plot_titled(page, "Campbell")
    dot = plot.locator("circle").first.bounding_box()
    point_at = page.touchscreen.tap if width == PHONE else page.mouse.move
    point_at(dot["x"] + dot["width"] / 2, dot["y"] + dot["height"] / 2)

    name, speed, frequency = plot.locator(".readout:visible").inner_text().splitlines()
    assert name == f"mode {worst['mode']}, order {worst['order']:g}"
    assert speed == f"Speed: {worst['speed'] * 30 / math.pi:.4g} rpm"
    assert frequency == f"Damped frequency: {worst['speed'] * worst['order'] / math.tau:.4g} Hz"
    ring = plot.locator(".readout-ring").bounding_box()
    assert ring["x"] + ring["width"] / 2 == pytest.approx(dot["x"] + dot["width"] / 2, abs=1.5)
    assert ring["y"] + ring["height"] / 2 == pytest.approx(dot["y"] + dot["height"] / 2, abs=1.5)
    point_at(2, 400)
    assert page.locator(".readout:visible").count() == 0


@slow
@pytest.mark.parametrize("name", ["failing", "vee"])
def test_the_read_out_follows_the_selected_location(visit, report, name):
    page = visit(report(name))
    for index, location in list(enumerate(summary_in(report(name))["locations"].values()))[1:4]:
        page.select_option("#location", str(index))
        plot = plot_titled(page, "Stress path")
        plot.locator("g.layer:visible circle").hover(force=True)
        sigma = re.search(r"σ about its mean: (\S+) MPa", plot.locator(".readout").inner_text())[1]
        assert float(sigma) == pytest.approx((location["sigma_max"] - location["sigma_min"]) / 2e6, rel=0.02)


@slow
@pytest.mark.parametrize("name", ["damped", "failing", "vee"])
def test_the_opening_view_shows_the_worst_location(visit, report, name):
    mark = visit(report(name)).locator(".solid g.worst")
    assert mark.get_attribute("class") == "worst"
    assert f"{summary_in(report(name))['utilisation']:.3f}" in mark.text_content()


@slow
@pytest.mark.parametrize("name", REPORTS)
def test_a_page_is_short_on_a_phone_and_never_scrolls_sideways(visit, report, name):
    page = visit(report(name), PHONE)
    assert page.evaluate("document.documentElement.scrollHeight") < 4500
    assert page.locator("details[open]").count() == 1
    for link in page.locator("nav a").all():
        link.tap()
        assert page.locator(f"{link.get_attribute('href')}[open]").count() == 1
    page.eval_on_selector_all("details", "all => all.forEach(section => section.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE


@slow
@pytest.mark.parametrize("name", ["failing sheet", "vee sheet", "ship sheet"])
def test_a_printed_sheet_has_every_section_and_no_split_table(visit, report, name):
    from pypdf import PdfReader

    page = visit(report(name), PHONE)
    headings = page.locator("h2").all_text_contents()
    count = page.evaluate("""() => {
        const tables = [...document.querySelectorAll(":not(.layer) > table:not(.status, .long)")];
        tables.forEach((table, index) => {
            table.caption.prepend(`START${index}X `);
            [...table.rows].at(-1).cells[0].prepend(`END${index}X `);
        });
        return tables.length;
    }""")
    printed = ["".join(sheet.extract_text().split()) for sheet in PdfReader(io.BytesIO(page.pdf(format="A4"))).pages]
    text = unicodedata.normalize("NFKC", "".join(printed))
    assert count > 10 and all(heading.replace(" ", "") in text for heading in headings)
    for index in range(count):
        [sheet] = [sheet for sheet in printed if f"START{index}X" in sheet]
        assert f"END{index}X" in sheet
    assert page.locator("details[open]").count() == 1


@slow
@pytest.mark.parametrize("name", REPORTS)
def test_a_page_shows_no_backticks_and_no_folders(visit, report, name):
    page = visit(report(name))
    assert "`" not in page.inner_text("body")
    assert str(ROOT) not in (report(name) / "report.html").read_text()


@slow
def test_the_rules_sheet_defines_every_symbol_of_its_formulas(visit, report):
    page = visit(report("ship sheet"))
    used = page.eval_on_selector_all(
        "math mi", "all => all.map(mi => (mi.parentNode.localName == 'msub' ? mi.parentNode : mi).textContent)"
    )
    cells = page.locator("table:has(caption:text-is('Symbols')) td:first-child").all_text_contents()
    defined = ", ".join(cells).split(", ")
    assert len(set(used)) > 25 and set(used) - set(defined) <= {"π", "exp"} and len(defined) == len(set(defined))
    assert all(f"{symbol} (mm" in page.inner_text("body") for symbol in ["radius X", "diameter Y", "modulus We"])


def test_the_rules_sheet_includes_the_torsional_calculation(report):
    sheet, sweep = ((report(name) / "report.html").read_text() for name in ["ship sheet", "ship"])
    barred = [re.search(r"Barred speed range: (\S+) to (\S+) rpm, for", page).groups() for page in [sheet, sweep]]
    assert [float(speed) for speed in barred[0]] == pytest.approx([float(speed) for speed in barred[1]], abs=0.15)
    assert all(text in sheet for text in ["Campbell", "Mass-elastic table", "Permitted load with a cylinder misfiring"])
    assert "−0.857" not in sheet
    assert "no torsional vibration calculation" in (report("vee sheet") / "report.html").read_text()


def test_a_ships_page_starts_with_its_barred_range_and_marks_its_limits(report):
    page = (report("ship") / "report.html").read_text()
    assert page.index("What to do") < page.index("Barred speed range: ") < page.index("Main figures")
    assert all(text in page for text in ["<mark>over the continuous limit", "rated speed", "service range"])


def test_a_truck_engines_page_does_not_speak_of_barred_ranges_or_m53s_limit(report):
    page = (report("failing sweep") / "report.html").read_text()
    assert "<mark>over the limit" in page and "Over the limit there: the crankshaft" in page
    assert "arred speed range" not in page and "M53 limit" not in page


def test_a_sweeps_csv_and_page_have_each_location_bearing_and_order(report):
    folder = report("failing sweep")
    columns = read_columns(folder / "results.csv")
    point = summary_in(folder)["points"][3]
    [sixth] = [line for line in point["nose_orders"] if line["order"] == 6]
    expected = {
        "throw[2].oil_hole.utilisation": point["locations"]["throw[2].oil_hole"],
        "throw[2].oil_hole.safety_factor": 1 / point["locations"]["throw[2].oil_hole"],
        "bearing[4].force_max": point["bearing_force_max"][3],
        "bearing[4].unit_load": point["bearing_unit_load"][3],
        "nose.order[6]": sixth["amplitude"],
    }
    assert {name: columns[name][3] for name in expected} == pytest.approx(expected)
    assert list(columns)[:3] == ["speed", "utilisation", "journal[1].alternating_torque"]
    page = (folder / "report.html").read_text()
    assert all(title in page for title in ["Each location at its", "Bearing unit load over", "Nose twist, largest"])


def test_the_title_block_has_the_date_and_a_hash_that_follows_the_inputs(tmp_path):
    def page(engine, *flags):
        crankfmu("check", engine, "-o", tmp_path, *flags, env=os.environ | {"SOURCE_DATE_EPOCH": "1709251199"})
        return (tmp_path / "report.html").read_text()

    def input_hash(*flags):
        return re.search(r'id="input-hash">([0-9a-f]{16})<', page(PLAIN_FOUR, *flags))[1]

    copy = tmp_path / PLAIN_FOUR.name
    copy.write_text("# A comment\n" + PLAIN_FOUR.read_text())
    original = page(PLAIN_FOUR)
    assert page(copy) == original and ">2024-02-29<" in original
    assert "Cylinder pressure, computed" in original and "Cylinder pressure, as read" in page(engine_file("truck-six"))
    hashes = [input_hash(), input_hash("--alternating-torque=1 N m"), input_hash("--set=operation.speed=999rpm")]
    assert len(set(hashes)) == 3


def test_an_engines_name_stays_text_in_the_model_description(build):
    assert read_model_description(build("truck-six", f"--set=name={NAME}")).modelName == NAME


@pytest.mark.parametrize("command", COMMANDS)
def test_the_largest_engines_page_is_under_2_mb(tmp_path, command):
    flags = changes({"engine.firing_order": [1 + 13 * k % 32 for k in range(32)], "operation.speed": "1000 rpm"})
    crankfmu(command, PLAIN_FOUR, "-o", tmp_path, *COMMANDS[command], *flags)
    assert 10_000 < (tmp_path / "report.html").stat().st_size < 2_000_000


def test_a_run_by_finite_elements_shows_the_stress_round_the_fillets(tmp_path):
    flags = changes({"method.concentration": "finite_element", "method.structure": "finite_element"})
    environment = os.environ | {"CRANKFMU_CACHE": ROOT / "tests/frozen/solids-1", "CRANKFMU_GMSH": "none"}
    summary = crankfmu("run", engine_file("truck-six"), "-o", tmp_path, *flags, env=environment)
    assert len(summary["web_deflections"]) == 6
    assert "Stress round the fillets, throws 1–6" in (tmp_path / "report.html").read_text()
