import os
import signal
import threading
from fractions import Fraction

import pytest

import padic_cf


def mine(x):
    return x.sbar if x.v >= 0 and abs(x.m) <= Fraction(1, 3) else x.tbar


MINE = "rule:if(v >= 0 and abs(m) <= 1/3, sbar, tbar)"


@pytest.mark.parametrize("number", ["sqrt(19)", "973/234", 0, "root(x^3-2)"])
@pytest.mark.filterwarnings("ignore:the period")
def test_a_function_gives_what_its_formula_gives(number):
    by_code, by_formula = (padic_cf.expand(number, 5, algorithm, 60) for algorithm in (mine, MINE))
    assert (str(by_code), by_code.verify()) == (str(by_formula), by_formula.verify())


def test_functions_take_turns_and_a_disc_ends_where_its_digits_do():
    turns = [lambda x: x.below(0) + x.digit(0) + x.t - x.below(0), lambda x: x.t]
    for number in ["log(6)", "1/7 + O(5^20)"]:
        ours, murru = (padic_cf.expand(number, 5, algorithm, 40) for algorithm in (turns, "murru"))
        assert (ours.quotients, ours.stopped) == (murru.quotients, murru.stopped)


def test_a_sweep_takes_functions_on_the_callers_thread_and_stores_no_checkpoint(tmp_path):
    threads = set()

    def watched(x):
        threads.add(threading.get_ident())
        return mine(x)

    keys = {"primes": [5, 7], "radicands": range(1, 40), "max_steps": 60}
    found = padic_cf.sweep(algorithms=[watched, {"name": "formula", "rule": MINE[5:]}], out=tmp_path, **keys)
    assert [row["watched"] for row in found.counts] == [row["formula"] for row in found.counts]
    assert threads == {threading.get_ident()} and not list(tmp_path.rglob("*.journal"))
    alg5 = padic_cf.sweep(algorithm=[lambda x: x.sbar, lambda x: x.tbar], **keys)
    assert [job["period"] for job in alg5.jobs] == [
        job["period"] for job in padic_cf.sweep(algorithm="alg5", **keys).jobs
    ]


@pytest.mark.parametrize(
    "work", [lambda f: padic_cf.expand("sqrt(19)", 5, f), lambda f: padic_cf.sweep(primes=5, radicands=19, algorithm=f)]
)
def test_exceptions_and_ctrl_c_come_through_unchanged(work):
    error = LookupError("mine")

    def raises(x):
        raise error

    with pytest.raises(LookupError) as caught:
        work(raises)
    assert caught.value is error
    with pytest.raises(KeyboardInterrupt):
        work(lambda x: os.kill(os.getpid(), signal.SIGINT) or x.s)
    with pytest.raises(TypeError, match="exact"):
        work(lambda x: 2.0)
    with pytest.raises((ValueError, RuntimeError), match="step 0, where α = sqrt.19.: its value 1/3 is no floor"):
        work(lambda x: Fraction(1, 3))


def test_an_expansion_has_its_number_and_complete_quotients():
    assert padic_cf.expand("sqrt(19)", 5).complete_quotients[:2] == ["sqrt(19)", "(2+sqrt(19))/15"]
    expansion = padic_cf.expand("973/234", 5, "alg6")
    assert (expansion.number, expansion.complete_quotients[-1]) == (Fraction(973, 234), 34)
    assert {"alg5", "universal"} <= {algorithm.name for algorithm in padic_cf.algorithms()}


@pytest.mark.filterwarnings("error")
def test_digits_are_recognised_and_approximated():
    assert padic_cf.recognise("355/113 + O(5^30)", 5) == Fraction(355, 113)
    assert padic_cf.recognize("sqrt(6) + O(5^40)", 5) == "sqrt(6)"
    with pytest.warns(UserWarning, match=r"none found.* < 5\^\(41/2\)"):
        assert padic_cf.recognise("1 + 5*random(1) + O(5^41)", 5) is None
    with pytest.warns(UserWarning, match="doubtful"):
        assert padic_cf.recognise("2/3 + O(5^6)", 5) == Fraction(2, 3)
    assert padic_cf.approximate("sqrt(19)", 5, 6)[-1] == (-33, 91)


def test_a_label_or_a_number_that_looks_like_an_integer_stays_text():
    job = padic_cf.sweep(
        primes=5, numbers=["7"], algorithms=[{"name": "alg5", "label": "12"}], measures=["quotients"]
    ).jobs[0]
    assert (job["D"], job["algorithm"], job["quotients"]) == ("7", "12", "[7]")


def test_our_round_gives_algorithm_6_and_pythons_does_not():
    def expansions(rounded):
        turns = [lambda x: x.sbar] + [lambda x: x.t + rounded(x, x.m - x.t)] * 2
        return [padic_cf.expand(f"({k}+sqrt(19))/2", 5, turns, 40) for k in range(-9, 10)]

    alg6 = [padic_cf.expand(f"({k}+sqrt(19))/2", 5, "alg6", 40) for k in range(-9, 10)]
    assert expansions(lambda x, y: x.round(y)) == alg6 != expansions(lambda x, y: round(y))


def test_a_functions_values_stay_exact():
    def inspect(x):
        assert [x.round(Fraction(k, 2)) for k in range(-5, 6)] == [-3, -2, -2, -1, -1, 0, 1, 1, 2, 2, 3]
        assert (x.p**x.v, 1 / x.p, x.v / 3, 2**x.v) == tuple(Fraction(1, k) for k in (5, 5, -3, 2))
        assert (x.valuation(x.t), x.valuation(50), x.valuation(0)) == (-1, 2, float("inf"))
        assert (list(range(x.v, x.p // 2)), pow(x.p, 2, 7), divmod(x.p, 3)) == ([-1, 0, 1], 4, (1, 2))
        raise StopIteration

    with pytest.raises(StopIteration):
        padic_cf.expand("(2+sqrt(19))/15", 5, inspect)


def test_a_sweep_keeps_the_results_of_another_function_of_the_same_name(tmp_path):
    def jobs_of(floor):
        padic_cf.sweep(
            primes=5,
            numbers=["973/234"],
            algorithm=lambda x: getattr(x, floor),
            max_steps=9,
            measures=["quotients"],
            out=tmp_path,
        )
        return (tmp_path / "jobs.csv").read_text()

    written = {jobs_of("s")}
    for floor in ["sbar", "ruban"]:
        with pytest.warns(UserWarning, match="they are kept in"):
            written.add(jobs_of(floor))
    assert len(written) == 3 and {path.read_text() for path in tmp_path.rglob("jobs.csv")} == written
