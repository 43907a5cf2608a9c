//! Finished work is found again, whatever else has changed, and gives the bytes of a clean run.

use std::path::Path;

use padic_cf_sweep::RunOptions;

use crate::common::{SMALL, Sandbox, assert_refused, options, with_results};

const JOURNAL: &str = ".padic-cf/checkpoints/1.journal";

fn fresh() -> RunOptions {
    options(|options| options.reuse = false)
}

#[test]
fn a_checkpoint_cut_or_damaged_anywhere_costs_only_time() {
    let (sandbox, jobs) = with_results(&SMALL.replace("to = 300", "to = 20000").replace("= 200\n", "= 20\n"));
    let journal = std::fs::read(sandbox.path("out").join(JOURNAL)).unwrap();
    let (mut random, mut reused_in_all) = (fastrand::Rng::with_seed(2), 0);
    for trial in 0..40 {
        let (mut damaged, place) = (journal.clone(), random.usize(24..journal.len()));
        if trial % 2 == 0 {
            damaged.truncate(if trial < 6 { trial * 5 } else { place })
        } else {
            damaged[place] ^= 1 << random.u8(..8)
        }
        sandbox.write(&format!("{trial}/{JOURNAL}"), damaged);
        let (computed, reused) = sandbox.run(&trial.to_string(), &[]).jobs;
        assert!(computed > 0 && computed + reused == jobs);
        sandbox.assert_same_results("out", &trial.to_string());
        reused_in_all += reused;
    }
    assert!(reused_in_all > 5 * jobs, "{reused_in_all} of {jobs}");
}

#[test]
fn work_is_recognised_by_its_content() {
    let (sandbox, jobs) = with_results(SMALL);
    let rerun = |settings: &[&str]| sandbox.run("out", settings).jobs;
    sandbox.write("e.toml", format!("# a comment\n{}", SMALL.lines().rev().collect::<Vec<_>>().join("\n")));
    assert_eq!(
        sandbox.try_run("out", &[], &options(|options| options.threads = 3.try_into().ok())).unwrap().jobs,
        (0, jobs)
    );
    assert_eq!(rerun(&["algorithms=['cycle:sbar,tbar','alg3']"]), (0, jobs));
    assert_eq!(rerun(&["radicands=[19,6]"]).0, 0);
    assert_eq!(rerun(&["radicands.from=-90", "radicands.to=400", "primes=[3,5,7,29]"]).1, jobs);
    assert_eq!(rerun(&["algorithms=[{name='murru',exclude_purely_periodic=true},'alg5']"]), (jobs / 2, jobs / 2));
    assert_eq!(sandbox.try_run("out", &[], &fresh()).unwrap().jobs, (jobs, 0));
}

#[test]
fn a_higher_cap_recomputes_only_the_undecided_and_a_lower_one_reuses_what_it_can() {
    let (sandbox, jobs) = with_results(&SMALL.replace("'alg5'", "'alg5', 'ruban', 'alg6', 'mrs1'"));
    let undecided = sandbox.read("out/jobs.csv").matches("undecided").count() as u64;
    for (cap, most_computed) in [(500, undecided), (7, jobs / 4), (1, jobs / 4), (300, 0)] {
        let setting = format!("max_steps={cap}");
        let (computed, _) = sandbox.run("out", &[&setting]).jobs;
        assert!(computed <= most_computed && (cap != 500 || computed == undecided), "{cap}: {computed} of {jobs}");
        sandbox.run(&cap.to_string(), &[&setting]);
        sandbox.assert_same_results(&cap.to_string(), "out");
    }
}

#[test]
fn a_fresh_run_keeps_the_checkpoints_of_other_jobs() {
    let (sandbox, jobs) = with_results(SMALL);
    assert_eq!(sandbox.try_run("out", &["primes=5"], &fresh()).unwrap().jobs.1, 0);
    assert_eq!(sandbox.run("out", &[]).jobs, (0, jobs));
}

fn size_of(folder: &Path) -> u64 {
    let size = |entry: std::fs::DirEntry| {
        if entry.path().is_dir() { size_of(&entry.path()) } else { entry.metadata().unwrap().len() }
    };
    std::fs::read_dir(folder).unwrap().map(|entry| size(entry.unwrap())).sum()
}

#[test]
fn every_kind_of_grid_has_small_checkpoints() {
    for grid in [
        "radicands = { from = 1, to = 50000 }",
        "numerators = [1]\ndenominators = { from = 1, to = 50000 }",
        "family = 'z+1/k'\nvariables = { k = { from = 1, to = 50000 }, z = [0] }",
    ] {
        let (sandbox, jobs) = with_results(&format!("primes = [3, 5]\nalgorithms = ['alg5']\n{grid}"));
        assert!(size_of(&sandbox.path("out/.padic-cf")) < 8 * jobs, "{grid}");
    }
}

#[test]
fn a_checkpoint_of_a_newer_format_is_refused() {
    let (sandbox, sum) = (Sandbox::new(SMALL), blake3::hash(b"3 anything").to_hex());
    sandbox.write(&format!("out/{JOURNAL}"), format!("padic-cf 3 {} anything\n", &sum[..16]));
    assert_refused(sandbox.try_run("out", &[], &RunOptions::default()), "upgrade padic-cf");
}

#[test]
fn a_checkpoint_with_a_damaged_format_number_is_set_aside() {
    let (sandbox, jobs) = with_results(SMALL);
    let mut journal = std::fs::read(sandbox.path("out").join(JOURNAL)).unwrap();
    journal["padic-cf ".len()] = b'7';
    for (folder, journal) in [("new", &journal[..]), ("old", b"padic-cf 7 checkpoints\n")] {
        sandbox.write(&format!("{folder}/{JOURNAL}"), journal);
        let ran = sandbox.run(folder, &[]);
        assert!(ran.jobs == (jobs, 0) && ran.said.contains("is set aside as"), "{ran:?}");
        sandbox.assert_same_results("out", folder);
    }
}
