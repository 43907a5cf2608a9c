//! A results folder on disk.
//!
//! ```text
//! DIR/counts.csv, jobs.csv, summary.csv, manifest.json    the results
//! DIR/shards/I-of-N.shard                                 finished shards
//! DIR/.padic-cf/checkpoints/K.journal                     the records of whole runs
//! DIR/.padic-cf/checkpoints/split-N-DIGEST/I/K.journal    those of shard I/N of one experiment
//! DIR/.padic-cf/searches/DIGEST.search                    the progress of long jobs
//! DIR/.padic-cf/replaced/DIGEST/                          the results of other experiments that stood here
//! DIR/.padic-cf/                                          locks, Slurm's files, and results being written
//! ```
//!
//! A journal or a shard file is a [`heading`] that gives its experiment, and then [`frame`]s of records by the
//! number of their cell in that experiment's grid. So a job takes about four bytes whatever the kind of grid, and
//! another experiment finds it by translating its own prime, number and algorithm into that number.

mod folder;
mod format_1;
mod frame;
mod frames;
mod heading;
mod journal;
mod lock;
mod manifest;
mod publish;
mod searches;
mod shard_file;
mod staged_file;
mod stored;

pub(crate) use self::folder::Folder;
pub(crate) use self::frame::FrameBuilder;
pub(crate) use self::heading::Work;
pub(crate) use self::journal::Journal;
pub(crate) use self::lock::Lock;
pub(crate) use self::manifest::Manifest;
pub(crate) use self::publish::{Staging, check_settled};
pub(crate) use self::searches::Searches;
pub(crate) use self::shard_file::{ShardFiles, ShardWriter, listed};
pub(crate) use self::staged_file::StagedFile;
pub(crate) use self::stored::{Finder, Found, Stored};
