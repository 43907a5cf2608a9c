//! A result file being written, with its checksum.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::thread::{Builder, JoinHandle};
use std::time::{Duration, Instant};

use super::manifest::FileEntry;
use crate::error::{At, Result};
use crate::files::sync;
use crate::notices::Notices;

/// The growth, beyond an eighth of its size, at which a file is synced again.
const SYNC_BYTES: u64 = 1 << 17;
/// A shorter run has too little to write for that to pay.
const TIME_BETWEEN_SYNCS: Duration = Duration::from_millis(40);

pub(crate) struct StagedFile {
    name: &'static str,
    path: PathBuf,
    file: BufWriter<File>,
    hasher: blake3::Hasher,
    /// Syncing as the file grows leaves little to wait for at the end, when no worker has anything else to do.
    sync: Option<JoinHandle<io::Result<()>>>,
    next_sync: u64,
    last_sync: Instant,
    notices: Notices,
}

impl StagedFile {
    pub(super) fn create(folder: &Path, name: &'static str, notices: &Notices) -> Result<Self> {
        let path = folder.join(name);
        let file = BufWriter::new(File::create(&path).at(&path)?);
        Ok(Self {
            name,
            path,
            file,
            hasher: blake3::Hasher::new(),
            sync: None,
            next_sync: SYNC_BYTES,
            last_sync: Instant::now(),
            notices: notices.clone(),
        })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.hasher.update(bytes);
        self.file.write_all(bytes).at(&self.path)?;
        let size = self.hasher.count();
        let is_due = size >= self.next_sync && self.last_sync.elapsed() > TIME_BETWEEN_SYNCS;
        if is_due && self.sync.as_ref().is_none_or(JoinHandle::is_finished) {
            self.await_sync()?;
            let file = self.file.get_ref().try_clone().at(&self.path)?;
            // If no thread can be had, the sync at the end does it all.
            let notices = self.notices.clone();
            self.sync = Builder::new().stack_size(1 << 17).spawn(move || sync(&file, &notices)).ok();
            (self.next_sync, self.last_sync) = (size + size / 8 + SYNC_BYTES, Instant::now());
        }
        Ok(())
    }

    /// The system reports a failed write to one sync only, so every result counts.
    fn await_sync(&mut self) -> Result<()> {
        self.sync.take().and_then(|sync| sync.join().ok()).unwrap_or(Ok(())).at(&self.path)
    }

    pub(super) fn close(mut self) -> Result<(String, FileEntry)> {
        self.file.flush().and_then(|()| sync(self.file.get_ref(), &self.notices)).at(&self.path)?;
        self.await_sync()?;
        Ok((self.name.into(), FileEntry::new(&self.hasher)))
    }
}
