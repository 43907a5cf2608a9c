//! What the fuzz targets share. The stored files start from those of `crates/sweep/tests/data/format-1`.

use std::path::Path;
use std::sync::LazyLock;

use padic_cf_core::Prime;
use padic_cf_sweep::{Experiment, Monitor, Result, RunOptions, RunSummary};

pub const COUNTS: &[u8] = include_bytes!("../../crates/sweep/tests/data/format-1/counts.csv");
const JOBS: &[u8] = include_bytes!("../../crates/sweep/tests/data/format-1/jobs.csv");

pub static EXPERIMENT: LazyLock<Experiment> = LazyLock::new(|| {
    Experiment::parse(include_str!("../../crates/sweep/tests/data/format-1/experiment.toml"), "fuzz", &[]).unwrap()
});

/// The text's length picks the prime, so that a seed is plain text.
pub fn prime_for(text: &str) -> Prime {
    static PRIMES: LazyLock<[Prime; 5]> =
        LazyLock::new(|| [5, 2, 7, 31, (1 << 61) - 1].map(|p| Prime::new(p).unwrap()));
    PRIMES[text.len() % PRIMES.len()].clone()
}

pub fn options() -> RunOptions {
    let mut options = RunOptions::default();
    options.threads = 1.try_into().ok();
    options
}

/// A results folder.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    #[expect(clippy::new_without_default, reason = "it makes a folder")]
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: &[u8]) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).and_then(|()| std::fs::write(path, content)).unwrap();
    }

    pub fn run(&self) -> Result<RunSummary> {
        padic_cf_sweep::run(&EXPERIMENT, self.path(), &options(), &Monitor::default())
    }

    pub fn merge(&self) -> Result<RunSummary> {
        padic_cf_sweep::merge(&EXPERIMENT, self.path(), &options(), &Monitor::default())
    }

    pub fn assert_right(&self) {
        assert_eq!(std::fs::read(self.path().join("jobs.csv")).unwrap(), JOBS);
    }
}

/// The file with the checksum of each frame made right, so that the fuzzer gets past it.
pub fn with_true_checksums(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let mut start = bytes.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    while let Some(header) = bytes.get(start..start + 32) {
        let length = |at: usize| u32::from_le_bytes(header[at..at + 4].try_into().unwrap()) as usize;
        let end = start + 32 + length(8) + length(12);
        let Some(checksum) = bytes.get(start + 8..end).map(blake3::hash) else { break };
        bytes[start..start + 8].copy_from_slice(&checksum.as_bytes()[..8]);
        start = end;
    }
    bytes
}
