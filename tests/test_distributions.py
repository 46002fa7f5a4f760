"""The light distribution and the conda environment ask for the versions of pyproject.toml."""

import tomllib
from pathlib import Path

import yaml

ROOT = Path(__file__).parent.parent


def test_the_light_distribution_needs_a_subset_of_the_complete_one():
    complete, light = (
        tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
        for folder in (ROOT, ROOT / "packaging" / "core")
    )
    assert set(light["dependencies"]) < set(complete["dependencies"])
    assert light["requires-python"] == complete["requires-python"]


def test_the_conda_environment_has_every_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    *from_conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = {each.replace("-base", "").partition(";")[0] for each in from_conda + from_pip["pip"]}
    assert {each.partition(";")[0] for each in project["dependencies"]} <= listed
