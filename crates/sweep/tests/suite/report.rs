//! The files of a report, and the folders that it reads.

mod captions;
mod figures;
mod reading;

use std::fs;
use std::path::PathBuf;

use padic_cf_sweep::Written;

use crate::common::{Sandbox, assert_refused};

/// The results of one experiment, with their report. Names are those within the results folder.
struct Reported(Sandbox);

impl Reported {
    #[track_caller]
    fn new(experiment: &str) -> Self {
        let reported = Self(Sandbox::new(""));
        reported.run(experiment);
        reported
    }

    #[track_caller]
    fn run(&self, experiment: &str) {
        self.0.write("e.toml", experiment);
        self.0.run("e", &[]);
        self.report().unwrap();
    }

    fn report(&self) -> padic_cf_sweep::Result<Written> {
        padic_cf_sweep::report(&self.path(""), &self.path("report"))
    }

    #[track_caller]
    fn assert_refused(&self, message: &str) {
        assert_refused(self.report(), message);
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path("e").join(name)
    }

    #[track_caller]
    fn read(&self, name: &str) -> String {
        self.0.read(&format!("e/{name}"))
    }

    fn write(&self, name: &str, text: &str) {
        self.0.write(&format!("e/{name}"), text);
    }

    /// Those of the report, sorted.
    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("report")).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[track_caller]
    fn latex(&self, stem: &str) -> String {
        self.read(&format!("report/{stem}.tex"))
    }

    /// The argument of a command that has a line to itself.
    #[track_caller]
    fn argument(&self, stem: &str, command: &str) -> String {
        let (latex, start) = (self.latex(stem), format!("\\{command}{{"));
        latex.lines().find_map(|line| line.strip_prefix(&start)?.strip_suffix('}')).unwrap().into()
    }
}
