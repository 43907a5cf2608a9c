//! Dividing the grid among machines.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::error::{Error, Result, excerpt};

/// One of N parts of an experiment, written `I/N` with I from 1.
///
/// The grid is cut into stripes, and each run of N stripes is dealt out from a different starting shard. So every
/// shard gets a like share of each prime and range, and no residue class of radicands falls to one shard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shard {
    count: u64,
    index: u64,
}

const MOST_SHARDS: u64 = 1_000_000;
const STRIPES_PER_SHARD: u64 = 256;
const WIDEST_STRIPE: u64 = 1 << 20;

impl Shard {
    /// Shard `index` of `count`.
    pub fn new(index: u64, count: u64) -> Result<Self> {
        if !(1..=count).contains(&index) || count > MOST_SHARDS {
            return Err(Error::BadInput(format!(
                "there is no shard {index}/{count}; use I/N with 1 <= I <= N <= {MOST_SHARDS}"
            )));
        }
        Ok(Self { index, count })
    }

    /// I.
    pub fn index(self) -> u64 {
        self.index
    }

    /// N.
    pub fn count(self) -> u64 {
        self.count
    }

    /// All shards of its split.
    pub(crate) fn siblings(self) -> impl Iterator<Item = Self> {
        (1..=self.count).map(move |index| Self { index, ..self })
    }

    fn stripe_width(self, size: u64) -> u64 {
        (size / (self.count * STRIPES_PER_SHARD)).clamp(1, WIDEST_STRIPE)
    }

    fn rotation(self, round: u64) -> u64 {
        let mixed = round.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((u128::from((mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93)) * u128::from(self.count)) >> 64) as u64
    }

    /// Its cells in a grid of `size` cells, in order.
    pub(crate) fn stripes(self, size: u64) -> impl Iterator<Item = Range<u64>> + Send {
        let width = self.stripe_width(size);
        let start = move |round| (round * self.count + (self.index - 1 + self.rotation(round)) % self.count) * width;
        (0..).map(start).take_while(move |&start| start < size).map(move |start| start..size.min(start + width))
    }

    /// The shard of the same split that holds a cell.
    pub(crate) fn holding(self, cell: u64, size: u64) -> Self {
        let stripe = cell / self.stripe_width(size);
        Self { index: (stripe + self.count - self.rotation(stripe / self.count)) % self.count + 1, ..self }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers =
            text.split_once('/').and_then(|(index, count)| index.trim().parse().ok().zip(count.trim().parse().ok()));
        let (index, count) = numbers
            .ok_or_else(|| Error::BadInput(format!("`{}` is no shard; write I/N, as in 3/50", excerpt(text))))?;
        Self::new(index, count)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

#[test]
fn shards_cover_the_grid_once_and_evenly() {
    for (size, count) in [(0, 3), (7, 50), (1000, 7), (96_000, 50), (1_234_567, 3)] {
        let mut covered = vec![0; size as usize];
        for shard in (1..=count).map(|index| Shard::new(index, count).unwrap()) {
            let cells: Vec<_> = shard.stripes(size).flatten().collect();
            assert!((cells.len() as u64).abs_diff(size / count) <= size / count / 100 + 1);
            for cell in cells {
                assert_eq!(shard.holding(cell, size), shard);
                covered[cell as usize] += 1;
            }
        }
        assert!(covered.iter().all(|&times| times == 1));
    }
}
