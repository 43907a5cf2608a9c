//! An expansion in progress, which hands each stretch of steps to the best kernel for it.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::dispatch::{Dispatch, Kernel};
use super::kernels::linear::source::Exact;
use super::kernels::long::LongState;
use super::kernels::truncated::Truncated;
use super::kernels::{block, large_prime, linear, truncated, word};
use super::parts::radix::Radix;
use super::parts::request::{Interrupt, Request, Sink};
use super::saved::{Reader, Writer};
use super::state::{Quadratic, Ratio, State};
use crate::algorithm::Algorithm;
use crate::algorithm::chooser::Chooser;
use crate::algorithm::rule::source::Source;
use crate::arithmetic::integer::multiply;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::{Dividing, WordResidues, with_residues};
use crate::error::{Error, Result};
use crate::fraction::outcome::Term;
use crate::number::Number;

/// A single step on a state this long may take seconds, as when a rule blows up.
const SLOW_STEP_BITS: u64 = 100_000;

#[derive(Clone)]
enum Held {
    Binary(State),
    Long(Box<LongState>),
    Truncated(Box<Truncated>),
}

/// What all copies of a walker share, so that a copy or a stretch counts one reference.
struct Setup {
    prime: Prime,
    algorithm: Algorithm,
}

pub(crate) struct Walker {
    setup: Arc<Setup>,
    held: Held,
    /// What chooses the quotient of a single step, unless a built-in floor function does.
    chooser: Option<Chooser>,
    /// Why a rule could not take the next step. The walk ends there.
    pub failure: Option<Box<Error>>,
    /// The index n of the complete quotient held.
    pub step: u64,
    /// Whether the next step is an opening, at a position of its own.
    pub is_opening: bool,
    dispatch: Dispatch,
    /// The long kernel is not tried before this step.
    long_from: u64,
    radix: Option<Box<Radix>>,
}

impl Clone for Walker {
    fn clone(&self) -> Self {
        Self {
            setup: self.setup.clone(),
            held: self.held.clone(),
            chooser: self.chooser.clone(),
            failure: self.failure.clone(),
            radix: None,
            ..*self
        }
    }
}

impl Walker {
    pub fn new(number: &Number, algorithm: &Algorithm, dispatch: Dispatch) -> Self {
        let held = match number.to_surd() {
            Some(surd) => Held::Binary(State::new(&surd, number.prime(), algorithm.aims_at_value())),
            None => Held::Truncated(Truncated::new(number, algorithm.is_aimed(), algorithm.has_numerators()).into()),
        };
        let walker = Self::holding(held, Self::chooser(number, algorithm), number.prime(), algorithm, dispatch);
        Self { is_opening: algorithm.opens_apart(number), ..walker }
    }

    /// A walker whose step 0 is at position 0.
    pub(crate) fn at(
        state: State,
        chooser: Option<Chooser>,
        prime: &Prime,
        algorithm: &Algorithm,
        dispatch: Dispatch,
    ) -> Self {
        Self::holding(Held::Binary(state), chooser, prime, algorithm, dispatch)
    }

    /// A rule that lists floor functions is their cycle, except that it stops on a disc as any rule does.
    pub(crate) fn chooser(number: &Number, algorithm: &Algorithm) -> Option<Chooser> {
        (algorithm.floors().is_none() || number.known_below().is_some()).then(|| Chooser::new(number, algorithm))?
    }

    fn holding(held: Held, chooser: Option<Chooser>, prime: &Prime, algorithm: &Algorithm, dispatch: Dispatch) -> Self {
        Self {
            setup: Setup { prime: prime.clone(), algorithm: algorithm.clone() }.into(),
            held,
            chooser,
            failure: None,
            step: 0,
            is_opening: false,
            dispatch,
            long_from: 0,
            radix: None,
        }
    }

    pub fn prime(&self) -> &Prime {
        &self.setup.prime
    }

    pub fn algorithm(&self) -> &Algorithm {
        &self.setup.algorithm
    }

    /// Whether the expansion has ended, or the number's digits have, or a rule has failed.
    pub fn has_ended(&self) -> bool {
        match &self.held {
            _ if self.failure.is_some() => true,
            Held::Binary(State::Rational(ratio)) => ratio.Y.is_zero(),
            Held::Binary(State::Quadratic(_)) => false,
            Held::Long(long) => long.has_ended(),
            Held::Truncated(truncated) => truncated.is_exhausted,
        }
    }

