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
