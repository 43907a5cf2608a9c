//! A wrong digit would look like a state that never repeats, so the lanes' own final states are checked.

use std::mem::replace;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use proptest::prelude::Rng;
use proptest::test_runner::TestRunner;

use super::{Divsteps, FEWEST_SURE, LANES};
use crate::Searcher;
use crate::algorithm::Algorithm;
use crate::algorithm::choice::Turn;
use crate::algorithm::floor::{Floor, Shift};
use crate::arithmetic::integer::low_word;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::with_residues;
use crate::engine::parts::start::Start;
use crate::engine::parts::word_step::WordState;
use crate::engine::state::WordRoot;
use crate::engine::tests::seeded;
use crate::expansion::steps::Steps;
use crate::number::{Form, Number};

/// P and Q modulo 2³² of (αₙ − its digits below pᵏ)/pᵏ. Once the shift is made, the digits are the quotient.
fn expected_form(number: &Number, algorithm: &Algorithm, step: u64, [k, end]: [i64; 2]) -> [i32; 2] {
    let mut steps = Steps::new(number, algorithm).unwrap();
    steps.skip_steps(step).unwrap();
    let (radicand, (p, q), prime) = (steps.radicand().unwrap(), steps.peek().unwrap(), number.prime());
    let alpha = Number::parse(&format!("({p}+sqrt({radicand}))/({q})"), prime).unwrap();
    let (sum, spacing) = (alpha.truncate(k), prime.signed_power(k));
    let mut digits = if &sum * BigInt::from(2) > spacing { sum - &spacing } else { sum };
    if k > end || (k == end && matches!(algorithm.floor_at(step).shift, Shift::Nearest | Shift::NearestToValue)) {
        digits = steps.next().unwrap().term.quotient;
    }
    let form = [BigRational::from(p) - digits * &q, spacing * q];
    assert!(form.iter().all(|entry| entry.fract().is_zero()));
    form.map(|entry| low_word(entry.numer()) as i32)
}

/// Searches in words as far as they go, and gives the keys.
fn keys_in_words(start: &Start, prime: &Prime, algorithm: &Algorithm) -> Vec<(i64, i64)> {
    with_residues!(prime, |residues| {
        let (value, precision) = start.root.lift(u32::MAX, residues);
        let root = WordRoot { value, precision, real: start.real_root(algorithm.aims_at_value()) };
        let floors = algorithm.cycle().iter().cycle().take(2000);
        let step = |form: &mut Form<i64>, &floor| {
            form.step(residues, root, &Turn::Floor(floor)).map(|(next, _)| replace(form, next))
        };
        floors.scan(start.form, step).map(WordState::key).collect()
    })
}

/// Runs eight jobs from the radicand `first` on, and checks each lane that stays sure. Returns how many are proved.
fn check_lanes(p: u64, name: &str, first: i64, cap: u64) -> usize {
    let (prime, algorithm) = (Prime::new(p).unwrap(), name.parse::<Algorithm>().unwrap());
    let Some(mut lanes) = Divsteps::new(&prime, algorithm.cycle(), cap) else { return 0 };
    let job = |d: i64| {
        // Every other lane has a general form, and some of those a negative valuation.
        let text = if d % 2 == 0 || d.unsigned_abs() > 9999 {
            format!("sqrt({d})")
        } else {
            format!("(1+sqrt({d}))/{}", 1 - d)
        };
        let number = Number::parse(&text, &prime).ok()?;
        let start = with_residues!(prime, |residues| Start::new(&number.to_short()?, residues))?;
        let keys = keys_in_words(&start, &prime, &algorithm);
        let job = lanes.job(&start, &keys)?;
        // Two zero quotients bring a state back at another position.
        let is_entry = |&n: &usize| {
            (-keys[n + 1].0, keys[n].1, n % algorithm.cycle().len()) == (job.form.P, job.form.Q, job.position)
        };
        Some((job, number, if lanes.starts_over() { 0 } else { (0..keys.len() - 1).rfind(is_entry)? as u64 }))
    };
    let Ok(jobs) = <[_; LANES]>::try_from((first..first + 500).filter_map(job).take(LANES).collect::<Vec<_>>()) else {
        return 0;
    };
    let proofs = lanes.rule_out_repeats(jobs.each_ref().map(|job| job.0));
    let last_forms =
        |lanes: &Divsteps| lanes.machine.as_ref().unwrap().standing.form.map(|part| lanes.simd.store(part));
    let forms = last_forms(&lanes);
    // Where the processor has both widths, they must agree.
    if lanes.avx512.take().is_some() {
        assert_eq!(lanes.rule_out_repeats(jobs.each_ref().map(|job| job.0)), proofs, "{name}, {p}, {first}");
        assert_eq!(last_forms(&lanes), forms, "{name}, {p}, {first}");
    }
    let machine = lanes.machine.as_ref().unwrap();
    let (are_sure, standing) = (machine.are_sure(), machine.standing);
    let [k, end, P, Q] =
        [standing.k, standing.end, standing.form[0], standing.form[1]].map(|lanes_of| lanes.simd.store(lanes_of));
    assert!(lanes.cycle.parts.has_large_shifts() || are_sure == [true; LANES]);
    for (lane, (_, number, first_step)) in jobs.into_iter().enumerate() {
        let context = format!("{name}, {p}, {number}");
        let step = first_step + machine.steps()[lane] as u64;
        if !are_sure[lane] {
            assert!(!proofs[lane], "{context}");
            continue;
        }
        let place = [k[lane], end[lane]].map(i64::from);
        assert_eq!([P[lane], Q[lane]], expected_form(&number, &algorithm, step, place), "{context}");
        if are_sure.iter().filter(|&&is_sure| is_sure).count() < FEWEST_SURE {
            continue;
        }
        assert!(step > cap, "{context}");
        let repeat = Steps::new(&number, &algorithm).unwrap().first_repeat(300).unwrap();
        let is_periodic = |steps| Searcher::new().find(&number, &algorithm, steps).unwrap().outcome.lengths().is_some();
        assert!(if proofs[lane] { !is_periodic(cap) } else { is_periodic(step + 2) || repeat.is_some() }, "{context}");
    }
    proofs.into_iter().filter(|&is_proved| is_proved).count()
}

