//! The step for many small states at once, with no branch, in loops that compile to vector instructions.
//!
//! **Idea.** It is the step in words, on 32-bit lanes. One loop reads the [`digits`], one makes the usual choice of b
//! from a [`reading`] of them, and one moves the states. A high valuation or a long state is left to the step in words.
//! After each cycle, [`brent`] tells where a state may have come back.
//!
//! **Invariant.** A lane holds its exact state, below `LIMIT` in size, or else has Q = 0 and never moves.
//!
//! **Overflow.** Arithmetic wraps, so each result is right modulo 2³². It remains to show that each one kept fits.
//!
//! 1. A certain choice has scale ≤ 2¹², and scale·p ≤ 2¹² if it reads the digit of p⁰. So |c| < 2¹⁴ unless the floor function
//!    rounds. If it does, c·unit is within |pQ|/2 < 2²⁶ of P, or of P + √D with |√D| < 2²⁵. Either way |c| < 2²⁸.
//! 2. P′ = c·unit − P is kept only if c·unit is below 2²⁹ in floats, which err by less than 2⁻²⁰ of it.
//! 3. Q′ = R + c(P − P′)/pᵉ is kept only if that product is likewise below 2²⁹·pᵉ. It may wrap, but an odd pᵉ is divided
//!    out modulo 2³², so only the quotient has to fit. For p = 2 the product itself must be below 2²⁹.

mod brent;
mod digits;
mod reading;
mod recent;
pub(crate) mod searches;

use self::brent::{Notice, References};
use self::digits::{Digits, Table};
use crate::algorithm::floor::Floor;
use crate::engine::state::{RealRoot, WordRoot};
use crate::number::{Form, ShortRoot};

const WIDTH: usize = 32;
pub(crate) const PRIME_LIMIT: u64 = digits::LARGEST_MODULUS as u64;
const LIMIT: i32 = 1 << 27;
const PRODUCT_LIMIT: f32 = (1 << 29) as f32;

type Lanes = [i32; WIDTH];
/// P and Q of each lane.
pub(crate) type Row = [Lanes; 2];

#[repr(align(64))]
pub(crate) struct Vector {
    P: Lanes,
    Q: Lanes,
    R: Lanes,
    /// P, Q and R before the last step of the quadratics.
    before: [Lanes; 3],
    references: References,
    /// √D modulo the table's modulus.
    root: Lanes,
    /// The odd number of quarters next to the real √D, or 0 if the aim is the mean.
    quarters: Lanes,
    digits: Digits,
    c: Lanes,
    /// All ones where the choice of c is certain.
    is_certain: Lanes,
    table: Table,
    #[cfg(target_arch = "x86_64")]
    avx2: Option<pulp::x86::V3>,
}

#[inline(always)]
fn select<T>(condition: bool, yes: T, no: T) -> T {
    if condition { yes } else { no }
}

#[inline(always)]
fn mask(condition: bool) -> i32 {
    i32::from(condition).wrapping_neg()
}

#[inline(always)]
fn fits(n: i64) -> bool {
    n.unsigned_abs() < LIMIT as u64
}

impl Vector {
    /// The one that is kept, unless it is another prime's.
    pub fn for_prime(kept: &mut Option<Box<Self>>, p: i64) -> &mut Self {
        kept.take_if(|vector| i64::from(vector.table.p) != p);
        kept.get_or_insert_with(|| Self::new(p))
    }

    #[cold]
    #[inline(never)]
    fn new(p: i64) -> Box<Self> {
        let [P, Q, R, root, quarters, c, is_certain] = [[0; WIDTH]; 7];
        Box::new(Self {
            P,
            Q,
            R,
            before: [P, Q, R],
            references: References::default(),
            root,
            quarters,
            digits: Digits::default(),
            c,
            is_certain,
            table: Table::new(p),
            #[cfg(target_arch = "x86_64")]
            avx2: pulp::x86::V3::try_new(),
        })
    }

    /// The root to as many digits as a step here can use, if the table has it.
    #[inline(always)]
    pub fn root(&self, root: ShortRoot) -> Option<(i64, u32)> {
        self.table.root(root.radicand)
    }

    /// Begins a search, and tells whether the lane can take steps with this root.
    #[inline(always)]
    pub fn start(&mut self, lane: usize, root: WordRoot) -> bool {
        self.references.restart(lane);
        let quarters = match root.real {
            RealRoot::Absent => 0,
            RealRoot::Twice(twice) => twice.saturating_mul(2) | 1,
            RealRoot::Unknown => i64::MAX,
        };
        (self.root[lane], self.quarters[lane]) = (self.table.reduce(root.value), quarters as i32);
        root.precision >= self.table.precision && fits(quarters)
    }

    /// Tells whether the lane holds the form. If not it is empty, but its references go on.
    #[inline(always)]
    pub fn set_form(&mut self, lane: usize, Form { P, Q, R }: Form<i64>, has_digits: bool) -> bool {
        let holds = has_digits & fits(P) & fits(Q) & fits(R);
        (self.P[lane], self.Q[lane], self.R[lane]) = (P as i32, select(holds, Q as i32, 0), R as i32);
        holds
    }

    /// What the lane held before the last step.
    #[inline(always)]
    pub fn form_before(&self, lane: usize) -> Option<Form<i64>> {
        let [P, Q, R] = [0, 1, 2].map(|part| self.before[part][lane].into());
        (Q != 0).then_some(Form { P, Q, R })
    }

    /// Steps quadratics and writes their keys. Returns a bit for each lane that has moved, and empties the rest.
    pub fn step_forms(&mut self, floor: &Floor, keys: &mut Row) -> u32 {
        self.run(Step(floor, keys))
    }

