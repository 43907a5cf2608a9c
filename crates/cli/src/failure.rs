//! How a command fails, and the exit code that says so.

use std::io;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    BadInput(String),
    /// A difference was found, or work failed.
    #[error("{0}")]
    Failed(String),
    #[error("interrupted")]
    Interrupted,
    #[error("{advice}")]
    Signal { number: u8, advice: &'static str },
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Failed(_) | Self::Interrupted | Self::Output(_) => 1,
            Self::BadInput(_) => 2,
            Self::Signal { number, .. } => 128 + number,
        }
    }
}

impl From<padic_cf_core::Error> for Failure {
    fn from(error: padic_cf_core::Error) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<padic_cf_sweep::Error> for Failure {
    fn from(error: padic_cf_sweep::Error) -> Self {
        match error {
            padic_cf_sweep::Error::BadInput(message) => Self::BadInput(message),
            padic_cf_sweep::Error::Interrupted => Self::Interrupted,
            _ => Self::Failed(error.to_string()),
        }
    }
}

impl From<padic_cf_paper::Error> for Failure {
    fn from(error: padic_cf_paper::Error) -> Self {
        match error {
            padic_cf_paper::Error::Core(error) => error.into(),
            padic_cf_paper::Error::Sweep(error) => error.into(),
            padic_cf_paper::Error::Io(error) => error.into(),
        }
    }
}

/// Prints a line on standard error. A closed one must not stop the work.
pub fn say(message: impl std::fmt::Display) {
    let _ = io::Write::write_all(&mut io::stderr(), format!("{message}\n").as_bytes());
}
