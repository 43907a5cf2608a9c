import tracemalloc
import warnings
from fractions import Fraction
from pathlib import Path

import pandas
import pytest

import padic_cf

ROOT = Path(__file__).parents[3]


def test_rows_go_straight_into_pandas():
    result = padic_cf.sweep(ROOT / "experiments/table1-by-definition.toml", primes=range(3, 12))
    committed = pandas.read_csv(ROOT / "results/table1-by-definition/counts.csv")
    assert pandas.DataFrame(result.counts).equals(committed[committed.p < 12])
    jobs = pandas.DataFrame(result.jobs)
    assert jobs.query("p == 5 and D == 19 and algorithm == 'murru'").period.item() == 20


def test_a_folder_is_resumed(tmp_path):
    keys = {"primes": [5], "algorithms": ["alg5"], "out": tmp_path}
    first = padic_cf.sweep(radicands=range(1, 101), **keys)
    assert padic_cf.sweep(radicands=range(1, 201), **keys).reused == first.computed > 0


def test_numbers_and_labels_come_back_as_given():
    algorithms = [{"name": "alg5", "label": '=1;"é"'}]
    result = padic_cf.sweep(primes=5, numbers=[Fraction(973, 234)], algorithms=algorithms, measures=["lengths"])
    assert result.counts == [{"p": 5, '=1;"é"': 1, "total": 1}]
    assert (result.jobs[0]["D"], result.jobs[0]["length"], result.jobs[0]["period"]) == ("973/234", 6, None)
    assert result.summary[0]["mean_length"] == 6


def test_a_misspelt_key_raises_value_error():
    with pytest.raises(ValueError, match="did you mean `radicands`"):
        padic_cf.sweep(primes=[5], radicand=[19], algorithms=["alg5"])


def test_a_tilde_is_the_home_folder_and_none_is_a_key_left_out(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.toml").write_text("primes = 5\nradicands = [19]")
    padic_cf.sweep("~/e.toml", algorithms=[{"name": "alg5", "label": None}], title=None, out="~/res")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["e.toml", "res"]
    assert [row["period"] for row in padic_cf.read_rows("~/res")] == [6]


def test_a_family_has_a_column_for_each_variable():
    with pytest.warns(UserWarning, match="left out"):
        result = padic_cf.sweep(primes=2, family="sqrt(8*k+1)/c", variables={"k": range(4), "c": [3]}, algorithms="all")
    assert {(row["D"], row["c"], row["k"]) for row in result.jobs} == {("sqrt(8*2+1)/3", 3, 2)}


def test_rows_are_iterated_without_being_held():
    keys = {"primes": 5, "radicands": range(1, 100_000), "algorithms": ["alg5"]}
    tracemalloc.start()
    longest = max(row["period"] or 0 for row in padic_cf.iter_jobs(**keys))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000
    assert longest == max(row["period"] or 0 for row in padic_cf.sweep(**keys).jobs)
    with pytest.raises(ValueError, match="write_jobs"):
        padic_cf.iter_jobs(write_jobs=False, **keys)


def test_results_that_a_faulty_version_made_come_with_a_warning(tmp_path):
    padic_cf.sweep(primes=2, radicands=[17], algorithm="alg5", out=tmp_path)
    manifest = tmp_path / "manifest.json"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        rows = list(padic_cf.read_rows(tmp_path))
    manifest.write_text(manifest.read_text().replace(padic_cf.__version__, "0.1.0"))
    for path in [tmp_path, tmp_path / "jobs.csv"]:
        with pytest.warns(UserWarning, match="p = 2 may be wrong"):
            assert list(padic_cf.read_rows(path)) == rows


@pytest.mark.parametrize(("values", "names"), [([Fraction(1, 2), "3/2", 4], ["1/2", "3/2", "4"]), (range(1, 3), "12")])
def test_each_value_of_a_parameter_gives_the_column_of_its_rule(values, names):
    rule = "if(v >= 0 and abs(m) <= {}, sbar, tbar)".format
    keys = {"primes": 97, "radicands": range(1, 60), "max_steps": 100}
    family = padic_cf.sweep(algorithm={"name": "b", "rule": rule("c"), "parameters": {"c": values}}, **keys)
    singly = padic_cf.sweep(algorithms=[{"name": "b", "label": f"b(c={c})", "rule": rule(c)} for c in names], **keys)
    assert (family.counts, family.jobs) == (singly.counts, singly.jobs)
    with pytest.raises(ValueError, match="only a formula"):
        padic_cf.sweep(algorithm={"rule": lambda x: x.s, "parameters": {"c": values}}, **keys)


@pytest.mark.parametrize("rule", ["tbar", lambda x: x.tbar])
@pytest.mark.filterwarnings("ignore:.*do not converge")
def test_periods_that_diverge_can_be_left_out(rule):
    columns = [{"name": "all", "rule": rule}, {"name": "convergent", "rule": rule, "exclude_divergent": True}]
    counts = padic_cf.sweep(primes=5, radicands=[19], algorithms=columns).counts
    assert counts == [{"p": 5, "all": 1, "convergent": 0, "total": 1}]
