"""What a Sage user types: each cell goes through the preparser, which makes every literal one of Sage's numbers."""

import doctest
import itertools
import operator
from pathlib import Path

import passagemath_symbolics
import pytest
from passagemath_symbolics import QQ, SR, ZZ, Qp
from sage.repl.preparse import preparse

import padic_cf

SETUP = """
get_coercion_model().reset_cache()  # What Sage has learnt of our types in one test must not help the next.
x = padic_cf.expand("sqrt(19)", 5)
two, fifths = x.quotients[:2]
root = padic_cf.evaluate(x)
K = Qp(5, 30)
"""


@pytest.fixture
def session():
    names = vars(passagemath_symbolics) | {"padic_cf": padic_cf}
    exec(preparse(SETUP), names)
    return names


@pytest.mark.parametrize(
    "claim",
    [
        "padic_cf.recognise(K(355/113)) == 355/113 == padic_cf.recognise(K(355/113))",
        "padic_cf.evaluate([2, 4/5, -3, 34], p=5) == 973/234 == padic_cf.expand(973/234, 5).number",
        "x.quotients == [2, 3/5, -2, 1/5, -3, 2/5, -1] and 3/5 in x.quotients and not two != 2",
        "x.convergents(3) == [2, 11/3, 12] and two in {1, 2}",
        "(x.period, x.preperiod, x.period/4) == (6, 1, 3/2)",
        "(x.p^-2).parent() is QQ and x.p^-2 == 1/25",
        "[A/B for A, B in padic_cf.approximate('sqrt(19)', 5, 6)][-1] == -33/91",
        "padic_cf.expand(1/3, 5, 'schneider').numerators[1]^-30 == 5^-30",
        "-fifths == -3/5 and abs(fifths - two) == 7/5 and sum(x.quotients) == -14/5",
        "padic_cf.Fraction(1, 2) == 1/2 == padic_cf.Fraction(1/2) == padic_cf.Fraction(1/3, 2/3)",
        "(x.quotients[4] // 2, x.quotients[4] % 2, 7 // x.p, 7 % x.p) == (-2, 1, 1, 2)",
        "two^(1/2) == sqrt(2) and fifths < sqrt(2) < two < oo",
        "(floor(fifths), ceil(fifths), sign(-fifths), valuation(fifths, 5), gcd(two, 6)) == (0, 1, -1, -1, 2)",
        "(ZZ(two), QQ(fifths), SR(fifths), RR(fifths), K(fifths), pari(fifths)) == (2, 3/5, 3/5, RR(3/5), K(3/5), 3/5)",
        "matrix([[fifths, 1], [0, two]]).det() == 6/5 and K(3)^ZZ(two) == 9",
        r"latex(fifths) == r'\frac{3}{5}' and fifths.numerator == 3",
        "root == sqrt(19) == root and root != -sqrt(19) and root != 2 and root != sqrt(2) and root == 'sqrt(19)'",
        "root^2 == 19 and 2*root == root*2 == root + root and 1/(root - two) == x.complete_quotients[1]",
        "1/root == root/19 and 3/4 - root == -(root - 3/4) and isinstance(sqrt(19)/root, padic_cf.Fraction)",
        "two == Mod(7, 5) == two and two * GF(7)(4) == 1",
        "padic_cf.prove(sqrt(1 + SR('p^j')), p=5).cases == padic_cf.prove('sqrt(p^j+1)', p='5').cases != []",
        r"latex(padic_cf.prove('sqrt(1+p^j)', 'murru')).startswith(r'\begin{aligned}')",
        "padic_cf.expand(1 + 2*I, 5) == padic_cf.expand('1 + 2*sqrt(-1)', 5)",
        "padic_cf.expand(QuadraticField(19)(3/7), 5).number == 3/7",
        "-root == '-sqrt(19)' and root + '!' == 'sqrt(19)!' and '!' + root == '!sqrt(19)'",
        "SR(root) == sqrt(19) and sage_eval(root) == sqrt(19) and pari(root) == pari('sqrt(19)')",
        "[root == y for y in (K(19).sqrt(), -K(19).sqrt(), Qp(3)(19).sqrt())] == [True, False, False]",
        "(root * K(1))^2 == 19",
        "(padic_cf.expand(K(7, 4), algorithm='ruban').number * K(1)).precision_absolute() == 4",
        "padic_cf.sweep(primes=5, radicands=[19], algorithm='alg5').jobs[0]['period'] / 4 == 3/2",
    ],
)
def test_claims_about_our_values_hold(session, claim):
    assert eval(preparse(claim), session)


