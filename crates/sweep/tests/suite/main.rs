//! The tests of `sweep`, as one program with a module for each subject.

mod common;
mod report;
