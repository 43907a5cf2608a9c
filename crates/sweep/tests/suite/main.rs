//! The tests of `sweep`, as one program with a module for each subject.

mod assess;
mod caveats;
mod check;
mod checkpoints;
mod common;
mod experiment_files;
mod families;
mod faults;
mod formats;
mod layers;
mod measures;
mod parameters;
mod ranges;
mod replacing;
mod report;
mod rules;
mod shards;
