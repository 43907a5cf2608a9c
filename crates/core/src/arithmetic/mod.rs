//! The lowest layer: integers, polynomials, and the prime with its residues.

pub(crate) mod field;
pub(crate) mod integer;
pub(crate) mod interrupt;
pub(crate) mod lattice;
pub(crate) mod logarithm;
pub(crate) mod polynomial;
pub(crate) mod prime;
pub(crate) mod residues;
