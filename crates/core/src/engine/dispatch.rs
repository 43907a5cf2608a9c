//! The one table that says which kernel takes which work, in what order, and why.
//!
//! A kernel may still decline a step that it cannot hold or is not certain of. The next one in the table then tries.

use super::kernels::{block, divsteps, vector};
use super::parts::radix::LARGEST_BASE;
use super::state::{Ratio, State};
use super::tuning::{DIVSTEP_LIMBS, LONG_BITS, SLOW_STRETCHES, STRETCH, THREE_DIGIT_PRIME};
use crate::algorithm::Algorithm;
use crate::arithmetic::prime::Prime;

/// In the order in which a number meets them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kernel {
    // These take whole searches, from their first step. `route` hands a number from each to the next.
    Vector,
    WordSearch,
    Divsteps,
    // These take a stretch of steps. A walker offers each stretch to them in turn.
    Long,
    Word,
    Block,
    WideWord,
    LargePrime,
    Truncated,
    // This takes a step that all have declined.
    Linear,
}

impl Kernel {
    pub const FOR_STRETCHES: [Self; 6] =
        [Self::Long, Self::Word, Self::Block, Self::WideWord, Self::LargePrime, Self::Truncated];
}

/// What the choice depends on, beyond the work itself. Only tests change it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dispatch {
    /// A bit for each kernel that may run. `Truncated` and `Linear` always may, as nothing stands behind them.
    enabled: u16,
    /// As [`LONG_BITS`] and [`STRETCH`].
    pub long_bits: u64,
    pub stretch: u64,
}

impl Default for Dispatch {
    fn default() -> Self {
        Self { enabled: u16::MAX, long_bits: LONG_BITS, stretch: STRETCH }
    }
}

impl Dispatch {
    /// Whether a kernel is worth trying on an algorithm at this prime.
    pub fn allows(self, kernel: Kernel, algorithm: &Algorithm, prime: &Prime) -> bool {
        let p = prime.get();
        let suits = match kernel {
            Kernel::Linear => return true,
            // Code, and `universal` until it settles, see a state only on big integers.
            _ if algorithm.turns().is_none() => return false,
            // These choose without branches, so they can run no formula.
            Kernel::Vector | Kernel::Divsteps if algorithm.floors().is_none() => false,
            Kernel::Truncated => return true,
            // The others know no partial numerators.
            _ if algorithm.has_numerators() => false,
            // It looks inverses up in a table.
            Kernel::Vector => p < vector::PRIME_LIMIT,
            // Most short searches end here, at any prime.
            Kernel::WordSearch => true,
            // A divstep takes one balanced digit, which a limb must hold. It looks for no proof of aperiodicity.
            Kernel::Divsteps => p != 2 && p < divsteps::PRIME_LIMIT && !algorithm.is_positive(),
            // A limb must hold a digit.
            Kernel::Long => p <= LARGEST_BASE as u64,
            // Above this, the square of a quotient outgrows 64 bits, and so would the state within a few steps.
            Kernel::Word => p < 1 << 32,
            // A window must hold two digits.
            Kernel::Block => p <= block::LARGEST_PRIME,
            Kernel::WideWord => true,
            Kernel::LargePrime => p > block::LARGEST_PRIME,
        };
        suits && self.enabled >> kernel as u16 & 1 == 1
    }

    /// Whether searches up to this cap go to the divsteps.
    pub fn suits_divsteps(cap: u64, prime: &Prime) -> bool {
        cap <= DIVSTEP_LIMBS * u64::from(divsteps::PRIME_LIMIT.ilog(prime.get()))
    }

    /// Whether a state is long enough for the long kernel, with this many steps to go.
    pub fn is_long(self, state: &State, steps: u64) -> bool {
        let least_bits = match state {
            State::Rational(_) => 4 * self.long_bits,
            State::Quadratic(quadratic) => self.long_bits + quadratic.root_bits(),
        };
        state.bits() > least_bits && steps >= self.stretch
    }

    /// Whether a rational is best stepped by its low digits. Of the kernels that do that, only one knows numerators.
    pub fn truncates(self, ratio: &Ratio, algorithm: &Algorithm) -> bool {
        algorithm.has_numerators() && ratio.Y.bits() > self.long_bits
    }

    /// The steps that a kernel takes in a row. The slowest soon give the others another try.
    pub fn most_steps(self, kernel: Kernel, prime: &Prime) -> u64 {
        match kernel {
            Kernel::Long => u64::MAX,
            Kernel::WideWord | Kernel::LargePrime => {
                self.stretch.min(SLOW_STRETCHES[usize::from(prime.get() > THREE_DIGIT_PRIME)])
            }
            _ => self.stretch,
        }
    }

    /// Only these kernels, with the long one taking short states too.
    #[cfg(test)]
    pub fn forcing(kernels: &[Kernel]) -> Self {
        Self { enabled: kernels.iter().map(|&kernel| 1 << kernel as u16).sum(), long_bits: 40, stretch: 8 }
    }
}

#[cfg(test)]
thread_local!(pub(super) static USED: std::cell::Cell<u16> = const { std::cell::Cell::new(0) });

impl Kernel {
    /// Lets a test see that the kernel has done some work on this thread.
    #[inline(always)]
    pub fn note_use(self, _has_worked: bool) {
        #[cfg(test)]
        USED.set(USED.get() | u16::from(_has_worked) << self as u16);
    }
}
