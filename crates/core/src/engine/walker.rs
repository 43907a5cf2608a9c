//! An expansion in progress, which hands each stretch of steps to the best kernel for it.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::arithmetic::{Arithmetic, Dividing};
use super::course::{Course, Pulse, Sink};
use super::long::LongState;
use super::long::radix::Radix;
use super::word::{self, WordRoot};
use super::{Ratio, State, block, linear, real_root_bits};
use crate::algorithm::Algorithm;
use crate::arithmetic::prime::Prime;
use crate::fraction::outcome::Term;
use crate::number::Number;
use crate::number::{Form, Kind, Radical};
use crate::plain::CompleteQuotient;

/// Where the long kernel takes over. Tests lower these to reach it with short inputs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// The length of a quadratic state, beyond that of √D. A rational must be four times as long.
    pub long_bits: u64,
    /// The steps that pay for a conversion, and for which the other kernels run before the choice is made again.
    pub stretch: u64,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { long_bits: 10_000, stretch: 2048 }
    }
}

#[derive(Clone)]
enum Held {
    Binary(State),
    Long(Box<LongState>),
    /// Degree 3 or more.
    Plain(CompleteQuotient),
}

pub(crate) struct Walker {
    prime: Prime,
    algorithm: Algorithm,
    held: Held,
    /// The index n of the complete quotient held.
    pub step: u64,
    /// Whether the next step is an opening, at a position of its own.
    pub is_opening: bool,
    root: WordRoot,
    thresholds: Thresholds,
    /// The long kernel is not tried before this step.
    long_from: u64,
    radix: Option<Radix>,
}

impl Clone for Walker {
    fn clone(&self) -> Self {
        Self {
            prime: self.prime.clone(),
            algorithm: self.algorithm.clone(),
            held: self.held.clone(),
            radix: None,
            ..*self
        }
    }
}

impl Walker {
    pub fn new(number: &Number, algorithm: &Algorithm, thresholds: Thresholds) -> Self {
        let prime = number.prime();
        let mut root = WordRoot { value: 0, digits: 0 };
        let held = match &number.kind {
            Kind::Algebraic(_) => Held::Plain(CompleteQuotient::new(number)),
            Kind::Surd(surd) => Held::Binary(match surd.form(prime) {
                Some((form, mut radical)) => {
                    (root.value, root.digits) = radical.word();
                    State::Quadratic(form, radical)
                }
                None => {
                    let common = prime.power(prime.split(&surd.a).0.min(prime.split(&surd.c).0));
                    State::Rational(Ratio { x: &surd.a / &common, y: &surd.c / &common })
                }
            }),
        };
        Self { is_opening: algorithm.opens_apart(number), ..Self::at(held, root, prime, algorithm, thresholds) }
    }

    /// A walker at a form whose position in the cycle is 0.
    pub fn from_form(
        form: Form,
        radical: Radical,
        root: WordRoot,
        prime: &Prime,
        algorithm: &Algorithm,
        thresholds: Thresholds,
    ) -> Self {
        Self::at(Held::Binary(State::Quadratic(form, radical)), root, prime, algorithm, thresholds)
    }

    fn at(held: Held, root: WordRoot, prime: &Prime, algorithm: &Algorithm, thresholds: Thresholds) -> Self {
        let (prime, algorithm) = (prime.clone(), algorithm.clone());
        Self { prime, algorithm, held, step: 0, is_opening: false, root, thresholds, long_from: 0, radix: None }
    }

    pub fn prime(&self) -> &Prime {
        &self.prime
    }

    pub fn algorithm(&self) -> &Algorithm {
        &self.algorithm
    }

    pub fn root(&self) -> WordRoot {
        self.root
    }

    pub fn has_ended(&self) -> bool {
        match &self.held {
            Held::Binary(State::Rational(ratio)) => ratio.y.is_zero(),
            Held::Long(long) => long.has_ended(),
            _ => false,
        }
    }

    /// The state in binary, for degrees 1 and 2.
    pub fn state(&mut self) -> Option<&mut State> {
        if let Held::Long(long) = &mut self.held {
            self.held =
                Held::Binary(long.export(self.radix.get_or_insert_with(|| Radix::new(self.prime.get() as i64))));
        }
        if let Held::Binary(state) = &mut self.held { Some(state) } else { None }
    }

    /// Moves to a later form of the same expansion.
    pub fn jump(&mut self, step: u64, to: Form) {
        if let Some(State::Quadratic(form, _)) = self.state() {
            *form = to;
            self.step = step;
        }
    }

