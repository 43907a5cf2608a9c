//! Whether a word is squarefree.

use std::sync::LazyLock;

use padic_cf_core::Prime;

/// Trial division goes to the cube root of this.
pub(crate) const LARGEST_SQUAREFREE: u64 = 1_000_000_000_000_000_000;

/// An odd prime q. A word is a multiple of it exactly when its product with q⁻¹ modulo 2⁶⁴ is at most 2⁶⁴/q.
struct Divisor {
    cube: u64,
    inverse: u64,
    largest_quotient: u64,
}

static DIVISORS: LazyLock<Vec<Divisor>> = LazyLock::new(|| {
    let inverse = |q: u64| (0..5).fold(q, |x, _| x.wrapping_mul(2u64.wrapping_sub(q.wrapping_mul(x))));
    let primes = (3..=1_000_000).step_by(2).filter(|&n| Prime::is_prime(n));
    primes.map(|q| Divisor { cube: q.pow(3), inverse: inverse(q), largest_quotient: u64::MAX / q }).collect()
});

/// After the primes up to its cube root are gone, a number is a prime, a product of two, or a square.
pub(super) fn is_squarefree(n: u64) -> bool {
    if n.is_multiple_of(4) {
        return false;
    }
    let mut rest = n >> n.trailing_zeros();
    for Divisor { cube, inverse, largest_quotient } in DIVISORS.iter() {
        if *cube > rest {
            break;
        }
        if rest.wrapping_mul(*inverse) <= *largest_quotient {
            rest = rest.wrapping_mul(*inverse);
            if rest.wrapping_mul(*inverse) <= *largest_quotient {
                return false;
            }
        }
    }
    rest == 1 || rest.isqrt().pow(2) != rest
}

#[test]
fn squarefree_numbers_are_those_of_the_definition() {
    for n in 1..5000u64 {
        assert_eq!(is_squarefree(n), (2..=n.isqrt()).all(|k| n % (k * k) != 0), "{n}");
    }
    assert!(!is_squarefree(999_999_937 * 999_999_937) && is_squarefree(999_999_937 * 999_999_929));
}
