"""The web page of a table, in headless Chromium."""

import os
import re
import shutil
import subprocess
from base64 import b64decode
from collections import Counter
from pathlib import Path

import pytest
from command import UNIT, require
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

PAIR = f"global GA GTA {UNIT}"
PROTEINS = "global HEAGAWGHEE PAWHEAE --matrix BLOSUM50 --gap 8"
RESIDUES = "ACDEFGHIKLMNPQRSTVWY" * 3


@pytest.fixture(scope="module")
def browser():
    require("chromium")
    require("chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-sync window-size=1100,900"
    for flag in f"{flags} disable-background-networking disable-component-update".split():
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


class Page:
    def __init__(self, browser):
        self.browser = browser
        browser.get(Path("t.html").resolve().as_uri())

    def __getitem__(self, name):
        return self.browser.find_element(By.ID, name)

    def cells(self, kind):
        found = self.browser.find_elements(By.CSS_SELECTOR, f"td{kind}")
        return sorted(cell.get_attribute("id") for cell in found)

    def press(self, *keys, holding=None):
        """Send keys, and return the id of the cell or button that then has the focus."""
        actions = ActionChains(self.browser, duration=0)
        if holding:
            actions.key_down(holding).send_keys(*keys).key_up(holding).perform()
        else:
            actions.send_keys(*keys).perform()
        return self.browser.execute_script("return document.activeElement.closest('[id]').id")

    def point_at(self, name):
        ActionChains(self.browser, duration=0).move_to_element(self[name]).perform()

    def typed(self):
        script = "return [...document.querySelectorAll('input')].map((input) => input.value)"
        return [value for value in self.browser.execute_script(script) if value]

    def shows_current_cell_and_its_headers(self):
        parts = self.browser.execute_script(CURRENT_CELL_AND_HEADERS)
        return self.browser.execute_script(ALL_SEEN, *parts)

    def printed(self):
        """Return the text of each printed page."""
        require("pdftotext")
        pdf = self.browser.execute_cdp_cmd("Page.printToPDF", {})["data"]
        Path("t.pdf").write_bytes(b64decode(pdf))
        text = subprocess.check_output(["pdftotext", "-layout", "t.pdf", "-"]).decode()
        return text.split("\f")[:-1]

    def fill_in(self, rows):
        for i, row in enumerate(rows):
            for j, text in enumerate(row):
                self[f"c0-{i}-{j}"].find_element(By.TAG_NAME, "input").send_keys(text)
        self["check"].click()
        return self["verdict"].text


@pytest.fixture
def page_of(browser, quick):
    def opened(command):
        assert quick(f"{command} --table-out t.html").status == 0
        return Page(browser)

    yield opened
    browser.execute_script("try { localStorage.clear() } catch {}")
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


@pytest.fixture
def set_screen(browser):
    def resize(width, height):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 1000}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    yield resize
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_pointing_shows_a_cells_arithmetic_and_lights_its_sources(page_of, quick):
    page = page_of(PAIR)
    page.point_at("c0-2-2")
    assert page["working"].text.startswith("H(2,2) = max(1-1, 0-1, 0-1) = 0")
    assert page["working"].text in quick(f"{PAIR} --cell 2,2").text
    assert (page.cells(".winner"), page.cells(".source")) == (["c0-1-1"], ["c0-1-2", "c0-2-1"])


def test_the_keyboard_reaches_every_cell(page_of):
    page = page_of("global GA GTA --match 1 --gap-open 2 --gap-extend 1")
    ActionChains(page.browser).send_keys(Keys.TAB, Keys.TAB, Keys.DOWN, Keys.RIGHT).perform()
    assert page["working"].text.startswith("E(1,1) = ")


def test_buttons_step_through_the_fill_and_the_traceback(page_of):
    page = page_of(PAIR)
    page["start"].click()
    assert not page["answer"].is_displayed()
    for _ in range(6):
        page["next"].click()
    page["back"].click()
    assert page.cells(":not(.unfilled)") == ["c0-0-0", "c0-0-1", "c0-0-2", "c0-0-3", "c0-1-0"]
    page["filled"].click()
    assert (page.cells(".unfilled"), page.cells(":not(.untraced)")) == ([], [])
    grown = []
    for _ in range(4):
        page["next"].click()
        grown.append(page["growing"].text.split()[:1])
    assert grown == [[], ["A"], ["-A"], ["G-A"]]
    assert page.cells(":not(.untraced)") == page.cells(".path")
    assert page["answer"].is_displayed()


