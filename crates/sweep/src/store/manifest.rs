//! manifest.json: what made the results, and their checksums. It holds no time or host, so reruns leave it alone.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::heading::newer_format;
use crate::error::{At, Error, Result};
use crate::experiment::Experiment;
use crate::files::digest;
use crate::files::encoding::{check_encoding, decode};
use crate::job::caveats::Caveats;
use crate::job::faults::{FIRST_REVISION, misreading};

/// The version of the manifest and the CSV files. Later releases must read all earlier ones.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    format: u32,
    program: String,
    pub version: String,
    /// Absent for the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    revision: Option<u32>,
    pub experiment: serde_json::Value,
    pub files: BTreeMap<String, FileEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub caveats: Vec<Caveats>,
}

#[derive(Serialize, Deserialize, PartialEq)]
pub(crate) struct FileEntry {
    bytes: u64,
    blake3: String,
}

impl FileEntry {
    pub(super) fn new(hasher: &blake3::Hasher) -> Self {
        Self { bytes: hasher.count(), blake3: hasher.finalize().to_string() }
    }

    /// We write no carriage return, so any that a file has were put in by git or an editor, and change nothing.
    pub fn describes(&self, path: &Path) -> Result<bool> {
        let file = File::open(path).at(path)?;
        if !(self.bytes..=self.bytes.saturating_mul(2)).contains(&file.metadata().at(path)?.len()) {
            return Ok(false);
        }
        let (mut reader, mut hasher) = (BufReader::with_capacity(1 << 16, file), blake3::Hasher::new());
        while let bytes @ [_, ..] = reader.fill_buf().at(path)? {
            let length = bytes.len();
            // The search for one byte is far faster than the filter.
            match bytes.contains(&b'\r') {
                true => hasher.update(&bytes.iter().copied().filter(|&byte| byte != b'\r').collect::<Vec<_>>()),
                false => hasher.update(bytes),
            };
            reader.consume(length);
        }
        Ok(Self::new(&hasher) == *self)
    }
}

impl Manifest {
    pub const NAME: &str = "manifest.json";

    pub(super) fn new(experiment: &Experiment, files: BTreeMap<String, FileEntry>, caveats: Vec<Caveats>) -> Self {
        let version = env!("CARGO_PKG_VERSION").into();
        let revision = Some(experiment.revision()).filter(|&revision| revision != FIRST_REVISION);
        Self {
            format: FORMAT,
            program: "padic-cf".into(),
            version,
            revision,
            experiment: experiment.resolved(),
            files,
            caveats,
        }
    }

    /// The manifest in a folder, if there is one.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(Self::NAME);
        let bytes = match fs::read(&path) {
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => return Ok(None),
            bytes => bytes.at(&path)?,
        };
        check_encoding(&bytes, &path)?;
        let unreadable = |cause: String| {
            Error::BadInput(format!(
                "{} is not a manifest of padic-cf ({cause}); restore it, or use another folder",
                path.display()
            ))
        };
        // The format comes first: a newer one may have other keys.
        let value: serde_json::Value =
            serde_json::from_str(&decode(&bytes)).map_err(|error| unreadable(error.to_string()))?;
        if let Some(format) = value["format"].as_u64().filter(|&format| format > FORMAT.into()) {
            return Err(newer_format(&path, format, FORMAT));
        }
        serde_json::from_value(value).map(Some).map_err(|error| unreadable(error.to_string()))
    }

    /// Whether it records this experiment, with its rules read as they now are.
    pub fn is_of(&self, experiment: &Experiment) -> bool {
        self.experiment == experiment.resolved() && self.revision.unwrap_or(FIRST_REVISION) == experiment.revision()
    }

    /// Whether the results that it lists must be kept when those of `new` replace them.
    pub(super) fn is_of_other_work_than(&self, new: &Self) -> bool {
        (&self.experiment, self.revision) != (&new.experiment, new.revision)
            || (self.has_code() && self.files != new.files)
    }

    /// Only the results can tell one function from another of the same name.
    fn has_code(&self) -> bool {
        self.experiment["algorithms"]
            .as_array()
            .is_some_and(|entries| entries.iter().any(|entry| !entry["functions"].is_null()))
    }

    /// The same for manifests of the same work.
    pub(super) fn digest(&self) -> String {
        let files = if self.has_code() { serde_json::json!(self.files).to_string() } else { String::new() };
        let revision = self.revision.map(|revision| revision.to_string()).unwrap_or_default();
        digest(&format!("{}{revision}{files}", self.experiment))
    }

    /// Why the results may be wrong. `experiment` is what [`to_experiment`](Self::to_experiment) gives.
    pub fn doubts(&self, experiment: &Experiment) -> Vec<String> {
        let misread = experiment.columns.iter().filter(|column| column.misread.is_some());
        let misread = misread.map(|column| format!("{}; run the experiment again", misreading(&column.label)));
        experiment.doubt_at_two(&self.version).into_iter().chain(misread).collect()
    }

    /// The same, for a reader that has no other use for the experiment.
    pub fn own_doubts(&self) -> Vec<String> {
        self.to_experiment().map(|experiment| self.doubts(&experiment)).unwrap_or_default()
    }

    /// What a reader of its experiment's counts must be told: the doubts, and then the caveats.
    pub fn warnings(&self, experiment: &Experiment) -> Vec<String> {
        let mut warnings = self.doubts(experiment);
        if self.caveats.is_empty() && experiment.columns.iter().any(|column| experiment.may_have_caveats(column)) {
            let untested = "these results do not record whether each period converges, or whether digits ran out; \
                        run the experiment again to learn that";
            warnings.push(untested.into());
        }
        warnings.extend(self.caveats.iter().flat_map(Caveats::sentences));
        warnings
    }

    pub fn to_experiment(&self) -> Result<Experiment> {
        let revision = self.revision.unwrap_or(FIRST_REVISION);
        Experiment::from_resolved(&self.experiment, revision, "the experiment in manifest.json")
    }

    pub(super) fn to_json(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }
}
