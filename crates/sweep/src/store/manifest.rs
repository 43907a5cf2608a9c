//! manifest.json: what made the results, and their checksums. It holds no time or host, so reruns leave it alone.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::heading::newer_format;
use crate::error::{At, Error, Result};
use crate::experiment::Experiment;
use crate::files::encoding::{check_encoding, decode};
use crate::job::caveats::Caveats;

/// The version of the manifest and the CSV files. Later releases must read all earlier ones.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    format: u32,
    program: String,
    pub version: String,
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

    pub fn describes(&self, path: &Path) -> Result<bool> {
        let file = File::open(path).at(path)?;
        let has_length = file.metadata().at(path)?.len() == self.bytes;
        Ok(has_length && Self::new(blake3::Hasher::new().update_reader(file).at(path)?) == *self)
    }
}

impl Manifest {
    pub const NAME: &str = "manifest.json";

    pub(super) fn new(experiment: &Experiment, files: BTreeMap<String, FileEntry>, caveats: Vec<Caveats>) -> Self {
        let version = env!("CARGO_PKG_VERSION").into();
        Self { format: FORMAT, program: "padic-cf".into(), version, experiment: experiment.resolved(), files, caveats }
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

    /// What a reader of its experiment's counts must be told.
    pub fn warnings(&self, experiment: &Experiment) -> Vec<String> {
        if self.caveats.is_empty() && experiment.columns.iter().any(|column| experiment.may_have_caveats(column)) {
            let untested = "these results do not record whether each period converges, or whether digits ran out; \
                        run the experiment again to learn that";
            return vec![untested.into()];
        }
        self.caveats.iter().flat_map(Caveats::sentences).collect()
    }

    pub fn to_experiment(&self) -> Result<Experiment> {
        Experiment::from_resolved(&self.experiment, "the experiment in manifest.json")
    }

    pub(super) fn to_json(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }
}
