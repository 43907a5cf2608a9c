//! The layout of a results folder, and its locks.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::Shard;
use crate::error::{At, Error, Result};

#[derive(Clone)]
pub(crate) struct Folder {
    pub root: PathBuf,
}

/// Held until dropped. The system releases it if the process dies, so it is never stale.
pub(crate) struct Lock(#[expect(dead_code, reason = "the open files are the lock")] Vec<File>);

impl Folder {
    pub fn new(root: &Path) -> Self {
        Self { root: root.into() }
    }

    pub fn work(&self) -> PathBuf {
        self.root.join(".padic-cf")
    }

    pub fn checkpoints(&self) -> PathBuf {
        self.work().join("checkpoints")
    }

    pub fn shards(&self) -> PathBuf {
        self.root.join("shards")
    }

    pub fn create(&self) -> Result<()> {
        fs::create_dir_all(self.checkpoints()).map_err(|error| {
            Error::BadInput(format!(
                "cannot make the folder {}: {error}; choose another with --out",
                self.root.display()
            ))
        })?;
        let ignore = self.work().join(".gitignore");
        if ignore.exists() { Ok(()) } else { fs::write(&ignore, "*\n").at(&ignore) }
    }

    /// A whole run or a merge excludes all else. Shards exclude those, and their own doubles.
    pub fn lock(&self, shard: Option<Shard>) -> Result<Lock> {
        self.create()?;
        let take = |name: String, is_shared: bool| {
            let path = self.work().join(name);
            let file = File::options().read(true).append(true).create(true).open(&path).at(&path)?;
            match if is_shared { file.try_lock_shared() } else { file.try_lock() } {
                Ok(()) => Ok(file),
                Err(TryLockError::Error(error)) => Err(error).at(&path),
                Err(TryLockError::WouldBlock) => Err(Error::BadInput(format!(
                    "another run is using {}; wait for it to end, or choose another folder with --out",
                    self.root.display()
                ))),
            }
        };
        let mut files = vec![take("lock".into(), shard.is_some())?];
        if let Some(shard) = shard {
            files.push(take(format!("lock-{}-of-{}", shard.index(), shard.count()), false)?);
        }
        Ok(Lock(files))
    }
}

/// The files of a folder with this extension, sorted. A missing folder has none.
pub(crate) fn files_in(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => return Ok(Vec::new()),
        entries => entries.at(folder)?,
    };
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>().at(folder)?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension) && path.is_file());
    paths.sort();
    Ok(paths)
}

/// Makes renames in a folder survive a power cut, where the system can.
pub(super) fn sync_folder(folder: &Path) {
    // Windows and some network file systems cannot sync a folder. The renames are atomic all the same.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
