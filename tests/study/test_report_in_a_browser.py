"""A reviewer's work in the reference's report, in Chromium."""

import shutil

import pandas as pd
import pytest

from gausscov_study.storage.paths import REFERENCE

playwright = pytest.importorskip("playwright.sync_api")
axe = pytest.importorskip("axe_playwright_python.sync_playwright")

ADDRESS = (REFERENCE / "report.html").as_uri()
FLAGS = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"]
# The numbers that are broken over two lines, or reach beyond the window.
SPOILT_NUMBERS = """() => {
  const spoilt = [], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (!node.parentElement.closest("td")) continue;
    if (node.parentElement.closest("details:not([open]) > :not(summary)")) continue;
    for (const match of node.data.matchAll(/\\d[\\d.]*(e[-+]\\d+)?/g)) {
      const range = new Range();
      range.setStart(node, match.index);
      range.setEnd(node, match.index + match[0].length);
      const boxes = [...range.getClientRects()];
      if (boxes.length > 1 || boxes.some(box => box.right > innerWidth)) spoilt.push(match[0]);
    }
  }
  return spoilt;
}"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.goto(ADDRESS)
    yield page
    page.close()


def found(page):
    script = "cells => cells.filter(cell => cell.offsetParent).map(cell => cell.id)"
    return page.eval_on_selector_all("td[id]:not(.faded):has(details)", script)


def test_a_link_back_and_reload_keep_the_place(page):
    page.select_option("#verdict", "erratum")
    page.select_option("#paper", "comparison")
    page.click("[id='comparison.table2.p.5'] summary")
    assert page.url == f"{ADDRESS}?paper=comparison&verdict=erratum#comparison.table2.p.5"
    page.reload()
    assert found(page) == ["comparison.table2.p.5"]
    assert page.is_visible("text=gausscov verify --claim comparison.table2.p.5")
    page.click("nav a[href='#scoreboard']")  # the filter hides it
    assert page.input_value("#verdict") == "" and page.is_visible("#scoreboard")
    page.go_back()
    assert found(page) == ["comparison.table2.p.5"]
    page.go_back()
    assert (page.input_value("#paper"), page.inner_text("#count")) == ("", "6 claims")


@pytest.mark.parametrize(
    ("words", "claims"),
    [
        ("ACID concentration", ["comparison.stack_loss.after"]),
        ("0.0035805523", ["comparison.leukemia_nu1.3.p", "modelfree.leukemia_steps.3.p"]),
        ("stepwise.eq7.p.2", ["stepwise.eq7.p.2"]),
        ("table1. n500_fp alpha 0.103", ["stepwise.table1.n500_fp.10"]),
        ("no such thing", []),
    ],
)
def test_search_finds_what_it_counts(page, words, claims):
    page.fill("#search", words)
    assert found(page) == claims
    assert page.inner_text("#count").split()[0] == str(len(claims))
    assert page.is_visible("#nothing") == (not claims)


def test_each_verdict_finds_its_claims(page):
    claims = pd.read_csv(REFERENCE / "claims.csv")
    for verdict, rows in claims.groupby("verdict"):
        page.select_option("#verdict", verdict)
        assert sorted(found(page)) == sorted(rows.id)


@pytest.mark.parametrize("width", [390, 800, 1280])
def test_no_number_is_split_or_cut_off(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.evaluate("document.querySelectorAll('.cases').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(SPOILT_NUMBERS) == []


def test_the_first_screen_has_the_answer_and_the_first_tab_the_filter(page):
    assert page.evaluate("document.getElementById('account').getBoundingClientRect().bottom") < 400
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.id") == "search"


def test_accessibility(page):
    # Of the tables, which are alike and take axe a minute, one of each kind is kept.
    page.evaluate("""document.querySelectorAll(".item, .finding:nth-of-type(n + 3)").forEach(
        each => /stepwise.(table6|outliers)/.test(each.id) || each.remove())""")
    violations = axe.Axe().run(page).response["violations"]
    assert {each["id"]: each["nodes"][0]["html"] for each in violations} == {}
