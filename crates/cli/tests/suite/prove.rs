//! The command `prove`.
