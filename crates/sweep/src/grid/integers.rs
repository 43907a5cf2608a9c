//! Ascending sets of integers, whose members are computed from their index and never stored.

use std::fmt;

use num_traits::ToPrimitive;
use padic_cf_core::BigInt;

/// An integer that is `Small` whenever it can be.
#[derive(Clone, Debug)]
pub(crate) enum Integer {
    Small(i64),
    Big(BigInt),
}

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Self {
        n.to_i64().map_or(Self::Big(n), Self::Small)
    }
}

impl Integer {
    pub fn small(&self) -> Option<i64> {
        if let Self::Small(n) = self { Some(*n) } else { None }
    }

    pub fn big(&self) -> BigInt {
        match self {
            Self::Small(n) => (*n).into(),
            Self::Big(n) => n.clone(),
        }
    }

    /// A part that neighbours share, and a word that rises within it.
    pub fn split(&self) -> (Option<BigInt>, i64) {
        match self {
            Self::Small(n) => (None, *n),
            Self::Big(n) => (Some(n >> 62), (n & BigInt::from((1i64 << 62) - 1)).to_i64().unwrap_or_default()),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(n) => n.fmt(f),
            Self::Big(n) => n.fmt(f),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Integers {
    List(Vec<BigInt>),
    /// `in_words` repeats `from` and `step`, if they fit.
    Range {
        from: BigInt,
        step: BigInt,
        length: u64,
        in_words: Option<(i64, i64)>,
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
    pub fn range(from: BigInt, step: BigInt, length: u64) -> Self {
        Self::Range { in_words: from.to_i64().zip(step.to_i64()), from, step, length }
    }

    pub fn len(&self) -> u64 {
        match self {
            Self::List(list) => list.len() as u64,
            Self::Range { length, .. } | Self::Sample { size: length, .. } => *length,
        }
    }

    #[inline]
    pub fn get(&self, index: u64) -> Integer {
        if let Self::Range { in_words: Some((from, step)), .. } = self
            && let Some(member) = step.checked_mul(index as i64).and_then(|offset| from.checked_add(offset))
        {
            return Integer::Small(member);
        }
        Integer::from(match self {
            Self::List(list) => list[index as usize].clone(),
            Self::Range { from, step, .. } => from + step * index,
            Self::Sample { from, step, population, size, seed } => {
                let start = population * index / size;
                let width = population * (index + 1) / size - &start;
                from + step * (start + random_below(&width, *seed, index))
            }
        })
    }
}

/// Stored results depend on this function, so it must never change. The 16 spare bytes remove the bias.
pub(crate) fn random_below(bound: &BigInt, seed: u64, index: u64) -> BigInt {
    let mut bytes = vec![0; bound.bits() as usize / 8 + 17];
    blake3::Hasher::new().update(&seed.to_le_bytes()).update(&index.to_le_bytes()).finalize_xof().fill(&mut bytes);
    bytes.push(0);
    BigInt::from_signed_bytes_le(&bytes) % bound
}
