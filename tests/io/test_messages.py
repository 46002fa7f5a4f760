"""One error, worded for the command, for Python and for a study file."""

import ast
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import gausscov_io
from gausscov_io import InputError, read_table
from gausscov_io.base.messages import Audience

# It has all that a rewriting of the command's text, or a template, would trip over.
HEADING = "x --key {option.sheet}"


@pytest.fixture
def error(tmp_path):
    rows = "".join(f"2024-03-{1 + k % 9:02},{k}\n" if k < 4 else f",{k}\n" for k in range(12))
    (tmp_path / "t.csv").write_text(f"{HEADING},y\n{rows}")
    with pytest.raises(InputError) as caught:
        read_table(tmp_path / "t.csv", target="y", include=HEADING)
    return caught.value


def test_each_audience_reads_its_own_options_and_the_users_text_as_it_is(error):
    assert str(error).endswith(f"or use `categorical` {HEADING!r}")
    assert error.worded(Audience.COMMAND).endswith(f"or use --categorical {HEADING!r}")
    assert error.worded(Audience.STUDY).endswith(f"or use `read.categorical` {HEADING!r}")


def test_an_error_holds_its_facts_and_its_advice(error):
    for each in (error, error.within("t.csv"), pickle.loads(pickle.dumps(error))):
        assert each.facts["column"] == HEADING
        assert each.options == [("exclude", HEADING), ("categorical", HEADING)]


def test_a_text_without_facts_is_no_template():
    assert str(InputError("{a} {option.key}")) == "{a} {option.key}"


def test_no_template_of_the_reader_is_taken_for_plain_text():
    """A text that names an option needs facts, or else `Message` around it."""
    for path in Path(gausscov_io.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text())):
            if isinstance(call, ast.Call) and ast.unparse(call.func).endswith(("Error", "notice")):
                text = ast.unparse(call.args[0]) if call.args else ""
                if "{option." in text and not text.startswith("Message("):
                    assert call.keywords and not text.startswith("f"), (path.name, text)


def test_the_reader_imports_nothing_of_the_command_or_the_workflow():
    code = "import gausscov_io, sys; [getattr(gausscov_io, n) for n in gausscov_io.__all__]; "
    modules = subprocess.check_output(
        [sys.executable, "-c", code + "print(*sys.modules)"], text=True
    )
    assert not {"gausscov_cli", "gausscov_study", "snakemake", "typer"} & set(modules.split())