fn has_avx2() -> bool {
    let has_avx2 = pulp::x86::V3::is_available();
    if !has_avx2 {
        crate::engine::tests::say_skipped("AVX2");
    }
    has_avx2
}

#[test]
fn lanes_with_a_third_step_reach_the_states_of_the_other_kernels() {
    for p in [3, 5, 7, 13, 31, 53, 97, 101, 131, 1021].into_iter().filter(|_| has_avx2()) {
        let kinds = [("mrs1", 2, 1000), ("mrs2", -500, 1000), ("mrs2", 1 << 40, 3000)];
        let proved = kinds.map(|(name, first, cap)| check_lanes(p, name, first, cap));
        assert!(proved.iter().sum::<usize>() > LANES, "{proved:?} for p = {p}");
    }
}

#[test]
fn lanes_reach_the_states_of_the_other_kernels() {
    for p in [3, 5, 7, 13, 31, 97, 127, 131, 457, 461, 2053, 8191, 9743, 65537, 94_999_951]
        .into_iter()
        .filter(|_| has_avx2())
    {
        let mut proved = 0;
        for (name, first, cap) in
            [("murru", 2, 1000), ("browkin2", -500, 1000), ("browkin1", 1 << 40, 300), ("browkin2", i64::MIN, 4000)]
        {
            proved += check_lanes(p, name, first, cap);
        }
        assert!(proved > LANES, "{proved} for p = {p}");
    }
}

/// Below p = 45 errors often outgrow a double, and near 97 a matrix often ends early.
#[test]
fn barred_lanes_reach_them_too_or_say_that_they_are_unsure() {
    let rounds = i64::from(seeded(2).cases);
    for p in [31, 37, 43, 61, 97, 101, 449, 457, 2053, 8191, 1_000_003].into_iter().filter(|_| has_avx2()) {
        let kinds = [("alg5", 2, 1000), ("alg5", -9000, 200), ("yasutomi", 2, 700), ("alg5", 1 << 24, 2000)];
        let runs = (0..rounds).flat_map(|round| kinds.map(|(name, first, cap)| (name, first + 99 * round, cap)));
        let proved: usize = runs.map(|(name, first, cap)| check_lanes(p, name, first, cap)).sum();
        assert!(proved > if p < 45 { 0 } else { 2 * LANES * rounds as usize }, "{proved} for p = {p}");
    }
}

#[test]
fn lanes_follow_any_cycle() {
    let (count, mut generator) = (seeded(300).cases, TestRunner::new(seeded(1)).new_rng());
    let mut draw = |bound: usize| generator.next_u32() as usize % bound;
    let mut proved_with = [0; Floor::CATALOGUE.len()];
    for _ in (0..count).filter(|_| has_avx2()) {
        let floors: Vec<_> = (0..=draw(5)).map(|_| draw(Floor::CATALOGUE.len())).collect();
        let names: Vec<_> = floors.iter().map(|&floor| Floor::CATALOGUE[floor].0).collect();
        let (p, name) = (
            [3, 5, 13, 97, 127, 457, 2053, 8191, 8209, 100_003, 94_999_951][draw(11)],
            format!("cycle:{}", names.join(",")),
        );
        if name.parse::<Algorithm>().is_ok() {
            let proved = check_lanes(p, &name, draw(2000) as i64 - 1000, 200 + draw(300) as u64);
            floors.iter().for_each(|&floor| proved_with[floor] += proved);
        }
    }
    for (&(name, floor, _), proved) in Floor::CATALOGUE.iter().zip(proved_with).filter(|_| has_avx2()) {
        assert!(proved > 4 * LANES || floor == Floor::LAGRANGE, "{proved} lanes with {name}");
    }
}
