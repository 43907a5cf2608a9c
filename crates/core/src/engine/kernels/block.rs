//! The kernel for states of two to a few hundred words.
//!
//! **Idea.** A [`Window`] takes about ten steps in one word. One pass over the limbs then applies their matrix and
//! divides out the power of p. Nothing is allocated once the buffer has grown. It suits any prime
//! of which a word holds two digits.
//!
//! **Invariant.** Between blocks the limbs hold the exact state.
//!
//! **Overflow.** A pass needs the divisor and the absolute values of a row to sum to less than 2⁶⁴ − 2. The divisor
//! is at most 2⁵⁸, and a row of the symmetric square sums to at most 4·`FORM_LIMIT`².

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::arithmetic::residues::WordResidues;
use crate::engine::parts::limbs::Limbs;
use crate::engine::parts::request::Request;
use crate::engine::parts::window::{Apart, Block, Buffer, Close, Unaimed, Window};
use crate::engine::state::{Quadratic, Ratio, State, WordRoot};
use crate::number::Form;

/// A window has 58 bits.
pub(crate) const LARGEST_PRIME: u64 = 1 << 29;

/// The largest entry of a 2×2 matrix whose symmetric square `Limbs::transform` takes.
const FORM_LIMIT: u64 = 2_100_000_000;
/// More than the digits of a window usually reach, and within what its steps allow.
const RATIO_LIMIT: u64 = (1 << 44) - 1;

/// With Q this many bits longer than √D, one vector tells more of the conjugates than the form's top bits do.
const CLOSE_BITS: u64 = 36;

/// Steps until the request is over, a step is uncertain, or the state is short enough for the word kernel.
pub(crate) fn advance(residues: &impl WordResidues, state: &mut State, request: &mut Request) {
    // Far enough below a word that the two kernels do not alternate.
    let short_bits = 57u32.saturating_sub(2 * residues.p().ilog2()).max(36);
    match state {
        State::Rational(ratio) => advance_ratio(residues, ratio, short_bits, request),
        State::Quadratic(quadratic) => advance_form(residues, quadratic, short_bits, request),
    }
}

#[inline(always)]
fn window<const N: usize, H>(limbs: &Limbs<N>, root: WordRoot, real: H, residues: &impl WordResidues) -> Window<H> {
    Window {
        low: limbs.residues(root.value, residues),
        precision: residues.powers().precision.min(root.precision),
        real,
    }
}

#[inline(never)]
fn advance_form(residues: &impl WordResidues, quadratic: &mut Quadratic, short_bits: u32, request: &mut Request) {
    let (Form { P, Q, R }, root, noise) = (&quadratic.form, quadratic.root, quadratic.root_bits());
    let (mut limbs, buffer) = (Limbs::new([P, Q, R]), &mut Buffer::new(FORM_LIMIT));
    let real_root = quadratic.twice_real.as_ref().map(RootTop::new);
    while !request.is_over() {
        let (([P, Q, R], dropped), mut apart) = (limbs.top(), None);
        let block = if !request.is_aimed {
            window(&limbs, root, Unaimed, residues).run(buffer, residues, request)
        } else if u64::from(i128::BITS - Q.unsigned_abs().leading_zeros()) + dropped > noise + CLOSE_BITS {
            let mut window = window(&limbs, root, Close::new([P, Q], noise.saturating_sub(dropped)), residues);
            let block = window.run(buffer, residues, request);
            debug_assert!({
                let [P, Q, _] = limbs.to_integers();
                window.real.holds(&block.image(&[P + quadratic.root_size(), Q]))
            });
            block
        } else {
            let real = Apart::new([P, Q, R, real_root.map_or(0, |root| root.over_power_of_two(dropped))]);
            let mut window = window(&limbs, root, real, residues);
            let block = window.run(buffer, residues, request);
            apart = Some(window.real);
            block
        };
        if block.steps == 0 {
            break;
        }
        limbs.transform(&symmetric_square(&block), 2 * block.exponent, residues);
        debug_assert!(apart.is_none_or(|real| real.holds(&limbs.to_integers())));
        if limbs.is_within(short_bits) {
            break;
        }
    }
    let [P, Q, R] = limbs.to_integers();
    quadratic.form = Form { P, Q, R };
}

/// The real √D as mantissa·2^(exponent − 1), to 126 bits or to the half.
#[derive(Clone, Copy)]
struct RootTop {
    mantissa: i128,
    exponent: u64,
}

impl RootTop {
    fn new(twice: &BigInt) -> Self {
        let exponent = twice.bits().saturating_sub(126);
        Self { mantissa: (twice >> exponent).to_i128().unwrap_or_default(), exponent }
    }

    /// √D is at most √2 times the largest of P, Q and R, so `exponent` is at most `dropped` + 1.
    #[inline]
    fn over_power_of_two(self, dropped: u64) -> i128 {
        self.mantissa >> (dropped + 1).saturating_sub(self.exponent).min(127)
    }
}

/// The action on (P, Q, R). The matrix T = [−R P; P Q] becomes ±M·T·Mᵀ, the sign changing with each step.
#[inline(always)]
fn symmetric_square(block: &Block) -> [[i64; 3]; 3] {
    let [[a, b], [c, d]] = block.matrix.map(|row| row.map(std::num::Wrapping));
    let rows = [[a * d + b * c, b * d, -a * c], [(c + c) * d, d * d, -c * c], [-(a + a) * b, -b * b, a * a]];
    rows.map(|row| row.map(|entry| if block.steps & 1 == 1 { (-entry).0 } else { entry.0 }))
}

#[inline(never)]
fn advance_ratio(residues: &impl WordResidues, ratio: &mut Ratio, short_bits: u32, request: &mut Request) {
    let (mut limbs, mut buffer) = (Limbs::new([&ratio.X, &ratio.Y]), Buffer::new(RATIO_LIMIT));
    while !request.is_over() {
        let block = if request.is_aimed {
            let mut window = window(&limbs, WordRoot::ZERO, Close::new(limbs.top().0, 0), residues);
            let block = window.run(&mut buffer, residues, request);
            debug_assert!(window.real.holds(&block.image(&limbs.to_integers())));
            block
        } else {
            window(&limbs, WordRoot::ZERO, Unaimed, residues).run(&mut buffer, residues, request)
        };
        if block.steps == 0 {
            break;
        }
        limbs.transform(&block.matrix, 2 * block.exponent, residues);
        if limbs.is_within(short_bits) {
            break;
        }
    }
    let [X, Y] = limbs.to_integers();
    *ratio = Ratio { X, Y };
}
