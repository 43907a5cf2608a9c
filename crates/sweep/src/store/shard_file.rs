//! A finished shard: one file that can be copied between machines.
//!
//! Its first line is `padic-cf FORMAT shard I/N EXPERIMENT`, and frames with all its records follow.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use super::folder::sync_folder;
use super::{FORMAT, Folder, files_in, index};
use crate::error::{At, Error, Result, excerpt};
use crate::{Experiment, Shard};

pub(crate) struct ShardWriter {
    file: BufWriter<File>,
    draft: PathBuf,
    target: PathBuf,
}

/// The shard that a file holds, and the work of its experiment.
fn identify(path: &Path) -> Result<Option<(Shard, String)>> {
    Ok(index::open(path)?.and_then(|(_, note)| {
        let (shard, work) = note.strip_prefix("shard ")?.split_once(' ')?;
        Some((shard.parse().ok()?, work.into()))
    }))
}

impl ShardWriter {
    pub fn new(folder: &Folder, shard: Shard, experiment: &Experiment) -> Result<Self> {
        let name = format!("{}-of-{}.shard", shard.index(), shard.count());
        let (draft, target) = (folder.work().join(&name), folder.shards().join(&name));
        if target.exists() && identify(&target)?.is_none() {
            return Err(Error::BadInput(format!("{} is not a shard file; move it away", target.display())));
        }
        fs::create_dir_all(folder.shards()).at(&folder.shards())?;
        let mut writer = Self { file: BufWriter::new(File::create(&draft).at(&draft)?), draft, target };
        writer.append(format!("padic-cf {FORMAT} shard {shard} {}\n", experiment.work()).as_bytes())?;
        Ok(writer)
    }

    pub fn append(&mut self, frames: &[u8]) -> Result<()> {
        self.file.write_all(frames).at(&self.draft)
    }

    pub fn finish(mut self) -> Result<()> {
        self.file.flush().and_then(|()| self.file.get_ref().sync_all()).at(&self.draft)?;
        fs::rename(&self.draft, &self.target).at(&self.target)?;
        sync_folder(self.target.parent().unwrap_or(&self.target));
        Ok(())
    }
}

/// The files of each finished shard of an experiment, and the files that are of something else.
pub(crate) struct Finished {
    pub shards: BTreeMap<Shard, Vec<PathBuf>>,
    pub foreign: Vec<PathBuf>,
}

pub(crate) fn finished_shards(folder: &Folder, experiment: &Experiment) -> Result<Finished> {
    let (mut finished, work) = (Finished { shards: BTreeMap::new(), foreign: Vec::new() }, experiment.work());
    for path in files_in(&folder.shards(), "shard")? {
        match identify(&path)? {
            Some((shard, found)) if found == work => finished.shards.entry(shard).or_default().push(path),
            _ => finished.foreign.push(path),
        }
    }
    Ok(finished)
}

fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let names: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    let more = if names.len() > 50 { format!(" and {} more", names.len() - 50) } else { String::new() };
    names[..names.len().min(50)].join(", ") + &more
}

/// One shard of the split and all its files, if they are exactly the shards 1/N to N/N of this experiment.
pub(crate) fn complete_split(folder: &Folder, experiment: &Experiment) -> Result<(Shard, Vec<PathBuf>)> {
    let Finished { shards, foreign } = finished_shards(folder, experiment)?;
    let names = |paths: &[PathBuf]| {
        listed(paths.iter().map(|path| excerpt(&path.file_name().unwrap_or_default().to_string_lossy())))
    };
    let mut problems = Vec::new();
    if !foreign.is_empty() {
        problems
            .push(format!("foreign, not of this experiment: {}; run them again or move them away", names(&foreign)));
    }
    let mut sizes = BTreeMap::new();
    shards.keys().for_each(|shard| *sizes.entry(shard.count()).or_insert(0u64) += 1);
    let main =
        shards.keys().copied().max_by_key(|shard| (sizes[&shard.count()] == shard.count(), sizes[&shard.count()]));
    if let Some(count) = main.map(Shard::count) {
        for (shard, paths) in &shards {
            if shard.count() != count {
                problems.push(format!(
                    "foreign, from a split into {} and not {count}: {}; move it away",
                    shard.count(),
                    names(paths)
                ));
            } else if paths.len() > 1 {
                problems.push(format!("duplicate shard {shard}: {}; keep one", names(paths)));
            }
        }
        let all = (1..=count).map(|index| Shard::new(index, count)).collect::<Result<Vec<_>>>()?;
        let missing: Vec<_> = all.into_iter().filter(|shard| !shards.contains_key(shard)).collect();
        if !missing.is_empty() {
            problems.push(format!("missing: {}; run each with --shard, or submit again", listed(missing)));
        }
    } else {
        problems.push("no finished shard of this experiment; make them with `padic-cf run --shard I/N`".into());
    }
    match main {
        Some(shard) if problems.is_empty() => Ok((shard, shards.into_values().flatten().collect())),
        _ => Err(Error::BadInput(format!("cannot merge {}:\n  {}", folder.shards().display(), problems.join("\n  ")))),
    }
}
