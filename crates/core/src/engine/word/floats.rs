//! The barred step for many small states at once, with no branch, in loops that compile to vector instructions.
//!
//! **Idea.** A barred c is the one member of its class modulo m = pᵉ or pᵉ⁺¹ for which P′ = c·unit − P is within
//! m·|unit|/2 of the aim. A rounded division proposes it, and that strict inequality confirms it. A tie, a high
//! valuation or a long state is left to the step in words.
//!
//! **Invariant.** Each double holds an integer exactly, but for the aim, which is a multiple of 1/4. An unused lane
//! holds NaN, which fails every test.
//!
//! **Rounding.** P, Q, R and the root are at most 2³⁸, and m at most 2¹². So every product stays below 2⁵¹ and is
//! exact, except perhaps c(P − P′). If that is not, Q′ comes out above 2⁴⁰ and the step is refused.

use crate::algorithm::floor::{Floor, Reach, Shift};
use crate::arithmetic::field::Field;
use crate::arithmetic::residues::balanced;
use crate::engine::state::{RealRoot, WordRoot};
use crate::number::Form;

pub(super) const WIDTH: usize = 16;
const LIMIT: i64 = 1 << 38;
const TABLE_SIZE: usize = 1 << 12;
/// Adding this rounds a double below 2⁵¹ to an integer, which the low bits then hold.
const ROUNDER: f64 = (3u64 << 51) as f64;

type Lanes = [f64; WIDTH];

pub(in crate::engine) struct Floats {
    pub p: i64,
    /// The digits that the table covers, and p to that power.
    precision: u32,
    modulus: f64,
    /// By a balanced residue, wrapped around: its balanced inverse, or 0 if it has none.
    inverses: [f32; TABLE_SIZE],
    P: Lanes,
    Q: Lanes,
    R: Lanes,
    root: Lanes,
    real_root: Lanes,
    /// All ones for the lanes that the last call has moved.
    has_stepped: [u64; WIDTH],
    #[cfg(target_arch = "x86_64")]
    avx2: Option<pulp::x86::V3>,
}

#[inline(always)]
fn round(x: f64) -> f64 {
    x + ROUNDER - ROUNDER
}

