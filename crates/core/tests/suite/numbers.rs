//! Reading numbers: spellings, roots of polynomials, refusals and limits.

use crate::common::{algorithms, expand, number, primes, quotients, seeded};
use padic_cf_core::{
    Algorithm, ContinuedFraction, Error, Expansion, Family, Number, NumberKind, Prime, Terms, Verdict, syntax,
};
use proptest::prelude::*;

fn refusal(text: &str, p: u64) -> String {
    Number::parse(text, &Prime::new(p).unwrap()).unwrap_err().to_string()
}

#[test]
fn typed_and_pasted_spellings_agree() {
    let groups: &[&[&str]] = &[
        &[
            "2*sqrt(19)",
            "2sqrt(19)",
            " 2 √ 19 ",
            "2·√(19)",
            "-sqrt(76)",
            "−√76",
            r"2\sqrt{19}",
            "2*19^(1/2)",
            "sqrt(19)+SQRT(19)",
        ],
        &["1/4", "0.25", ".25", "25e-2", "2**-2", "2^(-2)", "sqrt(1/16)", r"$\frac{1}{4}$", "root(4x-1)", "1_000/4e3"],
        &["sqrt(-1)", "√-1", "I", "root(x²+1, 2)", "root(x^2 = -1, 7)", "-1/sqrt(-1)"],
        &["-8", "-2^3", "(-2)³", "3-11", "1-3*3", "-2^3^1", "sqrt(19)*sqrt(76)+30", "2-4-6", "-64/4/2"],
        &["1+2root(x^3-2)", "root((x-1)^3-16)", "1+4/(2/root(x^3-2))"],
    ];
    for group in groups {
        for spelling in *group {
            assert_eq!(number(spelling, 5), number(group[0], 5), "{spelling}");
        }
    }
    assert_ne!(number("sqrt(19)", 5), number("-sqrt(19)", 5));
}

#[test]
fn each_refusal_names_its_cause() {
    for (text, p, cause) in [
        ("sqrt(2)", 5, "not a square modulo 5"),
        ("sqrt(10)", 5, "valuation, 1, is odd"),
        ("sqrt(5)", 2, "5 modulo 8"),
        ("root(x^3-2)", 7, "no root in Q_7"),
        ("root(x^3-2)", 31, "3 roots in Q_31; pick one with root(f, a), where a is one of: 4, 7, 20"),
        ("root(x^2-19, 0)", 5, "no single one is nearest"),
        ("1/0", 5, "division by zero"),
        ("1/(sqrt(76)+2sqrt(19))", 5, "division by zero"),
        ("0^-1", 5, "division by zero"),
        ("sqrt(19)+sqrt(6)", 5, "two different radicals"),
        ("sqrt(sqrt(6))", 5, "nested root"),
        ("x+1", 5, "inside root"),
        ("root(x-x)", 5, "degree 1 or more"),
        ("1,5", 5, "character 2: unexpected comma"),
        ("sqrt(19) # mine", 5, "unexpected `#`"),
        ("1 000", 5, "expected an operator"),
        ("sqr(19)", 5, "unknown name `sqr`"),
        ("(1+2", 5, "expected `)`"),
        ("", 5, "expected a number"),
        ("10^10^10", 5, "1000000 digits"),
        ("1e999999999999", 5, "1000000 digits"),
        ("root(x^41-2)", 5, "degree"),
        ("root(x^(10^9))", 5, "degree"),
        (&"(".repeat(100_000), 5, "200 levels"),
        (&"-".repeat(100_000), 5, "200 levels"),
        (&"√".repeat(100_000), 5, "200 levels"),
    ] {
        assert!(refusal(text, p).contains(cause), "{}", refusal(text, p));
    }
}

#[test]
fn algorithms_refuse_numbers_outside_their_domain() {
    let check = |text, p, algorithm: &str| algorithm.parse::<Algorithm>().unwrap().check(&number(text, p));
    assert!(matches!(check("1/3", 2, "browkin1"), Err(Error::NeedsOddPrime { .. })));
    assert!(matches!(check("1/3", 5, "browkin4"), Err(Error::NeedsQuadratic { .. })));
    assert!(matches!(check("1/5", 5, "schneider"), Err(Error::NeedsIntegral { valuation: -1, .. })));
    assert!(matches!("rstep:1001".parse::<Algorithm>(), Err(Error::PastLimit { .. })));
    assert_eq!("Browkin II".parse::<Algorithm>().unwrap().name(), "browkin2");
    assert_eq!("ALGORITHM 3".parse::<Algorithm>().unwrap().name(), "murru");
}

