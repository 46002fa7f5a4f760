"""Messages that hold their facts, and are worded only when it is known who reads them.

The same option is `--skip-rows` in a command, `skip_rows` in Python and `read.skip_rows` in a study
file. So a template names it as `{option.skip_rows}`, or with a value as `{option.exclude:{name}}`.
"""

from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

# The values of these options are the user's own text, and are shown in quotes.
_TAKE_TEXT = (
    "use",
    "weights",
    "clusters",
    "offset",
    "categorical",
    "exclude",
    "include",
    "key",
    "missing_value",
    "sheet",
    "target",
)
_FLAGS = ("as_is", "by_order", "header", "transpose")
# In a study file these stand beside `file`, and all others under `read`.
STUDY_ENTRY_KEYS = ("target", "response", "key", "by_order")


class Audience(Enum):
    COMMAND = "command"
    PYTHON = "python"
    STUDY = "study"


class Option(NamedTuple):
    """An option that a message names, by its keyword in Python, and any value that it advises."""

    name: str
    value: str | None = None

    def worded(self, audience: Audience) -> str:
        """Return it as this audience writes it."""
        if audience is Audience.COMMAND:
            name = "--" + self.name.replace("_", "-")
        elif audience is Audience.PYTHON:
            name = f"`{self.name}`"
        else:
            key = self.name if self.name in STUDY_ENTRY_KEYS else f"read.{self.name}"
            name = f"`{key}: true`" if self.name in _FLAGS else f"`{key}`"
        if self.value is None:
            return name
        return f"{name} {self.value!r}" if self.name in _TAKE_TEXT else f"{name} {self.value}"


class Message:
    """A template for `str.format`, and the facts that fill it.

    The user's text is always a fact, and never part of the template. A fact may be a message, an
    option, or a list, of which the first few items are shown in quotes.
    """

    def __init__(self, template: str, /, **facts: Any) -> None:
        self.template, self.facts = template, facts

    def worded(self, audience: Audience) -> str:
        """Return the text for this audience."""
        return self._filled(_Wording(audience))

    @property
    def options(self) -> list[Option]:
        """The options that it names, in order."""
        wording = _Wording(Audience.PYTHON)
        self._filled(wording)
        return wording.named

    def _filled(self, wording: "_Wording") -> str:
        facts = dict(self.facts)
        for name, fact in self.facts.items():
            if isinstance(fact, Message):
                facts[name] = fact._filled(wording)
            elif isinstance(fact, Option):
                facts[name] = wording.of(fact)
            elif isinstance(fact, list):
                facts[name] = listing(fact)
        return self.template.format(option=_AnyOption(wording), **facts)


class InputError(ValueError):
    """A file or an option that cannot be used. The message names the cause.

    Attributes
    ----------
    facts : dict
        What the message is made from, such as the name of a column and a count.
    options : list
        The options that it names, each with its `name` and any `value` that it advises.

    Examples
    --------
    >>> from gausscov_io import InputError, read_table
    >>> try:
    ...     read_table("absent.csv", target="outcome")
    ... except InputError as error:
    ...     print("absent.csv" in str(error))
    True
    """

    def __init__(self, problem: str | Message, /, **facts: Any) -> None:
        """Text is a template if facts come with it, and is otherwise taken as it is."""
        self.message = as_message(problem, facts)
        super().__init__(self.worded(Audience.PYTHON))

    @property
    def facts(self) -> dict[str, Any]:
        return _all_facts(self.message)

    @property
    def options(self) -> list[Option]:
        return self.message.options

    def worded(self, audience: Audience) -> str:
        """Return the message for this audience. `str` gives the one for Python."""
        return self.message.worded(audience)

    def within(self, file: object) -> "InputError":
        """Return the same error, preceded by the file in which it was found."""
        return InputError("{file}: {problem}", file=str(file), problem=self.message)


def as_message(text: str | Message, facts: dict[str, Any]) -> Message:
    """Return a message as it is, a template with its facts, or a text without any."""
    if isinstance(text, Message):
        return text
    return Message(text, **facts) if facts else Message(text.replace("{", "{{").replace("}", "}}"))


def listing(items: Sequence[str], limit: int = 6, quote: bool = True) -> str:
    """Return the first items, and how many more there are."""
    shown = ", ".join(repr(item) if quote else item for item in items[:limit])
    return shown + (f" and {len(items) - limit:,} more" if len(items) > limit else "")


def _all_facts(message: Message) -> dict[str, Any]:
    facts: dict[str, Any] = {}
    for name, fact in message.facts.items():
        facts |= _all_facts(fact) if isinstance(fact, Message) else {name: fact}
    return facts


class _Wording:
    """Words options for one audience, and remembers them."""

    def __init__(self, audience: Audience) -> None:
        self._audience = audience
        self.named: list[Option] = []

    def of(self, option: Option) -> str:
        self.named.append(option)
        return option.worded(self._audience)


class _AnyOption:
    """What `{option.name:value}` reaches: the attribute is the name, and the format the value."""

    def __init__(self, wording: _Wording, name: str = "") -> None:
        self._wording, self._name = wording, name

    def __getattr__(self, name: str) -> "_AnyOption":
        return _AnyOption(self._wording, name)

    def __format__(self, value: str) -> str:
        return self._wording.of(Option(self._name, value or None))
