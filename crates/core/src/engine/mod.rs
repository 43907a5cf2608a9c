//! The tuned path. [`Engine`] is its one door for searches, and [`Walker`] picks a kernel for each stretch of steps.
//!
//! | kernel | state | cost of a step |
//! | --- | --- | --- |
//! | [`word`] | fits 64 or 128 bits | constant |
//! | [`block`] | up to a few hundred words | a tenth of a pass over the state |
//! | [`long`] | longer | polylogarithmic |
//! | [`linear`] | any rational or quadratic | a few passes |
//! | [`stream`] | any other number | polylogarithmic |
//! | `lanes` | eight growing quadratics at once | it only ever rules a repeat out |
//!
//! A kernel takes only the steps of which it is certain, and leaves the exact state for the next one. It relies on
//! no check that a build profile could turn off.
//!
//! | name | meaning |
//! | --- | --- |
//! | p | the prime, always |
//! | P, Q, R | the form: α = (P + √D)/Q, with QR = D − P² |
//! | X, Y | a pair with α = X/Y |
//! | e, unit, scale | the denominator is unit·pᵉ, and scale = pᵉ |
//! | c | the quotient is b = c/pᵉ |
//! | digit | one p-adic digit |
//! | precision | how many digits are known |
//! | limb | one word of a long integer |
//! | position | the place in the algorithm's cycle |

mod batch;
mod collector;
mod job;
mod kernels;
mod parts;
mod progress;
mod repeat;
mod state;
#[cfg(test)]
mod tests;
mod walker;

pub(crate) use self::batch::Engine;
pub use self::job::{Finding, Query, Signal, Watcher};
pub(crate) use self::parts::request::Interrupt;
pub(crate) use self::repeat::first_repeated_value;
pub(crate) use self::walker::{Thresholds, Walker};
