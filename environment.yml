# The dependencies are those of pyproject.toml, so there is no second list.
name: gausscov
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --editable .[dev]
