//! A finished shard: one file that can be copied between machines.
//!
//! It has frames with all its records, and then one named `end`, whose key counts those frames.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use padic_cf_core::Outcome;
use tempfile::NamedTempFile;

use super::frames::scan;
use super::heading::{self, Heading, Work};
use super::{Folder, FrameBuilder};
use crate::error::{At, Error, Result, excerpt};
use crate::files::{draft_of, files_in, move_to_free, set_aside, sync, sync_folder};
use crate::grid::Shard;
use crate::job::Record;
use crate::job::caveats::Caveat;

const END: &str = "end";

pub(crate) struct ShardWriter<'a> {
    folder: &'a Folder,
    work: &'a Work,
    file: BufWriter<NamedTempFile>,
    target: PathBuf,
    frames: i64,
}

impl<'a> ShardWriter<'a> {
    pub fn new(folder: &'a Folder, shard: Shard, work: &'a Work) -> Result<Self> {
        let target = folder.shard_file(shard);
        fs::create_dir_all(folder.shards()).at(&folder.shards())?;
        // The draft of a run that was killed is in this shard's own folder, and is removed with no risk to another's.
        let own = folder.journals(work, Some(shard)).join("shard");
        let _ = fs::remove_dir_all(&own);
        let draft = fs::create_dir_all(&own).and_then(|()| draft_of(&own.join("file"))).at(&own)?;
        let mut file = BufWriter::new(draft);
        file.write_all(work.heading(Some(shard)).as_bytes()).at(&target)?;
        Ok(Self { folder, work, file, target, frames: 0 })
    }

    /// Appends one frame, or nothing.
    pub fn append(&mut self, frame: &[u8]) -> Result<()> {
        self.frames += i64::from(!frame.is_empty());
        self.file.write_all(frame).at(&self.target)
    }

    pub fn finish(mut self) -> Result<()> {
        let (mut builder, mut end) = (FrameBuilder::default(), Vec::new());
        let (outcome, caveat) = (Outcome::Undecided, Caveat::Untested);
        builder.push(self.frames, &Record { outcome, is_counted: false, caveat, measured: Vec::new() });
        builder.finish(END, &mut end);
        self.append(&end)?;
        let draft = self.file.into_inner().map_err(|failure| failure.into_error()).at(&self.target)?;
        sync(draft.as_file(), &self.folder.notices).at(&self.target)?;
        if self.target.exists()
            && !matches!(heading::open(&self.target)?.0, Heading::Current(_, work) if work == *self.work)
        {
            retire(self.folder, &self.target)?;
        }
        draft.persist(&self.target).map_err(|failure| failure.error).at(&self.target)?;
        sync_folder(&self.folder.shards());
        Ok(())
    }
}

/// Takes a file out of the shards' folder, and keeps whatever records it has as checkpoints.
fn retire(folder: &Folder, path: &Path) -> Result<()> {
    let journals = match heading::open(path)?.0 {
        Heading::Current(shard, work) => folder.journals(&work, shard),
        Heading::Format1(_) | Heading::Stale => folder.checkpoints(),
        Heading::Damaged => return set_aside(path, &folder.notices),
    };
    move_to_free(path, |n| journals.join(format!("{n}.journal"))).map(drop)
}

/// The shard and the work that a file is of, and whether it is whole. Format 1 does not show a cut between frames.
fn identify(path: &Path) -> Result<Option<(Shard, Work, bool)>> {
    let ((heading, reader), mut frames) = (heading::open(path)?, Vec::new());
    let (has_end, (shard, work)) = match heading {
        Heading::Current(Some(shard), work) => (true, (shard, work)),
        Heading::Format1(Some(found)) => (false, found),
        _ => return Ok(None),
    };
    let is_all_read = scan(path, reader, |name, entry| frames.push((name.to_owned(), entry)))?;
    let mut last_key = None;
    for (name, entry) in &frames {
        let Some(records) = entry.load(name)? else { return Ok(Some((shard, work, false))) };
        last_key = records.last().map(|(key, _)| *key).filter(|_| name == END);
    }
    Ok(Some((shard, work, is_all_read && (!has_end || last_key == Some(frames.len() as i64 - 1)))))
}

