"""From the steps of a selection to the `Fit` that a user holds."""

import numpy as np

from gausscov_core.candidates.recipes import file_facts_of, recipe_for
from gausscov_core.fit import TESTS, Fit, warn_of
from gausscov_core.losses import Loss, name_of_loss
from gausscov_core.scoring.base import Scorer
from gausscov_core.selection.loop import Path
from gausscov_core.selection.problem import Problem


def to_fit(problem: Problem, scorer: Scorer, path: Path) -> Fit:
    """Return `path` as a fit. `scorer` must just have walked that path."""
    candidates, options, treated = problem.given_candidates, problem.options, problem.treated
    indices = [column for columns in path.columns for column in columns]
    step_of_column = [step for step, columns in enumerate(path.columns) for _ in columns]
    chosen = np.array(indices, dtype=np.int64)
    slopes, intercept = scorer.coefficients()
    next_index, next_p_value = path.turned_down or (None, None)
    details = candidates.details(indices)
    if details:  # geneticists compare this with their own threshold
        details["single_p_value"] = [path.single_p_values[step] for step in step_of_column]
    rows = treated.model if treated else None
    averages = scorer.averages()
    if treated and treated.is_whitened:
        averages = candidates.take(chosen).mean(axis=1)
    warn_of(scorer.notes)
    return Fit(
        indices=chosen if candidates.sources is None else candidates.sources[chosen],
        names=[candidates.name(index) for index in indices],
        steps=np.array([step + 1 for step in step_of_column], dtype=np.int64),
        p_values=np.array([path.p_values[step] for step in step_of_column]),
        rss=np.array([path.rss[step] for step in step_of_column]),
        initial_rss=path.initial_rss,
        coef=slopes,
        intercept=intercept,
        stop_reason=path.stop_reason,
        next_index=None if next_index is None else candidates.given_column(next_index),
        next_name=None if next_index is None else candidates.name(next_index),
        next_p_value=next_p_value,
        notes=tuple(dict.fromkeys([*scorer.notes, *path.remarks, *problem.remarks])),
        dependence=scorer.estimates(),
        alpha=options.alpha,
        # The rest serves `predict`, the plots, stand-ins and saved models.
        _n_columns=candidates.shape[1],
        _has_labels=candidates.labels is not None,
        _inverse_link=options.loss.inverse_link if isinstance(options.loss, Loss) else None,
        _threshold_basis=path.threshold_basis,
        _n_given_steps=len(problem.included),
        _excluded=tuple(problem.columns_of(problem.excluded)),
        _has_intercept=options.intercept,
        _is_least_squares=options.loss is None,
        _recipe=recipe_for(candidates, indices, averages),
        _dummy_indices=None if candidates.sources is None else chosen,
        _details=details or None,
        _target=problem.target,
        _loss_name=name_of_loss(options.loss),
        _test=TESTS.get(name_of_loss(options.loss)),
        _file_facts=file_facts_of(candidates),
        _rows=rows.arguments.as_keywords() if rows else None,
        _offset_name=rows.arguments.offset_name if rows else None,
        _estimated_kinships=rows.estimated_kinships if rows else None,
    )
