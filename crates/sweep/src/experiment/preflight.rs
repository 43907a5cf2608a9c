//! Trying numbers on the algorithms before any work starts.

use std::time::{Duration, Instant};

use padic_cf_core::{Error, Prime};

use super::Experiment;
use crate::error::excerpt;
use crate::grid::{Cursor, Inputs, Point, Source};

/// The pairs of a prime and a point that are tried, and the primes among them.
const MOST_PAIRS: u64 = 20_000;
const MOST_PRIMES: usize = 200;
/// Numbers that are slow to make are left to fail when their turn comes.
const PATIENCE: Duration = Duration::from_secs(2);

fn has_unknown_exponent(text: &str) -> bool {
    text.replace("**", "^").split('^').skip(1).any(|exponent| !exponent.starts_with(|c: char| c.is_ascii_digit()))
}

/// Whether a number that was not tried might have a denominator.
fn may_divide(inputs: &Inputs) -> bool {
    let divides = |text: &str| {
        text.contains(|c: char| !c.is_ascii_alphanumeric() && !"+-*^() _√".contains(c))
            || has_unknown_exponent(text)
            || text.contains("oot(")
    };
    inputs
        .listed()
        .map_or_else(|| divides(inputs.family.formula()), |numbers| numbers.iter().any(|number| divides(&number.text)))
}

/// Finds an ambiguous root, a formula with no job, or a number outside an algorithm's domain.
///
/// With `leaves_out`, such an algorithm is dropped and named, and is no error.
pub(super) fn check(experiment: &mut Experiment, leaves_out: bool) -> Result<(), String> {
    let Experiment { inputs, primes, columns, remarks, .. } = experiment;
    let tried_primes = &primes[..primes.len().min(MOST_PRIMES)];
    let all_points = inputs.points();
    // Every algorithm takes the square root of an integer, so only the prime can be at fault there.
    let points = if inputs.are_radicands() { 0 } else { all_points.min(MOST_PAIRS / tried_primes.len() as u64) };
    let is_exhaustive = points == all_points && tried_primes.len() == primes.len();
    let (mut refusals, mut has_job, mut cursor) = (vec![None; columns.len()], false, Cursor::new(inputs));
    // Which columns there are must not depend on the clock.
    let started = Instant::now();
    let is_late = || !leaves_out && started.elapsed() > PATIENCE;
    for prime in tried_primes.iter().filter_map(|&p| Prime::new(p).ok()) {
        for (refusal, column) in refusals.iter_mut().zip(&*columns).filter(|(_, column)| column.takes(prime.get())) {
            *refusal =
                refusal.take().or_else(|| column.algorithm.check_prime(&prime).err().map(|error| error.to_string()));
        }
        for index in (0..points)
            .map(|n| (u128::from(n) * u128::from(all_points) / u128::from(points)) as u64)
            .take_while(|_| !is_late())
        {
            cursor.move_to(index);
            let blame = |error: Error| {
                let point = Point { index, values: &inputs.values(index) };
                format!("for {} and p = {prime}: {error}", excerpt(&inputs.spell(point, None, &prime)))
            };
            let mut try_number = |number| {
                has_job = true;
                for (refusal, column) in refusals.iter_mut().zip(&*columns).filter(|(refusal, _)| refusal.is_none()) {
                    if let Some(error) = column.algorithm.check(&number).err().filter(|_| column.takes(prime.get())) {
                        *refusal = Some(blame(error));
                    }
                }
            };
            cursor.numbers(&prime, &mut try_number).map_err(|error| match error {
                Error::AmbiguousRoot { .. } => format!("{}; or set all_roots = true", blame(error)),
                _ => blame(error),
            })?;
        }
    }
    if let (Source::Family, Ok(prime), false) = (&inputs.source, Prime::new(primes[0]), has_job) {
        let why = inputs.why_no_job(&prime);
        if is_exhaustive && !is_late() {
            return Err(why);
        }
        remarks.push(format!("warning: among the members that were tried, {why}"));
    }
    if !leaves_out {
        return refusals.into_iter().flatten().next().map_or(Ok(()), Err);
    }
    let mut refusals = refusals.into_iter();
    columns.retain(|column| {
        let is_unsure = column.algorithm.has_numerators() && !is_exhaustive && may_divide(inputs);
        let refusal = refusals.next().flatten().or(is_unsure.then(|| "some numbers may be outside Z_p".into()));
        // The remedy, after the semicolon, is for one who has asked for this algorithm.
        remarks.extend(
            refusal.iter().map(|why| format!("{} is left out: {}", column.label, why.split(';').next().unwrap_or(why))),
        );
        refusal.is_none()
    });
    if columns.is_empty() { Err(format!("no algorithm applies: {}", remarks.join("; "))) } else { Ok(()) }
}
