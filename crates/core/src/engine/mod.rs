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

mod block;
mod choice;
mod collector;
mod course;
mod dispatch;
mod job;
#[cfg(target_arch = "x86_64")]
mod lanes;
mod linear;
mod long;
#[cfg(not(target_arch = "x86_64"))]
mod no_lanes;
mod progress;
mod repeat;
mod state;
mod stream;
#[cfg(test)]
mod tests;
mod walker;
mod window;
mod word;

pub(crate) use self::course::Pulse;
pub(crate) use self::dispatch::Engine;
pub use self::job::{Finding, Query, Signal, Watcher};
#[cfg(not(target_arch = "x86_64"))]
use self::no_lanes as lanes;
pub(crate) use self::repeat::first_repeated_value;
pub(crate) use self::walker::{Thresholds, Walker};
