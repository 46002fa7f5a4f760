"""What the run found, in a few sentences. The article's abstract and the report open with them."""

from collections import Counter

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.conclusions import DOES_NOT_HOLD, HOLDS, HOLDS_IN_PART
from gausscov_study.claims.studies import neutral_score


def account_of(run: Assessment) -> str:
    """Return the account of the run, filled from the reference where that has more."""
    full = run.filled
    verdicts = Counter(outcome.verdict for outcome in full.claims)
    agreeing = verdicts["reproduced"] + verdicts["consistent"]
    evidence = Counter(finding.evidence for finding in full.finding_of.values())
    main = [conclusion for conclusion in run.conclusions if not conclusion.is_example]
    marks = Counter(conclusion.mark for conclusion in main)
    sentences = [
        "The Gaussian covariate method admits a covariate to a regression only if it beats the "
        "best of as many columns of pure noise. We wrote the method anew from three papers by "
        "Davies and Dümbgen, and ran their experiments again.",
        f"Of the {agreeing + evidence.total()} printed numbers that we could judge, "
        f"{verdicts['reproduced']} agree to the printed digits and {verdicts['consistent']} within "
        f"simulation error. The other {evidence.total()} do not. We can show the cause of "
        f"{evidence['shown']}, infer one for {evidence['inferred']}, and have none for "
        f"{evidence['none']}.",
        f"We checked {len(main)} main conclusions on the papers' designs and on our own: "
        f"{_counted(marks[HOLDS], 'holds', 'hold')}, "
        f"{_counted(marks[HOLDS_IN_PART], 'holds', 'hold')} in part, and "
        f"{_counted(marks[DOES_NOT_HOLD], 'does', 'do')} not hold.",
    ]
    for mark, opening in ((HOLDS, "These hold"), (DOES_NOT_HOLD, "These do not")):
        texts = [conclusion.text for conclusion in main if conclusion.mark == mark]
        if len(texts) == 1:
            opening = "This one holds" if mark == HOLDS else "This one does not"
        if texts:
            sentences.append(f"{opening}: " + " ".join(f"“{text}”" for text in texts))
    skewed = neutral_score("noise, kind = skewed", "Gaussian ν = 1", "fwer")
    if skewed is not None:
        sentences.append(
            "The main limit that we found: if the response and the covariates are both skewed, an "
            f"unrelated covariate passes the level of 5% in {skewed:.0%} of runs."
        )
    if full is not run:
        sentences.append(
            "This run is smaller than the reference run, which fills in what it lacks."
        )
    return " ".join(sentences)


def _counted(count: int, singular: str, plural: str) -> str:
    return f"{count} {singular if count == 1 else plural}"
