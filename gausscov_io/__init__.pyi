# The one list of public names. lazy-loader reads it at run time, and so do type checkers.
from .base.messages import InputError as InputError
from .kinship import read_kinship as read_kinship
from .models.loading import load_model as load_model
from .models.saving import save_model as save_model
from .tables import read_table as read_table
