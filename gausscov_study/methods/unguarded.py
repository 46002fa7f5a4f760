"""The papers' method as the replication runs it: without the guard.

The guard is our extension. It changes no selection, and it has no place in the times we report.
"""

from functools import partial

import gausscov_core as gc

all_subsets = partial(gc.all_subsets, guard=False)
boosted_leave_one_out = partial(gc.boosted_leave_one_out, guard=False)
dependency_graph = partial(gc.dependency_graph, guard=False)
post_selection = partial(gc.post_selection, guard=False)
preconditioned_stepwise = partial(gc.preconditioned_stepwise, guard=False)
repeated_stepwise = partial(gc.repeated_stepwise, guard=False)
stepwise = partial(gc.stepwise, guard=False)
