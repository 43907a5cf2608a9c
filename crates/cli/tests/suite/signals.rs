//! However a sweep is stopped, it loses little, and ends with the bytes of a clean run.

use std::process::{Child, Command};
use std::time::{Duration, Instant};

use crate::common::Sandbox;

/// Long enough for several checkpoints.
const LONG: &str = "primes = { from = 3, to = 97 }\nradicands = { from = 1, to = 2500 }\nalgorithms = ['murru', 'alg6']\nmeasures = ['lengths']";

fn with_clean_run(experiment: &str) -> (Sandbox, u64) {
    let sandbox = Sandbox::new(experiment);
    let (jobs, _) = sandbox.ok("run e.toml --out clean").jobs();
    (sandbox, jobs)
}

fn wait_until(condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn send(signal: &str, child: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
}

#[test]
fn killed_at_20_random_moments_it_resumes_and_earlier_results_stay_whole() {
    let (sandbox, jobs) = with_clean_run(LONG);
    sandbox.ok("run e.toml --set radicands=19");
    let counts = [sandbox.read("results/e/counts.csv"), sandbox.read("clean/counts.csv")];
    let saved_bytes = |folder: &str| -> u64 {
        let files = std::fs::read_dir(sandbox.path(&format!("{folder}/.padic-cf/checkpoints"))).unwrap();
        files.map(|file| file.unwrap().metadata().unwrap().len()).sum()
    };
    // Each run is killed at some moment after it has saved more, until a fifth of the work is left.
    let (mut random, enough) = (fastrand::Rng::with_seed(1), saved_bytes("clean") * 4 / 5);
    for kill in 1..=20 {
        let mut child = sandbox.command("run e.toml --threads 1").spawn().unwrap();
        wait_until(|| saved_bytes("results/e") >= enough * kill / 20);
        std::thread::sleep(Duration::from_micros(random.u64(..10_000)));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(counts.contains(&sandbox.read("results/e/counts.csv")));
    }
    let (computed, reused) = sandbox.ok("run e.toml").jobs();
    assert!(computed + reused == jobs && reused > jobs / 2, "{reused} of {jobs}");
    sandbox.assert_same_results("clean", "results/e");
}

#[test]
fn one_long_search_survives_kills_and_signals() {
    let sandbox = Sandbox::new("primes = 5\nradicands = ['10^22+6']\nmax_steps = 1e8\nalgorithms = ['alg5']");
    sandbox.ok("run e.toml --out clean");
    let saved = || {
        let mut files = std::fs::read_dir(sandbox.path("results/e/.padic-cf/searches")).ok()?.flatten();
        std::fs::read(files.find(|file| file.path().extension().is_some_and(|end| end == "search"))?.path()).ok()
    };
    // Each run is ended as soon as it has saved, so only runs that resume can finish.
    for stops in 0.. {
        let (earlier, child) = (saved(), std::cell::RefCell::new(sandbox.command("run e.toml").spawn().unwrap()));
        wait_until(|| {
            saved().is_some_and(|now| Some(now) != earlier) || child.borrow_mut().try_wait().unwrap().is_some()
        });
        let mut child = child.into_inner();
        match child.try_wait().unwrap() {
            None if cfg!(unix) && stops % 2 == 0 => send("TERM", &child),
            _ => child.kill().unwrap(),
        }
        if child.wait().unwrap().success() {
            assert!(stops > 0);
            break;
        }
        assert!(stops < 300, "it makes no headway");
    }
    sandbox.assert_same_results("clean", "results/e");
    assert_eq!(saved(), None);
}

#[cfg(unix)]
mod unix {
    use std::process::{Child, Command, Output, Stdio};
    use std::time::Duration;

    use super::{send, wait_until, with_clean_run};
    use crate::common::{BINARY, SMALL, Sandbox};

    const ENDLESS: &str = "primes = 97\nradicands = [1000000009]\nalgorithms = ['alg5']\nmax_steps = 1e10";
    const PARTLY_ENDLESS: &str =
        "primes = 97\nradicands = [2, 3, 6, 8, 11]\nalgorithms = ['alg6', { name = 'murru', max_steps = 1e10 }]";

    /// In the script, `$0` is the program.
    fn shell(sandbox: &Sandbox, script: &str) -> Child {
        let mut command = Command::new("sh");
        command.args(["-c", script, BINARY]).current_dir(sandbox.path("")).env("TMPDIR", sandbox.path("tmp"));
        std::fs::create_dir_all(sandbox.path("tmp")).unwrap();
        command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn signal_when(child: Child, signals: &str, is_ready: impl Fn() -> bool) -> (Option<i32>, String) {
        wait_until(is_ready);
        for signal in signals.split(' ') {
            std::thread::sleep(Duration::from_millis(200));
            send(signal, &child);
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

    #[test]
    fn a_signal_stops_a_long_job_and_a_second_run_is_kept_out_until_then() {
        for (signal, code) in [("INT", 130), ("TERM", 143), ("USR1", 128 + signal_hook::consts::SIGUSR1)] {
            let sandbox = Sandbox::new(PARTLY_ENDLESS);
            let child = sandbox.command("run e.toml --threads 7").spawn().unwrap();
            // The short jobs that stand behind endless ones are shared out, finished and saved.
            wait_until(|| sandbox.path("results/e/.padic-cf/checkpoints/1.journal").exists());
            sandbox.fails(2, "run e.toml", "another run is using");
            sandbox.fails(2, "run e.toml --shard 1/2", "another run is using");
            send(signal, &child);
            assert_eq!(child.wait_with_output().unwrap().status.code(), Some(code));
            assert!(!sandbox.path("results/e/counts.csv").exists());
            assert!(sandbox.ok("run e.toml --set algorithms=alg6").jobs().1 > 0);
        }
    }

    #[test]
    fn a_signal_stops_a_measure_inside_its_arithmetic() {
        let keys = "primes = 5\nnumbers = ['log(1+5^20000)']\nalgorithms = 'murru'\nmeasures = ['mean_valuation']";
        let sandbox = Sandbox::new(&format!("{keys}\nmax_steps = 1e6"));
        let child = std::cell::RefCell::new(sandbox.command("run e.toml").spawn().unwrap());
        wait_until(|| sandbox.path("results/e/.padic-cf/held/lock").exists());
        std::thread::sleep(Duration::from_millis(500));
        send("TERM", &child.borrow());
        wait_until(|| child.borrow_mut().try_wait().unwrap().is_some());
        assert_eq!(child.into_inner().wait().unwrap().code(), Some(143));
    }

    #[test]
    fn a_full_disk_loses_nothing() {
        let (sandbox, _) = with_clean_run(SMALL);
        sandbox.ok("run e.toml --set radicands.to=10");
        let earlier = sandbox.read("results/e/jobs.csv");
        for blocks in [1, 12] {
            let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" run e.toml");
            let output =
                Command::new("sh").args(["-c", &script, BINARY]).current_dir(sandbox.path("")).output().unwrap();
            assert_eq!(output.status.code(), Some(1));
            assert!(String::from_utf8_lossy(&output.stderr).contains("run the same command again"));
            assert_eq!(sandbox.read("results/e/jobs.csv"), earlier);
        }
        sandbox.ok("run e.toml");
        sandbox.assert_same_results("clean", "results/e");
    }
}
