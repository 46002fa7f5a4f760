"""Doors by inputs by options: every cell gives the plain version's result, or a stated refusal.

A new door is one function with `@door`, and a new option one entry of a table.
"""

import inspect
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from doors import expected
from doors.inputs import COUNTS, INPUTS, NUMBERS, made
from scipy import stats
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import cross_val_predict
from sklearn.pipeline import make_pipeline

import gausscov_core as gc
import gausscov_io

pytestmark = pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning", "ignore:Filled")
DOORS = {}
# The cells that make no sense, each with what its message must say.
REFUSED = {("saved_model", "waves"): "sines and cosines are none. Pickle this fit"}


def door(function):
    DOORS[function.__name__] = function
    return function


def assert_is(fit, case, selection, intercept=True, y=None):
    """`selection` is groups of candidates, and their P-values."""
    groups, p_values = selection
    chosen = expected.flat(groups)
    assert fit.names == [case.names[j] for j in chosen]
    assert fit.indices.tolist() == case.columns[chosen].tolist()
    np.testing.assert_allclose(fit.p_values, np.repeat(p_values, list(map(len, groups))), 1e-6)
    fitted = expected.fitted(case.matrix, case.y if y is None else y, chosen, intercept)
    np.testing.assert_allclose(fit.predict(case.X), fitted, atol=1e-8)


def plain_selection(case, y=None, **options):
    selection = expected.stepwise(case.matrix, case.y if y is None else y, case.groups, **options)
    assert selection[0], "the case must have something to find"
    return selection


def chosen_columns(case):
    columns = [*case.true, case.other]
    return columns, [case.candidates([column]) for column in columns]


def least_squares(case, candidates):
    return sm.OLS(case.y, sm.add_constant(case.matrix[:, candidates])).fit()


@door
def stepwise(case):
    assert_is(gc.stepwise(case.X, case.y), case, plain_selection(case))


@door
def stepwise_many(case):
    Y = np.column_stack([case.y, case.y + 4 * case.matrix[:, case.other]])
    for fit, y in zip(gc.stepwise_many(case.X, Y), Y.T, strict=True):
        assert_is(fit, case, plain_selection(case, y), y=y)


@door
def repeated_stepwise(case):
    fits = gc.repeated_stepwise(case.X, case.y)
    selections = expected.repeated(case.matrix, case.y, case.groups)
    for fit, selection in zip(fits, selections, strict=True):
        assert_is(fit, case, selection)
    each = [expected.fitted(case.matrix, case.y, expected.flat(s[0])) for s in selections]
    np.testing.assert_allclose(gc.averaged_fit(fits, case.X), np.mean(each, axis=0), atol=1e-8)


@door
def alternative_approximations(case):
    fits = gc.alternative_approximations(case.X, case.y)
    selections = expected.alternatives(case.matrix, case.y, case.groups)
    names = [{case.names[j] for j in expected.flat(groups)} for groups, _ in selections]
    assert sorted(map(sorted, names)) == sorted(sorted(fit.names) for fit in fits)


@door
def all_subsets(case):
    fits = gc.all_subsets(case.X, case.y)
    largest = min(max(len(set(fit.steps)) for fit in fits) + 1, 3)
    subsets = expected.maximal_subsets(case.matrix, case.y, case.groups, largest)
    for fit in fits:
        if len(set(fit.steps)) <= largest:
            p_values = subsets[frozenset(map(case.names.index, fit.names))]
            firsts = np.unique(fit.steps, return_index=True)[1]
            np.testing.assert_allclose(fit.p_values[firsts], p_values, rtol=1e-6)
    found = [set(map(case.names.index, fit.names)) for fit in fits]
    assert all(any(subset <= each for each in found) for subset in subsets)


@door
def preconditioned_stepwise(case):
    for confirm in (False, True):
        fit = gc.preconditioned_stepwise(case.X, case.y, confirm=confirm, max_covariates=2)
        assert_is(fit, case, expected.preconditioned(case.matrix, case.y, case.groups, confirm))


@door
def dependency_graph(case):
    graph = gc.dependency_graph(case.X)
    assert list(map(tuple, graph.edges.tolist())) == expected.edges(case.matrix, case.columns)
    assert (graph.names, graph.columns.tolist()) == (case.names, case.columns.tolist())


