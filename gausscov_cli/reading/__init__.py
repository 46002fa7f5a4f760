"""Users' tables, read in one direction.

bytes           source
cells           formats/, then header, numerals and cells for what is written as text
typed columns   sheet, orientation, kinds
roles           join, summaries, roles
matrix          gaps, matrix

PLINK, AnnData and Matrix Market files are read by in_place/: their samples' columns take this
way, and their matrix stays as it is stored.

`data` runs these in order, and `account` keeps what the user must be told.
"""
