"""What all commands share: words in the help, and no option that replaces itself."""

import re
from collections import Counter
from typing import Any

from typer.core import TyperCommand, TyperGroup

from gausscov_io import InputError

# Each names a part of the data, so a second one would silently put the first out of use.
_ONLY_ONCE = (
    *("--clusters", "--weights", "--offset", "--kinship", "--response", "--key", "--target"),
    *("--keep", "--remove", "--extract", "--sheet"),
)
_WORDS = {"bool": "", "path": "PATH", "str": "TEXT", "int": "INTEGER", "float": "NUMBER"}
_OF_CLUSTERS = (
    ", but only one grouping can be modelled. Of nested ones, average the rows of each inner group "
    "and give the outer. Of crossed ones, give one and --include the other"
)


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        counts = Counter(each.partition("=")[0] for each in args)
        for parameter in self.params:
            name = parameter.opts[0]
            if name in _ONLY_ONCE and counts[name] > 1 and not parameter.multiple:
                raise InputError(f"{name} is given twice{_OF_CLUSTERS * (name == '--clusters')}")
        return super().parse_args(ctx, args)

    def get_params(self, ctx: Any) -> list[Any]:
        return list(map(_in_words, super().get_params(ctx)))


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return list(map(_in_words, super().get_params(ctx)))


def _in_words(parameter: Any) -> Any:
    """Typer 0.29 shows Python's types, such as `<list[Path]>`, where earlier ones have words."""
    if hasattr(type(parameter), "display_type"):

        def in_words(ctx: Any) -> str:
            shown = type(parameter).display_type(parameter, ctx)
            kind = re.sub(r"^<(list\[)?|( range)?\]?>$", "", shown)
            return _WORDS.get(kind.lower(), kind)

        parameter.display_type = in_words
    return parameter
