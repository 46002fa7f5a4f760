"""The replication: datasets, designs, baselines, experiments, claims and reports.

Its one public name is `load_dataset`. Everything else is reached by the `gausscov` command.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
