//! The files of `experiments/`, carried in the binary.

/// Names and texts. The first two are those of Table 1.
pub const EXPERIMENTS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/experiments.rs"));

/// Table 1 as Wang and Deng print it. It is only ever compared with.
const PRINTED_TABLE: &str = include_str!(concat!(env!("EXPERIMENTS"), "/table1-printed.csv"));

/// The labels of the printed table's columns after p, and its rows.
pub fn printed_table() -> (Vec<&'static str>, Vec<Vec<u64>>) {
    let mut lines = PRINTED_TABLE.lines().map(|line| line.split(','));
    let labels = lines.next().into_iter().flatten().skip(1).collect();
    (labels, lines.map(|cells| cells.filter_map(|cell| cell.parse().ok()).collect()).collect())
}

#[test]
fn every_experiment_is_bundled_and_valid() {
    assert_eq!([EXPERIMENTS[0].0, EXPERIMENTS[1].0], ["table1", "table1-by-definition"]);
    for (name, text) in EXPERIMENTS {
        padic_cf_sweep::Experiment::parse(text, name, &[]).unwrap();
    }
}
