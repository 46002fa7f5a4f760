"""Each figure's caption, and the code that draws it."""

import ast
from functools import cache
from typing import NamedTuple

from gausscov_study.claims.catalogue import load_table
from gausscov_study.storage.fingerprints import place_of, source_of
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml


class Caption(NamedTuple):
    title: str
    text: str
    # The function that draws it, as `module:name`.
    function: str

    @property
    def place(self) -> str:
        return place_of(self.function)

    @property
    def source(self) -> str:
        module, _, name = self.function.partition(":")
        path = source_of(module)
        assert path is not None
        text = path.read_text("utf-8")
        node = next(each for each in ast.parse(text).body if getattr(each, "name", "") == name)
        return ast.get_source_segment(text, node) or ""


@cache
def catalogue() -> dict[str, dict[str, dict[str, str]]]:
    return read_yaml(CONFIG / "figures.yaml")


def caption_of(name: str) -> Caption:
    """`name` is that of a table, or starts with `article.`."""
    if name in catalogue()["article"]:
        entry, function = catalogue()["article"][name], name.removeprefix("article.")
        module = "gausscov_study.report.article_figures"
        return Caption(entry["title"], entry["text"], f"{module}:{function}")
    table = load_table(name)
    title = table.title if table.paper == "supplement" else f"{table.place}: {table.title}"
    entry = catalogue()["tables"][table.figure]
    function = f"gausscov_study.report.figures:{table.figure}"
    return Caption(entry.get("title", title), entry["text"], function)
