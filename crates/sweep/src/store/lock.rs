//! Keeping runs out of each other's way.
//!
//! A whole run or a merge excludes all else. Shards exclude those, and their own doubles. The locks are `flock`'s,
//! which end with their process. Where the file system has none, a run holds a file that it keeps rewriting.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::Folder;
use crate::error::{At, Error, Result};
use crate::files::{entries_in, is_unsupported};
use crate::grid::Shard;

const HEARTBEAT: Duration = Duration::from_secs(2);
/// A file that has not changed for this long belongs to a run that has died.
const SILENCE: Duration = Duration::from_secs(30);
const WHOLE: &str = "lock";
const SUBMIT: &str = "lock-submit";

/// Held until dropped.
#[derive(Default)]
pub(crate) struct Lock {
    files: Vec<File>,
    heartbeat: Option<(Sender<()>, JoinHandle<()>)>,
}

fn name(shard: Option<Shard>) -> String {
    shard.map_or(WHOLE.into(), |shard| format!("lock-{}-of-{}", shard.index(), shard.count()))
}

fn in_use(folder: &Folder) -> Error {
    let root = folder.root.display();
    Error::BadInput(format!("another run is using {root}; wait for it to end, or choose another folder with --out"))
}

impl Lock {
    pub fn for_run(folder: &Folder, shard: Option<Shard>) -> Result<Self> {
        Self::take(folder, &name(shard), shard.is_some())
    }

    pub fn for_submission(folder: &Folder) -> Result<Self> {
        Self::take(folder, SUBMIT, false)
    }

    /// Whether a whole run, or this shard, is running now. It writes nothing.
    pub fn is_held(folder: &Folder, shard: Option<Shard>) -> bool {
        let is_fresh =
            |file: fs::Metadata| file.modified().is_ok_and(|time| time.elapsed().unwrap_or_default() < SILENCE);
        let flock = File::open(folder.work().join(name(shard))).map(|file| file.try_lock_shared());
        matches!(flock, Ok(Err(TryLockError::WouldBlock)))
            || folder.work().join("held").join(name(shard)).metadata().is_ok_and(is_fresh)
    }

    fn take(folder: &Folder, name: &str, is_shard: bool) -> Result<Self> {
        folder.create()?;
        let mut lock = Self::default();
        for (file_name, is_shared) in is_shard.then_some((WHOLE, true)).into_iter().chain([(name, false)]) {
            let path = folder.work().join(file_name);
            let file = File::options().read(true).append(true).create(true).open(&path).at(&path)?;
            let attempt = || if is_shared { file.try_lock_shared() } else { file.try_lock() };
            // `is_held` takes a lock for an instant.
            let again = |_| {
                thread::sleep(Duration::from_millis(50));
                attempt()
            };
            match attempt().or_else(again) {
                Ok(()) => lock.files.push(file),
                Err(TryLockError::WouldBlock) => return Err(in_use(folder)),
                Err(TryLockError::Error(error)) if is_unsupported(&error) => {
                    return Self::by_heartbeat(folder, name, SILENCE);
                }
                Err(TryLockError::Error(error)) => return Err(error).at(&path),
            }
        }
        Ok(lock)
    }

    /// Each side writes its own file before it looks for the other's, so at least one of two rivals sees the other.
    fn by_heartbeat(folder: &Folder, name: &str, silence: Duration) -> Result<Self> {
        folder.notices.say("this file system has no flock, so runs keep apart by files of their own; after a kill, the next may wait 30 seconds");
        let held = folder.work().join("held");
        let (own, owner) = (held.join(name), format!("{} {}", host(), std::process::id()));
        fs::create_dir_all(&held).at(&held)?;
        remove_if_dead(vec![own.clone()], silence).ok_or_else(|| in_use(folder))?;
        match File::create_new(&own) {
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => return Err(in_use(folder)),
            created => created.and_then(|_| fs::write(&own, format!("{owner} 0"))).at(&own)?,
        }
        let ((sender, receiver), path) = (mpsc::channel(), own.clone());
        let beat = move || {
            for beat in (1u64..)
                .take_while(|_| receiver.recv_timeout(HEARTBEAT.min(silence / 4)) == Err(RecvTimeoutError::Timeout))
            {
                let _ = fs::write(&path, format!("{owner} {beat}"));
            }
            let _ = fs::remove_file(&path);
        };
        let lock = Self { files: Vec::new(), heartbeat: Some((sender, thread::Builder::new().spawn(beat).at(&own)?)) };
        let rivals = match name {
            WHOLE => entries_in(&held)?.into_iter().filter(|path| *path != own && !path.ends_with(SUBMIT)).collect(),
            SUBMIT => Vec::new(),
            _ => vec![held.join(WHOLE)],
        };
        remove_if_dead(rivals, silence).map(|()| lock).ok_or_else(|| in_use(folder))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.heartbeat.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

/// This machine since its last start, with its space of process ids; or else nothing that matches another.
fn host() -> String {
    let (boot, ids) = (fs::read_to_string("/proc/sys/kernel/random/boot_id"), fs::read_link("/proc/self/ns/pid"));
    boot.ok().zip(ids.ok()).map_or("unknown".into(), |(boot, ids)| format!("{}{}", boot.trim(), ids.display()))
}

/// Removes the files, or returns `None` as soon as one shows life. It compares no clocks, which differ between nodes.
fn remove_if_dead(paths: Vec<PathBuf>, silence: Duration) -> Option<()> {
    let has_ended = |content: &str| {
        let process = content.strip_prefix(&host()).and_then(|rest| rest.split(' ').nth(1));
        host() != "unknown" && process.is_some_and(|process| !Path::new("/proc").join(process).exists())
    };
    let read = |path: PathBuf| fs::read_to_string(&path).ok().map(|content| (path, content));
    let (files, start): (Vec<_>, _) = (paths.into_iter().filter_map(read).collect(), Instant::now());
    while start.elapsed() < silence && !files.iter().all(|(path, content)| has_ended(content) || !path.exists()) {
        thread::sleep(silence / 100);
        if files.iter().any(|(path, content)| fs::read_to_string(path).is_ok_and(|now| now != *content)) {
            return None;
        }
    }
    files.iter().for_each(|(path, _)| drop(fs::remove_file(path)));
    Some(())
}

#[test]
fn without_flock_rivals_are_kept_out_and_the_dead_are_not_waited_for_for_ever() {
    let scratch = tempfile::tempdir().unwrap();
    let (folder, silence) = (Folder::new(scratch.path(), &Default::default()), Duration::from_secs(2));
    let take = |name| Lock::by_heartbeat(&folder, name, silence);
    let shards = [take("lock-1-of-2").unwrap(), take("lock-2-of-2").unwrap()];
    assert!(take("lock-1-of-2").is_err() && take(WHOLE).is_err());
    drop(shards);
    fs::write(folder.work().join("held/lock-1-of-2"), "another-node 17 4").unwrap();
    let whole = take(WHOLE).unwrap();
    assert!(take("lock-2-of-2").is_err() && Lock::is_held(&folder, None));
    drop(whole);
    assert_eq!(folder.notices.take().len(), 1);
}
