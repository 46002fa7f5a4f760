"""What was read, as far as the reading got. It is shown on failure too."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Account:
    """`set_aside` has names by reason, and `notices` its cases by topic: each makes one line."""

    samples: int | None = None
    covariates: int | None = None
    target: str | None = None
    # All of them, where there are several.
    targets: list[str] = field(default_factory=list)
    join: str | None = None
    set_aside: dict[str, list[str]] = field(default_factory=dict)
    notices: dict[str, list[str]] = field(default_factory=dict)

    def put_aside(self, reason: str, names: Iterable[str]) -> None:
        if listed := list(names):
            known = self.set_aside.setdefault(reason, [])
            known.extend(_fresh(listed, known))

    def notice(self, text: str, cases: Iterable[str] | None = None) -> None:
        """With `cases`, they take the place of {} in the text, and without any there is none."""
        listed = list(cases or ())
        if listed or cases is None:
            known = self.notices.setdefault(text, [])
            known.extend(_fresh(listed, known))

    def name_targets(self, names: list[str]) -> None:
        self.target, self.targets = names[0], names if len(names) > 1 else []

    def lines(self) -> list[str]:
        aside = [f"Set aside as {why}: {listing(names)}." for why, names in self.set_aside.items()]
        return [*self._summary(), *aside, *self._notices()]

    def record(self) -> dict[str, Any]:
        facts = {key: getattr(self, key) for key in ("samples", "covariates", "target", "join")}
        facts |= {"targets": self.targets} if self.targets else {}
        return facts | {"set_aside": self.set_aside, "notices": self._notices()}

    def _summary(self) -> list[str]:
        if self.samples is None:
            return []
        parts = [f"Read {self.samples:,} samples"]
        if self.covariates is not None:
            parts.append(f" and {self.covariates:,} covariates")
        if self.targets:
            parts.append(f". The targets are {listing(self.targets)}")
        elif self.target is not None:
            parts.append(f". The target is {self.target!r}")
        if self.join is not None:
            parts.append(f", joined on {self.join!r}")
        return ["".join(parts) + "."]

    def _notices(self) -> list[str]:
        return [
            text.replace("{}", listing(cases, quote=False)) if cases else text
            for text, cases in self.notices.items()
        ]


def _fresh(items: list[str], known: list[str]) -> list[str]:
    """Several targets may each bring the same news."""
    seen = set(known)
    return [item for item in items if item not in seen]


def listing(items: Sequence[str], limit: int = 6, quote: bool = True) -> str:
    shown = ", ".join(repr(item) if quote else item for item in items[:limit])
    return shown + (f" and {len(items) - limit:,} more" if len(items) > limit else "")
