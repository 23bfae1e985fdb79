"""The web page of a table, in headless Chromium."""

import os
import re
import shutil
from pathlib import Path

import pytest
from command import UNIT, require
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

PAIR = f"global GA GTA {UNIT}"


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
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


def test_pointing_shows_a_cells_arithmetic_and_lights_its_sources(page_of, quick):
    page = page_of(PAIR)
    ActionChains(page.browser, duration=0).move_to_element(page["c0-2-2"]).perform()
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


@pytest.mark.slow
@pytest.mark.parametrize("gaps", ["--gap 1", "--gap-open 3 --gap-extend 1"])
@pytest.mark.parametrize(("width", "height"), [(1366, 630), (360, 600), (740, 340)])
def test_the_whole_table_and_the_step_are_seen_together(page_of, browser, gaps, width, height):
    screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 1000}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    try:
        page = page_of(f"global GCTTAG ACTTCGG --match 1 {gaps}")
        for button in "filled", "back", "next", "next", "next", "next", "next":
            page[button].click()
            table = browser.find_element(By.CSS_SELECTOR, "table:has(.current)")
            step = browser.find_element(By.CSS_SELECTOR, "#panel div")
            assert step.get_property("scrollHeight") == step.get_property("clientHeight")
            assert browser.execute_script(ALL_SEEN, table, page["working"], page["next"])
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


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
