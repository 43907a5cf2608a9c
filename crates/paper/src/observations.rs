//! Claims about many square roots at once.

use padic_cf_core::{Family, Outcome, Prime, Searcher};

use crate::{Ledger, Result, STEPS, listed};

/// The jobs with radicands from 1 to `last`.
fn sweep(p: u64, last: i64, algorithm: &str, steps: u64) -> Result<Vec<(i64, Outcome)>> {
    let (prime, algorithm, mut searcher) = (Prime::new(p)?, algorithm.parse()?, Searcher::new());
    let mut jobs = Vec::new();
    let roots = Family::parse("sqrt(D)", &["D"])?;
    for d in 1..=last {
        if let Some(root) = roots.member(&[d.into()], &prime)? {
            jobs.push((d, searcher.find(&root, &algorithm, steps)?.outcome));
        }
    }
    Ok(jobs)
}

fn undecided(p: u64, last: i64, algorithm: &str) -> Result<String> {
    Ok(listed(sweep(p, last, algorithm, STEPS)?.into_iter().filter(|job| job.1 == Outcome::Undecided).map(|job| job.0)))
}

pub fn browkin(ledger: &mut Ledger) -> Result {
    ledger.heading("Section 2: Browkin's observations for p = 5, with a cap of 10000")?;
    let printed = listed([19, 26, 29, 31, 39, 41, 44, 46, 51, 56, 59, 61, 66, 71, 79, 84, 86, 89, 91, 96]);
    ledger.claim("m <= 100 with no period by Algorithm 1 (browkin2)", &printed, undecided(5, 100, "browkin2")?)?;
    ledger.claim("the same, if Browkin's own first algorithm is meant", &printed, undecided(5, 100, "browkin1")?)?;
    ledger.claim("m <= 5000 with no period by Algorithm 2 (browkin4)", "none", undecided(5, 5000, "browkin4")?)
}

pub fn tendencies(ledger: &mut Ledger) -> Result {
    ledger.heading("Theorems 2 and 3, and the conjecture: D <= 1000 with no period within 10000 steps")?;
    for (algorithm, primes) in [("alg4", &[2, 3][..]), ("alg5", &[2, 3, 5]), ("alg6", &[2, 3, 5, 7])] {
        for &p in primes {
            ledger.claim(format!("{algorithm} in Q_{p}"), "none", undecided(p, 1000, algorithm)?)?;
        }
    }

    ledger.heading("Section 4: tendencies over the jobs of Table 1, with a cap of 1000")?;
    let column = |algorithm, primes: std::ops::RangeInclusive<u64>, steps| -> Result<Vec<Outcome>> {
        let jobs = primes.filter(|&p| Prime::is_prime(p)).map(|p| sweep(p, 1000, algorithm, steps));
        Ok(jobs.collect::<Result<Vec<_>>>()?.into_iter().flatten().map(|job| job.1).collect())
    };
    let [murru, alg4, alg5, alg6] = ["murru", "alg4", "alg5", "alg6"].map(|algorithm| column(algorithm, 3..=97, 1000));
    let (murru, alg4, alg5, alg6) = (murru?, alg4?, alg5?, alg6?);
    let is_periodic = |outcome: &Outcome| outcome.lengths().is_some();
    let pairs = || alg4.iter().zip(&alg5);
    ledger.share(
        "alg4 and alg5 give the same status",
        "negligible difference",
        95..=100,
        pairs().map(|(a, b)| a.status() == b.status()),
    )?;
    ledger.share(
        "alg4 and alg5 give the same lengths too",
        "negligible difference",
        95..=100,
        pairs().map(|(a, b)| a == b),
    )?;
    let both = murru.iter().zip(&alg5).filter_map(|(murru, alg5)| murru.lengths().zip(alg5.lengths()));
    let no_longer = both.map(|(murru, alg5)| alg5.0 <= murru.0 && alg5.1 <= murru.1);
    ledger.share(
        "where both are periodic, neither length of alg5 exceeds murru's",
        "almost always",
        95..=100,
        no_longer,
    )?;
    ledger.share("alg6 is periodic", "most", 50..=100, alg6.iter().map(is_periodic))?;
    for algorithm in ["murru", "browkin2"] {
        let large = column(algorithm, 37..=97, 1000)?;
        ledger.share(
            &format!("{algorithm} is periodic, for p >= 37"),
            "a quarter",
            20..=30,
            large.iter().map(is_periodic),
        )?;
    }
    let open = column("alg5", 3..=31, 3000)?
        .into_iter()
        .zip(column("alg5", 3..=31, 100_000)?)
        .filter(|(early, _)| !is_periodic(early));
    let subject = "alg5 has no period within 3000 steps but one within 100000, for p <= 31";
    ledger.share(subject, "many", 10..=100, open.map(|(_, late)| is_periodic(&late)))
}
