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
    #[error("cannot use {}: {source}; finished work is kept, so fix that and run the same command again", .path.display())]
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
