//! The jobs that have been submitted for a folder, a line of JSON for each, and which of them are still in the queue.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::commands::{Task, tasks_in};
use crate::error::{At, Result};
use crate::files::sync;
use crate::store::Folder;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub job: String,
    pub cluster: Option<String>,
    /// The copy of the experiment that it reads.
    pub snapshot: String,
    pub shards: u64,
    /// The shard of an array's index 0. A merge has none.
    pub offset: Option<u64>,
    /// The array's shards, as first and last of each run of them.
    pub runs: Vec<(u64, u64)>,
    /// The user's options, as typed. Older entries do not have them.
    #[serde(default)]
    pub options: Option<Vec<String>>,
}

pub(crate) struct Ledger {
    /// The jobs' working folder, with their logs.
    pub folder: PathBuf,
    pub entries: Vec<Entry>,
}

impl Ledger {
    pub fn read(folder: &Folder) -> Result<Self> {
        // Slurm must be given one spelling of the folder, as jobs are recognised by it.
        let folder = folder.work().canonicalize().unwrap_or(folder.work()).join("slurm");
        let text = match fs::read(Self::path(&folder)) {
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Vec::new(),
            bytes => bytes.at(&folder)?,
        };
        Ok(Self {
            entries: text.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok()).collect(),
            folder,
        })
    }

    fn path(folder: &Path) -> PathBuf {
        folder.join("submissions.jsonl")
    }

    pub(super) fn add(&mut self, entry: Entry) -> Result<()> {
        // The line break comes first, so that a torn line spoils no other.
        let (path, line) = (Self::path(&self.folder), format!("\n{}", serde_json::json!(entry)));
        self.entries.push(entry);
        File::options()
            .append(true)
            .create(true)
            .open(&path)
            .and_then(|mut file| file.write_all(line.as_bytes()).and_then(|()| sync(&file, &Default::default())))
            .at(&path)
    }

    /// The tasks in the queue of `cluster` and of those submitted to before, each with its entry if it has one.
    pub fn queued(&self, cluster: Option<&str>) -> Result<Vec<(Task, Option<&Entry>)>> {
        let mut clusters: Vec<_> = self.entries.iter().map(|entry| entry.cluster.as_deref()).chain([cluster]).collect();
        clusters.sort();
        clusters.dedup();
        let mut queued = Vec::new();
        for cluster in clusters {
            for task in tasks_in(&self.folder, cluster)? {
                // Two clusters can have one id. A job whose entry names no cluster shows under its cluster's name too.
                let on = |cluster| {
                    self.entries.iter().rfind(|entry| entry.job == task.job && entry.cluster.as_deref() == cluster)
                };
                let entry = on(cluster).or_else(|| self.entries.iter().rfind(|entry| entry.job == task.job));
                queued.push((task, entry));
            }
        }
        Ok(queued)
    }
}