@pytest.mark.parametrize("cell", ["root + 1 > root", "root <= 5", "1/2 < root", "max(x.complete_quotients)"])
def test_irrationals_have_no_order(session, cell):
    with pytest.raises(TypeError, match="no order"):
        eval(preparse(cell), session)


@pytest.mark.parametrize("field", ["QuadraticField(19)", "QuadraticField(19, 'p')", "QuadraticField(19, 'I')"])
def test_an_element_of_a_number_field_is_not_read_by_its_name(session, field):
    with pytest.raises(ValueError, match=r"number field.*root\(x\^2 - 19, r\)"):
        eval(preparse(f"padic_cf.expand({field}.gen(), 5)"), session)


ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow]
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


@pytest.mark.parametrize("operation", ARITHMETIC + COMPARISONS)
def test_on_either_side_of_an_operator_ours_acts_as_sages_own_number(operation):
    def outcome(left, right):
        try:
            result = operation(left, right)
        except (TypeError, ValueError, ArithmeticError):
            return "refused"
        return bool(result) if operation in COMPARISONS else (result, isinstance(result, float))

    x = padic_cf.expand("sqrt(19)", 5)
    pairs = [(x.quotients[0], QQ(2)), (x.quotients[1], QQ((3, 5))), (x.quotients[4], QQ(-3)), (x.p, ZZ(5))]
    others = [ZZ(2), ZZ(-3), ZZ(5), QQ((3, 5)), QQ((-7, 2)), Qp(5)(2), SR(2).sqrt()]
    for (ours, sages), other in itertools.product(pairs, others):
        assert outcome(ours, other) == outcome(sages, other), (ours, other)
        # Sage's p-adics take no exponent that is not Sage's.
        if operation is not operator.pow or other.parent() is not Qp(5):
            assert outcome(other, ours) == outcome(other, sages), (other, ours)


@pytest.mark.parametrize(
    ("function", "formula"),
    [
        ("x.sbar if x.digit(0) != 0 else x.tbar", "if(digit(0) != 0, sbar, tbar)"),
        ("x.sbar if x.v >= 0 and abs(x.m) <= 1/3 else x.tbar", "if(v >= 0 and abs(m) <= 1/3, sbar, tbar)"),
        ("x.s if x.p^x.v == 1/5 or x.norm(x.t) > x.p^-1 else x.t", "if(p^v == 1/5 or norm(t) > 1/p, s, t)"),
        ("x.t + x.round(x.m - x.t) if x.v < 0 else x.sbar", "if(v < 0, t + round(m - t), sbar)"),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_function_typed_in_sage_gives_what_its_formula_gives(session, function, formula):
    keys = {"primes": [5, 7], "radicands": range(1, 40), "max_steps": 30, "measures": ["quotients"]}
    by_code, by_formula = (
        padic_cf.sweep(algorithm={"name": "mine", "rule": rule}, **keys).jobs
        for rule in (eval(preparse(f"lambda x: {function}"), session), formula)
    )
    assert by_code == by_formula != []


def test_the_manuals_examples_run_in_sage(session):
    text = (Path(__file__).parents[3] / "docs/python.md").read_text().replace("```", "")
    manual = doctest.DocTestParser().get_doctest(text.replace("sage: ", ">>> "), session, "manual", None, 0)
    for example in manual.examples:
        example.source = preparse(example.source)
    results = doctest.DocTestRunner().run(manual)
    assert results.failed == 0 and results.attempted > text.count(">>> ")
