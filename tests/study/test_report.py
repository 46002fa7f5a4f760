"""The reference's report, as text and in a real browser, and its LaTeX."""

import html
import json
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.measurements import Measured
from gausscov_study.report.account import account_of
from gausscov_study.report.article import article
from gausscov_study.report.latex import escaped
from gausscov_study.storage.paths import PACKAGES, REFERENCE

PAGE = (REFERENCE / "report.html").read_text("utf-8")
# The report in a frame of the given width, used as a reader would use it.
VISIT = """<iframe src="report.html" width="%d" height="800" style="border: 0"></iframe><pre></pre>
<script>document.querySelector("iframe").onload = ({target}) => {
  const page = target.contentDocument, view = target.contentWindow, seen = {};
  const set = (id, value) => {
    page.getElementById(id).value = value;
    page.getElementById(id).dispatchEvent(new Event(id === "search" ? "input" : "change"));
  };
  const shown = selector => [...page.querySelectorAll(selector)].filter(each => each.offsetParent);
  seen.overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
  seen.overview = page.getElementById("overview").getBoundingClientRect().bottom;
  set("verdict", "erratum"); set("paper", "comparison");
  seen.errata = shown("td[id]:not(.faded)").map(cell => cell.id);
  set("verdict", ""); set("paper", ""); set("search", "ACID concentration");
  seen.found = shown("td[id]").map(cell => cell.id);
  page.querySelector(".picture a[href='#stepwise.table7']").click();
  seen.top = page.getElementById("stepwise.table7").getBoundingClientRect().top;
  seen.search = page.getElementById("search").value;
  document.querySelector("pre").textContent = JSON.stringify(seen);
};</script>"""


def test_every_link_has_its_target_and_every_claim_its_command():
    targets = re.findall(r' id="([^"]+)"', PAGE)
    assert len(targets) == len(set(targets))
    assert set(re.findall(r'href="#([^"]+)"', PAGE)) <= set(targets)
    commands = re.findall(r"gausscov verify --claim ([^<]+)", PAGE)
    assert commands == pd.read_csv(REFERENCE / "claims.csv").id.tolist()


@pytest.mark.parametrize("width", [1280, 360])
def test_in_a_browser(tmp_path, width):
    browser = shutil.which("chromium") or pytest.skip("Chromium is not installed")
    (tmp_path / "report.html").write_text(PAGE, "utf-8")
    (tmp_path / "visit.html").write_text(VISIT % width)
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync allow-file-access-from-files dump-dom"
    flags += " no-sandbox" if os.geteuid() == 0 else ""
    command = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={tmp_path}"]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND", (tmp_path / "visit.html").as_uri()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    seen = json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", done.stdout)[1]))
    assert seen["overflow"] == 0
    assert width < 1280 or seen["overview"] <= 900
    assert seen["errata"] == ["comparison.table2.p.5"]
    assert seen["found"] == ["comparison.stack_loss.after"]
    assert (seen["search"], 0 <= seen["top"] < 100) == ("", True)


def test_latex_tables_have_their_printed_shape():
    text = (REFERENCE / "tables/comparison.table3.tex").read_text("utf-8")
    assert r"\begin{tabular}{lrrrrrr}" in text
    assert r"\caption{comparison Table 3: Tutorials 1 and 2." in text
    assert "Lasso & 82.4 & 0.52 & 7.89 & 60.1 & 15.0 & 11.5" in text


@pytest.mark.parametrize("name", ["article", "replication"])
def test_the_documents_compile_and_nothing_overflows(tmp_path, name):
    compiler = shutil.which("pdflatex") or pytest.skip("pdflatex is not installed")
    command = [
        compiler,
        "-halt-on-error",
        "-interaction=batchmode",
        f"-output-directory={tmp_path}",
    ]
    for _ in range(2 if name == "article" else 1):  # the second pass resolves its references
        subprocess.run([*command, f"{name}.tex"], cwd=REFERENCE, check=True, capture_output=True)
    log = (tmp_path / f"{name}.log").read_text("latin-1")
    assert re.findall("Overfull.*|Float too large.*|Missing character.*|.*undefined.*", log) == []
    pages = int(re.search(r"\((\d+)\s+pages", log.replace("\n", ""))[1])
    assert name != "article" or 8 <= pages <= 12


def test_the_article_is_filled_from_the_run_and_the_report_opens_with_its_abstract():
    measured, provenance = (
        Measured.load(REFERENCE),
        json.loads((REFERENCE / "provenance.json").read_text()),
    )
    run, text = Assessment(measured), (REFERENCE / "article.tex").read_text("utf-8")
    figures = [path.stem for path in REFERENCE.glob("figures/*.pdf")]
    assert article(run, figures, provenance) == text
    assert "\\author{}" in text and "(not run)" not in text
    assert escaped(account_of(run)) in text and account_of(run) in html.unescape(PAGE)
    other = Measured(measured.values | {"births/all/pairs": [54.0], "f_test/wine/gap": [0.5]})
    changed = article(Assessment(other), figures, provenance)
    assert "by 54 here" in changed and "P-values are exact does not hold" in changed


def test_the_articles_prose_has_no_typed_result():
    template = (PACKAGES / "gausscov_study/report/templates/article.tex").read_text("utf-8")
    prose = template.partition("\\begin{abstract}")[2].partition("\\begin{thebibliography}")[0]
    markup = r"<<.*?>>|<%.*?%>|\$.*?\$|\\begin\{equation\}.*?\\end|L\{0\.\d+\}|0pt|q50|ProPre\d"
    assert re.findall(r"\d+", re.sub(markup, "", prose, flags=re.S)) == []
