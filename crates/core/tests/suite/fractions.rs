//! The value of a continued fraction that no algorithm need have made.

use padic_cf_core::{ContinuedFraction, Notation, Prime, decimal};

fn fraction(text: &str) -> ContinuedFraction {
    text.parse().unwrap()
}

#[test]
fn p_adic_values_are_exact_and_divergence_is_seen() {
    for (text, expected) in [
        ("[2, 4/5, -4, 7/5, -4, 3/5]", Some("973/234")),
        (r"\sqrt{19}=\left[2; \overline{\frac{3}{5}, -2, \frac{1}{5}, -3, \frac{2}{5}, -1}\right]", Some("sqrt(19)")),
        ("[-2, (-3/5, 2, -1/5, 3, -2/5, 1)]", Some("-sqrt(19)")),
        ("3, 11/5, 23/5, (24/5)*", Some("-1/3")),
        ("[(4:5)*]", Some("-1")),
        ("[1, (2)*]", None),
        ("[1, 0]", None),
        ("[(0)*]", None),
        ("[(2, -2)*]", None),
        // The period's matrix is triangular, and every third convergent sticks at its repelling point.
        ("[(1, 5, -1/5)*]", None),
    ] {
        let value = fraction(text).value(&Prime::new(5).unwrap()).unwrap();
        assert_eq!(value.map(|value| value.to_string()).as_deref(), expected, "{text}");
    }
}

#[test]
fn real_limits_are_decided_exactly() {
    for (text, expected) in [
        ("[1, (2)*]", Some("1.414214")),
        ("[(-1)*]", Some("-1.618034")),
        ("[(2, -2)*]", Some("1.000000")),
        ("[5, (-5/13, 10)*]", None),
        ("[3, 7]", Some("3.142857")),
    ] {
        assert_eq!(
            fraction(text).real_value(6).unwrap().map(|value| decimal(&value, 6)).as_deref(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn zeros_merge_even_when_merging_makes_more() {
    for (text, expected) in [
        ("[0, 1, 0, 2]", "[0, 3]"),
        ("[1, 2, 0, -2, 5, 7]", "[6, 7]"),
        ("[1, 0, (2, 3)*]", "[3, (3, 2)*]"),
        ("[1, (0, 2, 3, 4)*]", "[3, (3, 6)*]"),
        ("[1, (2, 0)*]", "[1, (2, 0)*]"),
    ] {
        assert_eq!(fraction(text).merge_zeros().display(Notation::Text).to_string(), expected);
    }
}

#[test]
fn a_mere_beginning_is_refused() {
    for text in ["[1, 2, ...]", "[]", "[1,, 2]", "[1, (2:0)*]", "[1, sqrt(2)]"] {
        assert!(text.parse::<ContinuedFraction>().is_err(), "{text}");
    }
}
