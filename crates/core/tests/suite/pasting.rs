//! What people paste from other systems is read right, or refused.

use crate::common::{expand, number, primes, seeded};
use padic_cf_core::{ContinuedFraction, Error, Expression, Notation, Number, Prime};
use proptest::prelude::*;

fn refusal(text: &str, p: u64) -> Error {
    Number::parse(text, &Prime::new(p).unwrap()).expect_err(text)
}

fn value(text: &str) -> Result<String, Error> {
    Ok(text.parse::<ContinuedFraction>()?.value(&Prime::new(5)?)?.unwrap().to_string())
}

#[test]
fn pasted_numbers_have_their_authors_values() {
    for (pasted, plain) in [
        (r"\frac12\sqrt{19}", "sqrt(19)/2"),
        (r"\frac 1 2", "1/2"),
        (r"\tfrac3{14}", "3/14"),
        (r"\frac{13}4", "13/4"),
        (r"\sqrt6", "sqrt(6)"),
        (r"$2\,\sqrt{19}$", "2*sqrt(19)"),
        (r"\(\displaystyle 2\frac{\sqrt{19}}{3}\)", "2*sqrt(19)/3"),
        ("0.1(6)", "1/6"),
        (r"1.\overline{142857}", "8/7"),
        ("-.(3)", "-1/3"),
        ("0.5(1+6)", "7/2"),
        ("2(3)", "6"),
        ("1.5*^3", "1500"),
        ("5⁻²", "1/25"),
        (r"\sqrt[3]{2}", "root(x^3-2)"),
        (r"\sqrt[2]{19}", "sqrt(19)"),
        ("cbrt(2)", "root(x^3-2)"),
        ("∛2", "root(x^3-2)"),
        ("2^(1/3)", "root(x^3-2)"),
        ("2^(-2/3)", "root(4x^3-1)"),
        ("sqrtn(2, 3)", "root(x^3-2)"),
        ("CubeRoot[-8]", "-2"),
        ("8^(2/3)", "4"),
        ("36^(1/4)", "sqrt(6)"),
        ("root(t^3-2)", "root(x^3-2)"),
        ("root(α^3 == 2)", "root(x^3-2)"),
        ("1/2 (1 + Sqrt[19])", "(1+sqrt(19))/2"),
        ("3//7*sqrt(19) + 1//2", "3*sqrt(19)/7+1/2"),
        ("Fraction(3, 7)", "3/7"),
        ("Rational[3, 7];", "3/7"),
        ("1234\\\n5678\\\r\n  9", "123456789"),
        ("1/3 -\n3/7", "-2/21"),
        ("(1/3\n-3/7)", "-2/21"),
    ] {
        assert_eq!(number(pasted, 5), number(plain, 5), "{pasted}");
    }
    assert_eq!(
        expand(r"\frac12\sqrt{19}", 5, "alg5", 99).display(Notation::Text).to_string(),
        "[1, (1/5, -2/5, 1/5, 2)*]"
    );
    assert_eq!(expand("0.1(6)", 5, "alg5", 99).display(Notation::Text).to_string(), "[1, -6/5]");
}

#[test]
fn two_plausible_readings_are_refused_with_both_spellings() {
    for (text, hint) in [
        ("3*$.1 + 2", "in a pair around"),
        ("$1$+$2$", "in a pair around"),
        ("1/3\n-3/7", "a second line"),
        ("2\r\n(3)", "a second line"),
        (r"\sqrt19", r"\sqrt{19}, or 9\sqrt{1}"),
        (r"\frac123", "expected an operator"),
        (r"2\frac13", r"2+\frac{1}{3}"),
        (r"2\frac{1}{3}", r"2\cdot\frac{1}{3}"),
        ("sqrt[3]{2}", r"\sqrt[3]{2}"),
        ("0.1 (6)", "0.1*(6)"),
        ("1//2sqrt(19)", "1//(2*sqrt(3))"),
        ("1/2//3", "add brackets"),
        ("101_2", "a base"),
        ("(-8)^(1/3)", "cbrt(-8)"),
        ("root(t^3-x)", "two unknowns"),
        ("Root[-2 + #1^3 &, 1]", "root(f, a)"),
        ("6^(1/4)", "4 roots in Q_5"),
        ("1; 2", "unexpected `;`"),
    ] {
        assert!(refusal(text, 5).to_string().contains(hint), "{text}: {}", refusal(text, 5));
    }
    for text in ["sqr(19)", "isqrt(19)", "cbr(2)", "e"] {
        assert!(!refusal(text, 5).to_string().contains("did you mean"));
    }
}

