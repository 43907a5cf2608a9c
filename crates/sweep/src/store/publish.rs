//! Replacing the results, all or none.
//!
//! Each run writes its files in a folder of its own, and commits them by renaming that folder to `staging`. From then
//! on, this run or the next moves them into place, their manifest last.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::{Folder, Manifest, StagedFile};
use crate::error::{At, Error, Result, is_open_elsewhere};
use crate::experiment::Experiment;
use crate::files::{entries_in, move_to_free, sync_folder, write_whole};
use crate::job::caveats::Caveats;
use crate::notices::Notices;
use crate::tables::FILE_NAMES;

const COMMITTED: &str = "staging";
const DRAFT_PREFIX: &str = "draft-";

/// Refuses a folder whose files may be partly those of one run, and partly those of the next.
pub(crate) fn check_settled(root: &Path) -> Result<()> {
    if Folder::new(root, &Notices::default()).work().join(COMMITTED).join(Manifest::NAME).exists() {
        let remedy = "repeat the last `padic-cf run` or `merge` there, which completes them";
        return Err(Error::BadInput(format!("the results in {} are half replaced; {remedy}", root.display())));
    }
    Ok(())
}

/// Needs the folder's exclusive lock.
pub(crate) struct Staging {
    root: PathBuf,
    /// Where this run writes. It is removed unless it has been committed.
    draft: tempfile::TempDir,
    committed: PathBuf,
    /// Where the results of other experiments go.
    replaced: PathBuf,
    notices: Notices,
    /// Where edited results were moved to.
    pub set_aside: Vec<PathBuf>,
}

impl Staging {
    /// Finishes a committed replacement, drops an uncommitted one, and checks that `names` may be written.
    pub fn open(folder: &Folder, names: &[&str]) -> Result<Self> {
        let work = folder.work();
        for path in entries_in(&work)? {
            if path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(DRAFT_PREFIX)) {
                fs::remove_dir_all(&path).at(&path)?;
            }
        }
        let mut staging = Self {
            root: folder.root.clone(),
            draft: tempfile::Builder::new().prefix(DRAFT_PREFIX).tempdir_in(&work).at(&work)?,
            committed: work.join(COMMITTED),
            replaced: work.join("replaced"),
            notices: folder.notices.clone(),
            set_aside: Vec::new(),
        };
        staging.install()?;
        if staging.committed.exists() {
            fs::remove_dir_all(&staging.committed).at(&staging.committed)?;
        }
        let current = Manifest::read(&staging.root)?;
        names.iter().try_for_each(|name| staging.check_ours(name, current.as_ref()))?;
        Ok(staging)
    }

    pub fn path(&self) -> &Path {
        self.draft.path()
    }

    pub fn create(&self, name: &'static str) -> Result<StagedFile> {
        StagedFile::create(self.path(), name, &self.notices)
    }

    fn check_ours(&self, name: &str, current: Option<&Manifest>) -> Result<()> {
        let path = self.root.join(name);
        if path.symlink_metadata().is_ok() && !current.is_some_and(|manifest| manifest.files.contains_key(name)) {
            return Err(Error::BadInput(format!(
                "{} is in the way, and no manifest says that padic-cf wrote it; move it, or choose another folder with --out",
                path.display()
            )));
        }
        // Found now, this stops the run before any of its files has been moved.
        fs::File::options().append(true).open(&path).err().filter(is_open_elsewhere).map_or(Ok(()), Err).at(&path)
    }

    pub fn publish(&mut self, files: Vec<StagedFile>, caveats: Vec<Caveats>, experiment: &Experiment) -> Result<()> {
        let mut entries = BTreeMap::new();
        files.into_iter().try_for_each(|file| file.close().map(|entry| entries.extend([entry])))?;
        let new = Manifest::new(experiment, entries, caveats);
        // An unchanged result keeps the version that first made it, unless that would keep it in doubt.
        let unchanged = Manifest::read(&self.root)?.filter(|old| {
            old.is_of(experiment)
                && old.files == new.files
                && old.caveats == new.caveats
                && old.doubts(experiment).is_empty()
        });
        let mut manifest = self.create(Manifest::NAME)?;
        manifest.write(unchanged.unwrap_or(new).to_json().as_bytes())?;
        manifest.close()?;
        // This fails if another run has committed its files and not yet moved them.
        fs::rename(self.path(), &self.committed).at(&self.committed)?;
        self.install()
    }

    /// Starts a folder for the results of another experiment, which this run was not asked to recompute.
    fn keep(&self, old: &Manifest) -> Result<PathBuf> {
        let folder = self.replaced.join(old.digest());
        fs::create_dir_all(&folder)
            .and_then(|()| write_whole(&folder.join(Manifest::NAME), old.to_json()))
            .at(&folder)?;
        let (root, kept) = (self.root.display(), folder.display());
        self.notices.say(format!("{root} held the results of a different experiment; they are kept in {kept}"));
        Ok(folder)
    }

    /// Every step can be repeated, and the old manifest stays until the last.
    fn install(&mut self) -> Result<()> {
        let Some(new) = Manifest::read(&self.committed)? else { return Ok(()) };
        let old = Manifest::read(&self.root)?;
        let mut moves = Vec::new();
        for name in FILE_NAMES {
            let (staged, target) = (self.committed.join(name), self.root.join(name));
            let old_entry = old.as_ref().and_then(|old| old.files.get(name));
            let is_obsolete = old_entry.is_some() && !new.files.contains_key(name);
            if staged.exists() {
                self.check_ours(name, old.as_ref())?;
            } else if !is_obsolete {
                continue;
            }
            let is_edited = target.exists() && !old_entry.map_or(Ok(false), |entry| entry.describes(&target))?;
            moves.push((staged, target, is_edited, is_obsolete));
        }
        let kept = old.filter(|old| old.is_of_other_work_than(&new)).map(|old| self.keep(&old)).transpose()?;
        // The slow checks are done, so old and new files stand side by side only for an instant.
        for (staged, target, is_edited, is_obsolete) in moves {
            if is_edited {
                self.set_aside.push(move_to_free(&target, |n| target.with_extension(format!("edited-{n}.csv")))?);
            } else if let Some(kept) = kept.as_ref().filter(|_| target.exists()) {
                // A second link leaves no moment at which the file is missing.
                let copy = kept.join(target.file_name().unwrap_or_default());
                let _ = fs::remove_file(&copy);
                fs::hard_link(&target, &copy).or_else(|_| fs::rename(&target, &copy)).at(&target)?;
            }
            if !is_obsolete {
                fs::rename(staged, &target).at(&target)?;
            } else if target.exists() {
                fs::remove_file(&target).at(&target)?;
            }
        }
        let target = self.root.join(Manifest::NAME);
        fs::rename(self.committed.join(Manifest::NAME), &target).at(&target)?;
        sync_folder(&self.root);
        fs::remove_dir_all(&self.committed).at(&self.committed)
    }
}