#[inline(always)]
fn to_word(x: f64) -> i64 {
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

#[inline(always)]
fn select(condition: bool, yes: f64, no: f64) -> f64 {
    if condition { yes } else { no }
}

impl Floats {
    pub fn takes(p: i64, cycle: &[Floor]) -> bool {
        let is_barred = |floor: &Floor| matches!(floor.shift, Shift::Nearest | Shift::NearestToValue);
        (3..TABLE_SIZE as i64).contains(&p) && cycle.iter().all(is_barred)
    }

    pub fn new(p: i64) -> Box<Self> {
        let precision = (TABLE_SIZE as i64).ilog(p).min(4);
        let (modulus, mut inverses) = (p.pow(precision), [0.0; TABLE_SIZE]);
        for residue in (1..=modulus / 2).filter(|residue| residue % p != 0) {
            let inverse = balanced(Field(modulus as u64).inverse(residue as u64), modulus as u64) as f32;
            (inverses[residue as usize], inverses[TABLE_SIZE - residue as usize]) = (inverse, -inverse);
        }
        let [P, Q, R, root, real_root] = [[f64::NAN; WIDTH]; 5];
        Box::new(Self {
            p,
            precision,
            modulus: modulus as f64,
            inverses,
            P,
            Q,
            R,
            root,
            real_root,
            has_stepped: [0; WIDTH],
            #[cfg(target_arch = "x86_64")]
            avx2: pulp::x86::V3::try_new(),
        })
    }

    #[inline]
    pub fn set_root(&mut self, lane: usize, root: WordRoot) {
        let fits = root.precision >= self.precision && root.value.unsigned_abs() <= LIMIT as u64;
        self.root[lane] = select(fits, root.value as f64, f64::NAN);
        self.real_root[lane] = match root.real {
            RealRoot::Absent => 0.0,
            // As in words, the next odd quarter stands for it. It is below 2³².
            RealRoot::Twice(twice) => twice as f64 / 2.0 + 0.25,
            RealRoot::Unknown => f64::NAN,
        };
    }

    #[inline]
    pub fn set_form(&mut self, lane: usize, Form { P, Q, R }: Form<i64>) {
        let fits = P.unsigned_abs() | Q.unsigned_abs() | R.unsigned_abs() < LIMIT as u64;
        (self.P[lane], self.Q[lane], self.R[lane]) = (P as f64, select(fits, Q as f64, f64::NAN), R as f64);
    }

    /// The new P and Q of a lane, if the last call has moved it. If not, the lane must be set again.
    #[inline(always)]
    pub fn stepped(&self, lane: usize) -> Option<(i64, i64)> {
        (self.has_stepped[lane] != 0).then(|| (to_word(self.P[lane]), to_word(self.Q[lane])))
    }

    #[inline(never)]
    pub fn step(&mut self, floor: Floor) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2 {
            return avx2.vectorize(Task(self, floor));
        }
        self.step_all(floor);
    }

    #[inline(always)]
    fn step_all(&mut self, floor: Floor) {
        let (p, modulus) = (self.p as f64, self.modulus);
        let (over_p, over_modulus) = (1.0 / p, 1.0 / modulus);
        let powers = [(p, over_p), (p * p, over_p * over_p), (p * p * p, over_p * over_p * over_p)];
        let [mut units, mut scales, mut over_scales] = [[1.0; WIDTH]; 3];
        let mut residues = [0; WIDTH];
        for i in 0..WIDTH {
            let (Q, mut unit, mut scale, mut over_scale) = (self.Q[i], self.Q[i], 1.0, 1.0);
            for (power, over_power) in powers {
                let quotient = round(Q * over_power);
                let divides = quotient * power == Q;
                (unit, scale) = (select(divides, quotient, unit), select(divides, power, scale));
                over_scale = select(divides, over_power, over_scale);
            }
            (units[i], scales[i], over_scales[i]) = (unit, scale, over_scale);
            residues[i] = to_word(unit - round(unit * over_modulus) * modulus) as usize % TABLE_SIZE;
        }
        let mut inverses = [0.0; WIDTH];
        for i in 0..WIDTH {
            inverses[i] = self.inverses[residues[i] % TABLE_SIZE];
        }

        let mut takes_units = [select(floor.reach == Reach::Units, 1.0, 0.0); WIDTH];
        if matches!(floor.reach, Reach::UnitsIfIntegral | Reach::UnitsIfSmall) {
            let weight = select(floor.reach == Reach::UnitsIfSmall, 2.0, 0.0);
            for i in 0..WIDTH {
                let x = self.P[i] + self.root[i];
                let is_integral = round(x * over_scales[i]) * scales[i] == x;
                takes_units[i] = select(is_integral & (weight * self.P[i].abs() <= self.Q[i].abs()), 1.0, 0.0);
            }
        }

        let real_weight = select(floor.shift == Shift::NearestToValue, 1.0, 0.0);
        for i in 0..WIDTH {
            let (P, Q, unit, inverse) = (self.P[i], self.Q[i], units[i], f64::from(inverses[i]));
            let (m, over_m) = (
                scales[i] * select(takes_units[i] != 0.0, p, 1.0),
                over_scales[i] * select(takes_units[i] != 0.0, over_p, 1.0),
            );
            let (digits, aim, spacing) = ((P + self.root[i]) * inverse, self.real_root[i] * real_weight, m * unit);
            let member = digits - round(digits * over_m) * m;
            let c = member + round((P + aim - member * unit) / spacing) * m;
            let next_P = c * unit - P;
            let next_Q = self.R[i] + round(c * (P - next_P) * over_scales[i]);
            let is_nearest = 2.0 * (next_P - aim).abs() < spacing.abs();
            let fits = (next_P.abs() < LIMIT as f64) & (next_Q.abs() < LIMIT as f64);
            self.has_stepped[i] = u64::from(is_nearest & fits & (m <= modulus) & (inverse != 0.0)).wrapping_neg();
            (self.P[i], self.Q[i], self.R[i]) = (next_P, next_Q, Q);
        }
    }
}

/// A call that `pulp` compiles with AVX2 turned on.
#[cfg(target_arch = "x86_64")]
struct Task<'a>(&'a mut Floats, Floor);

#[cfg(target_arch = "x86_64")]
impl pulp::NullaryFnOnce for Task<'_> {
    type Output = ();

    #[inline(always)]
    fn call(self) {
        self.0.step_all(self.1);
    }
}
