//! The mark by which we know our own files, so that no others are ever replaced.

use std::path::Path;

use crate::error::{At, Error, Result};

/// Near the top of each file.
pub(crate) const MARK: &str = "Written by padic-cf.";
/// The first line of records.csv, which has no room for a comment.
pub(crate) const RECORDS_HEADER: &str = "algorithm,record,length,p,D,max_steps,command\n";

pub(crate) fn is_ours(path: &Path) -> Result<bool> {
    let bytes = std::fs::read(path).at(path)?;
    // A full disk can have left a file empty, and then there is nothing to lose.
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    Ok(bytes.is_empty()
        || start.contains(MARK)
        || start.trim_start_matches('\u{feff}').lines().next() == RECORDS_HEADER.lines().next())
}

pub(crate) fn check_free(path: &Path) -> Result<()> {
    if path.exists() && !is_ours(path)? {
        return Err(Error::BadInput(format!(
            "{} is in the way, and padic-cf did not write it; move it",
            path.display()
        )));
    }
    Ok(())
}

pub(crate) fn marked_svg(svg: &str) -> String {
    format!("<!-- {MARK} -->\n{svg}")
}
