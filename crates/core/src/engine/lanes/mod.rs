//! The kernel for sweeps of `murru`, `browkin1` and `browkin2`: eight quadratics at once, in the lanes of AVX2.
//!
//! **Idea.** Most of those jobs grow for ever, and all that is wanted is a proof that no state repeats. The
//! [`Machine`] cuts their steps into turns that each use exactly one p-adic digit, so all lanes do the same work at
//! the same time. As in the long kernel, the exact forms are kept in a base B that is a power of p, and take the
//! matrix of many turns at once. A lane that may repeat, or anything unforeseen, is left to the other kernels.
//!
//! **Invariant.** Between turns P + √D is a multiple of p. As p does not divide D, √D − P is then a unit.
//!
//! **Overflow.** AVX2 multiplies the low 32 bits of a lane, so every factor must fit 31 bits and a sign. A limb is
//! below 2²⁷, which is checked for each one made, and the machine's matrix is below 2^29.5 by the choice of B. A sum
//! has at most 128 products of two limbs, or two of a limb and the matrix, and so stays below 2⁶².

mod columns;
mod machine;
mod simd;

use pulp::x86::V3;

use self::columns::{Base, IDENTITY, Matrix, Multiplier, Square, ZEROS};
use self::machine::Machine;
use self::simd::{Simd, Vector};
use super::word::Start;
use crate::algorithm::floor::Floor;
use crate::arithmetic::field::Field;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::{Arithmetic, Residues, Tables};
use crate::number::Form;

const LANES: usize = 8;
/// Products with a residue must fit 32 bits.
const LARGEST_PRIME: u64 = 1 << 11;
/// The cost grows with the square of the cap, and beyond this the long kernel wins.
const LARGEST_CAP: u64 = 25_000;
/// Below this the states hardly outgrow a word.
const SMALLEST_CAP: u64 = 200;
/// The limbs of a form that one matrix uses up.
const WINDOW_LIMBS: usize = 12;

/// A job after its first turn: what is left of α is pᵏ·(P + √D)/Q.
#[derive(Clone, Copy)]
struct Job {
    form: Form<i64>,
    k: i32,
    radicand: i64,
    /// √D to at least 27 bits' worth of digits.
    root: i64,
}

type Jobs = [Job; LANES];

impl Job {
    /// The first turn is taken here, since the invariant holds only after it. `None` if the lanes cannot take the job.
    fn new(start: &Start, tables: &Tables) -> Option<Self> {
        let (Form { P, Q, R }, radicand, p) = (start.form, start.root.radicand, tables.p());
        if radicand % p == 0 || P.unsigned_abs() | Q.unsigned_abs() > 1 << 40 {
            return None;
        }
        let ((unit, e), (root, _)) = (tables.split(Q), start.root.lift(u32::MAX, tables));
        let digit = tables.digit(tables.residue(P + root), tables.inverse(tables.residue(unit)));
        let next_P = P - digit * unit;
        let R = i128::from(R) * i128::from(Q / unit) + i128::from(digit) * i128::from(P + next_P);
        let form = Form { P: next_P, Q: unit * p, R: (R / i128::from(p)).try_into().ok()? };
        Some(Self { form, k: 1 - e as i32, radicand, root })
    }
}

pub(super) struct Lanes {
    prime: Prime,
    simd: Simd,
    base: Base,
    machine: Machine,
    max_steps: u64,
}

impl Lanes {
    /// `None` unless the kernel takes such jobs, on this processor.
    pub fn new(prime: &Prime, cycle: &[Floor], max_steps: u64) -> Option<Self> {
        let suits = (3..LARGEST_PRIME).contains(&prime.get())
            && (SMALLEST_CAP..=LARGEST_CAP).contains(&max_steps)
            && matches!(*cycle, [Floor::S] | [Floor::S, Floor::T | Floor::T_SIGN]);
        let simd = Simd(suits.then(V3::try_new)??);
        let machine = Machine::new(prime.get(), cycle);
        Some(Self { prime: prime.clone(), simd, base: Base::new(prime.get() as i64), machine, max_steps })
    }

    fn job(&self, start: &Start) -> Option<Job> {
        if let Arithmetic::Tables(tables) = self.prime.arithmetic() { Job::new(start, tables) } else { None }
    }

    /// For each lane, whether it is proved that no state repeats within the cap.
    pub fn rule_out_repeats(&mut self, starts: [Start; LANES]) -> [bool; LANES] {
        let jobs = starts.map(|start| self.job(&start));
        let Some(&filler) = jobs.iter().flatten().next() else { return [false; LANES] };
        let proofs = self.simd.0.vectorize(Task(self, jobs.map(|job| job.unwrap_or(filler))));
        std::array::from_fn(|lane| proofs[lane] && jobs[lane].is_some())
    }

