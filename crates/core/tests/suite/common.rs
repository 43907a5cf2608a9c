//! Helpers and random inputs for the tests.

use padic_cf_core::{Algorithm, Expansion, Floor, Number, Prime};
use proptest::prelude::*;
use proptest::sample::select;

pub use crate::seeded::seeded;

pub fn number(text: &str, p: u64) -> Number {
    Number::parse(text, &Prime::new(p).unwrap()).unwrap()
}

pub fn expand(text: &str, p: u64, algorithm: &str, steps: u64) -> Expansion {
    Expansion::new(&number(text, p), &algorithm.parse().unwrap(), steps).unwrap()
}

pub fn quotients(expansion: &Expansion) -> Vec<String> {
    expansion.terms().map(|term| term.quotient.to_string()).collect()
}

/// Primes on both sides of each size at which the kernels change.
pub fn primes() -> impl Strategy<Value = u64> {
    prop_oneof![
        6 => select(vec![2, 3, 5, 7, 11, 29, 47, 97]),
        1 => select(vec![1021, 65521, 65537, 1499977, 536870909, 2147483647, 1099511627791, (1 << 61) - 1, 9223372036854775783]),
    ]
}

pub fn algorithms() -> impl Strategy<Value = Algorithm> {
    let named = padic_cf_core::CATALOGUE.iter().map(Algorithm::from).collect::<Vec<_>>();
    let floor = select(Floor::CATALOGUE.iter().map(|entry| entry.1).collect::<Vec<_>>());
    prop_oneof![
        6 => select(named),
        1 => (1..7).prop_map(|length| format!("rstep:{length}").parse().unwrap()),
        2 => prop::collection::vec(floor, 1..5).prop_map(|cycle| Algorithm::from_cycle(&cycle).unwrap()),
    ]
}

/// Tiny integers make ties; those near 2^31, 2^63 and 2^127 cross from one kernel to the next.
fn integers(p: u64) -> impl Strategy<Value = String> {
    prop_oneof![
        8 => (-12..13).prop_map(|n| format!("({n})")),
        4 => (-2000..2000).prop_map(|n| format!("({n})")),
        2 => (select(vec![-1, 1]), select(vec![30, 31, 32, 61, 62, 63, 64, 124, 126, 127, 128, 200]), -99..99)
            .prop_map(|(sign, bits, offset)| format!("({sign}*2^{bits}+{offset})")),
        1 => any::<i64>().prop_map(|n| format!("({n})")),
        2 => (-9..9, 0..if p < 100 { 45 } else { 4 }, -2..3).prop_map(move |(n, e, offset)| format!("({n}*{p}^{e}+{offset})")),
    ]
}

/// Rationals, square roots and general quadratic irrationals, as text.
pub fn surds(p: u64) -> impl Strategy<Value = String> {
    let n = || integers(p);
    prop_oneof![
        1 => (n(), n()).prop_map(|(a, c)| format!("{a}/{c}")),
        3 => n().prop_map(|d| format!("sqrt{d}")),
        4 => (n(), n(), n(), n()).prop_map(|(a, b, c, d)| format!("({a}+{b}*sqrt{d})/{c}")),
    ]
}

/// The same, with states of several words from the first step.
pub fn long_surds(p: u64) -> impl Strategy<Value = String> {
    (prop_oneof![quadratics(p), surds(p)], 25..120u32, any::<bool>()).prop_map(|(surd, up, is_close)| match is_close {
        true => format!("(3^{up}+{surd})/(7^{up}+1)"),
        false => format!("({surd})*3^{up}/(7^{up}+1)"),
    })
}

/// A number from `texts` with an algorithm that is defined on it.
pub fn jobs<T: Strategy<Value = String>>(
    primes: impl Strategy<Value = u64>,
    texts: impl Fn(u64) -> T,
    algorithms: impl Strategy<Value = Algorithm>,
) -> impl Strategy<Value = (Number, Algorithm)> {
    (primes.prop_flat_map(move |p| (Just(p), texts(p))), algorithms).prop_filter_map(
        "not a job",
        |((p, text), algorithm)| {
            let number = Number::parse(&text, &Prime::new(p).ok()?).ok()?;
            algorithm.check(&number).ok().map(|()| (number, algorithm))
        },
    )
}

pub fn named(names: &[&str]) -> impl Strategy<Value = Algorithm> + use<> {
    select(names.iter().map(|name| name.parse().unwrap()).collect::<Vec<Algorithm>>())
}

pub fn rationals(_: u64) -> impl Strategy<Value = String> {
    (any::<i64>(), prop_oneof![1..200u64, 1..u64::MAX]).prop_map(|(a, c)| format!("{a}/{c}"))
}

pub fn quadratics(_: u64) -> impl Strategy<Value = String> {
    let parts = (-40..40, 1..9, 1..30, -300..300i32);
    parts
        .prop_filter("a square", |parts| parts.3 < 0 || parts.3.isqrt().pow(2) != parts.3)
        .prop_map(|(a, b, c, d)| format!("({a}+{b}sqrt({d}))/{c}"))
}

pub fn cubics(_: u64) -> impl Strategy<Value = String> {
    (1..30, -30..30, -30..30, -9..9).prop_map(|(a, b, c, near)| format!("root({a}x^3+{b}x^2+x+{c}, {near})"))
}

/// Of degrees 4 to 9, on both sides of the highest that a window takes.
pub fn higher_roots(_: u64) -> impl Strategy<Value = String> {
    (4..10, 0..40, -30..30, -30..30, -9..9)
        .prop_map(|(n, up, b, c, near)| format!("root(3^{up}*x^{n}+{b}x^{}+x+{c}, {near})", n - 1))
}

pub fn any_degree(p: u64) -> impl Strategy<Value = String> {
    prop_oneof![2 => surds(p), 1 => cubics(p)]
}

pub fn digit_numbers(p: u64) -> impl Strategy<Value = String> {
    (-99..99, 1..99, -3..80, 0..3).prop_map(move |(a, c, precision, kind)| match kind {
        0 => format!("{a}/{c}+O({p}^({precision}))"),
        1 => format!("log(1+{a}*{p})/{c}"),
        _ => format!("exp({a}*{p}^2)+1/{c}"),
    })
}
