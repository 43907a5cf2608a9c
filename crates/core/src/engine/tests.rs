//! Each kernel by itself against the plain path, and the false nominations that ordinary inputs never cause.

use num_bigint::BigInt;
use proptest::prelude::*;

use super::dispatch::{Kernel, USED};
use super::{Dispatch, Finding, Interrupt, Query, Walker, Watcher};
use crate::Searcher;
use crate::algorithm::Algorithm;
use crate::arithmetic::prime::Prime;
use crate::fraction::ContinuedFraction;
use crate::fraction::outcome::Outcome;
use crate::number::Number;
use crate::{Verdict, plain};

#[path = "../../tests/suite/seeded.rs"]
mod seeded;

pub(super) use self::seeded::seeded;

fn eager() -> Dispatch {
    Dispatch::forcing(&[
        Kernel::WordSearch,
        Kernel::Long,
        Kernel::Word,
        Kernel::Block,
        Kernel::WideWord,
        Kernel::LargePrime,
    ])
}

/// The test harness hides what `eprintln!` writes in a test that passes.
pub(super) fn say_skipped(instructions: &str) {
    static SAID: std::sync::Once = std::sync::Once::new();
    let line = format!("SKIPPED: the divsteps on {instructions}, which this processor lacks\n");
    SAID.call_once(|| _ = std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes()));
}

const ALGORITHMS: &[&str] = &[
    "murru",
    "browkin1",
    "browkin2",
    "browkin4",
    "alg4",
    "alg5",
    "alg6",
    "ruban",
    "rstep:5",
    "lagrange",
    "yasutomi",
    "mrs1",
    "mrs2",
    "rule:s; tbar",
];

/// Between them they ask every question that a kernel answers, but for a norm.
const FORMULAS: &[&str] = &["rule:s + p*round((m - s)/p); t + round(m - t)", "rule:if(v < -1 or abs(m) > 2, tbar, s)"];

const NORMS: &str = "rule:s + p*sign(digit(1)); if(abs(norm(tbar + 1)) < 2*abs(norm(tbar)), tbar + 1, tbar)";

fn case(text: &str, p: u64, algorithm: &str) -> Option<(Number, Algorithm)> {
    let (number, algorithm) = (Number::parse(text, &Prime::new(p).ok()?).ok()?, algorithm.parse::<Algorithm>().ok()?);
    algorithm.check(&number).ok().map(|()| (number, algorithm))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_long_kernel_gives_the_linear_kernels_terms_and_state(
        p in prop::sample::select(vec![2, 3, 5, 7, 31, 97, 131, 1021, 1301, 65521, 65537, 1499977]),
        algorithm in prop::sample::select([ALGORITHMS, FORMULAS, &[NORMS]].concat()),
        (a, b, c) in (-99..99, 0..3, 1..99),
        (up, down) in (0..2500, 0..1500),
        d in -500..500,
        steps in 1..2500u64,
    ) {
        let text = format!("({a}*13^{up}+1+{b}*sqrt({d}))/({c}*17^{down})");
        if let Some((number, algorithm)) = case(&text, p, algorithm) {
            let mut tuned = Walker::new(&number, &algorithm, eager());
            let mut linear = tuned.clone();
            for term in tuned.terms(steps, &mut Interrupt::new(&mut || false)) {
                prop_assert_eq!(Some(term), linear.single_step());
            }
            prop_assert_eq!(tuned.has_ended(), linear.has_ended());
            prop_assert!(tuned.has_ended() || (tuned.step == steps && tuned.has_same_value(&mut linear)));
        }
    }

    #[test]
    fn the_long_kernel_and_false_nominations_give_the_plain_paths_result(
        p in prop::sample::select(vec![2, 3, 5, 7, 29]),
        algorithm in prop::sample::select(ALGORITHMS),
        (a, b, d) in (-9..9, 0..2, -200..200),
        up in 0..60,
        steps in 0..200u64,
    ) {
        if let Some((number, algorithm)) = case(&format!("{a}*11^{up}/3+{b}*sqrt({d})"), p, algorithm) {
            let mut searcher = Searcher::new();
            (searcher.engine.dispatch, searcher.engine.search.blurred_until) = (eager(), 3);
            let outcome = searcher.find(&number, &algorithm, steps);
            let (expected, terms) = plain::expand(&number, &algorithm, steps)?;
            prop_assert_eq!(outcome?.outcome, expected);
            prop_assert_eq!(Walker::new(&number, &algorithm, eager()).terms(terms.len() as u64, &mut Interrupt::new(&mut || false)), terms);
        }
    }
}

#[test]
fn a_long_run_at_the_real_thresholds_approaches_its_number() {
    for (text, algorithm) in [("sqrt(6)", "murru"), ("sqrt(1000000009)", "alg5"), ("3^70000/(7^40000+2)", "alg5")] {
        let (number, algorithm) = case(text, 97, algorithm).unwrap();
        let expansion = crate::Expansion::new(&number, &algorithm, 30_000).unwrap();
        assert_eq!((expansion.outcome(), expansion.verify().unwrap()), (Outcome::Undecided, Verdict::Prefix));
    }
}

