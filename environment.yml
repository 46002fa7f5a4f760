# The dependencies are those of pyproject.toml, so there is no second list.
name: gausscov
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14  # python-glmnet has no wheel for 3.14
  - pip
  - pip:
      - --editable .[dev]
