import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import pytest

import padic_cf

CALLS = []


def counted(x):
    CALLS.append(x)
    return x.sbar if x.v >= 0 else x.tbar


@pytest.mark.parametrize(
    "arguments",
    [
        ("sqrt(19)", 5),
        ("973/234", 5, "schneider"),
        ("sqrt(2)", 7, "ruban"),
        ("root(x^3-2)", 5, "rule:sbar; t", 30),
        ("1/7 + O(5^20)", 5, "murru"),
        ("sqrt(7)", 3, [counted, counted]),
    ],
)
@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_is_the_same_expansion(arguments, clone):
    x = padic_cf.expand(*arguments)
    y = clone(x)
    assert x == y and hash(x) == hash(y)
    assert (repr(x), x.stopped, x.max_steps, x.verify()) == (repr(y), y.stopped, y.max_steps, y.verify())
    assert clone((x.quotients, x.complete_quotients)) == (y.quotients, y.complete_quotients)


def test_unpickling_does_not_search_again():
    stored = pickle.dumps(padic_cf.expand("sqrt(7)", 3, counted))
    CALLS.clear()
    assert pickle.loads(stored).status == "periodic" and CALLS == []


def test_expansions_are_equal_if_their_numbers_and_terms_are():
    expand = padic_cf.expand
    assert len({expand("sqrt(19)", 5), expand("root(x^2-19, 2)", 5, "rule:sbar; tbar", 50)}) == 1
    assert expand("sqrt(19)", 5) not in [expand("-sqrt(19)", 5), expand("sqrt(19)", 5, max_steps=3), "sqrt(19)"]
    assert expand(1, 5) != expand(1, 7)
    assert expand("sqrt(19)", 5, "ruban", 2) != expand("sqrt(19)", 5, "browkin1", 2)
    assert expand("sqrt(19)", 5, max_steps=2) != expand("sqrt(19) + 5^40", 5, max_steps=2)


def test_expansions_come_back_from_other_processes():
    arguments = (["sqrt(19)", "973/234", "sqrt(6)"], [5] * 3)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(padic_cf.expand, *arguments)) == list(map(padic_cf.expand, *arguments))
