//! The progress of long jobs, a file for each. `padic-cf-core` writes it, and checks that it is whole and the job's.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use super::Folder;
use crate::error::{At, Result};
use crate::files::{digest, files_in, write_whole};
use crate::notices::locked;

pub(crate) struct Searches {
    folder: PathBuf,
    /// The files that may be loaded.
    known: Mutex<HashSet<PathBuf>>,
    has_any: AtomicBool,
}

impl Searches {
    /// With `reuse`, it takes up the files of earlier runs too.
    pub fn new(folder: &Folder, reuse: bool) -> Result<Self> {
        let folder = folder.work().join("searches");
        let known: HashSet<_> = if reuse { files_in(&folder, "search")?.into_iter().collect() } else { HashSet::new() };
        Ok(Self { folder, has_any: (!known.is_empty()).into(), known: known.into() })
    }

    fn known(&self) -> MutexGuard<'_, HashSet<PathBuf>> {
        locked(&self.known)
    }

    fn path(&self, job: &str) -> PathBuf {
        self.folder.join(format!("{}.search", digest(job)))
    }

    /// The file of a job, if it has one. Naming the job is put off until there is any file.
    pub fn find(&self, job: impl FnOnce() -> Option<String>) -> Option<PathBuf> {
        self.has_any
            .load(Relaxed)
            .then(job)
            .flatten()
            .map(|job| self.path(&job))
            .filter(|path| self.known().contains(path))
    }

    pub fn save(&self, job: &str, progress: &[u8]) -> Result<PathBuf> {
        let path = self.path(job);
        fs::create_dir_all(&self.folder).and_then(|()| write_whole(&path, progress)).at(&path)?;
        self.known().insert(path.clone());
        self.has_any.store(true, Relaxed);
        Ok(path)
    }

    /// For a search that is of no more use. A file that stays costs only space.
    pub fn remove(&self, path: &PathBuf) {
        let mut known = self.known();
        known.remove(path);
        self.has_any.store(!known.is_empty(), Relaxed);
        let _ = fs::remove_file(path);
    }
}
