//! The kernel for states that fit 64 or 128 bits.
//!
//! **Idea.** With Q = unit·pᵉ and b = c/pᵉ, a step is P′ = c·unit − P, Q′ = R + c(P − P′)/pᵉ, R′ = Q. Choosing c takes
//! e + 1 digits of √D, which one word holds. A rational X/Y is the case D = 0, and becomes unit/((X − c·unit)/pᵉ).
//!
//! **Invariant.** QR = D − P², or p does not divide both X and Y. The state is always exact.
//!
//! **Overflow.** Every sum and product is checked. A step that would overflow, or that needs more digits of √D, is
//! not taken, and the state goes unchanged to a wider kernel.

use num_bigint::BigInt;
use num_traits::{NumCast, ToPrimitive};

use crate::arithmetic::integer::from_i128;
use crate::arithmetic::residues::{Residues, Word};
use crate::engine::parts::request::{Request, Small, next_position};
use crate::engine::parts::word_step::WordState;
use crate::engine::state::{Ratio, State, WordRoot};
use crate::number::Form;

/// The quotients that go to the sink at a time.
const RUN: usize = 64;
/// Steps on 128 bits are so slow that a search must not run far past its end.
const WIDE_RUN: usize = 16;

/// Steps until the request is over, the expansion ends or a step does not fit.
pub(crate) fn advance<A: Residues>(residues: &A, state: &mut State, request: &mut Request) -> Option<()> {
    let narrow = |n: &BigInt| <A::Word as NumCast>::from(n.to_i128()?);
    let widen = |n: A::Word| from_i128(n.into());
    match state {
        State::Rational(ratio) => {
            let Ratio { X, Y } =
                run(residues, Ratio { X: narrow(&ratio.X)?, Y: narrow(&ratio.Y)? }, WordRoot::ZERO, request);
            *ratio = Ratio { X: widen(X), Y: widen(Y) };
        }
        State::Quadratic(quadratic) => {
            let Form { P, Q, R } = &quadratic.form;
            let Form { P, Q, R } =
                run(residues, Form { P: narrow(P)?, Q: narrow(Q)?, R: narrow(R)? }, quadratic.root, request);
            quadratic.form = Form { P: widen(P), Q: widen(Q), R: widen(R) };
        }
    }
    Some(())
}

#[inline(never)]
fn run<W: Word, S: WordState<W>>(
    residues: &impl Residues<Word = W>,
    mut state: S,
    root: WordRoot,
    request: &mut Request,
) -> S {
    let mut quotients = [Small::default(); RUN];
    let longest = if size_of::<W>() > 8 { WIDE_RUN } else { RUN };
    while !request.is_over() {
        let (room, mut position, mut taken) = (request.remaining.min(longest as u64) as usize, request.position, 0);
        while taken < room
            && let Some((next, quotient)) = state.step(residues, root, &request.cycle[position])
        {
            (state, quotients[taken]) = (next, quotient);
            (position, taken) = (next_position(position, request.cycle.len()), taken + 1);
        }
        request.deliver(&quotients[..taken]);
        if taken < room {
            break;
        }
    }
    state
}
