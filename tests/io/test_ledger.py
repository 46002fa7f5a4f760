"""Every row and column is accounted for, every guess can be undone, and all advice works."""

import itertools
import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gausscov_io import InputError, load_model, read_table
from gausscov_io.base.messages import Audience

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
N = 24
RNG = np.random.default_rng(0)
TABLE = pd.DataFrame(RNG.normal(9, 2, (N, 4)).round(2), columns=[*"abc", "y"])
TABLE["y"] = (2 * TABLE.a + TABLE.y / 9).round(2)
NAMED = TABLE.set_axis([f"S{k}" for k in range(N)]).rename_axis("sample")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(content, **options):
    Path("t.csv").write_text(content)
    return read_table("t.csv", **{"target": "y"} | options)


@pytest.mark.parametrize("seed", range(80))
def test_the_counts_add_up(seed, gausscov):
    rng = np.random.default_rng(seed)
    table, flags = NAMED.copy(), ["--missing", rng.choice(["drop-rows", "mean"])]
    is_turned, has_response = rng.random(2) < 0.35
    extras = {"empty": np.nan, "gappy": TABLE.b.mask(TABLE.b > 11).to_numpy()}
    if not is_turned:
        extras |= {"when": "2024-01-02", "site": np.resize(["x", "z", "w"], N), "lab": "ours"}
    table = table.assign(**{k: v for k, v in extras.items() if rng.random() < 0.5})
    table.iloc[rng.integers(N), table.columns.get_loc("y")] = np.nan
    for option, value in {"--exclude": "c", "--exclude-sample": "S3", "--weights": "b"}.items():
        flags += [option, value] * (rng.random() < 0.4)
    if has_response:
        table.pop("y").iloc[::-1].to_frame().assign(unused=1.5).to_csv("y.csv")
        flags += ["--response", "y.csv"]
    lines = (table.T if is_turned else table).to_csv().splitlines()
    n_empty = int(rng.integers(3))
    lines[3:3] = ["," * lines[0].count(",")] * n_empty
    Path("t.csv").write_text("\n".join(lines))
    flags += ["--transpose"] * int(is_turned)
    code, out, err = gausscov("select", "t.csv", "--target", "y", "--json", *flags)
    assert code == 0, err
    found = json.loads(out)["read"]
    for tally in (each for ledger in found["ledger"].values() for each in ledger.values()):
        assert tally["used"] + sum(tally["set_aside"].values()) == tally["in_file"], found
    rows, columns = found["ledger"]["data"].values()
    assert rows["used"] == found["samples"]
    assert (
        rows["in_file"] + columns["in_file"] == len(lines) - 1 + lines[0].count(",") + 1 + is_turned
    )


@pytest.mark.parametrize("gap", ["NA", ""])
@pytest.mark.parametrize("transpose", [False, True])
def test_empty_rows_keep_their_places_until_the_files_are_paired(gap, transpose):
    X, y = TABLE[[*"abc"]].copy(), TABLE.y.copy()
    X.iloc[1], y.iloc[20] = np.nan, np.nan
    y.to_csv("y.csv", index=False, na_rep=gap)
    content = (X.set_axis(NAMED.index).T if transpose else X).to_csv(index=transpose, na_rep=gap)
    options = {"by_order": True, "missing": "drop-rows", "transpose": transpose}
    table = read(content, response="y.csv", exclude_sample=5, **options)
    np.testing.assert_array_equal(np.c_[table.X, table.y], TABLE.drop(index=[1, 5, 20]))


def test_predict_gives_a_row_for_each_sample(gausscov):
    TABLE.to_csv("t.csv", index=False)
    gausscov("select", "t.csv", "--target", "y", "--save", "m.json")
    model, new = load_model("m.json"), TABLE.copy()
    wanted = model.predict("t.csv")
    new.iloc[[0, 7, 8, N - 1]] = wanted[[0, 7, 8, N - 1]] = np.nan
    for gap in ("", "NA"):
        new.to_csv("new.csv", index=False, na_rep=gap)
        np.testing.assert_allclose(model.predict("new.csv"), wanted)
    assert model.predict("new.csv", missing="mean")[7] == pytest.approx(TABLE.y.mean())


def with_column(values, name="d"):
    return TABLE.assign(**{name: np.resize(values, N)}).to_csv(index=False)


