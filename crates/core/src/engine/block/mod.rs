//! The kernel for states of two to a few hundred words.
//!
//! A [`Window`] takes about ten steps in one word. One pass over the limbs then applies their matrix and divides
//! out the power of p, by its inverse modulo 2⁶⁴. Nothing is allocated once the buffer has grown.

mod limbs;

use num_bigint::BigInt;

use self::limbs::Limbs;
use super::course::{Course, Sink};
use super::tables::Tables;
use super::window::{Block, Buffer, Window};
use super::word::WordRoot;
use super::{Ratio, real_root_bits};
use crate::number::{Form, Radical};

/// The largest entry of a 2×2 matrix whose symmetric square `Limbs::transform` takes.
const FORM_LIMIT: u64 = 2_100_000_000;
/// More than the digits of a window usually reach, with room left for a pair of steps.
const RATIO_LIMIT: u64 = 1 << 44;
/// A form this short goes back to the word kernel. It is well below a word, so that the two do not alternate.
const SHORT_BITS: u32 = 36;

/// Steps until the course is over, a step is uncertain, or the form is short.
#[inline(never)]
pub(super) fn advance_form<S: Sink>(
    tables: &Tables,
    form: &mut Form,
    (radical, root): (&Radical, WordRoot),
    course: &mut Course<S>,
) {
    let mut limbs = Limbs::new([&form.p, &form.q, &form.r]);
    let noise = course.uses_trace().then(|| real_root_bits(radical));
    let mut buffer = Buffer::new(course.cycle);
    while !course.is_over() {
        let high = noise.map(|noise| limbs.high(noise));
        let window = Window { low: limbs.residues(root.value, tables), digits: tables.modulus_digits, high };
        let block = window.run::<FORM_LIMIT, S>(&mut buffer, tables, course);
        if block.steps == 0 {
            break;
        }
        limbs.transform(&symmetric_square(&block), 2 * block.exponent, tables);
        if limbs.is_within(SHORT_BITS) {
            break;
        }
    }
    let [p, q, r] = limbs.to_integers();
    *form = Form { p, q, r };
}

/// The action on (P, Q, R). The matrix T = [−R P; P Q] becomes ±M·T·Mᵀ, the sign changing with each step.
#[inline(always)]
fn symmetric_square(block: &Block) -> [[i64; 3]; 3] {
    let [[a, b], [c, d]] = block.matrix.map(|row| row.map(std::num::Wrapping));
    let rows = [[a * d + b * c, b * d, -a * c], [(c + c) * d, d * d, -c * c], [-(a + a) * b, -b * b, a * a]];
    rows.map(|row| row.map(|entry| if block.steps & 1 == 1 { (-entry).0 } else { entry.0 }))
}

/// Steps until the course is over, a step is uncertain, or the expansion ends.
pub(super) fn advance_ratio<S: Sink>(tables: &Tables, ratio: &mut Ratio, course: &mut Course<S>) {
    let mut limbs = Limbs::new([&ratio.x, &ratio.y]);
    let uses_trace = course.uses_trace();
    let mut buffer = Buffer::new(course.cycle);
    while !course.is_over() {
        let high = uses_trace.then(|| limbs.exact().unwrap_or_else(|| limbs.high(0)));
        let window = Window { low: limbs.residues(0, tables), digits: tables.modulus_digits, high };
        let block = window.run::<RATIO_LIMIT, S>(&mut buffer, tables, course);
        if block.steps == 0 {
            break;
        }
        limbs.transform(&block.matrix, 2 * block.exponent, tables);
    }
    let [x, y]: [BigInt; 2] = limbs.to_integers();
    *ratio = Ratio { x, y };
}
