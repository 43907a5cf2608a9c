//! The files of `experiments/`, carried in the binary.
//!
//! A package cannot reach outside its folder, so this crate has a copy of them, which `make` keeps up to date.

macro_rules! experiments {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../experiments/", $name, ".toml")))),*]
    };
}

/// Names and texts. The first two are those of Table 1.
pub const EXPERIMENTS: &[(&str, &str)] = experiments![
    "table1",
    "table1-by-definition",
    "all-algorithms",
    "primes-below-1000",
    "conjecture-p5",
    "threshold",
    "threshold-drift",
    "rstep-convergence",
    "rational-lengths",
    "conjecture-p5-quadratics",
    "yasutomi",
    "yasutomi-complex",
    "yasutomi-real",
    "yasutomi-threshold",
    "lagrange-table1",
    "lagrange-primes",
    "lagrange-radicands",
    "near-squares",
    "tutorial",
];

/// Table 1 as Wang and Deng print it. It is only ever compared with.
const PRINTED_TABLE: &str = include_str!("../experiments/table1-printed.csv");

/// The labels of the printed table's columns after p, and its rows.
pub fn printed_table() -> (Vec<&'static str>, Vec<Vec<u64>>) {
    let mut lines = PRINTED_TABLE.lines().map(|line| line.split(','));
    let labels = lines.next().into_iter().flatten().skip(1).collect();
    (labels, lines.map(|cells| cells.filter_map(|cell| cell.parse().ok()).collect()).collect())
}

#[test]
fn every_experiment_is_bundled_and_valid() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/experiments")).unwrap();
    let names: Vec<_> = folder.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    for (name, text) in EXPERIMENTS {
        assert!(names.contains(&format!("{name}.toml")));
        padic_cf_sweep::Experiment::parse(text, name, &[]).unwrap();
    }
}
