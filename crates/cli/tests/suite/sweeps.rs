//! The flags, messages and exit codes of `init`, `run`, `merge`, `check` and `status`.

use crate::common::{SMALL, Sandbox};

#[test]
fn table1_writes_the_counts_of_the_reference() {
    let sandbox = Sandbox::new("");
    sandbox.ok("table1");
    assert_eq!(
        sandbox.read("results/table1-by-definition/counts.csv"),
        include_str!("../data/table1-by-definition.csv")
    );
}

#[test]
fn table1_says_when_it_replaces_another_experiment_and_keeps_that() {
    let sandbox = Sandbox::new("");
    sandbox.ok("init --from table1");
    let wider = "run table1.toml --set primes=101..103";
    let (jobs, _) = sandbox.ok(wider).jobs();
    let counts = sandbox.read("results/table1/counts.csv");
    let notice = sandbox.fails(0, "table1", "held the results of a different experiment").stderr;
    let kept = notice.split("they are kept in ").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(sandbox.read(&format!("{kept}/counts.csv")), counts);
    assert_eq!(sandbox.ok(wider).jobs(), (0, jobs));
}

#[test]
fn a_dry_run_counts_the_jobs_and_writes_nothing() {
    let sandbox = Sandbox::new("");
    sandbox.ok("init starter.toml");
    sandbox.fails(2, "init starter.toml", "exists already");
    let before = sandbox.ok("run starter.toml --dry-run").stdout;
    assert!(!sandbox.path("results").exists());
    let (jobs, _) = sandbox.ok("run starter.toml").jobs();
    assert!(before.starts_with(&format!("jobs:         {jobs}\nalready done: 0\n")), "{before}");
    assert!(
        sandbox.ok("run starter.toml --dry-run --set primes.to=41").stdout.contains(&format!("already done: {jobs}\n"))
    );
}

#[test]
fn status_tells_what_is_done() {
    let sandbox = Sandbox::new(SMALL);
    assert!(sandbox.ok("status e.toml").stdout.contains("none yet"));
    assert!(!sandbox.path("results").exists());
    ["1/4", "2/4", "4/4"].iter().for_each(|part| drop(sandbox.ok(&format!("run e.toml --shard {part}"))));
    let status = sandbox.ok("status e.toml").stdout;
    for line in ["3 of 4 done: 1-2, 4", "1 of 4 not started: 3", "time left:"] {
        assert!(status.contains(line), "{status}");
    }
    let (_, jobs) = (sandbox.ok("run e.toml --shard 3/4"), sandbox.ok("merge e.toml").jobs().1);
    assert!(sandbox.ok("status e.toml").stdout.starts_with(&format!(
        "results:    finished, in {}\njobs:       {jobs} of {jobs} done",
        std::path::Path::new("results").join("e").display()
    )));
    assert!(sandbox.ok("status e.toml --set primes=3").stdout.contains("another experiment"));
}

#[test]
fn each_flag_reaches_the_run() {
    let sandbox = Sandbox::new(SMALL);
    let (jobs, _) = sandbox.ok("run e.toml --out whole --threads 3 --no-checkpoints").jobs();
    assert_eq!(sandbox.ok("run e.toml --out whole").jobs(), (jobs, 0));
    assert_eq!(sandbox.ok("run e.toml --out whole").jobs(), (0, jobs));
    assert_eq!(sandbox.ok("run e.toml --out whole --fresh").jobs(), (jobs, 0));
    for child in [1, 2, 3].map(|index| sandbox.command(&format!("run e.toml --shard {index}/3")).spawn().unwrap()) {
        assert!(child.wait_with_output().unwrap().status.success());
    }
    sandbox.ok("merge e.toml");
    sandbox.assert_same_results("whole", "results/e");
}

#[test]
fn bad_input_exits_with_2_and_a_failure_or_a_difference_with_1() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.fails(2, "run e.toml --set prime=5", "did you mean `primes`?");
    sandbox.fails(2, "run e.toml --shard 0/3", "1 <= I <= N");
    sandbox.fails(2, "merge e.toml", "no finished shard");
    for flag in ["", " --dry-run"] {
        sandbox.fails(1, &format!("run e.toml --set algorithms=rule:s+1/p{flag}"), "is no floor of");
    }
    sandbox.ok("run e.toml");
    sandbox.ok("check e.toml");
    sandbox.edit("results/e/jobs.csv", "5,19,alg5,200,periodic,1,6", "5,19,alg5,200,periodic,1,7");
    assert_eq!(
        sandbox.fails(1, "check e.toml", "1 place(s)").stdout,
        "jobs.csv: p = 5, D = 19, algorithm = alg5: period is 7, but recomputes as 6\n"
    );
    sandbox.fails(0, "run e.toml", "had been edited, and is kept as");
}

#[test]
fn warnings_reach_the_user() {
    let sandbox = Sandbox::new("primes = 2\nradicands = 17\nalgorithms = ['alg5', 'cycle:tbar']");
    sandbox.fails(0, "run e.toml", "do not converge");
    sandbox.edit("results/e/manifest.json", env!("CARGO_PKG_VERSION"), "0.1.0");
    for command in ["report results/e", "check e.toml"] {
        sandbox.fails(0, command, "warning: the results for p = 2 may be wrong");
    }
    assert!(sandbox.fails(0, "status e.toml", "p = 2 may be wrong").stdout.contains("finished, but some may be wrong"));
    sandbox.write("results/e/.padic-cf/staging/manifest.json", sandbox.read("results/e/manifest.json"));
    assert!(sandbox.ok("status e.toml").stdout.contains("half replaced"));

    sandbox.write("e.toml", "primes = 5\nalgorithms = 'alg5'\nfamily = 'sqrt(5*k^2)'\nvariables = { k = '1..10^11' }");
    let ended = sandbox.fails(0, "run e.toml --dry-run --out none", "no number is a job");
    assert!(ended.stdout.contains("about 0\n") && !ended.stdout.contains("second"), "{ended:?}");
}
