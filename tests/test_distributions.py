"""The light distribution asks for the same versions as the complete one."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_light_distribution_needs_a_subset_of_the_complete_one():
    complete, light = (
        tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
        for folder in (ROOT, ROOT / "packaging" / "core")
    )
    assert set(light["dependencies"]) < set(complete["dependencies"])
    assert light["requires-python"] == complete["requires-python"]
