//! Programs against the exact evaluation, with exact estimates and with errors.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{Conjugates, Estimate, Glimpse, Known};
use crate::{CompleteQuotient, Floor, Formula, Number, Prime, Rule};

/// A number as a kernel might see it. Its estimates are multiplied by `scale`, and are then out by up to `error`.
struct Seen {
    number: Number,
    scale: i64,
    error: i64,
}

impl Seen {
    fn ask<T>(&self, question: impl FnOnce(&mut CompleteQuotient) -> crate::Result<T>) -> Option<T> {
        CompleteQuotient::with(&self.number, question).ok()
    }

    fn t(&self) -> BigRational {
        self.ask(|alpha| alpha.floor(Floor::T)).unwrap()
    }

    fn blurred<const N: usize>(&self, parts: [BigInt; N]) -> Option<([i64; N], [u64; N])> {
        let mut words = [0; N];
        for (index, part) in parts.iter().enumerate() {
            words[index] = (part * self.scale + if index == 1 { -self.error } else { self.error }).to_i64()?;
        }
        Some((words, [self.error.unsigned_abs(); N]))
    }

    /// What the program answers, and what it should.
    fn answers(&mut self, formula: &Formula) -> (Option<BigRational>, Option<BigRational>) {
        let (t, p) = (self.t(), self.number.prime().get() as i64);
        // Not in lowest terms, as a kernel may have it.
        let [sum, scale] = [t.numer(), t.denom()].map(|n| n.to_i64().unwrap() * if self.scale < 0 { p } else { 1 });
        let k = formula.program().choose(Known { p, sum, scale }, self);
        (k.map(|k| t + BigInt::from(k)), self.ask(|alpha| formula.quotient(alpha)))
    }
}

impl Glimpse for Seen {
    fn digit(&mut self, place: u32) -> Option<i64> {
        self.ask(|alpha| alpha.digit(place.into()))
    }

    fn floor(&mut self, floor: Floor) -> Option<i64> {
        (self.ask(|alpha| alpha.floor(floor))? - self.t()).to_integer().to_i64()
    }

    fn mean(&mut self) -> Option<Estimate> {
        let (ratio, errors) = self.blurred(self.ask(|alpha| alpha.mean())?.into_raw().into())?;
        Some(Estimate { ratio, errors })
    }

    fn conjugates(&mut self) -> Option<Conjugates> {
        let f = self.number.minimal_polynomial()?;
        let form = [-f.coefficient(1), f.leading() * 2, f.coefficient(0) * -2];
        if f.degree() == 1 {
            Some(Conjugates::Rational)
        } else {
            self.blurred(form).map(|(x, e)| Conjugates::Form(x, e))
        }
    }
}

fn formulas() -> impl Strategy<Value = String> {
    let leaves = "m m m s t v p sbar u 0 1 2 -3 1/2 0.25 2^40 10^30 digit(-1) below(-1) below(2)";
    let shapes = [
        "A + B",
        "A - B",
        "A*B",
        "A/B",
        "A^2",
        "A^-1",
        "A^round(B)",
        "abs(A)",
        "sign(A)",
        "floor(A)",
        "ceil(A)",
        "round(A)",
        "min(A, B)",
        "max(A, B, C)",
        "mod(round(A), floor(B))",
        "v(A)",
        "v(A) >= 1",
        "norm(A)",
        "digit(sign(A))",
        "below(A)",
        "A < B",
        "A <= B != C",
        "A == B",
        "not A",
        "A and B",
        "A or B or C",
        "if(A, B, C)",
        "if(v < 0, A, B)",
        "if(A > 0 and not B >= 1 or v >= 0, C, m)",
    ];
    let leaves = select(leaves.split(' ').map(String::from).collect::<Vec<_>>());
    let values = leaves.prop_recursive(4, 20, 3, move |inner| {
        (select(shapes.to_vec()), [inner.clone(), inner.clone(), inner]).prop_map(|(shape, parts)| {
            ["A", "B", "C"]
                .iter()
                .zip(parts)
                .fold(shape.into(), |text: String, (name, x)| text.replace(name, &format!("({x})")))
        })
    });
    (select(&["t + round(X)", "s + floor(99*(X))", "t + (X)", "X"][..]), values)
        .prop_map(|(shape, x)| shape.replace('X', &x))
}

fn numbers() -> impl Strategy<Value = Number> {
    (select(&[2, 3, 5, 97][..]), -30..30, -1..2, -99..99, 1..13, 0..3)
        .prop_filter_map("in Q_p", |(p, a, b, d, c, e)| {
            Number::parse(&format!("({a} + {b}*sqrt({d}))/({c}*p^{e})"), &Prime::new(p).unwrap()).ok()
        })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_program_is_right_or_declines(text in formulas(), number in numbers()) {
        let Ok(formula) = Formula::parse(&text) else { return Ok(()) };
        for (scale, error) in [(1, 0), (-7, 3), (50, -1), (1 << 40, 3), (-(1 << 55), 0), (1 << 57, -(1 << 50))] {
            let (ours, exact) = Seen { number: number.clone(), scale, error }.answers(&formula);
            prop_assert!(ours.is_none() || ours == exact, "{ours:?} and {exact:?} with {scale} and {error}");
        }
    }
}

#[test]
fn a_program_answers_on_short_states_and_in_windows() {
    for text in [
        "s + p*round((m - s)/p)",
        "if(v >= 0 and abs(m) <= 0.4, sbar, tbar)",
        "if(v(t) < 0, t, s)",
        "if(abs(norm(t + 1)) < abs(norm(t)), t + 1, t)",
        "t + floor(min(m^2, 1/m, 1/3) + max(v, t*m))",
        "below(1) + mod(digit(-1), 3) + (-1)^v",
    ] {
        for number in ["(8+sqrt(19))/7", "(22+sqrt(19))/15", "-23/75"] {
            for (scale, error) in [(1, 0), (1 << 50, 3)] {
                let number = Number::parse(number, &Prime::new(5).unwrap()).unwrap();
                let (ours, exact) =
                    Seen { number: number.clone(), scale, error }.answers(&Formula::parse(text).unwrap());
                assert!(ours.is_some() && ours == exact, "{text} at {number} with the error {error}");
            }
        }
    }
}

#[test]
fn a_tie_is_decided_only_with_no_error() {
    let formula = Formula::parse("t + round(m)").unwrap();
    let number = Number::parse("(-3+sqrt(19))/2", &Prime::new(5).unwrap()).unwrap();
    let answer = |error| Seen { number: number.clone(), scale: 1 << 40, error }.answers(&formula).0;
    assert_eq!([0, 1].map(answer), [Some(BigInt::from(-2).into()), None]);
}

#[test]
fn a_formula_too_long_for_the_registers_declines() {
    let formula = Formula::parse(&format!("t{}", " + ceil(m)".repeat(150))).unwrap();
    let number = Number::parse("1/3", &Prime::new(5).unwrap()).unwrap();
    assert_eq!(Seen { number, scale: 1, error: 0 }.answers(&formula), (None, Some(BigInt::from(150).into())));
}