def test_no_arrow_gives_the_path_away_before_it_is_traced(page_of):
    page = page_of(PAIR)
    tables = page.browser.find_element(By.CLASS_NAME, "tables")
    page["filled"].click()
    doubled = [len(re.findall("[⇖⇑⇐]", tables.text))]
    for _ in range(3):
        page["next"].click()
        doubled.append(len(re.findall("[⇖⇑⇐]", tables.text)))
    assert doubled == [0, 1, 2, 3]


# Whether all of each part is on the screen, with nothing over it.
ALL_SEEN = """
return [...arguments].every((part) => {
  const { left, top, right, bottom } = part.getBoundingClientRect();
  const corners = [[left + 3, top + 3], [right - 3, bottom - 3]];
  return corners.every(([x, y]) => part.contains(document.elementFromPoint(x, y)));
});
"""
CURRENT_CELL_AND_HEADERS = """
const cell = document.querySelector(".current");
return [cell, cell.parentElement.cells[0], cell.closest("table").rows[0].cells[cell.cellIndex]];
"""


@pytest.mark.slow
@pytest.mark.parametrize("gaps", ["--gap 1", "--gap-open 3 --gap-extend 1"])
@pytest.mark.parametrize(("width", "height"), [(1366, 630), (360, 600), (740, 340)])
def test_the_whole_table_and_the_step_are_seen_together(
    page_of, browser, set_screen, gaps, width, height
):
    set_screen(width, height)
    page = page_of(f"global GCTTAG ACTTCGG --match 1 {gaps}")
    for button in "filled", "back", "next", "next", "next", "next", "next":
        page[button].click()
        table = browser.find_element(By.CSS_SELECTOR, "table:has(.current)")
        step = browser.find_element(By.CSS_SELECTOR, "#panel div")
        assert step.get_property("scrollHeight") == step.get_property("clientHeight")
        assert browser.execute_script(ALL_SEEN, table, page["working"], page["next"])


@pytest.mark.slow
@pytest.mark.parametrize("blank", ["", "--blank"])
@pytest.mark.parametrize("size", [(740, 360), (360, 600)])
def test_the_textbook_proteins_show_whole_on_a_phone(page_of, browser, set_screen, size, blank):
    set_screen(*size)
    page = page_of(f"{PROTEINS} {blank}")
    table = browser.find_element(By.CLASS_NAME, "whole")
    assert browser.execute_script(ALL_SEEN, table, page["panel"])


@pytest.mark.slow
@pytest.mark.parametrize("options", ["--gap 8", "--gap 8 --direction backward", "--gap-open 9"])
@pytest.mark.parametrize("size", [(740, 360), (360, 600)])
def test_a_large_table_scrolls_under_its_headers(page_of, set_screen, size, options):
    set_screen(*size)
    page = page_of(f"global {RESIDUES[:16]} {RESIDUES[2:20]} --matrix BLOSUM50 {options}")
    for button in "filled", "back", "next", "next", "next", "end", "start":
        page[button].click()
        if button == "start":
            page["next"].click()
        assert page.shows_current_cell_and_its_headers()


@pytest.mark.slow
def test_the_steps_arithmetic_comes_back_after_the_mouse(page_of):
    page = page_of(PAIR)
    page["filled"].click()
    step = page["working"].text
    page["c0-1-1"].click()
    assert page["working"].text.startswith("H(1,1) = ")
    page.point_at("status")
    assert (page["working"].text, page.cells(".current")) == (step, ["c0-2-3"])


def test_a_worksheet_is_kept_for_each_exercise_until_it_is_cleared(page_of, browser):
    page_of(f"{PAIR} --blank").press(Keys.TAB, "0", Keys.TAB, "-1")
    assert page_of("global GA GTA --match 2 --gap 1 --blank").typed() == []
    page = page_of(f"{PAIR} --blank")
    assert page.typed() == ["0", "-1"]
    page["clear"].click()
    browser.refresh()
    assert page.typed() == []


