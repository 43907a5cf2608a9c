//! A results folder on disk.
//!
//! ```text
//! DIR/counts.csv, jobs.csv, summary.csv, manifest.json    the results
//! DIR/shards/I-of-N.shard                                 finished shards
//! DIR/.padic-cf/                                          locks, checkpoints, and results being written
//! ```

mod folder;
mod frame;
mod index;
mod journal;
mod manifest;
mod publish;
mod shard_file;
mod staged_file;

pub(crate) use self::folder::{Folder, files_in};
pub(crate) use self::frame::FrameBuilder;
pub(crate) use self::index::{Cursor, Index};
pub(crate) use self::journal::Journal;
pub(crate) use self::manifest::{FileEntry, Manifest};
pub(crate) use self::publish::Staging;
pub(crate) use self::shard_file::{ShardWriter, complete_split, finished_shards};
pub(crate) use self::staged_file::StagedFile;
use crate::Error;

/// The version of the manifest, checkpoints and shard files. Later releases must read all earlier ones.
const FORMAT: u32 = 1;

fn check_format(found: u32, path: &std::path::Path) -> crate::Result<()> {
    if found > FORMAT {
        return Err(Error::BadInput(format!(
            "{} has format {found}, and this padic-cf reads formats up to {FORMAT}; upgrade padic-cf",
            path.display()
        )));
    }
    Ok(())
}