#[test]
fn a_number_is_in_the_field_if_its_value_is() {
    for (text, p, plain) in [
        ("sqrt(2)*sqrt(3)", 5, "sqrt(6)"),
        ("sqrt(19)*I", 7, "sqrt(-19)"),
        ("-1/2+sqrt(3)*I/2", 7, "(-1+sqrt(-3))/2"),
        ("sqrt(-2)*sqrt(-3)", 5, "-sqrt(6)"),
        ("sqrt(3)/sqrt(2)", 5, "sqrt(6)/2"),
        ("sqrt(2)^2", 5, "2"),
        ("I*I", 7, "-1"),
        ("sqrt(8)/sqrt(2)", 5, "2"),
        ("sqrt(-8)*sqrt(-2)", 5, "-4"),
        ("0*sqrt(2)", 5, "0"),
        ("(sqrt(2)+sqrt(3))^2", 5, "5+2*sqrt(6)"),
        ("sqrt(2)/(sqrt(2)+sqrt(3))", 5, "sqrt(6)-2"),
        ("sqrt(24)+sqrt(2)*sqrt(3)", 5, "sqrt(24)+sqrt(6)"),
        ("sqrt(54)+sqrt(2)*sqrt(3)", 5, "sqrt(54)+sqrt(6)"),
        ("sqrt(2)*sqrt(3)+sqrt(54)", 5, "sqrt(54)+sqrt(6)"),
        ("sqrt(6/49)+sqrt(2)-sqrt(2)", 5, "sqrt(6/49)"),
        // The leading digits are 2 and 2, whose product is −1.
        ("sqrt(19)*sqrt(14)", 5, "-sqrt(266)"),
    ] {
        assert_eq!(number(text, p), number(plain, p), "{text}");
    }
    for (text, p) in [("sqrt(2)+sqrt(3)", 5), ("sqrt(19)*I", 3), ("sqrt(2)*sqrt(6)", 5), ("1+1/cbrt(2)", 7)] {
        assert!(matches!(refusal(text, p), Error::NoRoot { .. }), "{text}");
    }
    // A sweep drops a number with no root, so that must not be said of one that may have it.
    assert!(matches!(refusal("cbrt(2)^3", 7), Error::Unsupported(_)));
    assert_eq!("sqrt(7)*sqrt(28)".parse::<Expression>().unwrap().to_integer(), Ok(14.into()));
}

#[test]
fn pasted_lists_have_their_authors_values() {
    for (text, expected) in [
        ("2\n-3\n-4/5", "30/17"),
        ("2\r\n\r\n-3\r\n-4/\n5\r\n", "30/17"),
        ("[2,\n -3,\n -4/5];", "30/17"),
        ("(2, 1/5, 3/5)", "71/28"),
        ("{2, 1/5, 3/5}", "71/28"),
        ("Out[7]= {2, 1/5, 3/5}", "71/28"),
        ("FromContinuedFraction[{2, 1/5, 3/5}]", "71/28"),
        ("%3 = [2, 1/5, 3/5]", "71/28"),
        ("QQFieldElem[2, 1//5, 3//5]", "71/28"),
        ("continued_fraction([2, 1/5, 3/5])", "71/28"),
        ("[2, 1/5, (3)/(5)]", "71/28"),
        ("[Fraction(2, 1), Fraction(3, 5)]", "11/3"),
        ("{2, {3/5, -2, 1/5, -3, 2/5, -1}}", "sqrt(19)"),
        (r"$[2;\,\overline{\frac35, -2, \frac15, -3, \frac25, -1}]$", "sqrt(19)"),
    ] {
        assert_eq!(value(text).as_deref(), Ok(expected), "{text}");
    }
    for (text, hint) in [
        ("[2, (1/5)]", "(1/5)*"),
        ("[2, 3\n-4/5]", "a second line"),
        ("[1, 2] + 3", "give one list"),
        ("-[1, 2]", "give one list"),
        ("[1, 2]\n[3, 4]", "give one list"),
    ] {
        assert!(value(text).unwrap_err().to_string().contains(hint), "{text}: {:?}", value(text));
    }
}

