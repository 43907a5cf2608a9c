//! The fast path, which [`plain`](crate::plain) is the model for.
//!
//! [`Engine`] searches a stream of numbers for their ends or periods, and a [`Walker`] takes the steps of one expansion.
//! Both ask [`dispatch`] which of the [`kernels`] to use. Those share their [`parts`], and [`repeat`] finds periods.
//!
//! | kernel | state | cost of a step |
//! | --- | --- | --- |
//! | `vector` | 32 quadratics, each in 32-bit words | constant |
//! | `divsteps` | 8 growing quadratics; it can only prove that none repeats | linear, shared among many steps |
//! | `word` | fits 64 or 128 bits | constant |
//! | `block` | up to a few hundred words | a tenth of a pass over the state |
//! | `large_prime` | the same, where a word holds too few digits | a pass or two over the state |
//! | `long` | longer | polylogarithmic |
//! | `truncated` | a number of higher degree, one known by its digits, or a long rational under `schneider` | polylogarithmic |
//! | `linear` | any rational or quadratic | a few passes over big integers |
//! | `rule` | the same, for the user's rules and `universal` | the same, and the rule's own arithmetic |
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
mod walker;

pub(crate) use self::dispatch::Dispatch;
pub use self::job::{Finding, Query, Signal, Watcher};
pub(crate) use self::parts::request::Interrupt;
pub(crate) use self::repeat::{first_repeated_value, rules_out_period};
pub(crate) use self::route::Engine;
pub(crate) use self::walker::Walker;