@pytest.mark.slow
def test_clearing_can_be_undone(page_of, browser):
    page = page_of(f"{PAIR} --blank")
    page.fill_in([["7"]])
    page["clear"].click()
    assert (page.typed(), page["verdict"].text, page["clear"].text) == ([], "", "Undo clear")
    page["clear"].click()
    browser.refresh()
    assert page.typed() == ["7"]


@pytest.mark.slow
def test_a_worksheet_works_without_storage_and_says_so(page_of, browser):
    assert not page_of(f"{PAIR} --blank")["unsaved"].is_displayed()
    # A sandboxed frame, as on a course's web site, is refused storage.
    Path("course.html").write_text(
        '<iframe sandbox="allow-scripts" src="t.html" width="900" height="600"></iframe>'
    )
    page = Page(browser)
    browser.get(Path("course.html").resolve().as_uri())
    browser.switch_to.frame(0)
    try:
        assert page["unsaved"].is_displayed()
        assert page.fill_in([["0", "5"]]).startswith("The first wrong cell is H(0,1)")
    finally:
        browser.switch_to.default_content()


@pytest.mark.slow
def test_a_changed_cell_clears_the_verdict(page_of):
    page = page_of(f"{PAIR} --blank")
    assert page.fill_in([]) == "The sheet is blank."
    page.fill_in([["0", "-2", "-3"]])
    assert (page.cells(".wrong"), page.cells(".follows")) == (["c0-0-1"], ["c0-0-2"])
    page.press("-1")
    assert (page["verdict"].text, page.cells(":is(.wrong, .follows, .winner)")) == ("", [])
    assert page.typed() == ["0", "-1", "-3"]


@pytest.mark.slow
def test_the_keys_work_as_in_a_spreadsheet(page_of):
    page = page_of(f"{PAIR} --blank")
    assert page.press(Keys.TAB, "10", Keys.TAB, "11", Keys.TAB, "12", Keys.ENTER) == "c0-1-0"
    assert page.press(Keys.ENTER, holding=Keys.SHIFT) == "c0-0-0"
    assert page.press("20", Keys.RIGHT, "21", Keys.LEFT) == "c0-0-0"
    assert page.press(Keys.F2, Keys.LEFT, "5", Keys.DOWN, Keys.UP, "9", Keys.ESCAPE) == "c0-0-0"
    page["c0-0-2"].click()
    assert page.press("22", Keys.ENTER, Keys.ENTER, Keys.ENTER) == "c0-0-3"
    assert page.typed() == ["250", "21", "22"]
    assert page.press(Keys.ESCAPE) == "check"
    assert page.press(Keys.ENTER) == "c0-0-0"
    page["c0-2-3"].click()
    assert page.press(Keys.ENTER) == "check"


@pytest.mark.slow
def test_checking_by_keyboard_scrolls_to_the_wrong_cell(page_of, set_screen):
    set_screen(360, 600)
    page = page_of(f"global {RESIDUES[:20]} {RESIDUES[:20]} --matrix BLOSUM50 --gap 8 --blank")
    page.press(Keys.TAB, Keys.DOWN, Keys.RIGHT, "99", Keys.DOWN * 19, Keys.RIGHT * 19)
    assert page.shows_current_cell_and_its_headers()
    assert page.press(Keys.ENTER, holding=Keys.CONTROL) == "c0-1-1"
    assert page.shows_current_cell_and_its_headers()
    assert page["working"].text.startswith("H(1,1) = max(")


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", ["", "--direction backward", "--recurrence durbin", "--minimize --match 0"]
)
def test_check_reads_the_saved_csv(page_of, browser, quick, options):
    command = f"global GA GTA --gap-open 2.5 --gap-extend 1 {options}"
    quick(f"{command} --table-out solution.csv")
    solution = Path("solution.csv").read_text()
    rows = [line.split(",")[1:] for block in solution.split("\n\n") for line in block.split()[1:]]
    page = page_of(f"{command} --blank")
    page.press(*(Keys.TAB + value.replace(".", ",") for row in rows for value in row))
    downloads = {"behavior": "allow", "downloadPath": str(Path.cwd())}
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
    page["save"].click()
    saved = Path("worksheet.csv")
    WebDriverWait(browser, 20, 0.05).until(lambda _: saved.exists() and saved.stat().st_size)
    assert saved.read_text().startswith(solution)  # the substitution matrix may follow
    assert quick(f"{command} --check worksheet.csv").status == 0


