//! The first line of a journal or a shard file.
//!
//! ```text
//! padic-cf 2 CHECKSUM REVISION checkpoints WORK
//! padic-cf 2 CHECKSUM REVISION I/N WORK
//! ```
//!
//! WORK is the resolved experiment as JSON. The checksum is the digest of the line without its first and third
//! words. Every later format keeps those three words, so that a newer file can be told from a damaged one.
//!
//! Format 1 has `padic-cf 1 checkpoints` and `padic-cf 1 shard I/N WORK`.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::error::{At, Error, Result};
use crate::experiment::Experiment;
use crate::files::digest;
use crate::grid::Shard;
use crate::job::faults::{FIRST_REVISION, STRICT_RULES};

const FORMAT: u32 = 2;
/// More than any experiment file resolves to.
const LONGEST_LINE: u64 = 1 << 31;

/// The keys of an experiment that decide which jobs there are and what they yield.
#[derive(Clone, PartialEq)]
pub(crate) struct Work {
    pub text: String,
    pub revision: u32,
    /// Also the name of its frames.
    pub digest: String,
}

impl Work {
    pub fn new(experiment: &Experiment) -> Self {
        Self::from_text(experiment.work(), experiment.revision())
    }

    fn from_text(text: String, revision: u32) -> Self {
        Self { digest: digest(&format!("{revision} {text}")), text, revision }
    }

    pub(super) fn heading(&self, shard: Option<Shard>) -> String {
        let note = format!(
            "{} {} {}",
            self.revision,
            shard.map_or("checkpoints".into(), |shard| shard.to_string()),
            self.text
        );
        format!("padic-cf {FORMAT} {} {note}\n", digest(&format!("{FORMAT} {note}")))
    }
}

pub(super) enum Heading {
    Current(Option<Shard>, Work),
    Format1(Option<(Shard, Work)>),
    /// It is of a revision that is not known here.
    Stale,
    Damaged,
}

pub(super) fn newer_format(path: &Path, found: u64, known: u32) -> Error {
    let path = path.display();
    Error::BadInput(format!(
        "{path} has format {found}, and this padic-cf reads formats up to {known}; upgrade padic-cf"
    ))
}

/// Opens a file and reads its heading. A whole one of a newer format is an error.
pub(super) fn open(path: &Path) -> Result<(Heading, BufReader<File>)> {
    let (mut reader, mut line) = (BufReader::new(File::open(path).at(path)?), Vec::new());
    if reader.fill_buf().at(path)?.starts_with(b"padic-cf ") {
        reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).at(path)?;
    }
    let words =
        str::from_utf8(&line).ok().and_then(|line| line.strip_suffix('\n')?["padic-cf ".len()..].split_once(' '));
    let heading = match words {
        Some(("1", "checkpoints")) => Some(Heading::Format1(None)),
        Some(("1", note)) => note.strip_prefix("shard ").and_then(|note| {
            let (shard, work) = note.split_once(' ')?;
            Some(Heading::Format1(Some((shard.parse().ok()?, Work::from_text(work.into(), FIRST_REVISION)))))
        }),
        Some((format, rest)) => {
            match rest.split_once(' ').filter(|(sum, note)| *sum == digest(&format!("{format} {note}"))) {
                Some((_, note)) if format.parse() == Ok(FORMAT) => current(note),
                Some(_) => return Err(newer_format(path, format.parse().unwrap_or(u64::MAX), FORMAT)),
                None => None,
            }
        }
        None => None,
    };
    Ok((heading.unwrap_or(Heading::Damaged), reader))
}

fn current(note: &str) -> Option<Heading> {
    let (revision, rest) = note.split_once(' ')?;
    let (part, work) = rest.split_once(' ')?;
    Some(match revision.parse() {
        Ok(revision @ FIRST_REVISION..=STRICT_RULES) => {
            Heading::Current(part.parse().ok(), Work::from_text(work.into(), revision))
        }
        _ => Heading::Stale,
    })
}
