"""What was read, as far as the reading got. It is shown on failure too."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from gausscov_io.base.ledger import Ledger
from gausscov_io.base.messages import Audience, Message, as_message, listing

KEEPS_ONE = Message("{option.use} keeps one, and {option.as_is} all.")


@dataclass
class Notice:
    """One line for the user. Its `cases` fill the place of `{cases}` in the message."""

    message: Message
    cases: list[str] = field(default_factory=list)
    changes_values: bool = False
    # A guess with two clear signs is reported, but needs no warning.
    is_routine: bool = False

    def with_cases(self) -> Message:
        cases = listing(self.cases, quote=False)
        return Message(self.message.template, **self.message.facts, cases=cases)

    @property
    def needs_attention(self) -> bool:
        """Whether values were made up, or an option would have the file read in another way."""
        return self.changes_values or (bool(self.with_cases().options) and not self.is_routine)


@dataclass
class Account:
    """`set_aside` has names by reason. Each reason makes one line, and so does each notice.

    `ledger` counts for the file that is being read, and `ledgers` has those of all files.
    """

    samples: int | None = None
    covariates: int | None = None
    target: str | None = None
    # All of them, where there are several.
    targets: list[str] = field(default_factory=list)
    join: str | None = None
    # The decimal mark of the first file.
    decimal: str | None = None
    set_aside: dict[str, list[str]] = field(default_factory=dict)
    notices: dict[str, Notice] = field(default_factory=dict)
    # The reasons that are guesses, each with the advice that undoes it.
    undoing: dict[str, Message] = field(default_factory=dict)
    ledger: Ledger = field(default_factory=Ledger)
    ledgers: dict[str, Ledger] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.ledgers.setdefault("data", self.ledger)

    @contextmanager
    def counting(self, file: str) -> Iterator[None]:
        """Within this, the ledger is a new one, for the response or the covariates."""
        outer, self.ledger = self.ledger, Ledger()
        self.ledgers[file] = self.ledger
        try:
            yield
        finally:
            self.ledger = outer

    def put_aside(self, reason: str, names: Iterable[str], undo: Message | None = None) -> None:
        """Set these columns aside. If that is a guess, `undo` says how to keep them."""
        self.ledger.columns.set_aside[reason] += self._list_aside(reason, names, undo)

    def put_rows_aside(
        self, reason: str, names: Iterable[str], undo: Message | None = None
    ) -> None:
        self.ledger.rows.set_aside[reason] += self._list_aside(reason, names, undo)

    def _list_aside(self, reason: str, names: Iterable[str], undo: Message | None) -> int:
        listed = list(names)
        if listed:
            _extend_by_new(self.set_aside.setdefault(reason, []), listed)
            self.undoing |= {reason: undo} if undo else {}
        return len(listed)

    def notice(self, text: str | Message, /, **facts: Any) -> Notice:
        """Tell the user this, once. Text is a template if facts come with it."""
        fresh = Notice(as_message(text, facts))
        return self.notices.setdefault(fresh.with_cases().worded(Audience.PYTHON), fresh)

    def notice_cases(self, template: str, cases: Iterable[str], is_routine: bool = False) -> None:
        """Tell the user of these cases, if there are any, in one line with all earlier ones."""
        listed = list(cases)
        if listed:
            notice = self.notice(Message(template))
            notice.is_routine = is_routine
            _extend_by_new(notice.cases, listed)

    def name_targets(self, names: list[str]) -> None:
        self.target = names[0]
        self.targets = names if len(names) > 1 else []

    def lines(self, audience: Audience) -> list[str]:
        """Return the whole account as text."""
        undoing = {why: f" {advice.worded(audience)}" for why, advice in self.undoing.items()}
        aside = [
            f"Set aside as {why}: {listing(names)}.{undoing.get(why, '')}"
            for why, names in self.set_aside.items()
        ]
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
        facts |= {"set_aside": self.set_aside, "notices": self._worded_notices(audience)}
        return facts | {"ledger": {file: each.record() for file, each in self.ledgers.items()}}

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
