//! Running experiments in a scratch folder.

#![allow(dead_code)]

use std::fmt::Debug;
use std::path::PathBuf;

use padic_cf_sweep::{Experiment, Monitor, Result, RunOptions, RunSummary};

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

    #[track_caller]
    pub fn assert_same_results(&self, left: &str, right: &str) {
        for name in ["counts.csv", "jobs.csv", "summary.csv", "manifest.json"] {
            let [left, right] = [left, right].map(|folder| std::fs::read(self.path(folder).join(name)).ok());
            assert!(left == right && (left.is_some() || name == "summary.csv"), "{name} differs");
        }
    }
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
