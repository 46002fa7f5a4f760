"""The reference's report, as text and in a real browser, and its LaTeX."""

import html
import json
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest

from gausscov_study.storage.paths import REFERENCE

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
  set("verdict", "erratum"); set("paper", "modelfree");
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
    assert width < 1280 or seen["overview"] <= 800
    assert seen["errata"] == ["modelfree.boston.omitted", "modelfree.boston.rss2"]
    assert seen["found"] == ["comparison.stack_loss.after"]
    assert (seen["search"], 0 <= seen["top"] < 100) == ("", True)


def test_latex_tables_have_their_printed_shape():
    text = (REFERENCE / "tables/comparison.table3.tex").read_text("utf-8")
    assert r"\begin{tabular}{lrrrrrr}" in text
    assert r"\caption{comparison Table 3: Tutorials 1 and 2." in text
    assert "Lasso & 82.4 & 0.52 & 7.89 & 60.1 & 15.0 & 11.5" in text


def test_the_document_compiles_and_nothing_overflows(tmp_path):
    compiler = shutil.which("pdflatex") or pytest.skip("pdflatex is not installed")
    command = [
        compiler,
        "-halt-on-error",
        "-interaction=batchmode",
        f"-output-directory={tmp_path}",
    ]
    subprocess.run([*command, "replication.tex"], cwd=REFERENCE, check=True, capture_output=True)
    log = (tmp_path / "replication.log").read_text("latin-1")
    assert re.findall("Overfull.*|Float too large.*|Missing character.*", log) == []
