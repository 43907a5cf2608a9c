//! Results that a release got wrong. Commit a17dd46 wrote `data/two`, and 90d9f3c `data/misread`; never regenerate them.

use padic_cf_sweep::{Rows, RunOptions, estimate, status};

use crate::common::{Sandbox, assert_holds};

const WRONG_AT_TWO: &str = "the results for p = 2 may be wrong";
const RESULTS: [&str; 3] = ["counts.csv", "jobs.csv", "manifest.json"];

fn two() -> Sandbox {
    let sandbox = Sandbox::new(include_str!("../data/two/experiment.toml"));
    sandbox.restore("two", &RESULTS, "out");
    sandbox.restore("two", &["summary.csv", "1.journal"], "out");
    sandbox
}

/// What each reader of `out` is told.
fn warnings(sandbox: &Sandbox) -> [String; 4] {
    [
        sandbox.report("out").unwrap().warnings.join("\n"),
        status(&sandbox.load(&[]).unwrap(), &sandbox.path("out")).unwrap().doubts.join("\n"),
        Rows::open(&sandbox.path("out/counts.csv")).unwrap().warnings().join("\n"),
        sandbox.check("out", &[]).unwrap().1,
    ]
}

#[test]
fn wrong_results_in_q2_are_warned_of_until_a_run_has_recomputed_them() {
    let sandbox = two();
    warnings(&sandbox).iter().for_each(|said| assert_holds(said, WRONG_AT_TWO));
    let left = estimate(&sandbox.load(&[]).unwrap(), &sandbox.path("out"), &RunOptions::default()).unwrap();
    assert_eq!((left.jobs, left.done), (26, 16));

    // Those of Schneider's algorithm and of p = 3 are sound.
    let ran = sandbox.run("out", &[]);
    assert_eq!(ran.jobs, (10, 16));
    assert_holds(&ran.said, "which it stored are recomputed");
    let jobs = sandbox.read("out/jobs.csv");
    for (k, wrong, right) in [(140, "-0.1830,-1.4825", "-0.1504,-1.5100"), (145, "-0.1679,-1.4236", "-0.1679,-1.4225")]
    {
        let row = |cells| format!("2,x=sqrt(2^130+1+8*{k}),alg5,400,undecided,,,{k},,{cells}\n");
        assert!(include_str!("../data/two/jobs.csv").contains(&row(wrong)) && jobs.contains(&row(right)));
    }
    assert!(warnings(&sandbox).iter().all(|said| !said.contains(WRONG_AT_TWO)));
    let again = sandbox.run("out", &[]);
    assert!(again.jobs == (0, 26) && !again.said.contains("recomputed"), "{again:?}");
}

#[test]
fn results_that_prove_right_lose_the_warning_and_others_never_have_it() {
    for (setting, is_doubted) in [("title=any", true), ("primes=3", false), ("algorithms=schneider", false)] {
        let sandbox = Sandbox::new(include_str!("../data/two/experiment.toml"));
        sandbox.run("out", &[setting]);
        sandbox.edit("out/manifest.json", env!("CARGO_PKG_VERSION"), "0.1.0");
        let has_warning = || !Rows::open(&sandbox.path("out")).unwrap().warnings().is_empty();
        assert_eq!(has_warning(), is_doubted, "{setting}");
        std::fs::remove_dir_all(sandbox.path("out/.padic-cf")).unwrap();
        assert_eq!(sandbox.run("out", &[setting]).said.contains("are recomputed"), is_doubted);
        assert!(!has_warning());
    }
}

#[test]
fn a_merge_recomputes_the_wrong_jobs_of_a_shard() {
    let sandbox = Sandbox::new(include_str!("../data/two/experiment.toml"));
    sandbox.restore("two", &["1-of-1.shard"], "out");
    assert_eq!(sandbox.merge("out", &[]).unwrap().jobs, (10, 16));
    sandbox.run("fresh", &[]);
    sandbox.assert_same_results("fresh", "out");
}

#[test]
fn a_saved_search_in_q2_starts_again() {
    let (sandbox, search) = (Sandbox::new(include_str!("../data/two/experiment.toml")), "e9a3f91f8515ef1a.search");
    let settings = ["primes=2", "variables.k=140", "algorithms=alg5", "max_steps=400000", "measures=[]"];
    sandbox.restore("two", &[search], "out");
    assert_holds(&sandbox.run("out", &settings).said, "so it starts again");
    assert!(!sandbox.path("out/.padic-cf/searches").join(search).exists());
}

#[test]
fn results_of_a_misread_rule_open_with_a_warning_and_are_kept_but_not_reused() {
    let sandbox = Sandbox::new(include_str!("../data/misread/experiment.toml"));
    sandbox.restore("misread", &RESULTS, "out");
    sandbox.restore("misread", &["1.journal"], "out");
    sandbox.assert_run_refused(&[], "sbar tbar");
    sandbox.edit("e.toml", "sbar tbar", "sbar*tbar");
    for said in warnings(&sandbox) {
        ["valued", "product"]
            .iter()
            .for_each(|label| assert_holds(&said, &format!("{label}: the stored results are those of another")));
        assert!(!said.contains("alg5: the stored"));
    }
    let ran = sandbox.run("out", &[]);
    assert_eq!(ran.jobs, (6, 3));
    assert_holds(&ran.said, "valued: the stored results are those of another rule");
    let kept = ran.said.split("they are kept in ").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(sandbox.read(&format!("{kept}/jobs.csv")), include_str!("../data/misread/jobs.csv"));
    assert!(warnings(&sandbox).iter().all(|said| !said.contains("another rule")));
    let again = sandbox.run("out", &[]);
    assert_eq!(again.jobs, (0, 9));
    sandbox.run("fresh", &[]);
    sandbox.assert_same_results("fresh", "out");
}