@door
def boosted_leave_one_out(case):
    classes = case.y > np.median(case.y)
    ours, plain = (
        gc.boosted_leave_one_out(X, classes, max_rounds=1) for X in (case.X, case.matrix)
    )
    assert ours == plain


@door
def subset_p_values(case):
    columns, members = chosen_columns(case)
    singles = expected.member_p_values(case.matrix, case.y, members)
    wanted = expected.pooled(singles, case.columns.max() + 1 - 2)
    np.testing.assert_allclose(gc.subset_p_values(case.X, case.y, columns), wanted, rtol=1e-6)
    by_name = [case.names[member[-1]] for member in members]
    np.testing.assert_allclose(gc.subset_p_values(case.X, case.y, by_name), wanted, rtol=1e-6)


@door
def post_selection(case):
    columns, members = chosen_columns(case)
    best = expected.post_selection(case.matrix, case.y, members, case.columns.max() + 1)
    found = gc.post_selection(case.X, case.y, columns)
    wanted = {columns[place]: p_value for place, p_value in best.items()}
    assert dict(zip(found.indices, found.p_values, strict=True)) == pytest.approx(wanted, rel=1e-5)
    extended = gc.post_selection(case.X, case.y, columns, max_size=2, extend=True)
    assert all(len(set(subset)) == len(subset) for subset in extended.subsets)
    assert set(case.true) <= set(extended.indices)


@door
def block_p_value(case):
    columns, members = chosen_columns(case)
    wanted = expected.single_p_value(case.matrix, case.y, members[1], members[0] + members[2])
    arguments = (case.y, [columns[0], columns[2]], [columns[1]])
    assert gc.block_p_value(case.X, *arguments) == pytest.approx(wanted, rel=1e-6)
    plain = gc.simulate_block(case.matrix, case.y, members[0] + members[2], members[1], 5)
    np.testing.assert_allclose(gc.simulate_block(case.X, *arguments, 5), plain)


@door
def cross_validation_error(case):
    columns, members = chosen_columns(case)
    errors = least_squares(case, expected.flat(members)).get_influence().resid_press
    found = gc.cross_validation_error(case.X, case.y, columns)
    assert found == pytest.approx(np.sqrt(np.mean(errors**2)))


@door
def coefficient_intervals(case):
    first, given = case.true[0], case.candidates(case.true[:1])
    found = gc.coefficient_intervals(case.X, case.y, [first])
    assert list(found.names) == case.names
    for column in (*case.true, case.other):
        own = case.candidates([column])
        bounds = least_squares(case, given if column == first else given + own).conf_int()
        ends = np.column_stack([found.lower[own], found.upper[own]])
        np.testing.assert_allclose(ends, bounds[-len(own) :], atol=1e-8)


@door
def equivalence_region(case):
    candidates = case.candidates(case.true)
    region, wanted = (
        gc.EquivalenceRegion(case.X, case.y, case.true),
        least_squares(case, candidates),
    )
    np.testing.assert_allclose([region.intercept, *region.coef], wanted.params, atol=1e-8)
    assert region.names == [case.names[j] for j in candidates]
    assert not region.contains(0 * region.coef, region.intercept)


@door
def stand_ins(case):
    ours = gc.stand_ins(gc.stepwise(case.X, case.y), case.X, case.y)
    plain = gc.stand_ins(gc.stepwise(case.matrix, case.y, groups=case.labels), case.matrix, case.y)
    assert [each.names for each in ours] == [[case.names[j] for j in s.indices] for s in plain]


@door
def regressor(case):
    model, selection = gc.GaussianCovariateRegressor().fit(case.X, case.y), plain_selection(case)
    assert_is(model.fit_, case, selection)
    assert list(model.coef_names_) == [model.coef_names_[j] for j in range(len(case.names))]
    assert list(model.coef_names_) == case.names
    np.testing.assert_allclose(model.predict(case.X), case.matrix @ model.coef_ + model.intercept_)
    assert [each.name for each in model.stand_ins(case.X, case.y)] == model.fit_.names