#[test]
fn cost_follows_the_size_of_a_text_or_it_is_refused() {
    assert_eq!(number(&format!("1{}", "+1".repeat(999_999)), 5), number("10^6", 5));
    for text in
        ["1e99999/1e99999*".repeat(100_000) + "1", "I+".repeat(600_000) + "I", "root(x^3-2)*0+".repeat(9999) + "1"]
    {
        assert!(matches!(refusal(&text, 5), Error::PastLimit { .. }));
    }
    assert!(value(&"1e99999,".repeat(100_000)).unwrap_err().to_string().contains("past the limit"));
}

/// (a + b√d)/c as each system prints it.
fn dialects(a: i64, b: i64, c: i64, d: i64) -> Vec<String> {
    let (sign, size) = (if b < 0 { '-' } else { '+' }, b.abs());
    vec![
        format!(r"$\frac{{{a} {sign} {size}\sqrt{{{d}}}}}{{{c}}}$"),
        format!(r"\frac{{{b}}}{{{c}}} \, \sqrt{{{d}}} + \frac{{{a}}}{{{c}}}"),
        format!("{b}/{c}*sqrt({d}) + {a}/{c}"),
        format!("{a}/{c} {sign} {size}*({d})**(1/2)/{c}"),
        format!("1/{c} ({a} {sign} {size} Sqrt[{d}])"),
        format!("1/{c}*({b}*Sqrt({d}) + {a});"),
        format!("{b}//{c}*sqrt({d}) + {a}//{c}"),
        format!("Fraction({a}, {c}) + \\\n Rational({b}, {c})*sqrt({d})"),
        format!("({a} {sign} {size}√{d})÷{c}").replace('-', "−"),
    ]
}

/// A fraction as a repeating decimal, by long division.
fn repeating_decimal(numerator: u64, denominator: u64) -> String {
    let (mut remainders, mut digits) = (vec![], String::new());
    let mut remainder = numerator % denominator;
    while !remainders.contains(&remainder) {
        remainders.push(remainder);
        digits += &(10 * remainder / denominator).to_string();
        remainder = 10 * remainder % denominator;
    }
    let (head, period) = digits.split_at(remainders.iter().position(|&earlier| earlier == remainder).unwrap());
    format!("{}.{head}({period})", numerator / denominator)
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_number_reads_back_from_every_dialect(p in primes(), (a, b, c, d) in (any::<i32>(), -99..99i64, 1..999i64, -999..999i64)) {
        let prime = Prime::new(p)?;
        let expected = Number::parse(&format!("({a}+({b})*sqrt({d}))/{c}"), &prime).ok();
        for text in dialects(a.into(), b, c, d) {
            prop_assert_eq!(&Number::parse(&text, &prime).ok(), &expected, "{}", text);
        }
        let size = a.unsigned_abs().into();
        prop_assert_eq!(number(&repeating_decimal(size, c as u64), p), number(&format!("{size}/{c}"), p));
    }

    #[test]
    fn a_product_of_roots_is_a_root_of_the_product(p in primes(), (m, n) in (-99..99i64, -99..99i64)) {
        let parse = |text: String| Number::parse(&text, &Prime::new(p).unwrap()).ok();
        let (product, root) = (parse(format!("sqrt({m})*sqrt({n})")), parse(format!("sqrt({m}*{n})")));
        let opposite = parse(format!("-sqrt({m}*{n})"));
        prop_assert!(product == root || product == opposite);
    }
}

#[test]
fn what_the_fuzzer_found_slow_is_refused_by_a_limit() {
    for (text, limit) in [("-7^1111311/12+2^(1/3)", "a coefficient"), ("0.1555511112^(3111150-751-7/2)", "an integer")]
    {
        let error = padic_cf_core::Number::parse(text, &padic_cf_core::Prime::new(5).unwrap()).unwrap_err();
        assert!(error.to_string().starts_with(limit), "{error}");
    }
}
