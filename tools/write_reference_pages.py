"""Write the manual's tables of commands, keys and result columns from their definitions."""

import inspect
import json
import re
from collections.abc import Iterator
from enum import EnumType
from itertools import groupby
from typing import Any

from typer.main import get_command

from gausscov_cli.main import app
from gausscov_io.base.writing import write_text
from gausscov_study.claims import columns
from gausscov_study.compare.specification import DEFAULTS
from gausscov_study.compare.summary import RESULT_COLUMNS, SUMMARY_COLUMNS
from gausscov_study.storage.paths import CONFIG, PACKAGES
from gausscov_study.storage.settings import read_yaml

RESULT_FILES = {
    "claims.csv": ("Each printed number of the papers.", columns.CLAIMS),
    "conclusions.csv": ("Each conclusion of the papers.", columns.CONCLUSIONS),
    "findings.csv": ("Each group of numbers that disagree for one reason.", columns.FINDINGS),
    "witnesses.csv": ("Each claim and each of its witnesses.", columns.WITNESSES),
    "unwitnessed.csv": ("What no witness recomputed.", columns.UNWITNESSED),
    "measurements.csv.gz": ("Each value of each replicate.", columns.MEASUREMENTS),
    "results.csv": ("In a study, each design, method and replicate.", RESULT_COLUMNS),
    "summary.csv": ("In a study, each design, method and score.", SUMMARY_COLUMNS),
}


def table(heading: list[str], rows: list[list[str]]) -> str:
    cells = [[cell.replace("|", "\\|") for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in [heading, ["---"] * len(heading), *cells])


def commands() -> Iterator[str]:
    group: Any = get_command(app)
    for name, command in group.commands.items():
        summary, _, examples = inspect.cleandoc(command.help).partition("\b")
        yield from (f"## gausscov {name}", summary.strip(), f"```sh\n{examples.strip()}\n```")
        panels = list(dict.fromkeys(map(_panel_of, command.params)))
        in_order = sorted(command.params, key=lambda each: panels.index(_panel_of(each)))
        for panel, parameters in groupby(in_order, _panel_of):
            yield f"**{panel}**"
            yield table(["Option", "Meaning"], [_row_of(each) for each in parameters])


def _panel_of(parameter: Any) -> str:
    return parameter.rich_help_panel or "Arguments and options"


def _row_of(parameter: Any) -> list[str]:
    is_option = parameter.opts[0].startswith("--")
    spelling = " / ".join([*parameter.opts, *parameter.secondary_opts])
    if not is_option:
        spelling = parameter.metavar or spelling.upper()
    elif not parameter.is_flag:
        kind = parameter.type_descriptor.annotation
        choices = "|".join(map(str, kind)) if isinstance(kind, EnumType) else ""
        spelling += f" {parameter.metavar or choices or 'VALUE'}"
    meaning = re.sub(r"--[a-z-]+", r"`\g<0>`", parameter.help)
    if parameter.default and parameter.show_default:
        meaning += f" Default: `{parameter.default}`."
    return [f"`{spelling}`", meaning]


def keys(schema: str, defaults: dict[str, Any]) -> str:
    rows = [
        [
            f"`{key}`",
            f"`{json.dumps(defaults[key])}`" if key in defaults else "",
            rule["description"],
        ]
        for key, rule in read_yaml(CONFIG / schema)["properties"].items()
    ]
    return table(["Key", "Default", "Meaning"], rows)


def result_columns() -> Iterator[str]:
    for name, (row, meanings) in RESULT_FILES.items():
        yield from (f"## {name}", row)
        yield table(["Column", "Meaning"], [[f"`{key}`", text] for key, text in meanings.items()])


def main() -> None:
    pages = {
        "commands": "\n\n".join(commands()),
        "config": keys("config.schema.yaml", read_yaml(CONFIG / "config.yaml")),
        "study": keys("study.schema.yaml", DEFAULTS),
        "columns": "\n\n".join(result_columns()),
    }
    for name, text in pages.items():
        write_text(PACKAGES / "docs" / "reference" / "generated" / f"{name}.md", text + "\n")


if __name__ == "__main__":
    main()