    /// Ends a cycle of the quadratics, of which each may take `last_cycle`.
    pub fn end_cycle(&mut self, last_cycle: i32) -> Notice {
        self.run(Visit { last_cycle })
    }

    /// The earlier cycles after which the lane may have had its present state.
    #[inline(always)]
    pub fn matching_cycles(&self, lane: usize) -> impl Iterator<Item = usize> {
        self.references.matching_cycles(lane)
    }

    #[inline(always)]
    fn run<W: Work>(&mut self, work: W) -> W::Output {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2 {
            return avx2.vectorize(Task(self, work));
        }
        self.run_portably(work)
    }

    #[inline(never)]
    fn run_portably<W: Work>(&mut self, work: W) -> W::Output {
        work.run(self)
    }

    #[inline(always)]
    fn step_all(&mut self, floor: Floor, keys: &mut Row) -> u32 {
        let is_binary = self.table.p == 2;
        match is_binary {
            true => self.digits.read_binary(&self.P, &self.Q, &self.root),
            false => self.digits.read(&self.P, &self.Q, &self.root, &self.table),
        }
        // A loop with a constant floor function has no branch left.
        match floor {
            Floor::S => self.choose(Floor::S),
            Floor::T => self.choose(Floor::T),
            Floor::T_SIGN => self.choose(Floor::T_SIGN),
            Floor::S_BAR => self.choose(Floor::S_BAR),
            Floor::T_BAR => self.choose(Floor::T_BAR),
            Floor::BAR => self.choose(Floor::BAR),
            Floor::LAGRANGE => self.choose(Floor::LAGRANGE),
            Floor::S_REAL => self.choose(Floor::S_REAL),
            Floor::T_REAL => self.choose(Floor::T_REAL),
            _ => self.choose(floor),
        }
        let moved = if is_binary { self.move_forms::<true>(keys) } else { self.move_forms::<false>(keys) };
        debug_assert!(ones(moved).all(|lane| self.is_exact(lane)));
        moved
    }

    /// Whether c has kept its bound, and the last step is right in integers that cannot wrap.
    fn is_exact(&self, lane: usize) -> bool {
        let [before, after] = [self.before.each_ref(), [&self.P, &self.Q, &self.R]];
        let [[P, Q, R], [next_P, next_Q, next_R]] = [before, after].map(|form| form.map(|part| i64::from(part[lane])));
        let [c, unit] = [self.c[lane], self.digits.unit[lane]].map(i64::from);
        c.abs() < 1 << 28 && next_P == c * unit - P && P * P + Q * R == next_P * next_P + next_Q * next_R
    }

    /// P′ = c·unit − P, and whether it is right and small.
    #[inline(always)]
    fn next_P(&self, i: usize) -> (i32, bool) {
        let (c, unit) = (self.c[i], self.digits.unit[i]);
        let P = c.wrapping_mul(unit).wrapping_sub(self.P[i]);
        (P, (self.is_certain[i] != 0) & ((c as f32 * unit as f32).abs() < PRODUCT_LIMIT) & (P.wrapping_abs() < LIMIT))
    }

    #[inline(always)]
    fn move_forms<const IS_BINARY: bool>(&mut self, keys: &mut Row) -> u32 {
        let mut moved = [0; WIDTH];
        for i in 0..WIDTH {
            let ((P, is_right), c) = (self.next_P(i), self.c[i]);
            let difference = self.P[i].wrapping_sub(P);
            let Q = self.R[i].wrapping_add(self.digits.divide::<IS_BINARY>(i, c.wrapping_mul(difference)));
            // An odd power divides modulo 2³², so only the quotient has to fit.
            let room = PRODUCT_LIMIT * if IS_BINARY { 1.0 } else { self.digits.scale[i] as f32 };
            moved[i] = mask(is_right & ((c as f32 * difference as f32).abs() < room) & (Q.wrapping_abs() < LIMIT));
            [self.before[0][i], self.before[1][i], self.before[2][i]] = [self.P[i], self.Q[i], self.R[i]];
            (self.P[i], self.Q[i], self.R[i], keys[0][i], keys[1][i]) = (P, Q & moved[i], self.Q[i], P, Q);
        }
        bits(&moved)
    }
}

#[inline(always)]
fn bits(masks: &Lanes) -> u32 {
    (0..WIDTH).fold(0, |bits, i| bits | masks[i] as u32 & 1 << i)
}

/// The places of the bits that are set.
#[inline(always)]
fn ones(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize % WIDTH);
        mask &= mask.wrapping_sub(1);
        place
    })
}

/// What is compiled once for each instruction set. A closure would not be inlined there.
trait Work {
    type Output;

    fn run(self, vector: &mut Vector) -> Self::Output;
}

struct Step<'a>(&'a Floor, &'a mut Row);

impl Work for Step<'_> {
    type Output = u32;

    #[inline(always)]
    fn run(self, vector: &mut Vector) -> u32 {
        vector.step_all(*self.0, self.1)
    }
}

struct Visit {
    last_cycle: i32,
}

impl Work for Visit {
    type Output = Notice;

    #[inline(always)]
    fn run(self, vector: &mut Vector) -> Notice {
        vector.references.visit(&vector.P, &vector.R, self.last_cycle)
    }
}

/// A call that `pulp` compiles with AVX2 turned on.
#[cfg(target_arch = "x86_64")]
struct Task<'a, W>(&'a mut Vector, W);

#[cfg(target_arch = "x86_64")]
impl<W: Work> pulp::NullaryFnOnce for Task<'_, W> {
    type Output = W::Output;

    #[inline(always)]
    fn call(self) -> W::Output {
        self.1.run(self.0)
    }
}
