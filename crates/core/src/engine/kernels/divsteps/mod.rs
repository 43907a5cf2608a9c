//! The kernel for sweeps of growing quadratics: eight at once, in the lanes of AVX2.
//!
//! **Idea.** Under most algorithms the state of most square roots grows for ever, and all that a sweep needs is a proof
//! that none repeats within the cap. The [`Machine`] cuts the steps into *divsteps*, each of which uses exactly one p-adic
//! digit, so all lanes do the same work at the same time. The exact forms are kept in a base B that is a power of p, and
//! take the matrix of many divsteps at once. A job that may repeat, or that leaves a bound, goes to the other kernels.
//!
//! **Invariant.** Between divsteps P + √D is a multiple of p. As p does not divide D, √D − P is then a unit.
//!
//! **Overflow.** AVX2 multiplies the low 32 bits of a lane, so every factor must fit 31 bits and a sign. A limb is at most
//! B + 1 < 2²⁷ in size ([`columns`]), and a row of the machine's matrix sums to less than 2³¹ ([`cycle`]). A sum has at
//! most 128 products of two limbs, or one row times two limbs, and so stays below 2⁶².

mod columns;
mod cycle;
mod digits;
mod job;
mod lanes;
mod machine;
mod rounding;
mod simd;

use pulp::x86::V3;

use self::columns::{Base, IDENTITY, Matrix, Multiplier, Square, ZEROS};
use self::cycle::Cycle;
pub(crate) use self::job::Job;
use self::machine::{Machine, halves};
use self::simd::{Simd, Vector};
use crate::algorithm::floor::Floor;
use crate::arithmetic::field::Field;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::with_residues;
use crate::engine::parts::start::Start;
use crate::number::Form;

pub(crate) const LANES: usize = 8;
/// A limb must hold a digit.
pub(crate) const PRIME_LIMIT: u64 = cycle::BASE_LIMIT as u64;
/// With fewer lanes that are sure, the other kernels win.
const FEWEST_SURE: usize = 3;

/// The limbs of a form that one matrix uses up.
const WINDOW_LIMBS: usize = 12;

type Jobs = [Job; LANES];
/// The balanced limbs of each lane's √D.
type Roots = [[i64; LANES]; WINDOW_LIMBS];

pub(crate) struct Divsteps {
    prime: Prime,
    simd: Simd,
    base: Base,
    floors: Vec<Floor>,
    cycle: Cycle,
    max_steps: u64,
    /// It is made when the first jobs come.
    workspace: Option<Workspace>,
}

struct Workspace {
    machine: Machine,
    /// ±T = [−R P; P Q], for the even lanes and for the odd ones. The sign changes with each step.
    forms: [Matrix; 2],
    /// Of the divsteps since the forms were last moved.
    matrices: [Matrix; 2],
    between: Matrix,
}

impl Divsteps {
    /// `None` unless the kernel takes such jobs, on this processor.
    pub fn new(prime: &Prime, floors: &[Floor], max_steps: u64) -> Option<Self> {
        let cycle = Cycle::new(floors)?;
        let (simd, base) = (Simd(V3::try_new()?), cycle.base(prime.get() as i64)?);
        Some(Self { prime: prime.clone(), simd, base, floors: floors.into(), cycle, max_steps, workspace: None })
    }

    /// Whether its jobs start from step 0, so that further steps in words are wasted.
    pub fn starts_over(&self) -> bool {
        !self.cycle.parts.rounds && self.floors[0] == Floor::S
    }

    /// The job of a search with these keys so far, if the lanes can take it.
    pub fn job(&self, start: &Start, keys: &[(i64, i64)]) -> Option<Job> {
        with_residues!(self.prime, |residues| match self.starts_over() {
            true => Job::at_start(start, residues),
            false => Job::at_end(start, keys, &self.floors, residues),
        })
    }

    /// For each lane, whether it is proved that no state repeats within the cap. If one did, then so would one within
    /// as many steps of any later start.
    pub fn rule_out_repeats(&mut self, jobs: Jobs) -> [bool; LANES] {
        self.simd.0.vectorize(Task(self, jobs))
    }

