//! The tests of `charts`, as one program with a module for each subject.

mod drawing;
mod text;
mod ticks;
