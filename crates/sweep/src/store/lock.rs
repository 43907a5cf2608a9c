//! Keeping runs out of each other's way.
//!
//! A whole run or a merge excludes all else. Shards exclude those, and their own doubles. Every run holds a file that it
//! keeps rewriting, which works on any file system and between nodes whose mounts differ. It takes `flock`'s lock too
//! where there is one, since that turns a rival away at once, and holds even while its owner is suspended.
//!
//! The file of a killed run stays. On the same host, being granted `flock` shows that its owner is dead. Another node may
//! not see our `flock`, so its file must stand still for a while.

use std::fs::{self, File, TryLockError};
use std::io::Write;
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
pub(crate) struct Lock {
    files: Vec<File>,
    /// The file that is being rewritten, and the thread that does so.
    held: PathBuf,
    heartbeat: Option<(Sender<()>, Option<JoinHandle<()>>)>,
}

fn name(shard: Option<Shard>) -> String {
    shard.map_or(WHOLE.into(), |shard| format!("lock-{}-of-{}", shard.index(), shard.count()))
}

fn in_use(folder: &Folder, lock: &Path) -> Error {
    Error::BadInput(format!(
        "another run is using {}; wait for it to end, or choose another folder with --out. If you are sure that there is \
         none, as when a node has died holding its lock, remove {}",
        folder.root.display(),
        lock.display()
    ))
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
        let held = folder.work().join("held").join(name(shard));
        matches!(flock, Ok(Err(TryLockError::WouldBlock)))
            || (held.metadata().is_ok_and(is_fresh)
                && fs::read_to_string(held).is_ok_and(|owner| !has_ended(&owner, matches!(flock, Ok(Ok(()))))))
    }

    fn take(folder: &Folder, name: &str, is_shard: bool) -> Result<Self> {
        folder.create()?;
        let (mut files, mut has_flock) = (Vec::new(), true);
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
                Ok(()) => files.push(file),
                Err(TryLockError::WouldBlock) => return Err(in_use(folder, &path)),
                Err(TryLockError::Error(error)) if is_unsupported(&error) => {
                    has_flock = false;
                    folder.notices.say("this file system has no flock, so runs keep apart by files of their own alone");
                }
                Err(TryLockError::Error(error)) => return Err(error).at(&path),
            }
        }
        let mut lock = Self::by_heartbeat(folder, name, has_flock, SILENCE)?;
        lock.files = files;
        Ok(lock)
    }

    /// Each side writes its own file before it looks for the other's, so at least one of two rivals sees the other.
    fn by_heartbeat(folder: &Folder, name: &str, has_flock: bool, silence: Duration) -> Result<Self> {
        let held = folder.work().join("held");
        let flock = flock_mark().filter(|_| has_flock).unwrap_or("no-flock".into());
        let (own, owner) = (held.join(name), format!("{} {} {flock}", process_space(), std::process::id()));
        fs::create_dir_all(&held).at(&held)?;
        remove_if_dead(folder, vec![own.clone()], has_flock, silence)?;
        let mut file = match File::create_new(&own) {
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => return Err(in_use(folder, &own)),
            created => created.at(&own)?,
        };
        file.write_all(format!("{owner} 0").as_bytes()).inspect_err(|_| drop(fs::remove_file(&own))).at(&own)?;
        drop(file);
        let ((sender, receiver), path) = (mpsc::channel(), own.clone());
        let beat = move || {
            for beat in (1u64..)
                .take_while(|_| receiver.recv_timeout(HEARTBEAT.min(silence / 4)) == Err(RecvTimeoutError::Timeout))
            {
                // In place, so that a reader never finds it empty. Closing it sends it to an NFS server.
                let _ = File::options()
                    .write(true)
                    .open(&path)
                    .and_then(|mut file| file.write_all(format!("{owner} {beat}").as_bytes()));
            }
        };
        // If the system has no thread to spare, the file stands still, and the lock rests on `flock`.
        let thread = thread::Builder::new().stack_size(1 << 17).spawn(beat);
        let lock = Self { files: Vec::new(), heartbeat: Some((sender, thread.ok())), held: own.clone() };
        let rivals = match name {
            WHOLE => entries_in(&held)?.into_iter().filter(|path| *path != own && !path.ends_with(SUBMIT)).collect(),
            SUBMIT => Vec::new(),
            _ => vec![held.join(WHOLE)],
        };
        remove_if_dead(folder, rivals, has_flock, silence).map(|()| lock)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.heartbeat.take() {
            drop(sender);
            thread.map(JoinHandle::join);
        }
        let _ = fs::remove_file(&self.held);
    }
}