    #[inline(always)]
    fn run(&mut self, jobs: Jobs) -> [bool; LANES] {
        let Self { simd, base, max_steps, .. } = *self;
        let Workspace { machine, forms, matrices, between } = self.workspace.get_or_insert_with(|| Workspace {
            machine: Machine::new(self.prime.get(), base, self.cycle),
            forms: Default::default(),
            matrices: Default::default(),
            between: Matrix::new(),
        });
        let (roots, mut multiplier) = (lift(&jobs, base.value), Multiplier::new(simd, base));
        (0..2).for_each(|half| write_first_form(&jobs, half, base.value, &mut forms[half]));
        machine.start(&jobs);
        // The form is right modulo B^known. Limbs that the remaining steps will not reach are dropped.
        let mut known = usize::MAX;
        while multiplier.is_sound() && machine.are_sure().iter().filter(|&&is_sure| is_sure).count() >= FEWEST_SURE {
            let mut window = view(forms, &roots, machine.steps());
            for matrix in &mut *matrices {
                matrix.clear();
                matrix.push(IDENTITY);
            }
            for used in 0..WINDOW_LIMBS.min(known) {
                let last = machine.run(simd, &window[used]);
                if machine.steps().iter().fold(true, |all, &step| all & (step > max_steps as i32)) {
                    return if multiplier.is_sound() { machine.never_repeated(simd) } else { [false; LANES] };
                }
                for index in 0..=machine.ended.len() {
                    let divsteps = halves(simd, *machine.ended.get(index).unwrap_or(&last));
                    multiplier.transform_low(&divsteps, &mut window[used..]);
                    for half in 0..2 {
                        multiplier.transform(&divsteps[half], &mut matrices[half]);
                    }
                }
                multiplier.require_zero(window[used]);
            }
            // A guess improves with time, so none is made while the forms are shorter.
            let wanted = WINDOW_LIMBS + limbs_to_come(machine, self.prime.get(), max_steps, base);
            if (0..2).any(|half| forms[half].len() + 2 * matrices[half].len() > wanted) {
                known = known.min(wanted);
            }
            if known <= WINDOW_LIMBS {
                break;
            }
            // T becomes M·T·Mᵀ over the determinant, which is ±B^WINDOW_LIMBS.
            for half in 0..2 {
                multiplier.product::<false>(&matrices[half], &forms[half], 0..known, between);
                multiplier.product::<true>(&matrices[half], between, WINDOW_LIMBS..known, &mut forms[half]);
            }
            known -= WINDOW_LIMBS;
        }
        [false; LANES]
    }
}

/// A call that `pulp` compiles with AVX2 turned on. A closure would not be inlined there.
struct Task<'a>(&'a mut Divsteps, Jobs);

impl pulp::NullaryFnOnce for Task<'_> {
    type Output = [bool; LANES];

    #[inline(always)]
    fn call(self) -> Self::Output {
        self.0.run(self.1)
    }
}

/// A generous guess, from the divsteps that steps have taken so far. If it falls short, nothing is proved.
fn limbs_to_come(machine: &Machine, p: u64, max_steps: u64, base: Base) -> usize {
    let steps = machine.steps().into_iter().min().unwrap_or(0) as u64;
    let divsteps = (max_steps + 1 - steps) * machine.divsteps() / steps.max(1);
    // One digit in p is zero, and costs a step two divsteps more. This allows five standard deviations.
    (divsteps + 12 + 10 * (divsteps / (p - 1)).isqrt()).div_ceil(base.precision.into()) as usize
}

fn write_first_form(jobs: &Jobs, half: usize, base: i64, matrix: &mut Matrix) {
    let mut forms = [0, 2, 4, 6].map(|lane| jobs[lane + half].form);
    matrix.clear();
    while forms.iter().any(|form| form.P | form.Q | form.R != 0) {
        let limb = |entry: &dyn Fn(Form<i64>) -> i64| pulp::cast(forms.map(entry));
        let [minus_R, P, Q]: [Vector; 3] =
            [limb(&|form| -(form.R % base)), limb(&|form| form.P % base), limb(&|form| form.Q % base)];
        matrix.push([[minus_R, P], [P, Q]]);
        forms = forms.map(|Form { P, Q, R }| Form { P: P / base, Q: Q / base, R: R / base });
    }
}

/// x/y = R/(√D − P), whose denominator is a unit between divsteps. Each half of the lanes has a column (x, y).
#[inline(always)]
fn view(forms: &[Matrix; 2], roots: &Roots, steps: [i32; LANES]) -> [Square; WINDOW_LIMBS] {
    let mut window = [ZEROS; WINDOW_LIMBS];
    for (i, limbs) in window.iter_mut().enumerate() {
        for half in 0..2 {
            let [minus_R, P] = forms[half].get(i).unwrap_or(&ZEROS)[0];
            let mut y: [i64; 4] = pulp::cast(P);
            for (y, lane) in y.iter_mut().zip([half, half + 2, half + 4, half + 6]) {
                *y = y.wrapping_add(if steps[lane] & 1 == 0 { roots[i][lane].wrapping_neg() } else { roots[i][lane] });
            }
            limbs[half] = [minus_R, pulp::cast(y)];
        }
    }
    window
}

/// One limb at a time, in all lanes, so that their divisions overlap.
fn lift(jobs: &Jobs, base: i64) -> Roots {
    let balanced = |n: i64| (n + base / 2).rem_euclid(base) - base / 2;
    let first = jobs.map(|job| balanced(job.root));
    let inverses = first.map(|limb| Field(base as u64).inverse((2 * limb).rem_euclid(base) as u64) as i64);
    let mut errors: [i64; LANES] = std::array::from_fn(|lane| {
        ((i128::from(jobs[lane].radicand) - i128::from(first[lane].pow(2))) / i128::from(base)) as i64
    });
    let mut limbs = [first; WINDOW_LIMBS];
    for i in 1..WINDOW_LIMBS {
        for (lane, error) in errors.iter_mut().enumerate() {
            *error -= (1..i).map(|k| limbs[k][lane] * limbs[i - k][lane]).sum::<i64>();
            limbs[i][lane] = balanced(*error % base * inverses[lane]);
            *error = (*error - 2 * first[lane] * limbs[i][lane]) / base;
        }
    }
    limbs
}

#[cfg(test)]
mod tests;