#[test]
fn verification_rejects_a_changed_term() {
    for (algorithm, outcome) in
        [("browkin1", Outcome::Undecided), ("alg5", Outcome::Periodic { preperiod: 1, period: 6 })]
    {
        let (number, algorithm) = case("sqrt(19)", 5, algorithm).unwrap();
        let (_, mut terms) = plain::expand(&number, &algorithm, 40).unwrap();
        terms[3].quotient += BigInt::from(5);
        assert_eq!(ContinuedFraction::from_outcome(terms, outcome).verdict(&number), Ok(Verdict::Mismatch));
    }
}

struct Outcomes(Vec<Option<Outcome>>);

impl Watcher for Outcomes {
    fn found(&mut self, index: usize, finding: Finding) {
        self.0[index] = Some(finding.outcome);
    }
}

/// Searches `pattern` for k from 2 to 60, with only these kernels, and fails unless the last of them has run.
fn force(kernels: &[Kernel], p: u64, pattern: &str, algorithms: &[&str], cap: u64) {
    let (dispatch, kernel) = (Dispatch::forcing(kernels), kernels[kernels.len() - 1]);
    for name in algorithms {
        let cases = (2..60).filter_map(|k| case(&pattern.replace('k', &k.to_string()), p, name));
        let (numbers, algorithms): (Vec<_>, Vec<_>) = cases.unzip();
        let Some(algorithm) = algorithms.first() else { continue };
        let (mut searcher, mut found) = (Searcher::new(), Outcomes(vec![None; numbers.len()]));
        (searcher.engine.dispatch, _) = (dispatch, USED.replace(0));
        searcher
            .search_all(numbers.iter().enumerate(), &Query::new(numbers[0].prime(), algorithm, cap), &mut found)
            .unwrap();
        for (index, (number, outcome)) in numbers.iter().zip(found.0).enumerate() {
            // The plain path is slow, so it takes only some of those that never repeat.
            if outcome == Some(Outcome::Undecided) && index % 8 != 0 {
                assert_eq!(Searcher::new().find(number, algorithm, cap), Ok(Outcome::Undecided.into()));
                continue;
            }
            let (expected, terms) = plain::expand(number, algorithm, cap).unwrap();
            assert_eq!(outcome, Some(expected), "{kernel:?}, {name}, {number}");
            let mut walker = Walker::new(number, algorithm, dispatch);
            assert_eq!(
                walker.terms(terms.len() as u64, &mut Interrupt::new(&mut || false)),
                terms,
                "{kernel:?}, {name}, {number}"
            );
        }
        assert!(USED.get() >> kernel as u16 & 1 == 1, "{kernel:?} has not run on {pattern} under {name} for p = {p}");
    }
}

#[test]
fn each_kernel_runs_when_forced_and_agrees_with_the_plain_path() {
    let (quadratic, rational) = ("(1+sqrt(k*3^40))/7", "(3^200+k)/7^110");
    for (kernels, p, patterns) in [
        (&[Kernel::WordSearch, Kernel::Vector][..], 7, &["sqrt(k)"][..]),
        (&[Kernel::WordSearch], 5, &["sqrt(k)", "k/97"]),
        (&[Kernel::Word], 5, &["sqrt(k)", "k/97"]),
        (&[Kernel::WideWord], 1_000_000_007, &["sqrt(k)", "k/97"]),
        (&[Kernel::Block], 11, &[quadratic, rational]),
        (&[Kernel::LargePrime], 1_000_000_007, &[quadratic, rational]),
        (&[Kernel::Long], 97, &["(3^99+sqrt(k))/7^70", rational]),
        (&[Kernel::Linear], 3, &[quadratic, rational]),
        (&[Kernel::Truncated], 5, &["root(x^3-25*k-2)", "log(5*k+1)"]),
    ] {
        let formulas = if kernels.contains(&Kernel::Vector) { &[] } else { FORMULAS };
        patterns.iter().for_each(|pattern| force(kernels, p, pattern, &[ALGORITHMS, formulas].concat(), 24));
    }
    for kernel in [Kernel::Word, Kernel::Block, Kernel::Long] {
        let patterns = if kernel == Kernel::Word { ["sqrt(k)", "k/97"] } else { ["(3^99+sqrt(k))/7^70", rational] };
        patterns.iter().for_each(|pattern| force(&[kernel], 11, pattern, &[NORMS], 24));
    }
    force(&[Kernel::Truncated], 5, rational, &["schneider"], 400);
    for pattern in [quadratic, rational, "sqrt(k)"] {
        force(&[Kernel::Linear], 5, pattern, &["universal", "rule:s; t + sign(digit(1))"], 24);
    }
}

#[test]
fn the_divsteps_run_when_forced_and_agree_with_the_plain_path() {
    #[cfg(target_arch = "x86_64")]
    if pulp::x86::V3::is_available() {
        if !pulp::x86::V4::is_available() {
            say_skipped("AVX-512");
        }
        let named = ["murru", "browkin1", "browkin2", "browkin4", "mrs1", "mrs2", "alg4", "alg5", "alg6", "yasutomi"];
        let algorithms = [&named[..], &["cycle:t,ruban", "cycle:sbar,tsign,su"]].concat();
        return force(&[Kernel::WordSearch, Kernel::Divsteps], 1009, "sqrt(k+900)", &algorithms, 200);
    }
    say_skipped("AVX2");
}
