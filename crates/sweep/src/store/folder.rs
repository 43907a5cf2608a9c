//! The layout of a results folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::heading::Work;
use crate::error::{At, Error, Result};
use crate::files::entries_in;
use crate::grid::Shard;
use crate::notices::Notices;

#[derive(Clone)]
pub(crate) struct Folder {
    pub root: PathBuf,
    pub notices: Notices,
}

/// A shard of the split whose checkpoints are in this folder, and the digest of its work.
pub(super) fn split_of(path: &Path) -> Option<(Shard, &str)> {
    let (count, digest) = path.file_name()?.to_str()?.strip_prefix("split-")?.split_once('-')?;
    Some((Shard::new(1, count.parse().ok()?).ok()?, digest))
}

impl Folder {
    pub fn new(root: &Path, notices: &Notices) -> Self {
        Self { root: root.into(), notices: notices.clone() }
    }

    pub fn work(&self) -> PathBuf {
        self.root.join(".padic-cf")
    }

    pub fn checkpoints(&self) -> PathBuf {
        self.work().join("checkpoints")
    }

    /// Where the journals of a whole run go, or those of one shard.
    pub fn journals(&self, work: &Work, shard: Option<Shard>) -> PathBuf {
        match shard {
            None => self.checkpoints(),
            Some(shard) => self
                .checkpoints()
                .join(format!("split-{}-{}", shard.count(), work.digest))
                .join(shard.index().to_string()),
        }
    }

    /// A shard of the split of this work that has most recently gained one with checkpoints.
    pub fn last_split(&self, work: &Work) -> Result<Option<Shard>> {
        let splits = entries_in(&self.checkpoints())?.into_iter().filter_map(|path| {
            let (shard, digest) = split_of(&path)?;
            (digest == work.digest).then_some((path.metadata().ok()?.modified().ok()?, shard))
        });
        Ok(splits.max().map(|(_, shard)| shard))
    }

    pub fn shards(&self) -> PathBuf {
        self.root.join("shards")
    }

    pub fn shard_file(&self, shard: Shard) -> PathBuf {
        self.shards().join(format!("{}-of-{}.shard", shard.index(), shard.count()))
    }

    pub fn create(&self) -> Result<()> {
        fs::create_dir_all(self.checkpoints()).map_err(|error| {
            Error::BadInput(format!(
                "cannot make the folder {}: {error}; choose another with --out",
                self.root.display()
            ))
        })?;
        let ignore = self.work().join(".gitignore");
        if ignore.metadata().is_ok_and(|found| found.len() > 0) {
            Ok(())
        } else {
            fs::write(&ignore, "*\n").at(&ignore)
        }
    }
}
