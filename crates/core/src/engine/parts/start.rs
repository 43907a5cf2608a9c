//! The first state of a quadratic irrational that fits words.

use crate::arithmetic::residues::WordResidues;
use crate::engine::state::RealRoot;
use crate::number::{Form, Short, ShortRoot};

#[derive(Clone, Copy, Default)]
pub(crate) struct Start {
    /// Not always in lowest terms, which changes no quotient.
    pub form: Form<i64>,
    pub root: ShortRoot,
    /// Whether the real √D is the negative one.
    pub is_mirrored: bool,
}

impl Start {
    /// `None` for a rational, or on overflow.
    #[inline]
    pub fn new(&Short { a, b, c, root }: &Short, residues: &impl WordResidues) -> Option<Self> {
        let root = root?;
        let norm = b.checked_mul(b)?.checked_mul(root.radicand)?.checked_sub(a.checked_mul(a)?)?;
        let (form, factor) = if c == 1 || norm % c == 0 {
            (Form { P: a, Q: c, R: if c == 1 { norm } else { norm / c } }, b)
        } else {
            (Form { P: a.checked_mul(c)?, Q: c.checked_mul(c)?, R: norm }, b.checked_mul(c)?)
        };
        let (root, is_opposite) = if factor == 1 { (root, false) } else { root.times(factor, residues)? };
        let opposite = || Some(Form { P: -form.P, Q: -form.Q, R: form.R.checked_neg()? });
        Some(Self { form: if is_opposite { opposite()? } else { form }, root, is_mirrored: is_opposite ^ (b < 0) })
    }

    #[inline]
    pub fn real_root(&self, aims_at_value: bool) -> RealRoot {
        let radicand = u128::try_from(self.root.radicand).ok().filter(|_| aims_at_value);
        let twice = radicand.map(|radicand| (4 * radicand).isqrt() as i64);
        twice.map_or(RealRoot::Absent, |twice| RealRoot::Twice(if self.is_mirrored { !twice } else { twice }))
    }

    /// The root to as many digits as the vector uses, and their number. Few searches need more.
    #[inline]
    pub fn usual_digits(&self, residues: &impl WordResidues) -> (i64, u32) {
        let bounds = [3, 3, 7, 16, 1000];
        self.root.lift(2 + bounds.iter().filter(|&&bound| residues.p() <= bound).count() as u32, residues)
    }
}
