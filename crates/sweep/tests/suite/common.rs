//! Running experiments in a scratch folder.

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use padic_cf_sweep::{Experiment, Monitor, Result, RunOptions, RunSummary, Written};

pub const SMALL: &str =
    "primes = [5, 7, 29]\nradicands = { from = -50, to = 300 }\nmax_steps = 200\nalgorithms = ['murru', 'alg5']\n";

/// What a run or a merge did.
#[derive(Debug)]
pub struct Ran {
    /// The jobs computed, and those reused.
    pub jobs: (u64, u64),
    /// Its notices, a line each.
    pub said: String,
    pub set_aside: Vec<PathBuf>,
}

impl Ran {
    pub fn watch(sweep: impl FnOnce(&Monitor) -> Result<RunSummary>) -> Result<Self> {
        let monitor = Monitor::default();
        let RunSummary { computed, reused, set_aside, .. } = sweep(&monitor)?;
        Ok(Self { jobs: (computed, reused), said: monitor.take_notices().join("\n"), set_aside })
    }
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    /// A folder that holds the experiment e.toml.
    pub fn new(experiment: &str) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("e.toml", experiment);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) {
        assert!(self.read(name).contains(from), "{name} lacks {from}");
        self.write(name, self.read(name).replacen(from, to, 1));
    }

    /// e.toml, with each setting as `--set` takes it.
    pub fn load(&self, settings: &[&str]) -> Result<Experiment> {
        Experiment::load(&self.path("e.toml"), &settings.iter().map(|&setting| setting.into()).collect::<Vec<_>>())
    }

    pub fn try_run(&self, out: &str, settings: &[&str], options: &RunOptions) -> Result<Ran> {
        Ran::watch(|monitor| padic_cf_sweep::run(&self.load(settings)?, &self.path(out), options, monitor))
    }

    /// Runs e.toml, with these settings, into the folder `out`.
    #[track_caller]
    pub fn run(&self, out: &str, settings: &[&str]) -> Ran {
        self.try_run(out, settings, &RunOptions::default()).unwrap()
    }

    /// Runs one shard, such as `1/3`.
    #[track_caller]
    pub fn shard(&self, out: &str, settings: &[&str], shard: &str) -> Ran {
        self.try_run(out, settings, &options(|options| options.shard = Some(shard.parse().unwrap()))).unwrap()
    }

    pub fn merge(&self, out: &str, settings: &[&str]) -> Result<Ran> {
        Ran::watch(|monitor| {
            padic_cf_sweep::merge(&self.load(settings)?, &self.path(out), &RunOptions::default(), monitor)
        })
    }

    /// The differences, and the notices.
    pub fn check(&self, out: &str, settings: &[&str]) -> Result<(Vec<String>, String)> {
        let (monitor, mut differences) = (Monitor::default(), Vec::new());
        let note = |difference: &str| differences.push(difference.to_owned());
        let count =
            padic_cf_sweep::check(&self.load(settings)?, &self.path(out), &RunOptions::default(), &monitor, note)?;
        assert_eq!(count, differences.len() as u64);
        Ok((differences, monitor.take_notices().join("\n")))
    }

    #[track_caller]
    pub fn assert_checks(&self, out: &str, settings: &[&str]) {
        assert_eq!(self.check(out, settings).unwrap().0, [""; 0]);
    }

    /// Writes the report into `out/report`.
    pub fn report(&self, out: &str) -> Result<Written> {
        padic_cf_sweep::report(&self.path(out), &self.path(out).join("report"))
    }

    /// Asserts that a run into `out` is refused.
    #[track_caller]
    pub fn assert_run_refused(&self, settings: &[&str], wanted: &str) {
        assert_refused(self.try_run("out", settings, &RunOptions::default()), wanted);
    }

    /// Puts files that a release wrote, from a folder of `tests/data`, where that release had them in `out`.
    pub fn restore(&self, data: &str, names: &[&str], out: &str) {
        for name in names {
            let place = match name.rsplit('.').next() {
                Some("journal") => ".padic-cf/checkpoints",
                Some("search") => ".padic-cf/searches",
                Some("shard") => "shards",
                _ => ".",
            };
            let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(data).join(name);
            self.write(&format!("{out}/{place}/{name}"), std::fs::read(stored).unwrap());
        }
    }

    #[track_caller]
    pub fn assert_same_results(&self, left: &str, right: &str) {
        for name in ["counts.csv", "jobs.csv", "summary.csv", "manifest.json"] {
            let [left, right] = [left, right].map(|folder| std::fs::read(self.path(folder).join(name)).ok());
            assert!(left == right && (left.is_some() || name == "summary.csv"), "{name} differs");
        }
    }
}

/// A sandbox whose experiment has been run into `out`, and the number of its jobs.
#[track_caller]
pub fn with_results(experiment: &str) -> (Sandbox, u64) {
    let sandbox = Sandbox::new(experiment);
    let jobs = sandbox.run("out", &[]).jobs.0;
    (sandbox, jobs)
}

pub fn options(change: impl FnOnce(&mut RunOptions)) -> RunOptions {
    let mut options = RunOptions::default();
    change(&mut options);
    options
}

#[track_caller]
pub fn assert_holds(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "wanted `{wanted}` in {text}");
}

/// Asserts that something was refused as bad input, with a message that holds `wanted`.
#[track_caller]
pub fn assert_refused<T: Debug>(result: Result<T>, wanted: &str) {
    let is_refused = matches!(&result, Err(padic_cf_sweep::Error::BadInput(message)) if message.contains(wanted));
    assert!(is_refused, "wanted `{wanted}` in {result:?}");
}

pub fn utf16(text: &str, has_mark: bool, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    has_mark.then_some(0xFEFF).into_iter().chain(text.encode_utf16()).flat_map(to_bytes).collect()
}