/// This machine since its last start, with its space of process ids; or else nothing that matches another.
fn process_space() -> String {
    let (boot, ids) = (fs::read_to_string("/proc/sys/kernel/random/boot_id"), fs::read_link("/proc/self/ns/pid"));
    boot.ok().zip(ids.ok()).map_or("unknown".into(), |(boot, ids)| format!("{}{}", boot.trim(), ids.display()))
}

/// What a run on this host writes in its file if it holds `flock`.
fn flock_mark() -> Option<String> {
    hostname::get().ok().map(|host| format!("flock@{}", host.to_string_lossy().replace(' ', "_")))
}

/// Whether the owner that a file names ran on this machine, and is no more.
///
/// `has_flock` says that we were granted a lock which that owner's would have excluded.
fn has_ended(owner: &str, has_flock: bool) -> bool {
    if has_flock && flock_mark().is_some_and(|mark| owner.split(' ').nth(2) == Some(&mark)) {
        return true;
    }
    let process = owner.strip_prefix(&process_space()).and_then(|rest| rest.split(' ').nth(1));
    let is_gone = |process: &str| {
        // After its name in brackets comes its state, which is Z once it only waits for its parent.
        fs::read_to_string(format!("/proc/{process}/stat"))
            .map_or(true, |stat| stat.rsplit(") ").next().is_some_and(|rest| rest.starts_with('Z')))
    };
    process_space() != "unknown" && process.is_some_and(is_gone)
}

/// Removes the files, or fails as soon as one shows life. It compares no clocks, which differ between nodes.
fn remove_if_dead(folder: &Folder, paths: Vec<PathBuf>, has_flock: bool, silence: Duration) -> Result<()> {
    let read = |path: PathBuf| fs::read_to_string(&path).ok().map(|content| (path, content));
    let (files, start): (Vec<_>, _) = (paths.into_iter().filter_map(read).collect(), Instant::now());
    // An owner fills its file as soon as it has made it, so one that stays empty was killed in between.
    let is_dead = |(path, content): &(PathBuf, String)| {
        has_ended(content, has_flock)
            || !path.exists()
            || (has_flock && content.is_empty() && start.elapsed() > HEARTBEAT / 2)
    };
    while start.elapsed() < silence && !files.iter().all(is_dead) {
        thread::sleep(silence / 100);
        if let Some((path, _)) =
            files.iter().find(|(path, content)| fs::read_to_string(path).is_ok_and(|now| now != *content))
        {
            return Err(in_use(folder, path));
        }
        if start.elapsed() > 2 * HEARTBEAT {
            folder
                .notices
                .say(format!("waiting up to {} seconds to be sure that an earlier run has ended", silence.as_secs()));
        }
    }
    files.iter().for_each(|(path, _)| drop(fs::remove_file(path)));
    Ok(())
}

#[test]
fn without_flock_rivals_are_kept_out_and_the_dead_are_not_waited_for_for_ever() {
    let scratch = tempfile::tempdir().unwrap();
    let (folder, silence) = (Folder::new(scratch.path(), &Default::default()), Duration::from_secs(2));
    let take = |name| Lock::by_heartbeat(&folder, name, false, silence);
    let shards = [take("lock-1-of-2").unwrap(), take("lock-2-of-2").unwrap()];
    assert!(take("lock-1-of-2").is_err() && take(WHOLE).is_err());
    drop(shards);
    fs::write(folder.work().join("held/lock-1-of-2"), "another-node 17 4").unwrap();
    let whole = take(WHOLE).unwrap();
    assert!(take("lock-2-of-2").is_err() && Lock::is_held(&folder, None));
    drop(whole);
    assert!(!Lock::is_held(&folder, None));
}

#[test]
fn a_granted_flock_shows_the_death_of_an_owner_on_this_host_alone() {
    let ours = format!("unknown 17 {} 4", flock_mark().unwrap());
    assert!(has_ended(&ours, true) && !has_ended(&ours, false));
    assert!(
        ["unknown 17 flock@another.node 4", "unknown 17 no-flock 4", "unknown 17 4", ""]
            .iter()
            .all(|owner| !has_ended(owner, true))
    );

    let scratch = tempfile::tempdir().unwrap();
    let folder = Folder::new(scratch.path(), &Default::default());
    drop(Lock::for_run(&folder, None).unwrap());
    for (file, content) in [("lock", ours.as_str()), ("lock-1-of-2", &ours), ("lock", "")] {
        fs::write(folder.work().join("held").join(file), content).unwrap();
        let _lock = Lock::for_run(&folder, None).unwrap();
        assert!(Lock::for_run(&folder, None).is_err());
    }
    assert_eq!(folder.notices.take(), [""; 0], "a long wait is announced");
}
