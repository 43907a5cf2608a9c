//! However a sweep is split or stopped, it ends with the bytes of a clean run.

use std::process::{Child, Command};
use std::time::{Duration, Instant};

use crate::common::{BINARY, SMALL, Sandbox};

/// Long enough for several checkpoints.
const LONG: &str = "primes = { from = 3, to = 97 }\nradicands = { from = 1, to = 2500 }\nalgorithms = ['murru', 'alg6']\nmeasures = ['lengths']";
const ENDLESS: &str =
    "primes = 97\nradicands = [2, 3, 6, 8, 11]\nalgorithms = ['alg6', { name = 'murru', max_steps = 1e10 }]";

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
fn threads_and_shards_change_no_byte() {
    let (sandbox, _) = with_clean_run(&format!("{SMALL}measures = ['growth', 'real_limit']"));
    for threads in [1, 2, 7] {
        sandbox.ok(&format!("run e.toml --out t{threads} --threads {threads}"));
        sandbox.assert_same_results("clean", &format!("t{threads}"));
    }
    for count in [1, 3, 50] {
        let shard =
            |index| sandbox.command(&format!("run e.toml --out s{count} --shard {index}/{count}")).spawn().unwrap();
        for child in (1..=count).map(shard).collect::<Vec<Child>>() {
            assert!(child.wait_with_output().unwrap().status.success());
        }
        sandbox.ok(&format!("merge e.toml --out s{count}"));
        sandbox.assert_same_results("clean", &format!("s{count}"));
    }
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
fn a_checkpoint_cut_or_damaged_anywhere_costs_only_time() {
    let (sandbox, jobs) = with_clean_run(&SMALL.replace("to = 300", "to = 20000").replace("= 200\n", "= 20\n"));
    let journal = std::fs::read(sandbox.path("clean/.padic-cf/checkpoints/1.journal")).unwrap();
    let (mut random, mut reused_in_all) = (fastrand::Rng::with_seed(2), 0);
    for trial in 0..40 {
        let (mut damaged, place) = (journal.clone(), random.usize(24..journal.len()));
        if trial % 2 == 0 {
            damaged.truncate(if trial < 6 { trial * 5 } else { place })
        } else {
            damaged[place] ^= 1 << random.u8(..8)
        }
        sandbox.write(&format!("{trial}/.padic-cf/checkpoints/1.journal"), damaged);
        let (computed, reused) = sandbox.ok(&format!("run e.toml --out {trial}")).jobs();
        assert!(computed > 0 && computed + reused == jobs);
        sandbox.assert_same_results("clean", &trial.to_string());
        reused_in_all += reused;
    }
    assert!(reused_in_all > 5 * jobs, "{reused_in_all} of {jobs}");
}

#[test]
fn work_is_recognised_by_its_content() {
    let (sandbox, jobs) = with_clean_run(SMALL);
    let rerun = |settings: &str| sandbox.ok(format!("run e.toml --out clean {settings}").trim()).jobs();
    sandbox.write("e.toml", format!("# a comment\n{}", SMALL.lines().rev().collect::<Vec<_>>().join("\n")));
    assert_eq!(rerun("--threads 3"), (0, jobs));
    assert_eq!(rerun("--set algorithms=['cycle:sbar,tbar','alg3']"), (0, jobs));
    assert_eq!(rerun("--set radicands=[19,6]").0, 0);
    assert_eq!(rerun("--set radicands.from=-90 --set radicands.to=400 --set primes=[3,5,7,29]").1, jobs);
    assert_eq!(rerun("--set algorithms=[{name='murru',exclude_purely_periodic=true},'alg5']"), (jobs / 2, jobs / 2));
    assert_eq!(rerun("--fresh"), (jobs, 0));
}

#[test]
fn a_higher_cap_recomputes_only_the_undecided_and_a_lower_one_reuses_what_it_can() {
    let sandbox = Sandbox::new(&SMALL.replace("'alg5'", "'alg5', 'ruban', 'alg6', 'mrs1'"));
    let (jobs, _) = sandbox.ok("run e.toml").jobs();
    let undecided = sandbox.read("results/e/jobs.csv").matches("undecided").count() as u64;
    for (cap, most_computed) in [(500, undecided), (7, jobs / 4), (1, jobs / 4), (300, 0)] {
        let (computed, _) = sandbox.ok(&format!("run e.toml --set max_steps={cap}")).jobs();
        assert!(computed <= most_computed && (cap != 500 || computed == undecided), "{cap}: {computed} of {jobs}");
        sandbox.ok(&format!("run e.toml --set max_steps={cap} --out {cap}"));
        sandbox.assert_same_results(&cap.to_string(), "results/e");
    }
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
#[test]
fn a_signal_stops_a_long_job_and_a_second_run_is_kept_out_until_then() {
    for (signal, code) in [("INT", 130), ("TERM", 143), ("USR1", 128 + signal_hook::consts::SIGUSR1)] {
        let sandbox = Sandbox::new(ENDLESS);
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

#[cfg(unix)]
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

#[cfg(unix)]
#[test]
fn a_full_disk_loses_nothing() {
    let (sandbox, _) = with_clean_run(SMALL);
    sandbox.ok("run e.toml --set radicands.to=10");
    let earlier = sandbox.read("results/e/jobs.csv");
    for blocks in [1, 12] {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" run e.toml");
        let output = Command::new("sh").args(["-c", &script, BINARY]).current_dir(sandbox.path("")).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains("run the same command again"));
        assert_eq!(sandbox.read("results/e/jobs.csv"), earlier);
    }
    sandbox.ok("run e.toml");
    sandbox.assert_same_results("clean", "results/e");
}

#[test]
fn a_replacement_that_stopped_halfway_is_finished() {
    let (sandbox, _) = with_clean_run(SMALL);
    sandbox.ok("run e.toml --set radicands.to=10");
    sandbox.write("results/e/counts.csv", sandbox.read("clean/counts.csv"));
    for name in ["jobs.csv", "manifest.json"] {
        sandbox.write(&format!("results/e/.padic-cf/staging/{name}"), sandbox.read(&format!("clean/{name}")));
    }
    assert!(!sandbox.ok("run e.toml").stderr.contains("edited"));
    sandbox.assert_same_results("clean", "results/e");
}

#[test]
fn files_that_are_not_ours_are_kept() {
    let sandbox = Sandbox::new(SMALL);
    for name in ["jobs.csv", "manifest.json"] {
        sandbox.write(&format!("{name}.d/{name}"), "mine");
        sandbox.fails(2, &format!("run e.toml --out {name}.d"), name);
        assert_eq!(sandbox.read(&format!("{name}.d/{name}")), "mine");
    }
    sandbox.write("results/e/summary.csv", "mine");
    sandbox.ok("run e.toml");
    sandbox.write("results/e/counts.csv", "edited");
    assert!(sandbox.ok("run e.toml --set write_jobs=false").stderr.contains("kept as"));
    assert_eq!(
        [sandbox.read("results/e/summary.csv"), sandbox.read("results/e/counts.edited-1.csv")],
        ["mine", "edited"]
    );
    assert!(!sandbox.path("results/e/jobs.csv").exists());
}

#[test]
fn a_rerun_keeps_the_manifest_and_a_newer_format_is_refused() {
    let (sandbox, _) = with_clean_run(SMALL);
    sandbox.edit("clean/manifest.json", env!("CARGO_PKG_VERSION"), "0.0.1");
    let manifest = sandbox.read("clean/manifest.json");
    sandbox.ok("run e.toml --out clean --fresh");
    assert_eq!(sandbox.read("clean/manifest.json"), manifest);
    sandbox.edit("clean/manifest.json", "\"format\": 1", "\"format\": 2");
    for command in ["run e.toml --out clean", "check e.toml --out clean", "report clean"] {
        sandbox.fails(2, command, "has format 2");
    }
    let sum = blake3::hash(b"3 anything").to_hex();
    sandbox.write("new/.padic-cf/checkpoints/1.journal", format!("padic-cf 3 {} anything\n", &sum[..16]));
    sandbox.fails(2, "run e.toml --out new", "upgrade padic-cf");
}

#[test]
fn a_checkpoint_with_a_damaged_format_number_is_set_aside() {
    let (sandbox, jobs) = with_clean_run(SMALL);
    let mut journal = std::fs::read(sandbox.path("clean/.padic-cf/checkpoints/1.journal")).unwrap();
    journal["padic-cf ".len()] = b'7';
    for (folder, journal) in [("new", &journal[..]), ("old", b"padic-cf 7 checkpoints\n")] {
        sandbox.write(&format!("{folder}/.padic-cf/checkpoints/1.journal"), journal);
        assert_eq!(sandbox.fails(0, &format!("run e.toml --out {folder}"), "is set aside as").jobs(), (jobs, 0));
        sandbox.assert_same_results("clean", folder);
    }
}

#[test]
fn merge_names_missing_duplicate_foreign_and_damaged_shards() {
    let sandbox = Sandbox::new(SMALL);
    let shard = |name: &str| sandbox.path(&format!("results/e/shards/{name}.shard"));
    sandbox.fails(2, "merge e.toml", "no finished shard");
    sandbox.ok("run e.toml --shard 1/3");
    sandbox.ok("run e.toml --shard 2/3 --set max_steps=9");
    std::fs::copy(shard("1-of-3"), shard("copy")).unwrap();
    for problem in
        ["missing: 2/3, 3/3", "duplicate shard 1/3: 1-of-3.shard, copy.shard", "not of this experiment: 2-of-3.shard"]
    {
        sandbox.fails(2, "merge e.toml", problem);
    }
    std::fs::remove_file(shard("copy")).unwrap();
    ["2/3", "3/3", "1/2"].iter().for_each(|part| drop(sandbox.ok(&format!("run e.toml --shard {part}"))));
    sandbox.fails(2, "merge e.toml", "from a split into 2 and not 3: 1-of-2.shard");
    std::fs::remove_file(shard("1-of-2")).unwrap();
    let whole = std::fs::read(shard("2-of-3")).unwrap();
    std::fs::write(shard("2-of-3"), &whole[..whole.len() - 1]).unwrap();
    sandbox.fails(2, "merge e.toml", "shard 2/3 is damaged");
    sandbox.ok("run e.toml --shard 2/3");
    sandbox.write("results/e/shards/._1-of-3.shard", b"\0\x05\x16\x07");
    sandbox.ok("merge e.toml");
    sandbox.fails(2, "run e.toml --shard 0/3", "1 <= I <= N");
}

/// The files in `data/format-1` were written when that format was released, and must never be regenerated.
#[test]
fn results_checkpoints_and_shards_of_format_1_still_open() {
    let sandbox = Sandbox::new(include_str!("../data/format-1/experiment.toml"));
    sandbox.write("journal/.padic-cf/checkpoints/1.journal", include_bytes!("../data/format-1/1.journal"));
    sandbox.write("shard/shards/1-of-1.shard", include_bytes!("../data/format-1/1-of-1.shard"));
    sandbox.write("stored/manifest.json", include_bytes!("../data/format-1/manifest.json"));
    sandbox.write("stored/counts.csv", include_bytes!("../data/format-1/counts.csv"));
    sandbox.write("stored/jobs.csv", include_bytes!("../data/format-1/jobs.csv"));
    sandbox.write("stored/summary.csv", include_bytes!("../data/format-1/summary.csv"));
    assert_eq!(sandbox.ok("run e.toml --out journal").jobs().0, 0);
    sandbox.ok("merge e.toml --out shard");
    sandbox.assert_same_results("journal", "shard");
    assert_eq!(sandbox.read("journal/jobs.csv"), sandbox.read("stored/jobs.csv"));
    sandbox.ok("check e.toml --out stored");
    sandbox.ok("report stored");

    sandbox.write("deeper/.padic-cf/checkpoints/1.journal", include_bytes!("../data/format-1/1.journal"));
    // The growth of an endless expansion is measured up to the cap.
    let undecided =
        ["undecided", "aperiodic"].map(|status| sandbox.read("stored/jobs.csv").matches(status).count() as u64);
    let (computed, reused) = sandbox.ok("run e.toml --set max_steps=900 --out deeper").jobs();
    assert!(computed == undecided.iter().sum::<u64>() && reused > 0, "{computed} {reused}");
    sandbox.ok("run e.toml --set max_steps=900 --out fresh");
    sandbox.assert_same_results("deeper", "fresh");
}

/// These too must never be regenerated.
#[test]
fn checkpoints_and_shards_of_format_2_still_open() {
    let sandbox = Sandbox::new(include_str!("../data/format-1/experiment.toml"));
    sandbox.write("journal/.padic-cf/checkpoints/1.journal", include_bytes!("../data/format-2/1.journal"));
    sandbox.write("shard/shards/1-of-1.shard", include_bytes!("../data/format-2/1-of-1.shard"));
    assert_eq!(sandbox.ok("run e.toml --out journal").jobs().0, 0);
    sandbox.ok("merge e.toml --out shard");
    sandbox.assert_same_results("journal", "shard");
    assert_eq!(sandbox.read("journal/jobs.csv"), include_str!("../data/format-1/jobs.csv"));
}
