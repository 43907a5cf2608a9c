//! Exact p-adic continued fractions: the algorithms of Wang and Deng, and those of Browkin, Murru and Romeo,
//! Ruban and Schneider, on rational and algebraic numbers and on those known by their digits.
//!
//! ```
//! use padic_cf_core::{Expansion, Notation, Number, Prime};
//!
//! let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
//! let expansion = Expansion::new(&number, &"alg5".parse()?, 1000)?;
//! assert_eq!(expansion.outcome().lengths(), Some((1, 6)));
//! assert_eq!(expansion.display(Notation::Text).to_string(), "[2, (3/5, -2, 1/5, -3, 2/5, -1)*]");
//! assert_eq!(expansion.to_fraction().value(number.prime())?, Some(number));
//! # Ok::<(), padic_cf_core::Error>(())
//! ```
//!
//! Every answer is exact. Where a kernel uses floats, they hold integers within a proved bound, or they carry a bound on
//! their error and a rounding in doubt is made on integers. Equal hashes only nominate a repeat, which exact states
//! confirm. No input makes the crate panic.

// The state is (P + √D)/Q, as in the paper, and p is the prime.
#![allow(non_snake_case)]

mod algorithm;
mod arithmetic;
mod engine;
mod error;
mod expansion;
mod fraction;
pub mod limits;
mod number;
pub mod plain;
#[doc(hidden)]
pub mod syntax;

pub use num_bigint::BigInt;
pub use num_rational::BigRational;

pub use self::algorithm::catalogue::{CATALOGUE, NamedAlgorithm};
pub use self::algorithm::floor::Floor;
pub use self::algorithm::rule::Rule;
pub use self::algorithm::rule::complete_quotient::CompleteQuotient;
#[doc(hidden)]
pub use self::algorithm::rule::formula::{Formula, Quantity};
pub use self::algorithm::{Algorithm, AlgorithmKind};
pub use self::arithmetic::interrupt::interruptible;
pub use self::arithmetic::prime::Prime;
pub use self::engine::{Finding, Query, Signal, Watcher};
#[doc(hidden)]
pub use self::error::suggest;
pub use self::error::{Error, Result};
pub use self::expansion::Expansion;
pub use self::expansion::convergents::Convergents;
pub use self::expansion::evidence::{PeriodFacts, Witness};
pub use self::expansion::searcher::Searcher;
pub use self::expansion::steps::{Step, Steps, Terms};
pub use self::fraction::Verdict;
pub use self::fraction::convergents::{Convergent, decimal};
pub use self::fraction::outcome::{Outcome, Term};
pub use self::fraction::u_condition::{UCondition, UFailure};
pub use self::fraction::{ContinuedFraction, Notation};
pub use self::number::Family;
#[doc(hidden)]
pub use self::number::Spelling;
pub use self::number::expression::{Expression, parse_steps};
pub use self::number::recognition::Recognition;
pub use self::number::{Number, NumberKind};
#[doc(hidden)]
pub use self::syntax::Budget;
