//! Why a sweep stops.

use std::io;
use std::path::{Path, PathBuf};

/// A failure. The message names the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file, setting or folder that cannot be used as it is.
    #[error("{0}")]
    BadInput(String),
    /// A job or an outside command failed.
    #[error("{0}")]
    Failed(String),
    /// The file system failed.
    #[error("cannot use {}: {source}; {}", .path.display(), remedy(.source))]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// [`Monitor::stop`](crate::Monitor::stop) was called.
    #[error("interrupted")]
    Interrupted,
}

/// Whether Windows refuses a file because another program has it open: a sharing or a lock violation.
pub(crate) fn is_open_elsewhere(error: &io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33))
}

fn remedy(error: &io::Error) -> &'static str {
    // A rename onto an open file is reported as denied access.
    if is_open_elsewhere(error) || (cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied) {
        "Windows cannot replace a file that is open in another program, such as Excel; finished work is kept, \
         so close the file if it is open, and run the same command again"
    } else {
        "finished work is kept, so fix that and run the same command again"
    }
}

/// The result of a fallible operation of this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Adds the path to an I/O error.
pub(crate) trait At<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|source| Error::Io { path: path.into(), source })
    }
}

/// Shortens text that a message quotes.
pub(crate) fn excerpt(text: &str) -> String {
    text.char_indices().nth(100).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
