"""Against a real Sage, from the passagemath wheels."""

import pytest
from passagemath_symbolics import QQ, RR, SR, ZZ, PolynomialRing, Qp, Zp, latex, pari, prime_range, sqrt
from sage.repl.preparse import preparse

import padic_cf

DIGITS = 400


def principal_root(radicand, p):
    root = Qp(p, DIGITS)(radicand).sqrt()
    unit = ZZ(root.unit_part())
    return root if (unit % 4 == 1 if p == 2 else 2 * (unit % p) < p) else -root


def errors(expansion, root):
    return [(root - QQ(convergent)).valuation() for convergent in expansion.convergents(60)]


@pytest.mark.parametrize(("radicand", "p"), [(19, 5), (150, 5), (-1, 13), (17, 2), (-7, 2), (354, 29), (2, 2**61 - 1)])
@pytest.mark.parametrize("algorithm", ["alg4", "alg5", "ruban"])
def test_convergents_approach_sages_square_root_at_the_proved_rate(radicand, p, algorithm):
    x = padic_cf.expand(f"(1+sqrt({radicand}))/7", ZZ(p), algorithm)
    quotients = x.quotients[: x.preperiod] + x.quotients[x.preperiod :] * 61
    sizes = [-QQ(quotient).valuation(p) for quotient in quotients[1:61]]
    expected = [2 * sum(sizes[:n]) + sizes[n] for n in range(60)]
    assert errors(x, (1 + principal_root(radicand, p)) / 7) == expected


@pytest.mark.parametrize("algorithm", ["murru", "alg6", "schneider"])
def test_convergents_approach_each_of_sages_cube_roots(algorithm):
    roots = PolynomialRing(Qp(31, DIGITS), "x")([-2, 0, 0, 1]).roots(multiplicities=False)
    assert len(roots) == 3
    for root in roots:
        assert errors(padic_cf.expand(f"root(x^3-2, {root.residue()})", 31, algorithm), root)[-1] >= 39


def test_sages_numbers_are_taken():
    for number, text in [(ZZ(-7), "-7"), (QQ((973, 234)), "973/234"), ((1 + sqrt(SR(19))) / 7, "(1+sqrt(19))/7")]:
        assert padic_cf.expand(number, ZZ(5), max_steps=ZZ(99)).quotients == padic_cf.expand(text, 5).quotients
    assert padic_cf.expand(sqrt(SR(-1)), 13).period == 2
    for inexact in [RR(0.1), pari("sqrt(19)"), SR(1.0) / 3, sqrt(SR(19)) + RR(1), pari("1e40")]:
        with pytest.raises(ValueError, match="not exact"):
            padic_cf.expand(inexact, 5)
    assert padic_cf.expand(pari("973/234"), 5).quotients == padic_cf.expand("973/234", 5).quotients


def test_a_notebook_cell_works():
    cell = "padic_cf.sweep(primes=prime_range(3, 8), radicands=range(1, 10^2), algorithms=['alg6'], threads=2)"
    result = eval(preparse(cell), {"padic_cf": padic_cf, "prime_range": prime_range, "Integer": ZZ})
    assert [row["p"] for row in result.counts] == [3, 5, 7]
    assert r"\overline" in latex(padic_cf.expand("sqrt(19)", 5))
    pasted = eval(preparse("[[2], [3/5, -2, 1/5, -3, 2/5, -1]]"), {"Integer": ZZ})
    assert padic_cf.evaluate(pasted, 5) == "sqrt(19)"


def ruban_by_sage(x):
    """The quotients that Sage's own precision tracking determines."""
    quotients = []
    while x.precision_absolute() >= 1:
        floor = x.add_bigoh(1).lift()
        quotients.append(QQ(floor))
        if (x - floor).is_zero():
            break
        x = 1 / (x - floor)
    return quotients


