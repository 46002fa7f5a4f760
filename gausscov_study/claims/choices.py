"""The audit of every experiment: where the text leaves a choice, and on what basis we made it."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from gausscov_study.errors import InputError
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml

BASES = {
    "stated": "The text states it, here or elsewhere in the papers",
    "assumed": "The text is silent, and we take the usual or the nearest stated setting",
    "fitted": "It was chosen after seeing the printed number, so it decides no verdict",
}


@dataclass(frozen=True)
class Choice:
    """`measures` are patterns of the addresses that depend on it."""

    basis: str
    text: str
    measures: tuple[str, ...]

    def covers(self, address: str) -> bool:
        return any(fnmatchcase(address, pattern) for pattern in self.measures)


@dataclass(frozen=True)
class Audit:
    """`without_choice` names the experiments that the text, or our own design, fixes wholly."""

    choices: tuple[Choice, ...]
    without_choice: frozenset[str]

    @property
    def experiments(self) -> set[str]:
        patterns = [pattern for choice in self.choices for pattern in choice.measures]
        return {pattern.partition("/")[0] for pattern in patterns} | self.without_choice

    def is_fitted(self, address: str) -> bool:
        return any(each.basis == "fitted" and each.covers(address) for each in self.choices)


@cache
def load_audit(config: Path = CONFIG) -> Audit:
    document = read_yaml(config / "choices.yaml")
    without_choice = frozenset(document.pop("without_choice"))
    if unknown := document.keys() - BASES.keys():
        raise InputError(f"choices.yaml: {', '.join(unknown)} is none of {', '.join(BASES)}")
    choices = [
        Choice(basis, entry["text"], tuple(entry["measures"]))
        for basis, entries in document.items()
        for entry in entries
    ]
    return Audit(tuple(choices), without_choice)
