//! The tests of `core`, as one program with a module for each subject.

mod allocation;
mod common;
mod differential;
mod digits;
mod formulas;
mod fractions;
mod lagrange;
mod layers;
mod numbers;
mod pasting;
mod recognition;
mod reference;
mod rules;
mod searching;
mod seeded;
mod theorems;
mod universal;