    /// Integers that are equal for equal complete quotients of one expansion: (X, Y), (P, Q) or the polynomial.
    pub fn integers(&mut self) -> Vec<BigInt> {
        match self.state() {
            Some(State::Rational(Ratio { x, y })) if y.is_negative() => vec![-&*x, -&*y],
            Some(State::Rational(Ratio { x, y }) | State::Quadratic(Form { p: x, q: y, .. }, _)) => {
                vec![x.clone(), y.clone()]
            }
            None => self.plain().map(CompleteQuotient::integers).unwrap_or_default(),
        }
    }

    pub fn plain(&self) -> Option<&CompleteQuotient> {
        if let Held::Plain(alpha) = &self.held { Some(alpha) } else { None }
    }

    /// Whether two walkers over one expansion hold the same complete quotient, at whatever positions.
    pub fn has_same_value(&mut self, other: &mut Self) -> bool {
        self.integers() == other.integers() && self.plain() == other.plain()
    }

    /// Takes `steps` steps, or fewer if the expansion ends, the sink is satisfied or the pulse says to stop.
    pub fn advance<S: Sink>(&mut self, steps: u64, sink: &mut S, pulse: &mut Pulse) {
        let (end, algorithm) = (self.step.saturating_add(steps), self.algorithm.clone());
        while self.step < end && !self.has_ended() && !sink.is_satisfied() && !pulse.beat() {
            let remaining = end - self.step;
            if remaining > 1 && !self.is_opening && !algorithm.has_numerators() {
                let position = algorithm.position(self.step);
                self.run_kernel(&mut Course { cycle: algorithm.cycle(), position, remaining, sink, pulse });
            }
            if end - self.step == remaining {
                sink.large(self.single_step());
            }
        }
    }

    /// One step by the linear kernel or the plain path. The expansion must not have ended.
    pub fn single_step(&mut self) -> Term {
        let (floor, has_numerators) = (self.algorithm.floor_at(self.step), self.algorithm.has_numerators());
        self.state();
        let term = match &mut self.held {
            Held::Binary(state) => linear::step(state, floor, has_numerators, &self.prime),
            Held::Plain(alpha) => {
                let (term, next) = alpha.step(&self.algorithm, self.step, &self.prime);
                *alpha = next.expect("an irrational number has no last quotient");
                term
            }
            Held::Long(_) => unreachable!("`state` converts to binary"),
        };
        (self.step, self.is_opening) = (self.step + 1, false);
        term
    }

    /// Lets the first kernel that can take a step take as many as it can.
    fn run_kernel<S: Sink>(&mut self, course: &mut Course<S>) {
        let prime = self.prime.clone();
        let tables = prime.tables();
        let before = course.remaining;
        if let Some(tables) = tables
            && let Some(shortest_bits) = self.choose_long(before)
            && let (Held::Long(long), Some(radix)) = (&mut self.held, &mut self.radix)
        {
            let is_complete = long.advance(shortest_bits, radix, tables, course);
            self.step += before - course.remaining;
            if !is_complete {
                self.long_from = self.step + self.thresholds.stretch;
                self.state();
            }
            return;
        }
        let (root, stretch) = (self.root, before.min(self.thresholds.stretch));
        course.remaining = stretch;
        match (self.state(), tables) {
            (Some(State::Rational(ratio)), Some(tables)) => block::advance_ratio(tables, ratio, course),
            (Some(State::Quadratic(form, radical)), tables) => {
                if let Some(tables) = tables {
                    word::advance(tables, form, root, course);
                    // The top bits of P/Q tell the trace only when the conjugates are close together.
                    let is_sharp = form.q.bits() > real_root_bits(radical) + 16;
                    if course.remaining == stretch && (is_sharp || !course.uses_trace()) {
                        block::advance_form(tables, form, (radical, root), course);
                    }
                }
                if course.remaining == stretch {
                    word::advance(&Dividing::<i128>::new(prime.field()), form, root, course);
                }
            }
            _ => {}
        }
        self.step += stretch - course.remaining;
    }

    /// Converts the state if the long kernel is worth it, and returns the length below which it no longer is.
    fn choose_long(&mut self, steps: u64) -> Option<u64> {
        let Thresholds { long_bits, stretch } = self.thresholds;
        if self.step < self.long_from {
            return None;
        }
        let radix = || Radix::new(self.prime.tables().map_or(3, Arithmetic::p));
        match &self.held {
            Held::Plain(_) => return None,
            Held::Long(_) => {}
            Held::Binary(state) => {
                let is_long = match state {
                    State::Rational(ratio) => ratio.y.bits() > 4 * long_bits,
                    State::Quadratic(form, radical) => form.q.bits() > long_bits + real_root_bits(radical),
                };
                if !is_long || steps < stretch {
                    return None;
                }
                self.held =
                    Held::Long(LongState::import(state, &self.prime, self.radix.get_or_insert_with(radix)).into());
            }
        }
        self.radix.get_or_insert_with(radix);
        Some(long_bits / 2)
    }
}
