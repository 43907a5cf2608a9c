//! How a command fails, and the exit code that says so.

use std::{io, panic, process};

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

/// Makes a panic exit as one that unwinds does. An abort would pass for an interruption, and leave a core dump.
pub fn exit_on_panic() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        report(info);
        process::exit(101)
    }));
}

/// Prints a line on standard error. A closed one must not stop the work.
pub fn say(message: impl std::fmt::Display) {
    let _ = io::Write::write_all(&mut io::stderr(), format!("{message}\n").as_bytes());
}

#[test]
fn a_panic_in_any_thread_is_reported_and_ends_the_process() {
    if std::env::var_os("IS_CHILD").is_some() {
        exit_on_panic();
        return drop(std::thread::spawn(|| panic!("a fault of ours")).join());
    }
    let mut child = process::Command::new(std::env::current_exe().unwrap());
    let output = child.args(["a_panic_in_any_thread", "--nocapture"]).env("IS_CHILD", "1").output().unwrap();
    assert_eq!(output.status.code(), Some(101));
    assert!(String::from_utf8_lossy(&output.stderr).contains("a fault of ours"));
}
