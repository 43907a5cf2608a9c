//! The kernel for states that fit machine words.

pub(super) mod interleave;
mod step;

pub(crate) use self::step::*;
