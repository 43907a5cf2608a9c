//! A wrong digit would look like a state that never repeats, so the lanes' own final states are checked.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::{LANES, Lanes};
use crate::Searcher;
use crate::algorithm::Algorithm;
use crate::arithmetic::integer::low_word;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::with_residues;
use crate::engine::word::Start;
use crate::expansion::steps::Steps;
use crate::number::Number;

/// P and Q modulo 2³² of (αₙ − its digits below pᵏ)/pᵏ.
fn expected_form(number: &Number, algorithm: &Algorithm, step: u64, k: i64) -> [i32; 2] {
    let mut steps = Steps::new(number, algorithm).unwrap();
    steps.advance(step, || false).unwrap();
    let (radicand, (p, q), prime) = (steps.radicand().unwrap(), steps.peek().unwrap(), number.prime());
    let alpha = Number::parse(&format!("({p}+sqrt({radicand}))/({q})"), prime).unwrap();
    let (sum, spacing) = (alpha.truncate(k), prime.signed_power(k));
    let digits = if &sum * BigInt::from(2) > spacing { sum - &spacing } else { sum };
    let form = [BigRational::from(p) - digits * &q, spacing * q];
    assert!(form.iter().all(|entry| entry.fract().is_zero()));
    form.map(|entry| low_word(entry.numer()) as i32)
}

#[test]
fn lanes_reach_the_states_of_the_other_kernels() {
    if !pulp::x86::V3::is_available() {
        return println!("this processor has no AVX2, so the lanes are never used");
    }
    for p in [3, 5, 7, 13, 31, 97, 101, 457, 461, 2039] {
        let prime = Prime::new(p).unwrap();
        for (name, start, cap) in
            [("murru", 2, 1000), ("browkin2", -500, 1000), ("browkin1", 1 << 40, 300), ("browkin2", i64::MIN, 4000)]
        {
            let algorithm: Algorithm = name.parse().unwrap();
            let job = |d: i64| {
                // Every other lane has a general form, and some of those a negative valuation.
                let text = if d % 2 == 0 || d.unsigned_abs() > 9999 {
                    format!("sqrt({d})")
                } else {
                    format!("(1+sqrt({d}))/{}", 1 - d)
                };
                let number = Number::parse(&text, &prime).ok().filter(|_| d % p as i64 != 0)?;
                Some((with_residues!(prime, |residues| Start::new(&number.to_short()?, residues))?, number))
            };
            let mut jobs = (start..).filter_map(job);
            let jobs: [_; LANES] = std::array::from_fn(|_| jobs.next().unwrap());
            let mut lanes = Lanes::new(&prime, algorithm.cycle(), cap).unwrap();
            let proofs = lanes.rule_out_repeats(jobs.each_ref().map(|job| job.0));
            for (lane, (_, number)) in jobs.into_iter().enumerate() {
                let context = format!("{name}, {p}, {number}");
                let machine = &lanes.machine;
                let (step, k, form) =
                    (machine.steps[lane] as u64, machine.k[lane], [0, 1].map(|i| machine.form[i][lane]));
                assert!(step > cap, "{context}");
                assert_eq!(form, expected_form(&number, &algorithm, step, k.into()), "{context}");
                let repeat = Steps::new(&number, &algorithm).unwrap().first_repeated_value(300, || false).unwrap();
                let is_periodic =
                    |steps| Searcher::new().outcome(&number, &algorithm, steps, || false).unwrap().lengths().is_some();
                assert!(
                    if proofs[lane] { !is_periodic(cap) } else { is_periodic(step + 2) || repeat.is_some() },
                    "{context}"
                );
            }
        }
    }
}