DESIGN = pd.DataFrame([*itertools.product([-1, 1], repeat=3), *1.7 * np.eye(3), *-1.7 * np.eye(3)])
DESIGN = pd.concat([DESIGN, DESIGN.iloc[:10] * 0]).set_axis([*"abc"], axis=1) + 5
# Each has all N samples, and so many covariates.
VALID = {
    "a count headed cases": (with_column(RNG.permutation(N) * 7, "cases"), 4),
    "ordinals": (with_column(["1st", "2nd", "3rd"]), 4),
    "levels with units": (with_column(["5 hours", "6 hours", "7 or more hours"]), 4),
    "an open class": (with_column(["0", "1", "2", "3+"]), 4),
    "genotypes": (with_column(["AA", "Aa", "aa"]), 4),
    "few dates": (with_column(["2021-03-01", "", "", ""]), 3),
    "months": (with_column([f"{year} Jan" for year in range(1990, 2010)]), 3),
    "a cell of two lines": (with_column(["ok", "twice\nfees were $1,200,000, $3,400,000"]), 4),
    "a firm called Total": (NAMED.rename({"S7": "Total"}).to_csv(), 3),
    "a last firm called Total": (NAMED.rename({"S23": "Total"}).to_csv(), 3),
    "an index with repeats": (TABLE.set_axis(np.arange(N) % 12).to_csv(), 3),
    "centre points": (DESIGN.assign(y=DESIGN.a).to_csv(index=False), 3),
}


@pytest.mark.parametrize("kind", VALID)
def test_valid_files_are_read_whole(kind):
    content, n_covariates = VALID[kind]
    assert read(content).X.shape == (N, n_covariates)


def test_rows_with_gaps_at_the_top_are_no_title_and_a_state_is_no_statistic():
    gappy = TABLE.assign(b=TABLE.b.iloc[2:], c=TABLE.c.iloc[2:], d=TABLE.a.iloc[2:])
    content = gappy.to_csv(index=False, header=False)
    assert len(read(content, target=4, missing="drop-columns").X) == N
    states = [a + b for a, b in itertools.product("ACMN", "AEIOUY")]
    for place in (9, N - 1):
        turned = TABLE.set_axis([*states[:place], "SD", *states[place + 1 :]]).T
        assert len(read(turned.to_csv(), transpose=True).X) == N


GUESSES = {
    "id": (with_column(np.arange(N) + 100, "id"), {}),
    "d": (with_column(["2021-03-01", "2021-03-02"]), {}),
    "column 1": (TABLE.to_csv(), {}),
    "note": (with_column([f"a note on {k}" for k in range(15)], "note"), {}),
    "Length": (NAMED.T.assign(Length=[900, 70, 3000, 50]).to_csv(), {"transpose": True}),
}


@pytest.mark.parametrize("name", GUESSES)
def test_a_guess_is_reported_with_the_options_that_undo_it(name):
    content, options = GUESSES[name]
    guessed = read(content, **options)
    assert f"{name!r}. `use` keeps one, and `as_is` all." in guessed.report
    for undo in ({"use": name}, {"as_is": True}):
        assert sum(read(content, **options, **undo).X.shape) == sum(guessed.X.shape) + 1


def with_row(label, values):
    return pd.concat([NAMED, values.to_frame(label).T]).to_csv()


REFUSALS = [
    (with_row("Total", NAMED.sum()), []),
    (with_row("Median", NAMED.median()), []),
    (pd.concat([TABLE, TABLE.sum().to_frame().T]).to_csv(index=False), []),
    (NAMED.assign(Sum=NAMED.sum(axis=1)).T.to_csv(), ["--transpose"]),
    (with_column([*TABLE.a[1:], "?"]), ["--missing", "mean"]),
    (with_column([f"{value} kg" for value in TABLE.a]), []),
    (with_column(["Oslo", "OSLO", "Bergen"]), []),
    (with_column(["2021-03-01", "2021-03-02"]), ["--include", "d"]),
    (with_column([*TABLE.a[1:], np.nan]), []),
    (with_column([*TABLE.a[1:], np.nan]), ["--weights", "d"]),
    (with_column(["fine", "odd"]).replace("fine", '"fine', 1).replace("odd", 'odd"', 1), []),
    ((TABLE * 100).round().map("{:,.0f}".format).to_csv(sep="\t", index=False), []),
    (NAMED.T.to_csv(), []),
]


@pytest.mark.parametrize(("content", "flags"), REFUSALS, ids=range(len(REFUSALS)))
def test_each_piece_of_advice_in_a_refusal_works(content, flags, gausscov):
    options = {
        flag[2:]: (flags[k + 1 : k + 2] or [True])[0]
        for k, flag in enumerate(flags)
        if flag[0] == "-"
    }
    with pytest.raises(InputError) as caught:
        read(content, **options)
    # A message may name the option at fault, and nobody excludes what they have included.
    spoken_for = {"weights", "exclude"} if options.keys() & {"weights", "include"} else {"target"}
    advice = [each for each in caught.value.options if each.name not in spoken_for]
    assert advice
    for option in advice:
        words = shlex.split(option.worded(Audience.COMMAND))
        code, _, err = gausscov("select", "t.csv", "--target", "y", *flags, *words)
        assert code == 0, (words, err)
