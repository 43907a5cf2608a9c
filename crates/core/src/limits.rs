//! The documented limits. Input past one of them is refused before any work is done.

/// Decimal digits in any integer of an expression, intermediate results included.
pub const MAX_DIGITS: u64 = 1_000_000;
/// Characters in an expression or a list of quotients.
pub const MAX_CHARACTERS: usize = 10_000_000;
/// Operations in a formula. Arithmetic on fractions of up to 18 digits does not count.
pub const MAX_OPERATIONS: usize = 1_000_000;
/// The arithmetic that one text may ask for, as a number of products of the longest integers.
pub const MAX_PRODUCTS: u64 = 200;
/// Depth of brackets, signs and powers.
pub const MAX_NESTING: usize = 200;
/// Degree of a polynomial. Factoring can take 2^(degree/2) trials.
pub const MAX_DEGREE: usize = 40;
/// Decimal digits in a coefficient of a polynomial.
pub const MAX_COEFFICIENT_DIGITS: u64 = 20_000;
/// Steps in one search.
pub const MAX_STEPS: u64 = 10_000_000_000;
/// Floor functions in the cycle of an algorithm.
pub const MAX_CYCLE: usize = 1000;

/// Characters in each formula of a rule.
pub const MAX_RULE_CHARACTERS: usize = 2000;

/// Best approximations at p = 2. A larger prime has as many times fewer as its digits have bits.
pub const MAX_APPROXIMATIONS: u64 = 20_000;

/// The bits of the largest integer with this many decimal digits, rounded up.
pub(crate) const fn bits_for(digits: u64) -> u64 {
    digits * 3_321_929 / 1_000_000 + 1
}
