//! What a referee can check without trusting the engine.

mod certificate;
mod closed_form;

pub use self::certificate::{certificate, witness_json};
pub use self::closed_form::{Case, Error, Open, Proposition, Result, limits, prove};
