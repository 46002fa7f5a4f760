"""What the witnesses say of each claim: `witnesses.csv`, and the same in sentences."""

import csv
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from gausscov_io.base.writing import csv_text, write_text
from gausscov_study.claims import columns
from gausscov_study.claims.catalogue import Cell, claims_of, load_tables
from gausscov_study.claims.notes import counted
from gausscov_study.storage.plan import Hearing, Plan
from gausscov_study.storage.records import read_record, read_sealed

Row = dict[str, str]
_NOT_JUDGED = ("shown", "not_run", "not_checkable")
_MOST_LISTED = 20


def write_witnesses(plan: Plan) -> None:
    """Write `witnesses.csv`, and `unwitnessed.csv` for the judged claims that nobody recomputed."""
    verdicts = {row["id"]: row["verdict"] for row in _read(plan.results / "claims.csv")}
    records = {name: read_sealed(plan.testimony_file(name)) for name in plan.hearings}
    rows, unwitnessed = [], []
    for claim in claims_of(load_tables()):
        if not claim.is_judged or claim.experiment not in plan.experiments:
            continue
        heard = [
            (h, records[n]) for n, h in plan.hearings.items() if h.experiment == claim.experiment
        ]
        made = {"id": claim.id, "run": plan.experiments[claim.experiment].fingerprint}
        own = [row | made for pair in heard if (row := _row(claim, *pair))]
        rows += own
        is_witnessed = any(row["checks"] == "value" for row in own)
        if not is_witnessed and verdicts[claim.id] not in _NOT_JUDGED:
            unwitnessed.append((claim.id, verdicts[claim.id], _why_unwitnessed(claim, plan, heard)))
    absent = {
        plan.hearings[n].witness.name: r["absent"] for n, r in records.items() if "absent" in r
    }
    unwitnessed += [
        ("", "", f"The witness {name} is absent. {why}.") for name, why in absent.items()
    ]
    write_text(
        plan.results / "witnesses.csv", csv_text(pd.DataFrame(rows, columns=[*columns.WITNESSES]))
    )
    table = pd.DataFrame(unwitnessed, columns=[*columns.UNWITNESSED])
    write_text(plan.results / "unwitnessed.csv", csv_text(table))


def _row(claim: Cell, hearing: Hearing, record: dict[str, Any]) -> Row | None:
    """Show the claim's own value, unless that agrees and a check beneath it fails."""
    _, case, key = claim.measure.split("/")
    said = record["cases"].get(case, [])
    own = [each for each in said if each["key"] == key and not each["supports"]]
    beneath = [
        each
        for each in said
        if each["supports"] and key.startswith(each["key"][: each["key"].rfind(".") + 1])
    ]
    if not own and (hearing.checks != "design" or not beneath):
        return None
    failed = [each for each in own + beneath if not each["agrees"]]
    # Of a design's moments, a reader looks first for the correlation.
    telling = [
        each for each in beneath if each["key"].endswith(("lag 1", "within rows", "'s edges"))
    ]
    shown = (failed or own or telling or beneath)[0]
    subject = shown["key"].rpartition(".")[2] if shown["supports"] else "the value"
    if claim.out_of and not shown["supports"]:
        subject = "the number left out"
    how = f"{subject}, {shown['basis']}"
    if beneath and not failed:
        others = [each["key"].rpartition(".")[2] for each in beneath if each is not shown]
        how += f"; also {', '.join(others)}"
    return {
        "witness": hearing.witness.name,
        "ours": shown["ours"],
        "theirs": shown["theirs"],
        "agrees": "false" if failed else "true",
        "checks": hearing.checks,
        "compared": how,
        "by": hearing.witness.text,
        "version": record["version"],
        "code": record["code"],
    }


