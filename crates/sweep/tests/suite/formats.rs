//! What the releases stored still opens. The files in `data` must never be regenerated.

use crate::common::{Sandbox, assert_holds};

const EXPERIMENT: &str = include_str!("../data/format-1/experiment.toml");

#[test]
fn checkpoints_and_shards_of_each_format_still_open() {
    for format in ["format-1", "format-2"] {
        let sandbox = Sandbox::new(EXPERIMENT);
        sandbox.restore(format, &["1.journal"], "journal");
        sandbox.restore(format, &["1-of-1.shard"], "shard");
        assert_eq!(sandbox.run("journal", &[]).jobs.0, 0);
        sandbox.merge("shard", &[]).unwrap();
        sandbox.assert_same_results("journal", "shard");
        assert_eq!(sandbox.read("journal/jobs.csv"), include_str!("../data/format-1/jobs.csv"));
        assert_eq!(sandbox.read("journal/summary.csv"), include_str!("../data/format-1/summary.csv"));
    }
}

#[test]
fn results_of_format_1_still_open_and_its_checkpoints_serve_another_cap() {
    let sandbox = Sandbox::new(EXPERIMENT);
    sandbox.restore("format-1", &["manifest.json", "counts.csv", "jobs.csv", "summary.csv"], "stored");
    sandbox.assert_checks("stored", &[]);
    sandbox.report("stored").unwrap();

    sandbox.restore("format-1", &["1.journal"], "deeper");
    // The growth of an endless expansion is measured up to the cap.
    let undecided =
        ["undecided", "aperiodic"].map(|status| sandbox.read("stored/jobs.csv").matches(status).count() as u64);
    let (computed, reused) = sandbox.run("deeper", &["max_steps=900"]).jobs;
    assert!(computed == undecided.iter().sum::<u64>() && reused > 0, "{computed} {reused}");
    sandbox.run("fresh", &["max_steps=900"]);
    sandbox.assert_same_results("deeper", "fresh");
}

/// Commit a17dd46 wrote these files, and those of the next test.
#[test]
fn results_stored_without_caveats_pass_check_and_gain_them_on_resuming() {
    let sandbox = Sandbox::new(include_str!("../data/format-2/caveats/experiment.toml"));
    sandbox.restore("format-2/caveats", &["counts.csv", "jobs.csv", "manifest.json", "1.journal"], "out");
    sandbox.assert_checks("out", &[]);
    assert_holds(&sandbox.report("out").unwrap().warnings.join("\n"), "do not record whether each period converges");
    let ran = sandbox.run("out", &[]);
    assert!(ran.jobs.0 == 0 && ran.said.contains("do not converge"), "{ran:?}");
    assert_holds(&sandbox.run("fresh", &[]).said, "the digits ran out");
    sandbox.assert_same_results("fresh", "out");
}

#[test]
fn results_for_all_algorithms_pass_check_when_there_are_more() {
    let sandbox = Sandbox::new(include_str!("../data/format-2/all/experiment.toml"));
    sandbox.restore("format-2/all", &["counts.csv", "jobs.csv", "manifest.json"], "out");
    let (differences, said) = sandbox.check("out", &[]).unwrap();
    assert!(differences.is_empty() && said.contains("universal; `run` adds them"), "{differences:?} {said}");
    sandbox.edit("out/jobs.csv", "periodic", "undecided");
    assert_eq!(sandbox.check("out", &[]).unwrap().0.len(), 1);
}
