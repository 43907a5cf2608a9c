//! The tests of `proof`, as one program with a module for each subject.

mod certificates;
mod closed_forms;
