"""The columns of the replication's result files, in their order. The manual is made from these."""

CLAIMS = {
    "id": "The claim's name, for `gausscov verify --claim`",
    "paper": "`stepwise`, `comparison` or `modelfree`",
    "locator": "Its place in the paper",
    "description": "What the number is",
    "kind": "The rule that judges it: `exact`, `mean`, `draw`, `timing` or `quoted`",
    "printed": "The paper's value, with its digits",
    "computed": "Our value",
    "standard_error": "That of our value, if it is simulated",
    "verdict": "`reproduced`, `consistent`, `erratum`, `differs`, `inconclusive`, "
    "`not_checkable`, `not_run` or `shown`",
    "note": "Both values in a sentence, with the reason for the verdict",
    "finding": "The finding that it belongs to, if it disagrees",
    "cause": "That finding's kind of cause, or `open` if it does not account for this claim",
    "repeats": "An earlier claim that prints the same number. Counts take only that one",
    "evidence": "For the cause of this claim: `shown`, `explained`, `inferred` or `none`",
    "under_reading": "The second reading under which it agrees, if that counts as explaining it",
    "loose": "For a consistent claim, `true` if an error of 25% could have passed too",
}
CONCLUSIONS = {
    "id": "The conclusion's name",
    "paper": "The paper that draws it",
    "text": "The conclusion, in our words",
    "mark": "Whether it replicates, on the papers' own designs and data",
    "scope": "The designs that the paper claims it for",
    "kind": "`main`, or `example` for one about a single dataset",
    "cases": "The number of cases that were checked",
    "failures": "How many of them fail",
    "checks": "Each check, with its tally",
    "uses_reference": "Whether some values come from the reference, since this run was shorter",
    "undecided": "How many of its cases have too few runs to pass or to fail",
    "generalises": "What our own designs find, with differences and their 95% intervals",
}
FINDINGS = {
    "id": "The finding's name",
    "title": "What is seen",
    "cause": "`open`, `program`, `ambiguous`, `misprint` or `chance`",
    "evidence": "Whether that cause is `shown` or `inferred`, or there is `none`",
    "statement": "The cause in a sentence",
    "claims": "The number of claims that disagree",
    "reading": "A second reading of the paper, if one was tried",
    "mended": "The claims that agree under it",
    "not_mended": "The claims that still disagree",
    "spoilt": "The claims that agreed, and disagree under it",
    "readings_tried": "How many readings were tried, at least",
    "against": "What speaks against the cause",
    "changes": "The conclusions whose mark would be another if its claims agreed",
    "predicted": "The numbers that its reading gives, beyond those that were used to find it",
}
WITNESSES = {
    "id": "The claim",
    "witness": "Its name in `config/witnesses.yaml`",
    "ours": "Our value. Semicolons part the runs",
    "theirs": "The witness's value",
    "agrees": "`true` or `false`",
    "checks": "`value`, or only the `design` or a `part` of the computation",
    "compared": "What the two values are, and what else was compared",
    "by": "The witness in words",
    "version": "That of its library",
    "code": "The file and line of its function",
    "run": "The fingerprint of the experiment that it checked",
}
UNWITNESSED = {
    "id": "A judged claim that no witness recomputed. It is empty in a row on an absent witness",
    "verdict": "Its verdict",
    "reason": "Why it has none, or how to get the witness",
}
MEASUREMENTS = {
    "experiment": "Its name in `config/experiments.yaml`",
    "case": "The design or dataset",
    "replicate": "The number of the run, from 0",
    "key": "What was measured",
    "value": "The number. A list has a row for each entry",
    "text": "The text, if it is no number",
}
