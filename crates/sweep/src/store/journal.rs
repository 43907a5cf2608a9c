//! Writing checkpoints. Each run appends to a file of its own, so a torn end is never written after.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Folder;
use super::heading::{self, Heading, Work};
use crate::error::{At, Result};
use crate::files::{files_in, sync};
use crate::grid::Shard;
use crate::notices::Notices;

/// A power cut loses at most this much more than a kill does.
const SYNC_INTERVAL: Duration = Duration::from_secs(60);

pub(crate) struct Journal {
    folder: PathBuf,
    work: Work,
    notices: Notices,
    /// Made on first use, so that a run that computes nothing leaves nothing.
    file: Option<(File, PathBuf)>,
    last_sync: Instant,
}

impl Journal {
    pub fn new(folder: &Folder, work: &Work, shard: Option<Shard>) -> Self {
        let (work, notices) = (work.clone(), folder.notices.clone());
        Self { folder: folder.journals(&work, shard), work, notices, file: None, last_sync: Instant::now() }
    }

    pub fn append(&mut self, frames: &[u8]) -> Result<()> {
        if frames.is_empty() {
            return Ok(());
        }
        // After a failed write the file is left alone.
        let (mut file, path) = self.file.take().map_or_else(|| self.create(), Ok)?;
        file.write_all(frames).at(&path)?;
        if self.last_sync.elapsed() > SYNC_INTERVAL {
            sync(&file, &self.notices).at(&path)?;
            self.last_sync = Instant::now();
        }
        self.file = Some((file, path));
        Ok(())
    }

    /// Makes sure of what has been appended, before another copy of it is removed.
    pub fn sync(&self) -> Result<()> {
        self.file.as_ref().map_or(Ok(()), |(file, path)| sync(file, &self.notices).at(path))
    }

    /// Removes the other journals of the same work, once this one holds all of it.
    pub fn supersede(&self) -> Result<()> {
        let Some((_, own)) = &self.file else { return Ok(()) };
        let mut others = files_in(&self.folder, "journal")?;
        others.retain(|path| path != own);
        if !others.is_empty() {
            self.sync()?;
        }
        for path in others {
            if matches!(heading::open(&path), Ok((Heading::Current(_, work), _)) if work == self.work) {
                fs::remove_file(&path).at(&path)?;
            }
        }
        Ok(())
    }

    fn create(&self) -> Result<(File, PathBuf)> {
        fs::create_dir_all(&self.folder).at(&self.folder)?;
        let mut number = files_in(&self.folder, "journal")?.len();
        loop {
            number += 1;
            let path = self.folder.join(format!("{number}.journal"));
            match File::create_new(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                file => {
                    let mut file = file.at(&path)?;
                    let written = file.write_all(self.work.heading(None).as_bytes());
                    written.inspect_err(|_| drop(fs::remove_file(&path))).at(&path)?;
                    return Ok((file, path));
                }
            }
        }
    }
}
