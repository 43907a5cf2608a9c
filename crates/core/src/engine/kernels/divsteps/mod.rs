//! The kernel for sweeps of growing quadratics: eight at once, in the lanes of AVX2 or AVX-512.
//!
//! **Idea.** Under most algorithms the state of most square roots grows for ever, and all that a sweep needs is a proof
//! that none repeats within the cap. The [`Machine`] cuts the steps into *divsteps*, each of which uses exactly one p-adic
//! digit, so all lanes do the same work at the same time. The exact forms are kept in a base B that is a power of p, and
//! take the matrix of many divsteps at once. A job that may repeat, or that leaves a bound, goes to the other kernels.
//!
//! **Invariant.** Between divsteps P + √D is a multiple of p. As p does not divide D, √D − P is then a unit.
//!
//! **Overflow.** A product takes the low 32 bits of a lane, so every factor must fit 31 bits and a sign. A limb is at most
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
mod wide;

use pulp::x86::{V3, V4};

use self::columns::{Base, Matrix, Multiplier, Square};
use self::cycle::Cycle;
pub(crate) use self::job::Job;
use self::lanes::Rows;
use self::machine::Machine;
use self::simd::Simd;
use self::wide::Wide;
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
    /// If the processor has AVX-512, the limbs of all jobs go in one vector.
    avx512: Option<V4>,
    /// It is made when the first jobs come.
    machine: Option<Machine>,
}

impl Divsteps {
    /// `None` unless the kernel takes such jobs, on this processor.
    pub fn new(prime: &Prime, floors: &[Floor], max_steps: u64) -> Option<Self> {
        let cycle = Cycle::new(floors)?;
        let (simd, base) = (Simd(V3::try_new()?), cycle.base(prime.get() as i64)?);
        let (prime, floors) = (prime.clone(), floors.into());
        Some(Self { prime, simd, base, floors, cycle, max_steps, avx512: V4::try_new(), machine: None })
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
        match self.avx512 {
            Some(wide) => wide.vectorize(Task(self, wide, jobs)),
            None => self.simd.0.vectorize(Task(self, self.simd.0, jobs)),
        }
    }

    #[inline(always)]
    fn run<W: Wide>(&mut self, wide: W, jobs: Jobs) -> [bool; LANES] {
        let Self { simd, base, max_steps, .. } = *self;
        let machine = self.machine.get_or_insert_with(|| Machine::new(self.prime.get(), base, self.cycle));
        let (roots, mut multiplier) = (lift(&jobs, base.value), Multiplier::new(wide, base));
        let room = |part| Matrix::<W>::with_capacity(if part < W::PARTS { 4 * WINDOW_LIMBS } else { 0 });
        // For each part, ±T = [−R P; P Q], whose sign changes with each step, and the divsteps since T was last moved.
        let (mut forms, mut matrices, mut between) = ([0, 1].map(room), [0, 1].map(room), room(0));
        (0..W::PARTS).for_each(|part| write_first_form::<W>(&jobs, part, base.value, &mut forms[part]));
        machine.start(&jobs);
        // The form is right modulo B^known. Limbs that the remaining steps will not reach are dropped.
        let mut known = usize::MAX;
        let mut is_past_cap = false;
        'windows: while multiplier.is_sound()
            && machine.are_sure().iter().filter(|&&is_sure| is_sure).count() >= FEWEST_SURE
        {
            let mut window = view(wide, &forms, &roots, machine.steps());
            for matrix in &mut matrices[..W::PARTS] {
                matrix.clear();
                matrix.push([[wide.splat(1), W::ZERO], [W::ZERO, wide.splat(1)]]);
            }
            for used in 0..WINDOW_LIMBS.min(known) {
                let [[x, y], [other_x, other_y]] = window[used];
                let last = machine.run(simd, [wide.narrow([x, other_x]), wide.narrow([y, other_y])]);
                is_past_cap = machine.steps().iter().fold(true, |all, &step| all & (step > max_steps as i32));
                if is_past_cap {
                    break 'windows;
                }
                for index in 0..=machine.ended.len() {
                    let divsteps = factors(wide, *machine.ended.get(index).unwrap_or(&last));
                    multiplier.transform_low(&divsteps, &mut window[used..]);
                    for part in 0..W::PARTS {
                        multiplier.transform(&divsteps[part], &mut matrices[part]);
                    }
                }
                multiplier.require_zero(window[used]);
            }
            // A guess improves with time, so none is made while the forms are shorter.
            let wanted = WINDOW_LIMBS + limbs_to_come(machine, self.prime.get(), max_steps, base);
            if (0..W::PARTS).any(|part| forms[part].len() + 2 * matrices[part].len() > wanted) {
                known = known.min(wanted);
            }
            if known <= WINDOW_LIMBS {
                break;
            }
            // T becomes M·T·Mᵀ over the determinant, which is ±B^WINDOW_LIMBS.
            for part in 0..W::PARTS {
                multiplier.product::<false>(&matrices[part], &forms[part], 0..known, &mut between);
                multiplier.product::<true>(&matrices[part], &between, WINDOW_LIMBS..known, &mut forms[part]);
            }
            known -= WINDOW_LIMBS;
        }
        if !multiplier.is_sound() {
            machine.standing.is_sure = simd.splat(0);
        }
        if is_past_cap { machine.never_repeated(simd) } else { [false; LANES] }
    }
}