@door
def classifier(case):
    is_ill = case.y > np.median(case.y)
    model = gc.GaussianCovariateClassifier(alpha=0.2).fit(case.X, np.where(is_ill, "ill", "fine"))
    chosen = expected.flat(plain_selection(case, 1.0 * is_ill, alpha=0.2)[0])
    wanted = np.where(expected.fitted(case.matrix, 1.0 * is_ill, chosen) > 0.5, "ill", "fine")
    assert model.predict(case.X).tolist() == wanted.tolist()


@door
def selector(case):
    model = gc.GaussianCovariateSelector().fit(case.X, case.y)
    chosen = expected.flat(plain_selection(case)[0])
    columns = sorted(set(case.columns[chosen]))
    assert model.get_support(indices=True).tolist() == columns
    kept = model.transform(case.X)
    assert (
        kept.shape
        == (len(case.y), len(model.get_feature_names_out()))
        == (len(case.y), len(columns))
    )
    if case.columns.max() + 1 == len(case.names):  # else it keeps the categories as they are
        values = kept.toarray() if hasattr(kept, "toarray") else np.asarray(kept, dtype=float)
        np.testing.assert_allclose(values, case.matrix[:, columns], atol=1e-12)


@door
def normal_scores(case):
    scores = np.asarray(gc.normal_scores(case.X))
    for column, values in zip(scores.T, case.matrix.round(9).T, strict=True):
        assert (np.diff(values[np.argsort(column)]) >= 0).all()
        quantiles = stats.norm.ppf(np.arange(1, len(values) + 1) / (len(values) + 1))
        np.testing.assert_allclose(np.sort(column), quantiles * (np.ptp(values) > 0), atol=1e-12)


@door
def saved_model(case):
    gausscov_io.save_model(gc.stepwise(case.X, case.y), "model.json")
    fitted = expected.fitted(case.matrix, case.y, expected.flat(plain_selection(case)[0]))
    np.testing.assert_allclose(
        gausscov_io.load_model("model.json").predict(case.X), fitted, atol=1e-8
    )