@pytest.mark.parametrize("p", [2, 3, 5, 97, 65537])
def test_a_padic_gives_exactly_the_quotients_that_sage_determines(p):
    field = Qp(p, 60, print_mode="terse")
    for x in [field(1 + p * p).log(), field(p * p).exp() / p**3, field(QQ((3, 7))), Zp(p, 9)(0, 4), Zp(p, 9)(11)]:
        expansion = padic_cf.expand(x, algorithm="ruban")
        assert (expansion.status, expansion.stopped) == ("undecided", "precision")
        assert [QQ(quotient) for quotient in expansion.quotients] == ruban_by_sage(field(x))


@pytest.mark.parametrize("p", [3, 5, 7, 101])
def test_series_have_the_digits_that_sage_and_pari_compute(p):
    field, disc = Qp(p, DIGITS), f"+O({p}^{DIGITS}))"
    for name, argument, by_sage in [
        ("log", f"1+{p}/2", field(1 + QQ((p, 2))).log()),
        ("exp", f"-{p}/4", field(QQ((-p, 4))).exp()),
        ("teichmuller", "2", field.teichmuller(2)),
    ]:
        ours = padic_cf.expand(f"{name}({argument})", p, "schneider", 40)
        for theirs in [by_sage, pari(f"{name}({argument}{disc}")]:
            quotients = padic_cf.expand(theirs, p, "schneider", 40).quotients
            assert quotients[: len(ours.quotients)] == ours.quotients and len(quotients) >= 2


def test_convergents_and_values_come_back_as_padics():
    field, x = Qp(5, DIGITS), padic_cf.expand("(1+sqrt(19))/35", 5)
    value = padic_cf.evaluate(x, ring=field)
    assert value == (1 + principal_root(19, 5)) / 35 and value.precision_relative() == DIGITS
    assert x.convergents(9, ring=field) == [field(QQ(convergent)) for convergent in x.convergents(9)]
    assert padic_cf.evaluate([2, "4/5", -3, 34], ring=Zp(5)) == Zp(5)(QQ((973, 234)))
    assert padic_cf.expand(field(0)).quotients == [0]


def test_padics_that_would_be_misread_are_refused():
    for call, message in [
        (lambda: padic_cf.expand(Qp(7)(3), 5, "murru"), "7-adic"),
        (lambda: padic_cf.expand(Qp(5)(3)), "needs the trace"),
        (lambda: padic_cf.expand(Qp(5, type="floating-point")(3), 5, "murru"), "floating-point"),
        (lambda: padic_cf.expand(Zp(5, 6, type="fixed-mod")(QQ((125, 7))) // 125, 5, "murru"), "fixed-modulus"),
        (lambda: padic_cf.expand(ZZ.quotient(ZZ(125))(7), 5), "residue"),
        (lambda: padic_cf.evaluate(["1/5"], ring=Zp(5)), "use Qp"),
        (lambda: padic_cf.evaluate([1], 5, ring=QQ), "is not Q_p"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_sages_digits_are_recognised_and_approximated():
    field = Qp(5, 40)
    assert QQ(padic_cf.recognise(field(355) / 113)) == QQ(355) / 113
    assert padic_cf.recognise(-principal_root(6, 5).add_bigoh(40)) == "-sqrt(6)"
    x = field(6).log()
    with pytest.warns(UserWarning, match="none found"):
        assert padic_cf.recognise(x) is None
    assert all((a - b * x).valuation() > k for k, (a, b) in enumerate(padic_cf.approximate(x, digits=30)))


@pytest.mark.parametrize("p", [2, 3, 5, 13])
def test_functions_of_discs_agree_with_gp(p):
    def expansion(text):
        return padic_cf.expand(text, p, "ruban").quotients

    for k in range(6, 30):
        unit, small = f"{1 + 8 * p * k}+O({p}^{k})", f"{4 * p * k}+O({p}^{k + 5})"
        for text in f"log({unit})", f"exp({small})", f"({unit})^{p}", f"log({p}*({unit}))":
            assert expansion(text) == expansion(str(pari(text))), text
        root = pari(f"sqrt({unit})")
        assert expansion(f"sqrt({unit})") == expansion(str(root if (root - 1).valuation(p) > (p == 2) else -root))
        if p > 2:
            text = f"teichmuller({p * k - 2}+O({p}^{k}))"
            assert expansion(f"{text}+O({p}^{k})") == expansion(str(pari(text))), text
