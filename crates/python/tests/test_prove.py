import json
import pickle
import subprocess

import pytest
from test_command import COMMAND

import padic_cf


def test_a_proved_case_gives_the_expansion_of_a_large_member():
    case = padic_cf.prove("sqrt(k^2+p^j)", "alg5", claim="[k, (2*k/p^j, 2*k)*]").cases[0]
    member = {"p": 1009, "j": 30, "k": padic_cf.Fraction(17)}

    def value(formula):
        return eval(formula.replace("^", "**"), {"mod": lambda x, n: x % n}, member)

    assert all(map(value, case["conditions"]))
    x = padic_cf.expand("sqrt(17^2+1009^30)", 1009, "alg5")
    assert (x.preperiod, x.quotients) == (case["preperiod"], list(map(value, case["quotients"])))


def test_the_module_says_what_the_command_says():
    def printed(form):
        arguments = [COMMAND, "prove", "sqrt(1-4*p^j)", "-a", "alg5", "-p", "7", "--format", form]
        return subprocess.run(arguments, capture_output=True, text=True, check=True).stdout.rstrip()

    found = padic_cf.prove("sqrt(1-4*p^j)", algorithm="alg5", p=7)
    assert all(getattr(found, key) == value for key, value in json.loads(printed("json")).items())
    assert (str(found), found.latex().rstrip()) == (printed("text"), printed("latex"))
    assert found._repr_latex_().startswith("$$") and r"\overline" in found._repr_latex_()
    assert pickle.loads(pickle.dumps(found)) == found != padic_cf.prove("sqrt(1-4*p^j)", p=11)


def test_a_false_claim_gets_no_case_and_a_member_that_refutes_it():
    found = padic_cf.prove("sqrt(1+p^j)", "murru", claim="[1, (2/p^j, 3)*]")
    p, j = found.counterexample["p"], found.counterexample["j"]
    assert found.cases == []
    assert padic_cf.expand(f"sqrt(1+p^{j})", p, "murru").quotients != [1, padic_cf.Fraction(2, p**j), 3]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"p": 2}, "odd"),
        ({"p": 9}, "not prime"),
        ({"algorithm": "schneider"}, "cannot take this algorithm"),
        ({"algorithm": lambda x: x.s}, "inside a function"),
        ({"claim": [1, 2]}, "a claim is text"),
    ],
)
def test_what_cannot_be_proved_is_refused_with_the_reason(keys, cause):
    with pytest.raises(ValueError, match=cause):
        padic_cf.prove("sqrt(1+p^j)", **keys)
