//! The bounds that the paper writes with a natural logarithm.

use num_integer::Integer;
use num_traits::Zero;
use padic_cf_core::{Algorithm, BigInt, BigRational, Number, Prime, Searcher};

use crate::{Ledger, Result, listed};

/// ⌈ln n⌉, by enclosing e between two fractions until they agree on it.
fn ceil_ln(n: &BigInt) -> u64 {
    let least_power = |numerator: &BigInt, denominator: &BigInt| {
        let powers =
            std::iter::successors(Some((BigInt::from(1), n.clone())), |(a, b)| Some((a * numerator, b * denominator)));
        powers.take_while(|(a, b)| a < b).count() as u64
    };
    // sum/k! is a partial sum of Σ 1/j!, and (sum + 1)/k! is above e.
    let (mut sum, mut factorial) = (BigInt::from(2), BigInt::from(1));
    for k in 2u32.. {
        (sum, factorial) = (sum * k + 1u8, factorial * k);
        if k % 8 == 0 && least_power(&sum, &factorial) == least_power(&(&sum + 1u8), &factorial) {
            break;
        }
    }
    least_power(&sum, &factorial)
}

fn proved_bound(denominator: &BigInt) -> u64 {
    2 * (denominator - 1u8).bits().div_ceil(2) + 2
}

/// Expands rationals, and keeps the one of least denominator that breaks each bound.
struct Hunt {
    prime: Prime,
    algorithm: Algorithm,
    searcher: Searcher,
    over_printed: Option<(BigRational, u64)>,
    over_proved: Option<(BigRational, u64)>,
}

const EXHAUSTIVE_DENOMINATORS: i64 = 140;
/// Beyond those, only 1/Q is tried, up to this Q.
const UNIT_FRACTIONS: i64 = 2000;
const MOST_REPEATS: u64 = 60;

impl Hunt {
    fn length(&mut self, x: &BigRational) -> Result<u64> {
        let number = Number::rational(x.numer().clone(), x.denom().clone(), &self.prime)?;
        let length = self.searcher.find(&number, &self.algorithm, 10_000)?.outcome.term_count().unwrap_or(u64::MAX);
        // ln Q is above two thirds of log₂ Q, which spares most of the logarithms.
        let breaks_printed = length > (x.denom().bits() - 1) * 2 / 3 + 2 && length > ceil_ln(x.denom()) + 2;
        for (record, is_broken) in
            [(&mut self.over_printed, breaks_printed), (&mut self.over_proved, length > proved_bound(x.denom()))]
        {
            if is_broken && record.as_ref().is_none_or(|(best, _)| x.denom() < best.denom()) {
                *record = Some((x.clone(), length));
            }
        }
        Ok(length)
    }

    /// Adding p·Q to the numerator changes only the first quotient, up to the direction of a tie.
    fn try_small_denominators(&mut self) -> Result {
        for q in 1..UNIT_FRACTIONS {
            let numerators = if q < EXHAUSTIVE_DENOMINATORS { self.prime.get() as i64 * q } else { 2 };
            for n in (0..numerators).filter(|n| n.gcd(&q) == 1) {
                self.length(&BigRational::new_raw(n.into(), q.into()))?;
            }
        }
        Ok(())
    }

    /// Denominators grow most slowly when a block of small quotients is repeated.
    fn try_repeated_blocks(&mut self) -> Result {
        let p = self.prime.get() as i64;
        let fraction = |numerator: i64, denominator: i64| BigRational::new(numerator.into(), denominator.into());
        let thirds = if self.algorithm.cycle().len() == 3 { (-3..=3).map(Some).collect() } else { vec![None] };
        for (first, second) in (1..=3).flat_map(|first| (-3 * p..=3 * p).map(move |second| (first, second))) {
            for third in &thirds {
                let block: Vec<_> = [fraction(first, 1), fraction(second, p)]
                    .into_iter()
                    .chain(third.map(|n| fraction(n, 1)))
                    .collect();
                let mut x = fraction(first, 1);
                for repeats in 1..=MOST_REPEATS {
                    let value =
                        block.iter().rev().try_fold(x, |x, quotient| (!x.is_zero()).then(|| quotient + x.recip()));
                    let Some(value) = value else { break };
                    x = value;
                    // A block that the algorithm does not reproduce is a dead end.
                    if self.length(&x)? + 2 < repeats * block.len() as u64 {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}

pub fn lengths(ledger: &mut Ledger) -> Result {
    ledger.heading("Theorems 1 and 3: the number of quotients of P/Q")?;
    let unequal = (1..100).map(BigInt::from).find(|q| proved_bound(q) != ceil_ln(q) + 2);
    let verdict =
        unequal.map_or("equal".into(), |q| format!("{} and {} at Q = {q}", proved_bound(&q), ceil_ln(&q) + 2));
    ledger.claim("2 ceil(log4 Q) + 2 and ceil(ln Q) + 2", "equal", verdict)?;
    for name in ["alg4", "alg5", "alg6"] {
        let (mut over_printed, mut over_proved) = (Vec::new(), Vec::new());
        for p in [2, 3, 5, 7] {
            let (prime, algorithm) = (Prime::new(p)?, name.parse()?);
            let mut hunt = Hunt { prime, algorithm, searcher: Searcher::new(), over_printed: None, over_proved: None };
            hunt.try_small_denominators()?;
            hunt.try_repeated_blocks()?;
            let describe = |(x, length): (BigRational, u64), bound: fn(&BigInt) -> u64| {
                format!("{x} in Q_{p} ({length} > {})", bound(x.denom()))
            };
            over_printed.extend(hunt.over_printed.map(|found| describe(found, |q| ceil_ln(q) + 2)));
            over_proved.extend(hunt.over_proved.map(|found| describe(found, proved_bound)));
        }
        ledger.claim(
            format!("rationals found over ceil(ln Q) + 2, by {name} with p <= 7"),
            "none",
            listed(over_printed),
        )?;
        ledger.claim(
            format!("rationals found over 2 ceil(log4 Q) + 2, by {name} with p <= 7"),
            "none",
            listed(over_proved),
        )?;
    }
    Ok(())
}

pub fn cycle_length(ledger: &mut Ledger) -> Result {
    ledger.heading("The lemma for larger p")?;
    let too_short = (5..30).filter(|&p| Prime::is_prime(p) && 4u64.pow(ceil_ln(&p.into()) as u32) <= p * p);
    ledger.claim(
        "primes 5 <= p < 30 for which N = ceil(ln p) lacks the 4^N > p^2 of the proof",
        "none",
        listed(too_short),
    )
}

#[test]
fn logarithms_are_exact_next_to_powers_of_e() {
    // e^30 = 10686474581524.46…
    for (n, expected) in [(1u64, 0), (2, 1), (3, 2), (20, 3), (21, 4), (10686474581524, 30), (10686474581525, 31)] {
        assert_eq!(ceil_ln(&n.into()), expected);
    }
}
