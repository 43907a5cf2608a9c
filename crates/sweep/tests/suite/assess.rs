//! The verdicts of an assessment.

use padic_cf_core::{BigRational, Expansion, Number, Prime};
use padic_cf_sweep::{Assessment, Kind, Monitor, Property, RunOptions, Tried, Verdicts};

use crate::common::{Sandbox, assert_holds};

fn verdicts(sandbox: &Sandbox, algorithm: &str, primes: &str) -> (Verdicts, String) {
    let (assessment, monitor) =
        (Assessment::new(&[algorithm.parse().unwrap()], primes, false).unwrap(), Monitor::default());
    (assessment.run(&sandbox.path(""), &RunOptions::default(), &monitor).unwrap(), monitor.take_notices().join("\n"))
}

fn assess(algorithm: &str, p: u64, property: Property) -> Tried {
    verdicts(&Sandbox::new(""), algorithm, &p.to_string()).0.get(p, 0, property, &Kind::ALL)
}

fn expand(number: &str, algorithm: &str) -> Expansion {
    Expansion::new(&Number::parse(number, &Prime::new(5).unwrap()).unwrap(), &algorithm.parse().unwrap(), 1000).unwrap()
}

#[test]
fn it_finds_the_known_failures() {
    assert_eq!(assess("mrs1", 5, Property::Finiteness).example(), Some("1/2"));
    assert_eq!(assess("mrs2", 3, Property::Finiteness).example(), Some("2/5"));
    assert_eq!(assess("ruban", 5, Property::Periodicity).example(), Some("sqrt(-1)"));
    for (algorithm, start) in [("cycle:t,tbar", "sqrt("), ("lagrange", "root(x^3")] {
        let found = assess(algorithm, 5, Property::Convergence);
        let example = found.example().unwrap();
        assert!(example.starts_with(start), "{example}");
        assert_eq!(expand(example, algorithm).test_convergence().unwrap(), Some(false));
    }
}

#[test]
fn it_says_when_it_leaves_out_two() {
    assert_holds(&verdicts(&Sandbox::new(""), "browkin4", "2,3").1, "p = 2 is left out");
    assert_eq!(verdicts(&Sandbox::new(""), "browkin4", "3").1, "");
}

#[test]
fn no_undecided_job_is_a_failure() {
    let (found, _) = verdicts(&Sandbox::new(""), "alg6", "2..7");
    for property in [Property::Finiteness, Property::Convergence, Property::Periodicity] {
        assert!(
            [2, 3, 5, 7]
                .map(|p| found.get(p, 0, property, &Kind::ALL))
                .iter()
                .all(|found| found.failed == 0 && found.tried > 0)
        );
    }
    let open = assess("browkin1", 5, Property::Periodicity);
    assert!(open.failed == 0 && open.example().is_none() && open.undecided > 100);
}

#[test]
fn a_stall_is_told_from_a_gain_of_digits_and_is_no_failure() {
    let (stalling, gaining) = (assess("cycle:u", 5, Property::Convergence), assess("murru", 5, Property::Convergence));
    assert!(stalling.stalled > 1000 && stalling.stalled == stalling.undecided && stalling.failed == 0, "{stalling:?}");
    assert!(expand(stalling.stalled_example().unwrap(), "cycle:u").stalled().unwrap());
    assert!(gaining.undecided > 100 && gaining.stalled == 0 && gaining.stalled_example().is_none(), "{gaining:?}");
}

#[test]
fn the_mean_period_is_that_of_the_periods_found_whether_computed_or_stored() {
    let sandbox = Sandbox::new("");
    let means = [(); 2].map(|()| {
        verdicts(&sandbox, "murru", "5").0.get(5, 0, Property::Periodicity, &[Kind::RealRoots]).mean_period()
    });
    let jobs = sandbox.read("real-roots/jobs.csv");
    let periods: Vec<u64> = jobs.lines().filter_map(|row| row.split(',').nth(6)?.parse().ok()).collect();
    let expected = Some(BigRational::new(periods.iter().sum::<u64>().into(), periods.len().into()));
    assert!(periods.len() < jobs.lines().count() - 1 && means.iter().all(|mean| *mean == expected), "{means:?}");
}

#[test]
fn its_experiments_run_and_outlast_a_change_of_line_endings() {
    let sandbox = Sandbox::new("");
    verdicts(&sandbox, "rule:sbar;t", "5,7");
    sandbox.write("e.toml", sandbox.read("quadratics.toml"));
    sandbox.assert_checks("quadratics", &[]);
    sandbox.write("quadratics.toml", sandbox.read("e.toml").replace('\n', "\r\n"));
    assert_eq!(verdicts(&sandbox, "rule:sbar;t", "5,7").1, "");
}
