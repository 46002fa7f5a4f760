"""The article. Its prose is in templates/article.tex, and every figure in it comes from the run."""

from collections import Counter
from typing import Any

import numpy as np
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gausscov_study.claims import rules
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.choices import load_audit
from gausscov_study.claims.conclusions import RULE
from gausscov_study.claims.studies import neutral_score, study_designs
from gausscov_study.report import scoreboard
from gausscov_study.report.account import account_of
from gausscov_study.report.latex import escaped
from gausscov_study.storage.paths import TEMPLATES

_UNKNOWN = "(not run)"


class _Facts:
    """The numbers that the prose asks for, as text."""

    def __init__(self, run: Assessment) -> None:
        self._values = run.measured.values

    def mean(self, *addresses: str, digits: int = 2) -> str:
        """Return the sum of these measurements' means, to so many significant digits."""
        if not all(address in self._values for address in addresses):
            return _UNKNOWN
        return _rounded(sum(float(np.mean(self._values[each])) for each in addresses), digits)

    def percent(self, address: str, decimals: int = 0) -> str:
        if address not in self._values:
            return _UNKNOWN
        return f"{np.mean(self._values[address]):.{decimals}%}"

    def largest(self, experiment: str, key: str) -> str:
        found = [
            max(values)
            for address, values in self._values.items()
            if address.startswith(f"{experiment}/") and address.endswith(f"/{key}")
        ]
        return _rounded(max(found), 1) if found else _UNKNOWN

    def runs(self, address: str) -> int:
        return len(self._values.get(address, []))

    def study(self, design: str, method: str, score: str, as_percent: bool = False) -> str:
        """Return a mean score of the neutral study."""
        mean = neutral_score(design, method, score)
        if mean is None:
            return _UNKNOWN
        return f"{mean:.0%}" if as_percent else _rounded(mean, 2)


def _rounded(number: float, digits: int) -> str:
    return f"{number:.0f}" if abs(number) >= 10 ** (digits - 1) else f"{number:.{digits}g}"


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
        finalize=lambda value: escaped(str(value)),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    full = run.filled
    return environment.get_template("article.tex").render(
        account=account_of(run),
        run=full,
        is_filled=full is not run,
        fact=_Facts(full),
        claim=full.outcomes,
        conclusion={each.id: each for each in run.conclusions},
        finding={each.id: each for each in full.findings},
        counts=scoreboard.count_claims(full),
        verdicts=scoreboard.VERDICTS,
        choices=Counter(choice.basis for choice in load_audit().choices),
        study_sizes=Counter(design.study for design in study_designs()),
        rules=rules,
        rule=RULE,
        figures=figures,
        provenance=provenance,
    )
