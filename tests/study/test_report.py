"""The reference's report as text, its tables, and its LaTeX."""

import json
import re
import shutil

import pandas as pd
import pytest

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.measurements import Measured
from gausscov_study.report.article import article
from gausscov_study.storage.paths import PACKAGES, REFERENCE
from tools.typeset_article import typeset

PAGE = (REFERENCE / "report.html").read_text("utf-8")
FIGURES = [path.stem for path in REFERENCE.glob("figures/*.pdf")]
PROVENANCE = json.loads((REFERENCE / "provenance.json").read_text())


def test_every_link_has_its_target_and_every_claim_its_command():
    targets = re.findall(r' id="([^"]+)"', PAGE)
    assert len(targets) == len(set(targets))
    assert set(re.findall(r'<a href="#?([^"]+)"', PAGE)) <= set(targets)
    commands = re.findall(r"gausscov verify --claim ([^<]+)", PAGE)
    assert sorted(commands) == sorted(pd.read_csv(REFERENCE / "claims.csv").id)


def test_every_link_between_the_references_pages_has_its_file():
    for page in [*REFERENCE.rglob("*.html"), REFERENCE / "README.md"]:
        start = '<a href="' if page.suffix == ".html" else r"\]\("
        links = re.findall(start + '([^"#)]+)', page.read_text("utf-8"))
        assert [link for link in links if not (page.parent / link).exists()] == [], page


def test_every_figure_has_its_number_caption_and_code():
    captions = re.findall(r"<figcaption><b>Figure (\d+)\. .+?</b> \w.+?href=\"#code-", PAGE)
    assert captions == [str(number + 1) for number in range(len(FIGURES))]
    assert PAGE.count("<img") == len(FIGURES)


def test_the_report_has_no_raw_error_and_shown_is_a_verdict_alone():
    assert "could not get the osteoarthritis data" in PAGE.partition('id="conclusions"')[0]
    assert "GAUSSCOV_OFFLINE" not in PAGE
    assert "<td>shown" not in PAGE and "<td>established" in PAGE


def test_tables_have_their_printed_shape():
    latex = (REFERENCE / "tables/comparison.table3.tex").read_text("utf-8")
    assert r"\caption{comparison Table 3: Tutorials 1 and 2." in latex
    assert r"Lasso & {\scriptsize printed} & 82.4 & 0.52 & 7.89 & 60.1 & 15.0 & 11.5" in latex
    lines = (REFERENCE / "tables/stepwise.table6.md").read_text("utf-8").splitlines()
    step = next(k for k, line in enumerate(lines) if line.startswith("| Step 2"))
    assert lines[step].startswith("| Step 2 | printed | 1219 | 8.57e-4 | 175 | 4.31e-1 |")
    assert lines[step + 1].startswith("|  | ours | 1219 | 0.0008577 | 175 | 0.4311 |")


@pytest.mark.parametrize("name", ["article", "replication"])
def test_the_documents_compile_and_nothing_overflows(tmp_path, name):
    shutil.which("pdflatex") or pytest.skip("pdflatex is not installed")
    typeset(REFERENCE, name, tmp_path)
    log = (tmp_path / f"{name}.log").read_text("latin-1")
    assert re.findall("Overfull.*|Float too large.*|Missing character.*|.*undefined.*", log) == []
    pages = int(re.search(r"\((\d+)\s+pages", log.replace("\n", ""))[1])
    assert name != "article" or 11 <= pages <= 13


def test_the_article_is_filled_from_the_run_which_contradicts_no_sentence():
    text = (REFERENCE / "article.tex").read_text("utf-8")
    assert article(Assessment(Measured.load(REFERENCE)), FIGURES, PROVENANCE) == text
    assert "\\author{}" in text and "(not run)" not in text
    assert text.count("\\contradicted") == 1 and 'class="contradicted"' not in PAGE


def test_a_sentence_that_the_run_contradicts_is_marked_and_named(caplog):
    measured = Measured.load(REFERENCE)
    measured.values |= {"births/all/pairs": [54.0], "f_test/wine/gap": [0.5]}
    provenance = PROVENANCE | {"config": PROVENANCE["config"] | {"author": "R&D_1"}}
    changed = article(Assessment(measured), FIGURES, provenance)
    assert "\\contradicted{The births are described by 54" in changed
    assert "\\contradicted{They are exact." in changed and "\\author{R\\&D\\_1}" in changed
    assert "contradicts a sentence of the article, which marks it: The births" in caplog.text


def test_the_articles_prose_has_no_typed_result():
    template = (PACKAGES / "gausscov_study/report/templates/article.tex").read_text("utf-8")
    prose = template.partition("\\begin{abstract}")[2]
    markup = r"<<.*?>>|<%.*?%>|\$.*?\$|\\begin\{equation\}.*?\\end|(L|ref)\{.*?\}|0pt|ProPre\d"
    assert re.findall(r"\d+", re.sub(markup, "", prose, flags=re.S)) == []
