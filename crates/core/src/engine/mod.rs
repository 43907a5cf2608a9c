//! The tuned path. [`Walker`] is its one dispatch point.
//!
//! | kernel | state | cost of a step |
//! | --- | --- | --- |
//! | [`word`] | fits 64 or 128 bits | constant |
//! | [`block`] | up to a few hundred words | a tenth of a pass over the state |
//! | [`long`] | longer | polylogarithmic |
//! | [`linear`] | anything | a few passes |
//!
//! A kernel takes only the steps of which it is certain, and leaves the exact state for the next one.
//! `lanes` stands apart, on processors with AVX2: it takes whole jobs, eight at a time, and only ever rules a repeat out.

mod arithmetic;
mod block;
mod collector;
mod course;
#[cfg(target_arch = "x86_64")]
mod lanes;
mod linear;
mod long;
pub(crate) mod repeat;
mod tables;
mod walker;
mod window;
pub(crate) mod word;

use num_bigint::BigInt;

pub(crate) use self::arithmetic::{Arithmetic, Dividing};
pub(crate) use self::course::{Pulse, Sink, Small, next_position};
#[cfg(target_arch = "x86_64")]
pub(crate) use self::lanes::{LANES, Lanes};
pub(crate) use self::tables::{Tables, inverse_powers};
pub(crate) use self::walker::{Thresholds, Walker};
use crate::number::{Form, Radical};

/// X/Y, where p does not divide both. Y is zero once the expansion has ended.
#[derive(Clone, Debug)]
pub(crate) struct Ratio {
    pub x: BigInt,
    pub y: BigInt,
}

/// A complete quotient of degree 1 or 2, in integers.
#[derive(Clone, Debug)]
pub(crate) enum State {
    Rational(Ratio),
    Quadratic(Form, Radical),
}

/// A bound on log₂|√D|, as a real or complex number.
fn real_root_bits(radical: &Radical) -> u64 {
    radical.radicand.bits().div_ceil(2)
}
