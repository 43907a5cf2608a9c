import doctest
import itertools
import os
import signal
import threading
import time
from fractions import Fraction
from pathlib import Path

import pytest

import padic_cf

ENDLESS = {"p": 97, "algorithm": "murru", "max_steps": 10**9}


def test_a_square_root_expands_as_in_the_paper():
    x = padic_cf.expand("sqrt(19)", p=5, algorithm="alg5", max_steps=1000)
    assert (x.status, x.preperiod, x.period) == ("periodic", 1, 6)
    assert x.quotients == [Fraction(text) for text in ["2", "3/5", "-2", "1/5", "-3", "2/5", "-1"]]
    assert x.convergents(2) == [2, Fraction(11, 3)]
    assert len(x.convergents(50)) == 50
    assert x.verify() == "exact"
    assert r"\overline{\frac{3}{5}, -2" in x._repr_latex_()


@pytest.mark.parametrize("number", [0, -7, Fraction(973, 234), Fraction(3**20000, 7**9000)], ids="abcd")
@pytest.mark.parametrize("algorithm", ["alg5", "ruban"])
def test_rationals_of_any_size_come_back(number, algorithm):
    assert padic_cf.evaluate(padic_cf.expand(number, 5, algorithm, 10**5)) == number


def test_evaluate_takes_text_and_lists():
    assert padic_cf.evaluate("[9, (9/67, 18)*]", 67) == "sqrt(215)"
    assert padic_cf.evaluate([9], 67, period=[Fraction(9, 67), 18]) == "sqrt(215)"
    assert padic_cf.evaluate([[9], ["9/67", 18]], 67) == "sqrt(215)"
    assert padic_cf.evaluate([3, 7], 5) == Fraction(22, 7)
    assert padic_cf.evaluate([1], 5, period=[2]) is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("sqrt(2)", 5), "not a square modulo 5"),
        ((1, 6), "6 is not prime"),
        ((1, 5, "alg7"), "unknown algorithm"),
        ((0.1, 5), "not exact"),
        ((1, 5, "alg5", -1), "whole number from 0"),
    ],
)
def test_bad_input_raises_value_error(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        padic_cf.expand(*arguments)


def test_a_long_expansion_is_abridged_only_for_display():
    x = padic_cf.expand("sqrt(354)", 29, max_steps=10_000)
    assert len(repr(x)) < 2000
    assert repr(x).endswith("...]\nalg5 in Q_29: periodic, pre-period 9157, period 6")
    assert padic_cf.evaluate(str(x), 29) == "sqrt(354)"


@pytest.mark.parametrize(
    "work",
    [
        lambda: padic_cf.expand("sqrt(6)", **ENDLESS),
        lambda: padic_cf.sweep(primes=[97], radicands=[6], algorithms=["murru"], max_steps=10**9),
    ],
)
def test_ctrl_c_from_another_python_thread_stops_the_work(work):
    # The thread can send the signal only if the work has released the GIL.
    press_ctrl_c(after=0.2)
    with pytest.raises(KeyboardInterrupt):
        work()
    wait_until_idle()


def test_ctrl_c_stops_a_proof():
    # No line of Python runs between these calls, so only the native part can notice the signal.
    proofs = itertools.starmap(padic_cf._native.prove, [("sqrt(p^(2*j)+6*p^j+1)", "alg6", None, None)] * 50)
    press_ctrl_c(after=0.2)
    with pytest.raises(KeyboardInterrupt):
        list(proofs)
    assert next(proofs, None) is not None
    wait_until_idle()


def test_the_manuals_examples_run():
    manual = Path(__file__).parents[3] / "docs/python.md"
    parsed = doctest.DocTestParser().get_doctest(manual.read_text().replace("```", ""), {}, "manual", None, 0)
    for results in [doctest.testmod(padic_cf), doctest.DocTestRunner().run(parsed)]:
        assert results.attempted > 0
        assert results.failed == 0


def test_a_long_period_breaks_in_a_paper_and_needs_no_such_macro_in_a_notebook():
    x = padic_cf.expand("sqrt(100003)", 7, "lagrange")
    assert r"\allowbreak" in x.latex() and padic_cf.evaluate(x.latex(), p=7) == "sqrt(100003)"
    assert "break" not in x._repr_latex_() + x._latex_()


def test_a_period_that_does_not_converge_says_so():
    with pytest.warns(UserWarning, match="does not converge"):
        x = padic_cf.expand("sqrt(19)", 5, "cycle:tbar")
    assert x.converges is False and repr(x).endswith("does not converge")
    assert padic_cf.expand("sqrt(19)", 5).converges is True
    with pytest.warns(UserWarning, match="134 of its 134"):
        padic_cf.sweep(primes=97, radicands=range(1, 301), algorithms=["cycle:t,tbar"])


@pytest.mark.parametrize("in_worker", [False, True])
def test_a_panic_is_an_exception_and_the_interpreter_lives_on(in_worker):
    with pytest.raises(BaseException, match="a test asked for this|please report"):
        padic_cf._native.panic(in_worker)
    assert padic_cf.expand("sqrt(19)", p=5).period == 6


def test_verify_and_evaluate_stop_computing_after_ctrl_c():
    expansion = padic_cf.expand("sqrt(6)", p=97, algorithm="murru", max_steps=10**6)
    for work in (expansion.verify, lambda: padic_cf.evaluate(f"[({'1/5, 2, ' * 10**6}3)*]", p=5)):
        press_ctrl_c(after=0.5)
        with pytest.raises(KeyboardInterrupt):
            work()
        wait_until_idle()


def press_ctrl_c(after):
    """A real signal, which reaches Sage's handler too. Changing the handler would disable Sage's for good."""
    threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT)).start()


def wait_until_idle():
    for _ in range(20):
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.02:
            return
    pytest.fail("a thread is still computing")


def test_an_expansion_that_gains_no_digit_says_so():
    x = padic_cf.expand("sqrt(19)", 5, "cycle:u", 100)
    assert x.stalled is True and repr(x).endswith("it gained no digit in its last 50 steps")
    for other in [("cycle:u", 99), ("browkin1", 100), ("rule:s", 100), ("alg5", 100)]:
        y = padic_cf.expand("sqrt(19)", 5, *other)
        assert y.stalled is False and "no digit" not in repr(y)
