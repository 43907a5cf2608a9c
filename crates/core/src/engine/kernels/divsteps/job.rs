//! Where a job enters the lanes.

use super::rounding::Disc;
use crate::algorithm::floor::{Floor, Reach};
use crate::arithmetic::residues::WordResidues;
use crate::engine::parts::start::Start;
use crate::number::Form;

/// A job between two divsteps: what is left of α is pᵏ·(P + √D)/Q.
#[derive(Clone, Copy, Default)]
pub(crate) struct Job {
    pub(super) form: Form<i64>,
    pub(super) k: i64,
    /// The k at which the step under way has all its digits, and that step's position in the cycle.
    pub(super) end: i64,
    pub(super) position: usize,
    pub(super) radicand: i64,
    /// √D to at least 27 bits' worth of digits.
    pub(super) root: i64,
    pub(super) disc: Disc,
}

impl Job {
    /// Inside step 0, which must be an s. The first divstep is taken here, since the invariant holds only after it.
    pub(super) fn at_start(start: &Start, residues: &impl WordResidues) -> Option<Self> {
        let (Form { P, Q, R }, radicand, p) = (start.form, start.root.radicand, residues.p());
        if radicand % p == 0 || P.unsigned_abs() | Q.unsigned_abs() > (1 << 61) / p as u64 {
            return None;
        }
        let ((unit, e), root) = (residues.split(Q), root(start, residues));
        let digit = residues.digit(residues.residue(P + root), residues.inverse(residues.residue(unit)));
        let next_P = P - digit * unit;
        let R = i128::from(R) * i128::from(Q / unit) + i128::from(digit) * i128::from(P + next_P);
        let form = Form { P: next_P, Q: unit * p, R: (R / i128::from(p)).try_into().ok()? };
        Some(Self { form, k: 1 - i64::from(e), end: 1, position: 0, radicand, root, disc: Disc::default() })
    }

    /// At the end of the last step that the keys show to have taken the digit of p⁰, so that all lanes are in phase. What
    /// is left then is (√D − P)/R of the next state.
    pub(super) fn at_end(
        start: &Start,
        keys: &[(i64, i64)],
        floors: &[Floor],
        residues: &impl WordResidues,
    ) -> Option<Self> {
        let (radicand, p, root) = (start.root.radicand, residues.p(), root(start, residues));
        let at = |step: usize| {
            let ([(_, R), (P, Q)], position) = ([keys[step], keys[step + 1]], step % floors.len());
            let form = Form { P: P.checked_neg()?, Q: R, R: Q };
            let suits = floors[position].reach != Reach::Fraction && (form.P % p + root) % p == 0;
            suits.then(|| Self { form, k: 0, end: 0, position, radicand, root, disc: Disc::new(form.P, radicand, R) })
        };
        (0..keys.len().saturating_sub(1)).rev().take(floors.len() + 2).find_map(at).filter(|_| radicand % p != 0)
    }
}

fn root(start: &Start, residues: &impl WordResidues) -> i64 {
    start.root.lift(27 / residues.p().ilog2() + 1, residues).0
}
