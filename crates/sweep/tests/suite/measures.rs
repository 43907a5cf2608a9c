//! The cells of the measures, against the quotients themselves.

use num_traits::ToPrimitive;
use padic_cf_core::{BigRational, Expansion, Number, Prime};

use crate::common::{assert_holds, with_results};

#[test]
fn measures_add_columns_and_a_summary() {
    let (sandbox, _) = with_results(
        "primes = 5\nnumbers = ['sqrt(19)', '973/234']\nalgorithms = ['alg5', 'browkin1']\nmax_steps = 101\naccuracy_step = 1
         measures = ['u_condition', 'lengths', 'growth', 'accuracy', 'real_limit', 'convergence']",
    );
    let jobs = sandbox.read("out/jobs.csv");
    assert_holds(&jobs, "5,x=sqrt(19),alg5,101,periodic,1,6,,,2,4.358898943541,yes,3,3,0,\n");
    assert_holds(&jobs, "5,x=973/234,alg5,101,finite,,,6,,2,4.158119658120,yes,2,2,0,\n");
    assert_holds(
        &sandbox.read("out/summary.csv"),
        "5,alg5,101,2,1,1,0,0,6.0000,6,1.0000,1,6.0000,6,,2.0000,2,2,5,5,0,0\n",
    );
}

#[test]
fn the_mean_valuation_and_the_last_convergent_are_those_of_the_quotients() {
    let (sandbox, _) = with_results(
        "primes = 5\nradicands = [19]\nalgorithms = ['browkin1']\nmax_steps = 3\nmeasures = ['mean_valuation', 'last_convergent']",
    );
    let prime = Prime::new(5).unwrap();
    let expansion =
        Expansion::new(&Number::parse("sqrt(19)", &prime).unwrap(), &"browkin1".parse().unwrap(), 3).unwrap();
    let quotients: Vec<BigRational> = expansion.terms().map(|term| term.quotient).collect();
    let sum: i64 = quotients.iter().map(|quotient| prime.valuation(quotient).unwrap()).sum();
    let real = quotients.into_iter().rev().reduce(|tail, quotient| quotient + tail.recip()).unwrap().to_f64().unwrap();
    let jobs = sandbox.read("out/jobs.csv");
    let [mean, last] =
        [7, 8].map(|index| jobs.lines().nth(1).unwrap().split(',').nth(index).unwrap().parse::<f64>().unwrap());
    assert!((mean - sum as f64 / 3.0).abs() < 1e-3 && (last - real).abs() < 1e-9, "{jobs} {sum} {real}");
}

#[test]
fn stalls_are_told_from_expansions_that_gain_digits_and_are_stored_beside_the_quotients() {
    let (sandbox, jobs) = with_results(
        "primes = 5\nradicands = 19\nalgorithms = ['cycle:u', 'browkin1', 'alg5']\nmax_steps = 100\nmeasures = ['stalled', 'quotients']",
    );
    let (rows, summary) = (sandbox.read("out/jobs.csv"), sandbox.read("out/summary.csv"));
    let last_cells =
        |text: &str| text.lines().map(|row| row.rsplit(',').next().unwrap().to_owned()).collect::<Vec<_>>();
    assert_eq!(last_cells(&rows), ["stalled", "yes", "no", ""]);
    assert_eq!(last_cells(&summary), ["stalling", "1", "0", "0"]);
    assert_eq!(sandbox.run("out", &[]).jobs, (0, jobs));
    assert_eq!((sandbox.read("out/jobs.csv"), sandbox.read("out/summary.csv")), (rows, summary));
    sandbox.assert_checks("out", &[]);
}