def _why_unwitnessed(claim: Cell, plan: Plan, heard: list[tuple[Hearing, dict[str, Any]]]) -> str:
    if reduced := plan.experiments[claim.experiment].reduced:
        return f"This run has a reduced design: {reduced}."
    case = claim.measure.split("/")[1]
    if absent := [
        each.witness.name for each, said in heard if "absent" in said and case in each.cases
    ]:
        return f"It needs a witness that is absent: {' or '.join(absent)}."
    if heard and not any(case in each.cases for each, _ in heard):
        return "Its witness runs in the paper profile only."
    return "No witness recomputes it."


@dataclass(frozen=True)
class Witnessed:
    """The rows of a run's two files, without those that a later run has made stale."""

    rows: list[Row]
    unwitnessed: list[Row]
    verdicts: dict[str, str]

    @classmethod
    def load(cls, folder: Path) -> "Witnessed | None":
        if not (folder / "witnesses.csv").is_file():
            return None
        experiments = read_record(folder / "provenance.json")["experiments"].values()
        current = {each.get("fingerprint") for each in experiments}
        rows = [row for row in _read(folder / "witnesses.csv") if row["run"] in current]
        verdicts = {row["id"]: row["verdict"] for row in _read(folder / "claims.csv")}
        return cls(rows, _read(folder / "unwitnessed.csv"), verdicts)

    @property
    def disagreements(self) -> list[Row]:
        return [row for row in self.rows if row["agrees"] != "true"]

    @property
    def judged(self) -> set[str]:
        return {claim for claim, verdict in self.verdicts.items() if verdict not in _NOT_JUDGED}

    @property
    def recomputed(self) -> set[str]:
        return {row["id"] for row in self.rows if row["checks"] == "value"} & self.judged

    @property
    def summary(self) -> str:
        against = {claim for claim in self.judged if self.verdicts[claim] in ("differs", "erratum")}
        disputed = {row["id"] for row in self.disagreements}
        return (
            f"Witnesses recomputed {len(self.recomputed)} of "
            f"{counted(len(self.judged), 'judged claim')}, and {len(self.recomputed & against)} of "
            f"the {len(against)} that differ from the print. "
            f"They disagree with us on {len(disputed) or 'none'}."
        )

    def lines(self) -> list[str]:
        """Return all that a reviewer should know, with the summary last."""
        tallies = Counter((row["by"], row["version"]) for row in self.rows)
        reasons = Counter(row["reason"] for row in self.unwitnessed if row["id"])
        sections = {
            "Witnesses": [
                f"{counted(count, 'claim')}: {by}{f' ({version})' if version else ''}"
                for (by, version), count in tallies.items()
            ],
            "Absent": [row["reason"] for row in self.unwitnessed if not row["id"]],
            "Without a witness, as unwitnessed.csv lists": [
                f"{counted(count, 'claim')}: {reason}" for reason, count in reasons.items()
            ],
            "Disagreements": shortened(
                f"{row['id']}: {sentence(row)}" for row in self.disagreements
            ),
        }
        return [*outlined(sections), self.summary]

    def about(self, claim: str) -> list[str]:
        """Return a sentence for each witness of this claim."""
        said = [sentence(row) for row in self.rows if row["id"] == claim]
        return said + [
            f"None recomputed it. {r['reason']}" for r in self.unwitnessed if r["id"] == claim
        ]


def sentence(row: Row) -> str:
    version = f" ({row['version']})" if row["version"] else ""
    outcome = "It agrees" if row["agrees"] == "true" else "It DISAGREES"
    return (
        f"By {row['by']}{version}. {outcome}: it has {row['theirs'] or 'nothing'} where we have "
        f"{row['ours'] or 'nothing'}. It compared {row['compared']}. Its code is at {row['code']}."
    )


def shortened(entries: Iterable[str]) -> list[str]:
    listed = list(entries)
    more = len(listed) - _MOST_LISTED
    return listed[:_MOST_LISTED] + ([f"and {more} more"] if more > 0 else [])


def outlined(sections: dict[str, list[str]]) -> list[str]:
    """Return each section that has entries as a title and indented lines."""
    lines = []
    for title, entries in sections.items():
        lines += [f"{title}:", *(f"  {entry}" for entry in entries)] if entries else []
    return lines


def _read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