#[test]
fn a_reducible_polynomial_gives_way_to_the_minimal_one() {
    let cube_root = quotients(&expand("root(x^3-2)", 5, "alg5", 20));
    for text in
        ["root((x^3-2)(x-1000), 3)", "root((x^3-2)^3 (x^2-2)^2)", "root(x^6-4, 3)", "root((x^3-2)(x^29+5x+5)/7)"]
    {
        assert_eq!(quotients(&expand(text, 5, "alg5", 20)), cube_root, "{text}");
    }
    assert_eq!(number("root(x^32-1, 3)", 17).degree(), 8);
    assert_eq!(number("root(x^5-x^4, 0)", 5), number("0", 5));
}

/// The polynomial of √2 + √3 + √5 + √7 + √11 splits into factors of degree 1 or 2 modulo every prime.
#[test]
fn the_hardest_polynomial_of_degree_32_stays_irreducible() {
    let swinnerton_dyer = "x^32-448x^30+84864x^28-9028096x^26+602397952x^24-26625650688x^22+801918722048x^20\
        -16665641517056x^18+239210760462336x^16-2349014746136576x^14+15459151516270592x^12-65892492886671360x^10\
        +172580952324702208x^8-255690851718529024x^6+183876928237731840x^4-44660812492570624x^2+2000989041197056";
    let Err(Error::AmbiguousRoot { choices, .. }) =
        Number::parse(&format!("root({swinnerton_dyer})"), &Prime::new(479).unwrap())
    else {
        panic!("2, 3, 5, 7 and 11 are squares modulo 479")
    };
    assert_eq!(choices.len(), 32);
    let expansion = expand(&format!("root({swinnerton_dyer}, {})", choices[0]), 479, "alg6", 20);
    assert_eq!((expansion.number().degree(), expansion.verify()), (32, Ok(Verdict::Prefix)));
}

#[test]
fn close_roots_and_roots_outside_the_integers_are_told_apart() {
    assert_eq!(number("root(125x^3-2)", 5), number("root(x^3-2)/5", 5));
    assert_eq!(number("root((x-1)^3-2*5^60)", 5), number("1+5^20*root(x^3-2)", 5));
    assert_eq!(number("root((x-1)^4-6*5^40, 1+2*5^10)", 5), number("1+5^10*root(x^4-6, 2)", 5));
    assert_ne!(number("root((x-1)^4-6*5^40, 1+2*5^10)", 5), number("1+5^10*root(x^4-6, 3)", 5));
    assert_eq!(number("root(x^4-17, 3)", 2).degree(), 4);
}

