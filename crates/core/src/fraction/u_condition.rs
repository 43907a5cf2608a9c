//! The sufficient condition for convergence of Murru, Romeo and Santilli, as section 3 of the paper quotes it.

use num_rational::BigRational;
use num_traits::One;

use crate::arithmetic::prime::Prime;
use crate::fraction::outcome::Term;

/// The condition on the blocks b_{rn+1}, …, b_{rn+r} of an expansion whose cycle has length r.
///
/// It speaks of blocks whose first quotient has negative valuation and whose others are units. With U_m⁽⁰⁾ = 1,
/// U_m⁽¹⁾ = b_m and U_m⁽ⁱ⁺¹⁾ = b_{m+i}·U_m⁽ⁱ⁾ + U_m⁽ⁱ⁻¹⁾, it asks that U_{rn+2}⁽ⁱ⁾ be a unit for 2 ≤ i < r, and
/// U_{rn+3}⁽ⁱ⁾ for 2 ≤ i < r − 1.
///
/// ```
/// use padic_cf_core::{Expansion, Number, Prime};
/// let number = Number::parse("sqrt(267)", &Prime::new(7)?)?;
/// let condition = Expansion::new(&number, &"rstep:4".parse()?, 1000)?.u_condition(|| false)?;
/// let failure = condition.first_failure.unwrap();
/// assert_eq!((failure.index, failure.order, failure.value.to_string()), (2, 2, "21".into()));
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UCondition {
    /// The whole blocks examined.
    pub blocks: u64,
    /// Those of them with the valuations that the condition assumes.
    pub regular_blocks: u64,
    /// The regular blocks in which some U is not a unit.
    pub failures: u64,
    /// The first such U.
    pub first_failure: Option<UFailure>,
}

/// A value U_index⁽ᵒʳᵈᵉʳ⁾ that is not a p-adic unit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UFailure {
    /// m.
    pub index: u64,
    /// i.
    pub order: usize,
    /// U_m⁽ⁱ⁾.
    pub value: BigRational,
}

impl UCondition {
    pub(crate) fn check(terms: impl Iterator<Item = Term>, length: usize, prime: &Prime) -> Self {
        let mut condition = Self::default();
        let mut block = Vec::new();
        for term in terms.skip(1) {
            block.push(term.quotient);
            if block.len() == length {
                condition.add_block(&block, prime);
                block.clear();
            }
        }
        condition
    }

    fn add_block(&mut self, block: &[BigRational], prime: &Prime) {
        let first_index = self.blocks * block.len() as u64 + 1;
        self.blocks += 1;
        let is_unit = |x: &BigRational| prime.valuation(x) == Some(0);
        if prime.valuation(&block[0]).is_none_or(|valuation| valuation >= 0) || !block[1..].iter().all(is_unit) {
            return;
        }
        self.regular_blocks += 1;
        let failure = (1..block.len().min(3)).find_map(|offset| {
            let (mut before, mut value) = (BigRational::one(), block[offset].clone());
            block[offset + 1..].iter().zip(2..).find_map(|(quotient, order)| {
                let next = quotient * &value + &before;
                before = std::mem::replace(&mut value, next);
                (!is_unit(&value)).then(|| UFailure { index: first_index + offset as u64, order, value: value.clone() })
            })
        });
        self.failures += u64::from(failure.is_some());
        self.first_failure = self.first_failure.take().or(failure);
    }
}
