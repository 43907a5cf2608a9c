//! The tests of `cli`, as one program with a module for each subject.

mod assess;
mod certificates;
mod common;
mod divergence;
mod evidence;
mod expand;
mod jobs;
mod manual;
mod prove;
mod reading;
mod report;
mod signals;
mod sweeps;
mod table1;