@pytest.mark.parametrize(("options", "infinity"), [("", "-inf"), ("--minimize", "inf")])
def test_the_advice_on_infinity_has_the_right_sign(quick, options, infinity):
    quick(f"global GA GTA --gap-open 2 --gap-extend 1 {options} --blank --table-out t.html")
    assert f"Type {infinity} where" in Path("t.html").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(("height", "width"), [(4, 20), (30, 5), (52, 52)])
def test_every_cell_is_printed_with_its_headers(page_of, quick, height, width):
    command = f"global {RESIDUES[:height]} {RESIDUES[:width]} --matrix BLOSUM50 --gap 8"
    quick(f"{command} --table-out t.csv")
    rows = Path("t.csv").read_text().split()[1:]
    values = Counter(value for row in rows for value in row.split(",")[1:])
    pages = page_of(command).printed()
    assert Counter(re.findall(r"-?\d+", "".join(pages))) >= values
    for text in pages:
        if len(re.findall("[↖↑←]", text)) > 3:  # more than the legend has
            assert re.search(r"(?m)^( +\d+){5,}\n+( +[A-Z]){5,}$", text)


@pytest.mark.slow
@pytest.mark.parametrize("width", [20, 40])
def test_a_worksheet_prints_its_scores_and_what_was_typed(page_of, width):
    page = page_of(f"global WAW {'HW' * (width // 2)} --matrix BLOSUM50 --gap 8 --blank")
    page[f"c0-3-{width}"].find_element(By.TAG_NAME, "input").send_keys("777")
    text = " ".join("".join(page.printed()).split())
    assert "s H W A -2 -3 W -3 15" in text
    assert text.count("777") == 1


@pytest.mark.parametrize(
    "rows",
    [
        [["0", "-1", "-2", "-3"], ["-1", "2", "1", "-1"], ["-2", "1", "1", "7"]],
        [["0", "\u22121", "", ""], ["-1", "1", "", ""], ["", "", "", "1.0"]],
        [["0", "", "", ""], ["", "x", "0", ""], ["", "", "", ""]],
    ],
)
def test_a_worksheet_marks_itself_as_check_does(page_of, quick, rows):
    lines = (",".join([letter, *row]) for letter, row in zip("-GA", rows, strict=True))
    Path("t.csv").write_text("\n".join(["best,-,G,T,A", *lines]), encoding="utf-8")
    paragraphs = quick(f"{PAIR} --check t.csv").out.strip().split("\n\n")[1:]
    said = " ".join(" ".join(paragraphs[::2]).split())
    assert page_of(f"{PAIR} --blank").fill_in(rows) == re.sub(", in row .*?:", ":", said)


def test_a_worksheet_in_costs_sees_negated_numbers(page_of):
    page = page_of("global GA GTA --minimize --blank")
    assert "right but negated" in page.fill_in([["0", "-1", "-2", "-3"]])


def test_the_page_reads_without_scripts_and_prints_whole(page_of, browser):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    page = page_of(PAIR)
    assert not page["panel"].is_displayed()
    assert "Score: 1" in page["answer"].text
    assert page["c0-2-3"].text.endswith("1")
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})

    page = page_of(PAIR)
    page["start"].click()
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    assert (page["panel"].is_displayed(), page["answer"].is_displayed()) == (False, True)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


def test_a_picture_keeps_the_spaces_that_line_its_rows_up(browser, quick):
    assert quick(f"{PAIR} --table-out t.svg").status == 0
    browser.get(Path("t.svg").resolve().as_uri())
    marks = browser.find_elements(By.TAG_NAME, "text")[-2]
    assert browser.execute_script("return arguments[0].getNumberOfChars()", marks) == len(
        "target 1 | |"
    )
