//! What a referee can check without trusting the engine.

mod certificate;

pub use self::certificate::{certificate, witness_json};
