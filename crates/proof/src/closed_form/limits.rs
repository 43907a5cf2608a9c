//! How far [`prove`](crate::prove) goes. A family past one of the first two is refused, and the others leave members open.

/// Variables apart from p and the one in its exponents.
pub const MAX_PARAMETERS: usize = 3;
/// The degree of a family's polynomials in each of p, pʲ and the other variables.
pub const MAX_DEGREE: i32 = 24;
/// Quotients in a closed form.
pub const MAX_LENGTH: usize = 100;
/// The least common modulus of the classes in one case.
pub const MAX_MODULUS: u64 = 120;
/// A prime below this is settled by itself, if a proof for all larger primes leaves it out.
pub const SMALL_PRIMES: i128 = 100;
/// The same for an exponent, and for the size of another variable.
pub const SMALL_VALUES: i128 = 30;
/// The pieces that a family is split into, before they are merged into cases.
pub const MAX_PIECES: usize = 400;
/// The search for a counterexample tries the primes up to this.
pub const COUNTEREXAMPLE_PRIME: u64 = 50;
/// It tries the exponents up to this.
pub const COUNTEREXAMPLE_EXPONENT: i128 = 6;
/// It tries the other variables up to these sizes, if there are one, two or three.
pub const COUNTEREXAMPLE_SIZES: [i128; MAX_PARAMETERS] = [12, 4, 2];