#[test]
fn ten_thousand_digits_are_no_trouble() {
    assert_eq!(expand("(10^10000+7)/3^20000", 7, "alg5", 100_000).verify(), Ok(Verdict::Exact));
    assert_eq!(expand("sqrt(10^10000+1)", 5, "alg6", 1000).verify(), Ok(Verdict::Prefix));
    assert_eq!(expand("sqrt(19)/5^10000", 5, "murru", 20).verify(), Ok(Verdict::Prefix));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn equal_numbers_spelt_differently_expand_alike(
        p in primes(), algorithm in algorithms(), (a, b, c, d, k) in (-50..50, -9..9, 1..50, -200..200, 2..30),
    ) {
        let prime = Prime::new(p)?;
        // A spelling also fixes the number's real value, which Q_p does not see.
        if let Ok(x) = Number::parse(&format!("({a}+{b}sqrt({d}))/{c}"), &prime) && !algorithm.aims_at_value() {
            let terms = |x: &Number| Terms::new(x, &algorithm).map(|terms| terms.take(25).collect::<Vec<_>>());
            let polynomial = format!("({c}x-({a}))^2-({b})^2*({d})");
            for spelling in [format!("({k}*({a})+{k}*({b})*√({d}))/({k}*{c})"), x.to_string(), format!("root({polynomial}, {x})")] {
                prop_assert_eq!(terms(&Number::parse(&spelling, &prime)?), terms(&x), "{}", spelling);
            }
        }
    }

    #[test]
    fn every_listed_root_is_one_and_prints_as_itself(p in primes(), coefficients in prop::collection::vec(-30..30i64, 2..8)) {
        let prime = Prime::new(p)?;
        let f = coefficients.iter().enumerate().map(|(i, c)| format!("{c}x^{i}")).collect::<Vec<_>>().join("+");
        if let Err(Error::AmbiguousRoot { choices, .. }) = Number::parse(&format!("root({f})"), &prime) {
            for choice in choices {
                let root = Number::parse(&format!("root({f}, {choice})"), &prime)?;
                prop_assert_eq!(&Number::parse(&root.to_string(), &prime)?, &root);
                let close = Terms::new(&root, &"alg5".parse()?)?.convergents().take(120).last().unwrap().value().unwrap();
                let residual = number(&f.replace('x', &format!("({close})")), p).valuation();
                prop_assert!(residual.is_none_or(|valuation| valuation > 40));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn any_text_is_expanded_or_refused(text in r"(sqrt|root\(|x|[-+*/^(),.√=\[\]:]|\)\*|[0-9]|\PC){0,12}", p in primes()) {
        let prime = Prime::new(p)?;
        if let Ok(number) = Number::parse(&text, &prime)
            && text.matches(['^', 'e', 'E']).count() < 1
        {
            prop_assert_ne!(Expansion::new(&number, &"alg5".parse()?, 5)?.verify()?, Verdict::Mismatch);
        }
        if let Ok(fraction) = text.parse::<ContinuedFraction>() {
            prop_assert!(fraction.merge_zeros().value(&prime).is_ok() && fraction.real_value(3).is_ok());
        }
    }
}

#[test]
fn the_deepest_text_fits_the_stack() {
    let deep = format!("{}4{}", "1+2/(".repeat(199), ")^1".repeat(199));
    assert_eq!(number(&deep, 5).kind(), NumberKind::Rational);
    let tree = syntax::parse_number(&deep, &[]).unwrap();
    assert_eq!(syntax::parse_number(&tree.to_string(), &[]), Ok(tree));
}

#[test]
fn a_number_tells_its_kind() {
    use NumberKind::*;
    let texts = ["1/3", "10^30", "sqrt(19)", "10^30*sqrt(19)", "cbrt(2)", "1+O(5^3)", "log(6)"];
    let kinds = [Rational, Rational, Quadratic, Quadratic, Higher, Disc, Series];
    assert_eq!(texts.map(|text| number(text, 5).kind()), kinds);
    assert_eq!(texts.map(|text| number(text, 5).is_algebraic()), [true, true, true, true, true, false, false]);
}

#[test]
fn a_tree_is_written_as_the_same_number() {
    for text in [
        "-(1-√19)/2/3",
        "(-2)^3^2 - 2^-1",
        "0.1(6) + 1.5e3",
        "root(2x^3 = 4, 3)",
        "∛2",
        "[0, 1/5, ...]",
        "log(6)+O(5^3)",
    ] {
        let written = syntax::parse_number(text, &[]).unwrap().to_string();
        assert_eq!(number(&written, 5), number(text, 5), "{written}");
    }
}

#[test]
fn a_familys_variables_are_found_in_its_text() {
    assert_eq!(syntax::variables_in(r"\frac{k + Sqrt[k^2 + 1e3p^j]}{2n_1} + O(p)"), ["k", "j", "n_1"]);
}

#[test]
fn a_family_with_long_constants_has_the_members_that_it_spells() {
    let prime = Prime::new(5).unwrap();
    for formula in ["sqrt(10^30+k)", "(2^70+sqrt(k))/3^50", "k*sqrt(3^80) + 2^-1", "sqrt(6*2^64)/(k - 0*7^30)"] {
        let family = Family::parse(formula, &["k"]).unwrap();
        for values in (-3..12).map(|k| [k.into()]) {
            let is_member = |number: &Number| number.kind() != NumberKind::Rational;
            let spelt = Number::parse(&family.spell(&values, &prime), &prime).ok();
            assert_eq!(family.member(&values, &prime), Ok(spelt.filter(is_member)), "{formula} at {values:?}");
        }
    }
}

#[test]
fn a_variable_that_touches_an_exponent_is_never_read_in_silence() {
    for (text, is_in_doubt) in
        [("sqrt(1-p^2k)", true), ("3^2k", true), ("p^2 k", false), ("p²k", false), ("p^(2k)", false), ("k^2p^k", false)]
    {
        assert_eq!(Family::parse(text, &["k"]).unwrap().note().is_some(), is_in_doubt, "{text}");
        assert_eq!(syntax::parse_number(text, &["k", "p"]).is_err(), is_in_doubt, "{text}");
    }
    let family = Family::parse("p^2k", &["k"]).unwrap();
    assert_eq!(family.evaluate(&[3.into()], &Prime::new(5).unwrap()), Ok(number("75", 5)));
}
