"""What was read, as far as the reading got. It is shown on failure too."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from gausscov_io.base.messages import Audience, Message, as_message, listing


@dataclass
class Notice:
    """One line for the user. Its `cases` fill the place of `{cases}` in the message."""

    message: Message
    cases: list[str] = field(default_factory=list)
    changes_values: bool = False

    def with_cases(self) -> Message:
        cases = listing(self.cases, quote=False)
        return Message(self.message.template, **self.message.facts, cases=cases)

    @property
    def needs_attention(self) -> bool:
        """Whether values were made up, or an option would have the file read in another way."""
        return self.changes_values or bool(self.with_cases().options)


@dataclass
class Account:
    """`set_aside` has names by reason. Each reason makes one line, and so does each notice."""

    samples: int | None = None
    covariates: int | None = None
    target: str | None = None
    # All of them, where there are several.
    targets: list[str] = field(default_factory=list)
    join: str | None = None
    set_aside: dict[str, list[str]] = field(default_factory=dict)
    notices: dict[str, Notice] = field(default_factory=dict)

    def put_aside(self, reason: str, names: Iterable[str]) -> None:
        listed = list(names)
        if listed:
            _extend_by_new(self.set_aside.setdefault(reason, []), listed)

    def notice(self, text: str | Message, /, **facts: Any) -> Notice:
        """Tell the user this, once. Text is a template if facts come with it."""
        fresh = Notice(as_message(text, facts))
        return self.notices.setdefault(fresh.with_cases().worded(Audience.PYTHON), fresh)

    def notice_cases(self, template: str, cases: Iterable[str]) -> None:
        """Tell the user of these cases, if there are any, in one line with all earlier ones."""
        listed = list(cases)
        if listed:
            _extend_by_new(self.notice(Message(template)).cases, listed)

    def name_targets(self, names: list[str]) -> None:
        self.target = names[0]
        self.targets = names if len(names) > 1 else []

    def lines(self, audience: Audience) -> list[str]:
        """Return the whole account as text."""
        aside = [f"Set aside as {why}: {listing(names)}." for why, names in self.set_aside.items()]
        return [*self._summary(), *aside, *self._worded_notices(audience)]

    def doubts(self, audience: Audience) -> list[str]:
        """Return the notices that need the user's attention."""
        urgent = [notice for notice in self.notices.values() if notice.needs_attention]
        return [notice.with_cases().worded(audience) for notice in urgent]

    def record(self, audience: Audience) -> dict[str, Any]:
        """Return the whole account for JSON."""
        facts = {key: getattr(self, key) for key in ("samples", "covariates", "target", "join")}
        if self.targets:
            facts["targets"] = self.targets
        return facts | {"set_aside": self.set_aside, "notices": self._worded_notices(audience)}

    def _summary(self) -> list[str]:
        if self.samples is None:
            return []
        text = f"Read {self.samples:,} samples"
        if self.covariates is not None:
            text += f" and {self.covariates:,} covariates"
        if self.targets:
            text += f". The targets are {listing(self.targets)}"
        elif self.target is not None:
            text += f". The target is {self.target!r}"
        if self.join is not None:
            text += f", joined on {self.join!r}"
        return [text + "."]

    def _worded_notices(self, audience: Audience) -> list[str]:
        return [notice.with_cases().worded(audience) for notice in self.notices.values()]


def _extend_by_new(known: list[str], items: list[str]) -> None:
    """Several targets may each bring the same news."""
    seen = set(known)
    known.extend(item for item in items if item not in seen)