    /// Why a rule has failed, if it has.
    pub fn check(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), |error| Err(*error))
    }

    /// The state in binary, for degrees 1 and 2.
    pub(crate) fn state(&mut self) -> Option<&mut State> {
        if let Held::Long(long) = &mut self.held {
            self.held =
                Held::Binary(long.export(self.radix.get_or_insert_with(|| Radix::new(&self.setup.prime).into())));
            self.check_invariant();
        }
        if let Held::Binary(state) = &mut self.held { Some(state) } else { None }
    }

    pub(crate) fn truncated(&mut self) -> Option<&mut Truncated> {
        if let Held::Truncated(truncated) = &mut self.held { Some(truncated) } else { None }
    }

    /// A quadratic state, unless it is held in the long kernel's base.
    pub(crate) fn quadratic(&self) -> Option<&Quadratic> {
        if let Held::Binary(State::Quadratic(quadratic)) = &self.held { Some(quadratic) } else { None }
    }

    /// The length of Q or Y, if the state is held in binary.
    pub(crate) fn binary_bits(&self) -> Option<u64> {
        if let Held::Binary(state) = &self.held { Some(state.bits()) } else { None }
    }

    /// Moves to a later state of the same expansion, given by [`State::integers`].
    pub(crate) fn jump(&mut self, step: u64, integers: impl IntoIterator<Item = BigInt>) {
        let places = self.state().map(State::integers).unwrap_or_default();
        places.into_iter().zip(integers).for_each(|(place, integer)| *place = integer);
        (self.step, self.is_opening) = (step, self.is_opening && step == 0);
        self.check_invariant();
    }

    fn check_invariant(&self) {
        if let Held::Binary(state) = &self.held {
            debug_assert!(state.is_consistent(&self.setup.prime), "step {} of {}", self.step, self.setup.algorithm);
        }
    }

    /// Prepares for `numerator_and_denominator` at every step, with a rational in lowest terms.
    pub fn tabulate(&mut self, number: &Number) {
        if let Some(truncated) = self.truncated() {
            truncated.keep_polynomial();
        } else if let Some((X, Y)) = number.to_rational().map(BigRational::into_raw) {
            self.jump(0, [X, Y]);
        }
    }

    /// P and Q; or X and Y > 0; or the trace as a fraction over the leading coefficient; or else zeros.
    pub fn numerator_and_denominator(&mut self) -> (BigInt, BigInt) {
        match self.state() {
            Some(State::Rational(Ratio { X, Y })) if Y.is_negative() => (-&*X, -&*Y),
            Some(State::Rational(Ratio { X, Y })) => (X.clone(), Y.clone()),
            Some(State::Quadratic(quadratic)) => (quadratic.form.P.clone(), quadratic.form.Q.clone()),
            None => {
                let polynomial = self.truncated().and_then(|truncated| truncated.minimal_polynomial());
                polynomial.map(|f| (-f.coefficient(f.degree() - 1), f.leading())).unwrap_or_default()
            }
        }
    }

    pub fn radicand(&mut self) -> Option<BigInt> {
        self.state();
        self.quadratic().map(|quadratic| quadratic.radical.radicand.clone())
    }

    /// v(α), or `None` for zero and where the digits do not tell.
    pub fn valuation(&mut self) -> Option<i64> {
        let prime = self.setup.prime.clone();
        match self.state() {
            Some(state) => Exact::new(state, &prime).valuation().ok()?,
            None => self.truncated()?.known_valuation(),
        }
    }

    pub fn complete_quotient(&mut self) -> Result<Number> {
        let prime = self.setup.prime.clone();
        match self.state() {
            Some(state) => Exact::new(state, &prime).number(),
            None => self.truncated().ok_or(Error::OutOfDigits)?.number(),
        }
    }

    /// Whether two walkers over one expansion hold the same complete quotient, at whatever positions.
    pub(crate) fn has_same_value(&mut self, other: &mut Self) -> bool {
        match (&self.held, &other.held) {
            (Held::Truncated(ours), Held::Truncated(theirs)) => ours.has_same_value(theirs),
            _ => self.numerator_and_denominator() == other.numerator_and_denominator(),
        }
    }

    /// Takes `steps` steps, or fewer if the expansion ends, the sink is satisfied or the interrupt says to stop.
    pub fn advance(&mut self, steps: u64, sink: &mut dyn Sink, interrupt: &mut Interrupt) {
        let end = self.step.saturating_add(steps);
        while self.step < end && !self.has_ended() && !sink.is_satisfied() && !interrupt.poll() {
            if !self.take_stretch(end - self.step, sink, interrupt) && !interrupt.has_come && !self.has_ended() {
                self.single_step().into_iter().for_each(|term| sink.large(term));
                if self.binary_bits() > Some(SLOW_STEP_BITS) {
                    interrupt.ask();
                }
            }
        }
    }

    /// Offers some steps to the kernels, and tells whether they took any.
    fn take_stretch(&mut self, remaining: u64, sink: &mut dyn Sink, interrupt: &mut Interrupt) -> bool {
        // Where a formula stops on a disc depends on which digits it reads, which its compiled form need not keep.
        let is_disc = self.truncated().is_some_and(|truncated| truncated.may_run_out());
        if self.is_opening
            || self.setup.algorithm.turns().is_none()
            || (is_disc && self.setup.algorithm.floors().is_none())
        {
            return false;
        }
        let (before, Setup { prime, algorithm }) = (self.step, &*self.setup.clone());
        if !algorithm.has_numerators()
            && let Some((reduced, content)) = self.quadratic().and_then(|state| state.without_content(prime))
        {
            let mut walker = Self { held: Held::Binary(State::Quadratic(reduced.into())), ..self.clone() };
            walker.advance(remaining, sink, interrupt);
            let integers = walker.state().map(State::integers).unwrap_or_default();
            let integers: Vec<_> = integers.into_iter().map(|n| multiply(n, &content)).collect();
            self.jump(walker.step, integers);
            self.failure = walker.failure;
            return self.step > before;
        }
        let is_rational = match &self.held {
            Held::Binary(state) => matches!(state, State::Rational(_)),
            Held::Long(long) => long.is_rational(),
            Held::Truncated(_) => false,
        };
        let (cycle, position) = (algorithm.turns().unwrap_or_default(), algorithm.position(before));
        let request =
            &mut Request { cycle, is_aimed: algorithm.is_aimed(), is_rational, position, remaining, sink, interrupt };
        if let Held::Truncated(truncated) = &mut self.held {
            truncated.advance(request);
            self.step += remaining - request.remaining;
            Kernel::Truncated.note_use(self.step > before);
        } else {
            with_residues!(prime, |residues| self.run_kernel(residues, request));
        }
        self.step > before
    }

    /// One step on big integers. `None` if the digits have run out or a rule fails. The walk must not have ended.
    pub fn single_step(&mut self) -> Option<Term> {
        let Some(floors) = self.setup.algorithm.floors().filter(|_| self.chooser.is_none()) else {
            return self.chosen_step();
        };
        let opening = self.setup.algorithm.opening().filter(|_| self.step == 0);
        let floor = opening.unwrap_or(floors[self.setup.algorithm.position(self.step)]);
        let (has_numerators, prime) = (self.setup.algorithm.has_numerators(), self.setup.prime.clone());
        let term = match self.state() {
            Some(state) => linear::step(state, floor, has_numerators, &prime),
            None => self.truncated()?.single_step(floor)?,
        };
        (self.step, self.is_opening) = (self.step + 1, false);
        Kernel::Linear.note_use(matches!(self.held, Held::Binary(_)));
        self.check_invariant();
        Some(term)
    }

    fn chosen_step(&mut self) -> Option<Term> {
        self.state();
        let quotient = match (&mut self.held, self.chooser.as_mut()?) {
            (Held::Binary(state), chooser) => linear::chosen_step(state, chooser, self.step, &self.setup.prime),
            (Held::Truncated(truncated), chooser) => {
                let quotient = chooser.choose(&mut **truncated, self.step).inspect(|b| truncated.pass(b));
                truncated.is_exhausted = quotient == Err(Error::OutOfDigits) && truncated.may_run_out();
                if truncated.is_exhausted {
                    return None;
                }
                quotient
            }
            (Held::Long(_), _) => unreachable!("the base has been changed back"),
        };
        let quotient = quotient.map_err(|error| self.failure = Some(error.into())).ok()?;
        self.step += 1;
        Kernel::Linear.note_use(matches!(self.held, Held::Binary(_)));
        self.check_invariant();
        self.settle();
        Some(quotient.into())
    }

    /// Changes `universal` on a quadratic for the rule that it comes to be, as soon as it can.
    fn settle(&mut self) {
        if let (Some(Chooser::Universal(universal)), Held::Binary(state @ State::Quadratic(_))) =
            (&mut self.chooser, &mut self.held)
            && let Some(rule) = universal.settled(&mut Exact::new(state, &self.setup.prime))
        {
            self.setup = Setup { prime: self.setup.prime.clone(), algorithm: rule.clone() }.into();
            self.chooser = Chooser::new(&universal.number, rule);
        }
    }

    /// Lets the first kernel that can take a step take as many as it can.
    fn run_kernel(&mut self, residues: &impl WordResidues, request: &mut Request) {
        let wanted = request.remaining;
        for kernel in Kernel::FOR_STRETCHES {
            if !self.dispatch.allows(kernel, &self.setup.algorithm, &self.setup.prime) {
                continue;
            }
            let allowed = wanted.min(self.dispatch.most_steps(kernel, &self.setup.prime));
            request.remaining = allowed;
            match (kernel, &mut self.held) {
                (Kernel::Long, _) => self.run_long(request),
                (Kernel::Word, Held::Binary(state)) => _ = word::advance(residues, state, request),
                (Kernel::Block, Held::Binary(state)) => block::advance(residues, state, request),
                (Kernel::WideWord, Held::Binary(state)) => {
                    _ = word::advance(&Dividing::new(residues.p()), state, request)
                }
                (Kernel::LargePrime, Held::Binary(state)) => {
                    _ = large_prime::advance(&self.setup.prime, state, request)
                }
                (Kernel::Truncated, Held::Binary(State::Rational(ratio)))
                    if self.dispatch.truncates(ratio, &self.setup.algorithm) =>
                {
                    truncated::advance_ratio(&self.setup.prime, ratio, request)
                }
                _ => {}
            }
            if request.remaining < allowed {
                self.step += allowed - request.remaining;
                kernel.note_use(true);
                return self.check_invariant();
            }
        }
    }

    /// Changes the base if that pays, and changes it back once the long kernel can go no further.
    fn run_long(&mut self, request: &mut Request) {
        if matches!(&self.held, Held::Binary(state) if self.step < self.long_from || !self.dispatch.is_long(state, request.remaining))
        {
            return;
        }
        let (radix, end) =
            (self.radix.get_or_insert_with(|| Radix::new(&self.setup.prime).into()), self.step + request.remaining);
        if let Held::Binary(state) = &self.held {
            self.held = Held::Long(LongState::import(state, radix).into());
        }
        if let Held::Long(long) = &mut self.held
            && !long.advance(self.dispatch.long_bits / 2, radix, request)
        {
            self.long_from = end - request.remaining + self.dispatch.stretch;
            self.state();
        }
    }

    /// Writes what has changed since step 0.
    pub(crate) fn save(&mut self, writer: &mut Writer) {
        writer.words([self.step, matches!(self.held, Held::Long(_)).into()]);
        match &mut self.held {
            Held::Binary(state) => writer.integers(state.integers().into_iter().map(|integer| &*integer)),
            Held::Long(long) => {
                long.save(writer, self.radix.get_or_insert_with(|| Radix::new(&self.setup.prime).into()))
            }
            Held::Truncated(truncated) => writer.integers(truncated.integers().iter()),
        }
    }

    /// The walker that `save` wrote, given the one at step 0.
    pub(crate) fn load(&self, reader: &mut Reader) -> Option<Self> {
        let (mut walker, [step, is_long]) = (self.clone(), reader.words()?);
        match &mut walker.held {
            Held::Binary(state) if is_long == 1 => {
                let long = LongState::load(reader, state, walker.radix.insert(Radix::new(&self.setup.prime).into()))?;
                walker.held = Held::Long(long.into());
            }
            Held::Truncated(truncated) => truncated.restore(reader.integers()?)?,
            Held::Binary(state) => {
                state.integers().into_iter().zip(reader.integers()?).for_each(|(place, integer)| *place = integer)
            }
            Held::Long(_) => return None,
        }
        // A state that breaks the invariant was saved by a faulty kernel, so its search starts again.
        if matches!(&walker.held, Held::Binary(state) if !state.is_consistent(&self.setup.prime)) {
            return None;
        }
        Some(Self { step, is_opening: self.is_opening && step == 0, ..walker })
    }
}
