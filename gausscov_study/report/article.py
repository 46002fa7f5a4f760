"""The article. Its prose is in templates/article.tex, and every figure in it comes from the run."""

from collections import Counter
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gausscov_study.claims import rules
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.studies import study_designs
from gausscov_study.report import latex, scoreboard
from gausscov_study.report.captions import caption_of
from gausscov_study.report.prose import Prose
from gausscov_study.storage.paths import REFERENCE, TEMPLATES
from gausscov_study.storage.records import read_record


class _Latex(str):
    """Text that is LaTeX already."""


def article(run: Assessment, figures: list[str], provenance: dict[str, Any]) -> str:
    """Return the LaTeX. Whatever the template fills in is escaped, so that it stays text."""
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        finalize=lambda value: value if isinstance(value, _Latex) else latex.escaped(str(value)),
        undefined=StrictUndefined,
        lstrip_blocks=False,
        keep_trailing_newline=True,
    )
    prose = Prose(run, lambda sentence: rf"\contradicted{{{sentence}}}")
    tables = {table.id: table for table in run.tables}

    def figure(name: str) -> _Latex:
        return _Latex(latex.figure(name, caption_of(name)) if name in figures else "")

    has_reference = (REFERENCE / "provenance.json").is_file() and prose.run is not run
    full = read_record(REFERENCE / "provenance.json") if has_reference else provenance
    text = environment.get_template("article.tex").render(
        prose.context(),
        run=prose.run,
        is_filled=prose.run is not run,
        table=lambda name: _Latex(latex.table(tables[name], prose.run.outcomes)),
        figure=figure,
        grades=scoreboard.GRADES,
        label=scoreboard.label,
        study_sizes=Counter(design.study for design in study_designs()),
        rules=rules,
        provenance=provenance,
        settings=provenance["config"],
        hardware=full["hardware"],
        minutes=round(sum(each["seconds"] for each in full["experiments"].values()) / 60),
    )
    prose.warn("the article")
    return text
