//! The tests of `cli`, as one program with a module for each subject.

mod caveats;
mod certificates;
mod common;
mod evidence;
mod expand;
mod experiments;
mod families;
mod keeping;
mod manual;
mod misreads;
mod prove;
mod report;
mod results;
mod resume;
mod rules;
mod table1;