/// A call that `pulp` compiles with the vector instructions turned on. A closure would not be inlined there.
struct Task<'a, W>(&'a mut Divsteps, W, Jobs);

impl<W: Wide> pulp::NullaryFnOnce for Task<'_, W> {
    type Output = [bool; LANES];

    #[inline(always)]
    fn call(self) -> Self::Output {
        self.0.run(self.1, self.2)
    }
}

/// The machine's matrix, for each part.
#[inline(always)]
fn factors<W: Wide>(wide: W, [[a, b], [c, d]]: Rows) -> [Square<W>; 2] {
    let mut squares = [[[W::ZERO; 2]; 2]; 2];
    for (part, square) in squares[..W::PARTS].iter_mut().enumerate() {
        *square = [[wide.widen(a, part), wide.widen(c, part)], [wide.widen(b, part), wide.widen(d, part)]];
    }
    // If the compiler sees how a factor came about, it spells out full 64-bit products.
    std::hint::black_box(squares)
}

/// A generous guess, from the divsteps that steps have taken so far. If it falls short, nothing is proved.
fn limbs_to_come(machine: &Machine, p: u64, max_steps: u64, base: Base) -> usize {
    let steps = machine.steps().into_iter().min().unwrap_or(0) as u64;
    let divsteps = (max_steps + 1 - steps) * machine.divsteps() / steps.max(1);
    // One digit in p is zero, and costs a step two divsteps more. This allows five standard deviations.
    (divsteps + 12 + 10 * (divsteps / (p - 1)).isqrt()).div_ceil(base.precision.into()) as usize
}

fn write_first_form<W: Wide>(jobs: &Jobs, part: usize, base: i64, matrix: &mut Matrix<W>) {
    let mut forms = jobs.map(|job| job.form);
    while forms.iter().any(|form| form.P | form.Q | form.R != 0) {
        let limb = |entry: fn(Form<i64>) -> i64, sign: i64| W::of_jobs(part, |job| entry(forms[job]) % base * sign);
        let [minus_R, P, Q] = [limb(|form| form.R, -1), limb(|form| form.P, 1), limb(|form| form.Q, 1)];
        matrix.push([[minus_R, P], [P, Q]]);
        forms = forms.map(|Form { P, Q, R }| Form { P: P / base, Q: Q / base, R: R / base });
    }
}

/// x/y = R/(√D − P), whose denominator is a unit between divsteps. Each part has a column (x, y).
#[inline(always)]
fn view<W: Wide>(wide: W, forms: &[Matrix<W>; 2], roots: &Roots, steps: [i32; LANES]) -> [Square<W>; WINDOW_LIMBS] {
    let mut window = [[[W::ZERO; 2]; 2]; WINDOW_LIMBS];
    for part in 0..W::PARTS {
        let signs = W::of_jobs(part, |job| if steps[job] & 1 == 0 { -1 } else { 1 });
        for (i, limbs) in window.iter_mut().enumerate() {
            let [minus_R, P] = forms[part].get(i).map_or([W::ZERO; 2], |form| form[0]);
            limbs[part] = [minus_R, wide.add(P, wide.mul(signs, W::of_jobs(part, |job| roots[i][job])))];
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
