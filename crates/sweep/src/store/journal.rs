//! Writing checkpoints. Each run appends to a file of its own, so a torn end is never written after.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::{FORMAT, Folder, files_in};
use crate::error::{At, Result};

const EXTENSION: &str = "journal";
/// A power cut loses at most this much more than a kill does.
const SYNC_INTERVAL: Duration = Duration::from_secs(60);

pub(crate) struct Journal {
    folder: PathBuf,
    /// Made on first use, so that a run that computes nothing leaves nothing.
    file: Option<(File, PathBuf)>,
    last_sync: Instant,
}

impl Journal {
    pub fn existing(folder: &Folder) -> Result<Vec<PathBuf>> {
        files_in(&folder.checkpoints(), EXTENSION)
    }

    pub fn new(folder: &Folder) -> Self {
        Self { folder: folder.checkpoints(), file: None, last_sync: Instant::now() }
    }

    pub fn append(&mut self, frames: &[u8]) -> Result<()> {
        if frames.is_empty() {
            return Ok(());
        }
        // After a failed write the file is left alone.
        let (mut file, path) = self.file.take().map_or_else(|| self.create(), Ok)?;
        file.write_all(frames).at(&path)?;
        if self.last_sync.elapsed() > SYNC_INTERVAL {
            file.sync_data().at(&path)?;
            self.last_sync = Instant::now();
        }
        self.file = Some((file, path));
        Ok(())
    }

    fn create(&self) -> Result<(File, PathBuf)> {
        let mut number = files_in(&self.folder, EXTENSION)?.len();
        loop {
            number += 1;
            let path = self.folder.join(format!("{number}.{EXTENSION}"));
            match File::create_new(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                file => {
                    let mut file = file.at(&path)?;
                    file.write_all(format!("padic-cf {FORMAT} checkpoints\n").as_bytes()).at(&path)?;
                    return Ok((file, path));
                }
            }
        }
    }
}