    #[inline(always)]
    fn run(&mut self, jobs: Jobs) -> [bool; LANES] {
        let Self { simd, base, ref mut machine, max_steps, .. } = *self;
        let roots = jobs.map(|job| lift(job.radicand, job.root, base.value));
        // ±T = [−R P; P Q], for the even lanes and for the odd ones. The sign changes with each step.
        let mut forms = [0, 1].map(|half| first_form(&jobs, half, base.value));
        let (mut multiplier, mut matrices, mut between) =
            (Multiplier::new(simd, base), <[Matrix; 2]>::default(), Matrix::new());
        machine.start(jobs.map(|job| job.form), jobs.map(|job| job.k));
        // The form is right modulo B^known. Limbs that the remaining steps will not reach are dropped.
        let mut known = usize::MAX;
        while multiplier.is_sound() {
            let mut window = view(&forms, &roots, machine.steps);
            for matrix in &mut matrices {
                matrix.clear();
                matrix.push(IDENTITY);
            }
            for used in 0..WINDOW_LIMBS.min(known) {
                let turns = machine.run(simd, &window[used], base.precision);
                if machine.steps.iter().fold(true, |all, &step| all & (step > max_steps as i32)) {
                    return if multiplier.is_sound() { machine.never_repeated(simd) } else { [false; LANES] };
                }
                multiplier.transform_low(&turns, &mut window[used..]);
                for half in 0..2 {
                    multiplier.transform(&turns[half], &mut matrices[half]);
                }
            }
            known = known.min(WINDOW_LIMBS + limbs_to_come(machine, max_steps, base));
            if known <= WINDOW_LIMBS {
                break;
            }
            // T becomes M·T·Mᵀ over the determinant, which is ±B^WINDOW_LIMBS.
            for half in 0..2 {
                multiplier.product::<false>(&matrices[half], &forms[half], 0..known, &mut between);
                multiplier.product::<true>(&matrices[half], &between, WINDOW_LIMBS..known, &mut forms[half]);
            }
            known -= WINDOW_LIMBS;
        }
        [false; LANES]
    }
}

/// A call that `pulp` compiles with AVX2 turned on. A closure would not be inlined there.
struct Task<'a>(&'a mut Lanes, Jobs);

impl pulp::NullaryFnOnce for Task<'_> {
    type Output = [bool; LANES];

    #[inline(always)]
    fn call(self) -> Self::Output {
        self.0.run(self.1)
    }
}

/// A generous guess, from the turns that steps have taken so far. If it falls short, nothing is proved.
fn limbs_to_come(machine: &Machine, max_steps: u64, base: Base) -> usize {
    let steps = machine.steps.into_iter().min().unwrap_or(0) as u64;
    let turns = (max_steps + 1 - steps) * machine.turns() / steps.max(1);
    ((turns + turns / 8 + 24) / u64::from(base.precision)) as usize
}

fn first_form(jobs: &Jobs, half: usize, base: i64) -> Matrix {
    let (mut forms, mut matrix) = ([0, 2, 4, 6].map(|lane| jobs[lane + half].form), Matrix::new());
    while forms.iter().any(|form| form.P | form.Q | form.R != 0) {
        let limb = |entry: &dyn Fn(Form<i64>) -> i64| pulp::cast(forms.map(entry));
        let [minus_R, P, Q]: [Vector; 3] =
            [limb(&|form| -(form.R % base)), limb(&|form| form.P % base), limb(&|form| form.Q % base)];
        matrix.push([[minus_R, P], [P, Q]]);
        forms = forms.map(|Form { P, Q, R }| Form { P: P / base, Q: Q / base, R: R / base });
    }
    matrix
}

/// x/y = R/(√D − P), whose denominator is a unit between turns. Each half of the lanes has a column (x, y).
#[inline(always)]
fn view(forms: &[Matrix; 2], roots: &[[i64; WINDOW_LIMBS]; LANES], steps: [i32; LANES]) -> [Square; WINDOW_LIMBS] {
    let mut window = [ZEROS; WINDOW_LIMBS];
    for (i, limbs) in window.iter_mut().enumerate() {
        for half in 0..2 {
            let [minus_R, P] = forms[half].get(i).unwrap_or(&ZEROS)[0];
            let mut y: [i64; 4] = pulp::cast(P);
            for (y, lane) in y.iter_mut().zip([half, half + 2, half + 4, half + 6]) {
                *y = y.wrapping_add(if steps[lane] & 1 == 0 { roots[lane][i].wrapping_neg() } else { roots[lane][i] });
            }
            limbs[half] = [minus_R, pulp::cast(y)];
        }
    }
    window
}

/// The balanced limbs of √D, one at a time.
fn lift(radicand: i64, root: i64, base: i64) -> [i64; WINDOW_LIMBS] {
    let balanced = |n: i64| (n + base / 2).rem_euclid(base) - base / 2;
    let mut limbs = [balanced(root); WINDOW_LIMBS];
    let inverse = Field(base as u64).inverse((2 * limbs[0]).rem_euclid(base) as u64) as i64;
    let mut error = ((i128::from(radicand) - i128::from(limbs[0].pow(2))) / i128::from(base)) as i64;
    for i in 1..WINDOW_LIMBS {
        error -= (1..i).map(|k| limbs[k] * limbs[i - k]).sum::<i64>();
        limbs[i] = balanced(error % base * inverse);
        error = (error - 2 * limbs[0] * limbs[i]) / base;
    }
    limbs
}

#[cfg(test)]
mod tests;
