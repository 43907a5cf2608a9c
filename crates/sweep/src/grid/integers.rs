//! Ascending sets of integers, whose members are computed from their index and never stored.

use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use padic_cf_core::BigInt;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Integers {
    List(Vec<BigInt>),
    Range {
        from: BigInt,
        step: BigInt,
        length: u64,
    },
    /// One member from each of `size` equal parts of a range, which keeps a sample sorted and free of repeats.
    Sample {
        from: BigInt,
        step: BigInt,
        population: BigInt,
        size: u64,
        seed: u64,
    },
}

impl Integers {
    pub fn len(&self) -> u64 {
        match self {
            Self::List(list) => list.len() as u64,
            Self::Range { length, .. } | Self::Sample { size: length, .. } => *length,
        }
    }

    #[inline]
    pub fn get(&self, index: u64) -> BigInt {
        match self {
            Self::List(list) => list[index as usize].clone(),
            Self::Range { from, step, .. } => {
                let member = || step.to_i64()?.checked_mul(index as i64)?.checked_add(from.to_i64()?);
                member().map_or_else(|| from + step * index, BigInt::from)
            }
            Self::Sample { from, step, population, size, seed } => {
                let start = population * index / size;
                let width = population * (index + 1) / size - &start;
                from + step * (start + random_below(&width, *seed, index))
            }
        }
    }

    /// The start and the step of a range whose members and length all fit words.
    pub fn in_words(&self) -> Option<(i64, i64)> {
        let Self::Range { from, step, length } = self else { return None };
        let (from, step) = from.to_i64().zip(step.to_i64())?;
        step.checked_mul(i64::try_from(*length).ok()?)?.checked_add(from).map(|_| (from, step))
    }

    pub fn last(&self) -> BigInt {
        self.get(self.len() - 1)
    }

    pub fn index_of(&self, member: &BigInt) -> Option<u64> {
        let place = |from: &BigInt, step: &BigInt| {
            let (place, remainder) = (member - from).div_rem(step);
            remainder.is_zero().then_some(place)
        };
        match self {
            Self::List(list) => list.binary_search(member).ok().map(|index| index as u64),
            Self::Range { from, step, length } => place(from, step)?.to_u64().filter(|index| index < length),
            Self::Sample { from, step, population, size, .. } => {
                let part = (((place(from, step)? + 1u8) * size - 1u8) / population).to_u64();
                part.filter(|&index| index < *size && self.get(index) == *member)
            }
        }
    }
}

/// Stored results depend on this function, so it must never change. The 16 spare bytes remove the bias.
pub(crate) fn random_below(bound: &BigInt, seed: u64, index: u64) -> BigInt {
    let mut bytes = vec![0; bound.bits() as usize / 8 + 17];
    blake3::Hasher::new().update(&seed.to_le_bytes()).update(&index.to_le_bytes()).finalize_xof().fill(&mut bytes);
    bytes.push(0);
    BigInt::from_signed_bytes_le(&bytes) % bound
}

#[test]
fn each_member_is_found_at_its_index_and_nothing_else_is() {
    let (from, step) = (BigInt::from(-40), BigInt::from(3));
    for set in [
        Integers::List([-7, 0, 9].map(BigInt::from).into()),
        Integers::Range { from: from.clone(), step: step.clone(), length: 30 },
        Integers::Sample { from, step, population: 47.into(), size: 13, seed: 5 },
    ] {
        for n in (-60..120).map(BigInt::from) {
            assert_eq!(set.index_of(&n), (0..set.len()).find(|&index| set.get(index) == n));
        }
    }
}
