//! Integers of any size along an x axis.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use padic_cf_charts::Text;
use padic_cf_core::BigInt;

use super::prose::{integer, phrase};

/// Large integers that lie close together are plotted as distances from a round one, so that their labels differ.
pub(super) struct Axis {
    origin: BigInt,
    pub label: Text,
}

impl Axis {
    pub fn new(name: Text, least: &BigInt, greatest: &BigInt) -> Self {
        let span: BigInt = greatest - least + 1u8;
        if least.abs() < (&span * 100u8).max(1_000_000.into()) {
            return Self { origin: BigInt::ZERO, label: name };
        }
        let unit = BigInt::from(10).pow(span.to_string().len() as u32);
        let (origin, label) = match least.div_floor(&unit) * unit {
            round if round.bits() > 64 && !integer(&round).contains('^') => {
                (least.clone(), "@, less its least value".into())
            }
            round => {
                let (sign, offset) = (if round.is_negative() { '+' } else { '-' }, integer(&round.abs()));
                let offset = if offset.contains('+') { format!("({offset})") } else { offset };
                (round, format!("@ ${sign}$ ${offset}$"))
            }
        };
        Self { origin, label: phrase(&label, &[&name]) }
    }

    pub fn place(&self, value: &BigInt) -> f64 {
        (value - &self.origin).to_f64().unwrap_or_default()
    }
}