@pytest.mark.parametrize("kind", INPUTS)
@pytest.mark.parametrize("name", DOORS)
def test_every_door_takes_every_input(name, kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if (name, kind) in REFUSED:
        with pytest.raises(ValueError, match=REFUSED[name, kind]):
            DOORS[name](made(kind))
    else:
        DOORS[name](made(kind))


def test_every_public_name_that_takes_x_is_a_door():
    names = [name for name in gc.__all__ if not name.startswith(("plot_", "FitWarning"))]
    taking_x = [name for name in names if "X" in inspect.signature(getattr(gc, name)).parameters]
    source = Path(__file__).read_text()
    assert [name for name in taking_x if f"gc.{name}(" not in source] == []


def first_of(procedure, **limit):
    return lambda X, y, **options: procedure(X, y, **limit, **options)[0]


# Each door that takes the options of `stepwise`, as a function that gives its first fit.
WITH_OPTIONS = {
    "stepwise": gc.stepwise,
    "stepwise_many": lambda X, y, **options: gc.stepwise_many(X, y[:, None], **options)[0],
    "repeated": first_of(gc.repeated_stepwise, max_approximations=1),
    "alternatives": first_of(gc.alternative_approximations, depth=0),
    "regressor": lambda X, y, **options: gc.GaussianCovariateRegressor(**options).fit(X, y).fit_,
    "selector": lambda X, y, **options: gc.GaussianCovariateSelector(**options).fit(X, y).fits_[0],
}
BY_LSTSQ = [{"alpha": 0.4, "nu": 2}, {"intercept": False}, {"max_covariates": 1}]
# Other tests hold these to their plain versions on an array.
AS_ON_AN_ARRAY = [
    {"loss": "huber"},
    {"loss": "kl", "max_covariates": 2},
    {"alpha": 0.5, "prune": True},
    {"null": "permutation", "alpha": 0.05},
    {"null": "permutation", "alpha": 0.05, "loss": "huber"},
    {"lookahead": True},
    {"fdr": 0.2},
]
OPTIONS = [*BY_LSTSQ, *AS_ON_AN_ARRAY, "include", "exclude"]


@pytest.mark.parametrize("kind", INPUTS)
@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_every_option_works_on_every_input(options, kind):
    case, y = made(kind), made(kind).y
    # On a lazy input one door is enough: the options reach the same loop from all.
    doors = [gc.stepwise] if kind in ("Dask", "Zarr") else WITH_OPTIONS.values()
    if options in AS_ON_AN_ARRAY:
        y = 1.0 * (y > np.median(y)) if options.get("loss") == "kl" else y
        plain = gc.stepwise(case.matrix, y, groups=case.labels, **options)
        assert plain.names
        for select in doors:
            fit = select(case.X, y, **options)
            assert fit.names == [case.names[j] for j in plain.indices]
            np.testing.assert_allclose(fit.p_values, plain.p_values, rtol=1e-4)
        return
    groups, plain_options = case.groups, options
    if options in ("include", "exclude"):
        column = case.other if options == "include" else case.true[1]
        (group,) = [each for each in groups if case.candidates([column])[0] in each]
        plain_options = {"include": [group]} if options == "include" else {}
        groups = [each for each in groups if options == "include" or each != group]
        options = {options: case.names[group[-1]]}
    selection = expected.stepwise(case.matrix, y, groups, **plain_options)
    for select in doors:
        assert_is(select(case.X, y, **options), case, selection, options.get("intercept", True))


@pytest.mark.parametrize("kind", ["packed genotypes", "cells from a file", "interactions", "waves"])
def test_cross_validation_takes_rows_of_what_is_read_in_place(kind):
    case = made(kind)
    plain = gc.GaussianCovariateRegressor(groups=case.labels)
    wanted = cross_val_predict(plain, case.matrix, case.y, cv=3)
    pipeline = make_pipeline(gc.GaussianCovariateSelector(), LinearRegression())
    for model in (gc.GaussianCovariateRegressor(), pipeline):
        np.testing.assert_allclose(
            cross_val_predict(model, case.X, case.y, cv=3), wanted, rtol=1e-6
        )


@pytest.mark.parametrize("kind", INPUTS)
def test_lags_and_interactions_are_made_of_every_input(kind):
    case = made(kind)
    terms, lags = gc.Interactions(case.X, 1), gc.lagged(case.X, 1)
    np.testing.assert_allclose(np.asarray(terms)[:, 1:], case.matrix, atol=1e-12)
    found = gc.Interactions(lags, 1)
    np.testing.assert_allclose(np.asarray(found)[:, 1:], case.matrix[:-1], atol=1e-12)


def lazy_frames():
    import dask.dataframe
    import polars

    return [polars.from_pandas(NUMBERS).lazy(), dask.dataframe.from_pandas(NUMBERS, npartitions=2)]


@pytest.mark.parametrize(
    ("X", "message"),
    [
        (dict(NUMBERS), "not a dict"),
        ((row for row in COUNTS), "not a generator"),
        ("trial.csv", "must hold real numbers"),
        (COUNTS[:, 0], "must have rows and columns"),
        (COUNTS * 1j, "must hold real numbers"),
        *((frame, "has no values yet") for frame in lazy_frames()),
    ],
)
def test_what_is_no_matrix_is_refused_at_once(X, message):
    for select in (gc.stepwise, gc.all_subsets, lambda X, y: gc.dependency_graph(X)):
        with pytest.raises(ValueError, match=message):
            select(X, np.arange(len(COUNTS)))


def test_an_anndata_pairs_y_by_its_cells():
    case = made("AnnData")
    with pytest.warns(UserWarning, match="put in the order"):
        fit = gc.stepwise(case.X, pd.Series(case.y, case.X.obs_names)[::-1])
    assert_is(fit, case, plain_selection(case))


def test_what_needs_a_dense_matrix_refuses_a_huge_one_at_once():
    huge = gc.Trigonometric(19_000)[np.arange(19_000).repeat(3)]
    y = np.arange(len(huge))
    for call in (
        gc.boosted_leave_one_out,
        lambda X, y: gc.dependency_graph(X),
        lambda X, y: np.asarray(X),
    ):
        with pytest.raises(ValueError, match="holds them all in memory.*Use fewer columns"):
            call(huge, y)
    levels = pd.DataFrame({k: pd.Categorical(np.arange(400) * k % 41) for k in range(1, 26)})
    with pytest.raises(ValueError, match="1,000 dummies, too many for all_subsets: use stepwise"):
        gc.all_subsets(levels, y[:400])
