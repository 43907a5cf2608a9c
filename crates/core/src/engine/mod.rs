//! The fast path, which [`plain`](crate::plain) is the model for.
//!
//! `docs/engine.md` is its guide. Each module imports only those above it in this table, and no kernel imports another.
//!
//! | module | what it holds |
//! | --- | --- |
//! | [`tuning`] | the thresholds that were tuned for speed |
//! | [`job`] | what a search is asked, and what it answers |
//! | [`saved`] | the bytes of a search in progress |
//! | [`state`] | a complete quotient in integers |
//! | [`parts`] | what kernels share: a step in words, windows, long integers |
//! | [`kernels`] | the ways to take steps |
//! | [`dispatch`] | which kernel takes which state, in order |
//! | [`walker`], [`collector`] | one expansion, of which each stretch goes to the first kernel that takes it |
//! | [`repeat`] | the search for a period of any length |
//! | [`route`] | the loop that takes each number of a stream from kernel to kernel |
//!
//! A kernel takes only the steps of which it is certain, and leaves the exact state for the next one. Each states the
//! invariant that keeps it exact, and debug builds assert it. None relies on a check that a build profile could turn off.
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
//! | lane | one of the jobs that a vector instruction serves at once |
//! | window | the few digits and top bits of a long state that decide its next steps |
//! | position | the place in the algorithm's cycle |

mod collector;
mod dispatch;
mod job;
mod kernels;
mod parts;
mod repeat;
mod route;
mod saved;
mod state;
#[cfg(test)]
mod tests;
mod tuning;
mod walker;

pub(crate) use self::dispatch::Dispatch;
pub use self::job::{Finding, Query, Signal, Watcher};
pub(crate) use self::parts::request::Interrupt;
pub(crate) use self::repeat::{first_repeated_value, rules_out_period};
pub(crate) use self::route::Engine;
pub(crate) use self::walker::Walker;