/// The files in the shards' folder, as one experiment sees them.
#[derive(Default)]
pub(crate) struct ShardFiles {
    pub whole: BTreeMap<Shard, Vec<PathBuf>>,
    damaged: Vec<(Shard, PathBuf)>,
    foreign: Vec<PathBuf>,
}

pub(crate) fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let names: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    let more = if names.len() > 50 { format!(" and {} more", names.len() - 50) } else { String::new() };
    names[..names.len().min(50)].join(", ") + &more
}

impl ShardFiles {
    pub fn read(folder: &Folder, work: &Work) -> Result<Self> {
        let mut files = Self::default();
        for path in files_in(&folder.shards(), "shard")? {
            match identify(&path)? {
                Some((shard, found, true)) if found == *work => files.whole.entry(shard).or_default().push(path),
                Some((shard, found, false)) if found == *work => files.damaged.push((shard, path)),
                _ => files.foreign.push(path),
            }
        }
        Ok(files)
    }

    /// Retires every file but one for each whole shard of a split into `count`.
    pub fn keep_only(&mut self, count: u64, folder: &Folder) -> Result<()> {
        let mut others: Vec<_> = self.damaged.drain(..).map(|(_, path)| path).chain(self.foreign.drain(..)).collect();
        self.whole.retain(|shard, paths| {
            others.extend(paths.drain(usize::from(shard.count() == count)..));
            !paths.is_empty()
        });
        others.iter().try_for_each(|path| retire(folder, path))?;
        if !others.is_empty() {
            folder.notices.say(format!(
                "{} shard file(s) that are damaged or of another split now serve as checkpoints",
                others.len()
            ));
        }
        Ok(())
    }

    /// Retires the file of a shard that a merge has found short of a record.
    pub fn retire(&self, shard: Shard, folder: &Folder) -> Result<()> {
        self.whole.get(&shard).into_iter().flatten().try_for_each(|path| retire(folder, path))
    }

    /// One shard of the split that is most nearly complete.
    pub fn main_split(&self) -> Option<Shard> {
        let (mut sizes, shards) =
            (HashMap::new(), || self.whole.keys().chain(self.damaged.iter().map(|(shard, _)| shard)));
        shards().for_each(|shard| *sizes.entry(shard.count()).or_insert(0u64) += 1);
        shards().copied().max_by_key(|shard| (sizes[&shard.count()] == shard.count(), sizes[&shard.count()]))
    }

    /// One shard of the split, if the files are exactly its shards 1/N to N/N.
    pub fn complete_split(&self, folder: &Folder) -> Result<Shard> {
        let names = |paths: &[PathBuf]| {
            listed(paths.iter().map(|path| excerpt(&path.file_name().unwrap_or_default().to_string_lossy())))
        };
        let mut problems: Vec<_> = self
            .damaged
            .iter()
            .map(|(shard, _)| {
                format!("the file of shard {shard} is damaged or cut short; copy, run or submit it again")
            })
            .collect();
        if !self.foreign.is_empty() {
            problems.push(format!(
                "foreign, not of this experiment: {}; run them again or move them away",
                names(&self.foreign)
            ));
        }
        let Some(main) = self.main_split() else {
            problems.push("no finished shard of this experiment; make them with `padic-cf run --shard I/N`".into());
            return Err(cannot_merge(folder, &problems));
        };
        for (shard, paths) in &self.whole {
            if shard.count() != main.count() {
                problems.push(format!(
                    "foreign, from a split into {} and not {}: {}; move it away",
                    shard.count(),
                    main.count(),
                    names(paths)
                ));
            } else if paths.len() > 1 {
                problems.push(format!("duplicate shard {shard}: {}; keep one", names(paths)));
            }
        }
        let is_missing =
            |shard: &Shard| !self.whole.contains_key(shard) && self.damaged.iter().all(|(damaged, _)| damaged != shard);
        let missing: Vec<_> = main.siblings().filter(is_missing).collect();
        if !missing.is_empty() {
            problems.push(format!("missing: {}; run each with --shard, or submit again", listed(missing)));
        }
        if problems.is_empty() { Ok(main) } else { Err(cannot_merge(folder, &problems)) }
    }
}

fn cannot_merge(folder: &Folder, problems: &[String]) -> Error {
    Error::BadInput(format!("cannot merge {}:\n  {}", folder.shards().display(), problems.join("\n  ")))
}
