//! No command discards work that it was not asked to recompute, whatever the machine does.

use crate::common::{SMALL, Sandbox};

fn size_of(folder: &std::path::Path) -> u64 {
    let size = |entry: std::fs::DirEntry| {
        if entry.path().is_dir() { size_of(&entry.path()) } else { entry.metadata().unwrap().len() }
    };
    std::fs::read_dir(folder).unwrap().map(|entry| size(entry.unwrap())).sum()
}

#[test]
fn table1_says_when_it_replaces_another_experiment_and_keeps_that() {
    let sandbox = Sandbox::new("");
    sandbox.ok("init --from table1");
    let wider = "run table1.toml --set primes=[101,103]";
    let (jobs, _) = sandbox.ok(wider).jobs();
    let counts = sandbox.read("results/table1/counts.csv");
    let notice = sandbox.fails(0, "table1", "held the results of a different experiment").stderr;
    let kept = notice.split("they are kept in ").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(sandbox.read(&format!("{kept}/counts.csv")), counts);
    assert_eq!(sandbox.ok(wider).jobs(), (0, jobs));
}

#[test]
fn fresh_keeps_the_checkpoints_of_other_jobs() {
    let sandbox = Sandbox::new(SMALL);
    let (jobs, _) = sandbox.ok("run e.toml").jobs();
    assert_eq!(sandbox.ok("run e.toml --fresh --set primes=5").jobs().1, 0);
    assert_eq!(sandbox.ok("run e.toml").jobs(), (0, jobs));
}

#[test]
fn an_empty_page_left_by_a_full_disk_is_replaced() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.ok("run e.toml");
    sandbox.write("results/e/report/index.html", "");
    sandbox.ok("report results/e");
    assert!(sandbox.read("results/e/report/index.html").contains("<table"));
}

#[test]
fn every_kind_of_grid_has_small_checkpoints() {
    let grids = [
        "radicands = { from = 1, to = 50000 }",
        "numerators = [1]\ndenominators = { from = 1, to = 50000 }",
        "family = '1/k'\nvariables = { k = { from = 1, to = 50000 }, z = [0] }",
    ];
    for grid in grids {
        let sandbox =
            Sandbox::new(&format!("primes = [3, 5]\nalgorithms = ['alg5']\n{}", grid.replace("1/k", "z+1/k")));
        let (jobs, _) = sandbox.ok("run e.toml").jobs();
        assert!(size_of(&sandbox.path("results/e/.padic-cf")) < 8 * jobs, "{grid}");
    }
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

#[cfg(unix)]
mod unix {
    use std::process::{Child, Command, Output, Stdio};
    use std::time::{Duration, Instant};

    use crate::common::{BINARY, SMALL, Sandbox};

    const ENDLESS: &str = "primes = 97\nradicands = [1000000009]\nalgorithms = ['alg5']\nmax_steps = 1e10";

    /// In the script, `$0` is the program.
    fn shell(sandbox: &Sandbox, script: &str) -> Child {
        let mut command = Command::new("sh");
        command.args(["-c", script, BINARY]).current_dir(sandbox.path("")).env("TMPDIR", sandbox.path("tmp"));
        std::fs::create_dir_all(sandbox.path("tmp")).unwrap();
        command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn signal_when(child: Child, signals: &str, is_ready: impl Fn() -> bool) -> (Option<i32>, String) {
        let start = Instant::now();
        while !is_ready() {
            assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting");
            std::thread::sleep(Duration::from_millis(5));
        }
        for signal in signals.split(' ') {
            std::thread::sleep(Duration::from_millis(200));
            Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        }
        let Output { status, stderr, .. } = child.wait_with_output().unwrap();
        (status.code(), String::from_utf8(stderr).unwrap())
    }

    #[test]
    fn an_interrupted_fresh_run_advises_leaving_fresh_out_and_nohup_is_respected() {
        let sandbox = Sandbox::new(ENDLESS);
        let child = shell(&sandbox, "trap '' HUP; exec \"$0\" run e.toml --fresh");
        let (code, message) = signal_when(child, "HUP TERM", || sandbox.path("results/e/.padic-cf/searches").exists());
        assert!(code == Some(143) && message.contains("without --fresh"), "{code:?} {message}");
    }

    #[test]
    fn a_hang_up_leaves_no_temporary_folder() {
        let sandbox = Sandbox::new(ENDLESS);
        sandbox.ok("run e.toml --set max_steps=9");
        let is_empty = || std::fs::read_dir(sandbox.path("tmp")).unwrap().next().is_none();
        // If the tests themselves run under nohup, the second signal is the one that stops it.
        let (code, _) = signal_when(shell(&sandbox, "exec \"$0\" check e.toml"), "HUP TERM", || !is_empty());
        assert!(matches!(code, Some(129 | 143)) && is_empty(), "{code:?}");
    }

    #[test]
    fn every_measure_obeys_a_signal_within_a_memory_cap() {
        for measure in ["convergence", "real_limit", "u_condition", "mean_valuation", "last_convergent", "growth"] {
            let sandbox = Sandbox::new(&format!(
                "primes = 29\nradicands = [1000000000003]\nalgorithms = ['alg5']\nmax_steps = 1e8\nmeasures = ['{measure}']"
            ));
            let child = shell(&sandbox, "ulimit -v 500000; exec \"$0\" run e.toml --threads 1");
            let (code, message) = signal_when(child, "0 0 INT", || sandbox.path("results/e/.padic-cf").exists());
            assert!(matches!(code, Some(0 | 130)), "{measure}: {code:?} {message}");
        }
    }

    #[test]
    fn a_thousand_threads_under_a_memory_cap_give_the_same_results() {
        let sandbox = Sandbox::new(SMALL);
        sandbox.ok("run e.toml --out clean");
        let output = shell(&sandbox, "ulimit -v 100000; exec \"$0\" run e.toml --threads 1024").wait_with_output();
        assert!(output.as_ref().unwrap().status.success(), "{output:?}");
        sandbox.assert_same_results("clean", "results/e");
    }
}
