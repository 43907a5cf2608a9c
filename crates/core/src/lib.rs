//! Exact p-adic continued fractions: the algorithms of Wang and Deng, and those of Browkin, Murru and Romeo,
//! Ruban and Schneider, on rational and algebraic numbers.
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
//! No answer rests on a float, a fixed precision or a hash alone, and no input makes the crate panic.

mod algorithm;
mod catalogue;
mod convergents;
mod error;
mod expansion;
mod field;
mod floor;
mod fraction;
mod integer;
mod kernel;
pub mod limits;
mod measure;
mod number;
mod outcome;
pub mod plain;
mod polynomial;
mod prime;
mod search;
mod steps;
mod syntax;
mod u_condition;

pub use num_bigint::BigInt;
pub use num_rational::BigRational;

pub use self::algorithm::Algorithm;
pub use self::catalogue::{CATALOGUE, NamedAlgorithm};
pub use self::convergents::{Convergent, Convergents, decimal};
pub use self::error::{Error, Result, suggest};
pub use self::expansion::{Expansion, Verdict};
pub use self::floor::Floor;
pub use self::fraction::{ContinuedFraction, Notation};
pub use self::number::Number;
pub use self::outcome::{Outcome, Term};
pub use self::prime::Prime;
pub use self::search::Searcher;
pub use self::steps::{Step, Steps, Terms};
pub use self::syntax::{Expression, parse_steps};
pub use self::u_condition::{UCondition, UFailure};
