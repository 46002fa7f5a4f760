# R for the witnesses. `snakemake witness --sdm conda` makes it by itself.
name: gausscov-r
channels:
  - conda-forge
  - nodefaults
dependencies:
  - r-base>=4.2
  - r-glmnet>=4.1
  - r-knockoff=0.3.6
