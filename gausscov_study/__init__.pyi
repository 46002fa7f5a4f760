# The one list of public names. lazy-loader reads it at run time, and so do type checkers.
from .datasets.loading import load_dataset as load_dataset
