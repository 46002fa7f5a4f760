"""Users' tables, read in one direction.

bytes           source
cells           formats/, then header, numerals and cells for what is written as text
typed columns   sheet, orientation, kinds
roles           join, summaries, roles
matrix          matrix

`data` runs these in order, and `account` keeps what the user must be told.
"""
