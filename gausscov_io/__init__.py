"""Users' files: tables, genotypes, single cells and saved models.

`__init__.pyi` lists the public names. A file is read in one direction, from the lowest floor up:

    base/       bytes, the user's options, and messages
    cells/      headers, numerals and the sheet of cells
    formats/    one module for each kind of table
    columns/    what each column is, its role, its gaps, and the matrix that results
    matrices/   PLINK, AnnData and Matrix Market, whose matrix stays as it is stored
    reading     these stages in their order
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
