//! What a kernel is asked to do: which algorithm, how many steps, and where the quotients go.

use crate::algorithm::choice::Turn;
use crate::arithmetic::interrupt::stop_if_asked;
use crate::fraction::outcome::Term;

/// The quotient numerator/p^exponent, perhaps not in lowest terms. The denominator fits an `i64`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Small {
    pub numerator: i64,
    pub exponent: u32,
}

/// Receives the terms of an expansion in order.
pub(crate) trait Sink {
    fn small(&mut self, quotients: &[Small]);
    fn large(&mut self, term: Term);
    /// Whether the kernel may stop early. It may still deliver a few more terms.
    fn is_satisfied(&self) -> bool {
        false
    }
}

/// Discards the terms.
impl Sink for () {
    fn small(&mut self, _: &[Small]) {}
    fn large(&mut self, _: Term) {}
}

/// Asks the caller now and then whether to give up.
pub(crate) struct Interrupt<'a> {
    should_stop: &'a mut dyn FnMut() -> bool,
    polls: u8,
    pub has_come: bool,
}

impl<'a> Interrupt<'a> {
    pub fn new(should_stop: &'a mut dyn FnMut() -> bool) -> Self {
        Self { should_stop, polls: 0, has_come: false }
    }

    /// Counts a unit of work, and tells whether to give up.
    #[inline]
    pub fn poll(&mut self) -> bool {
        self.polls = self.polls.wrapping_add(1);
        if self.polls.is_multiple_of(32) { self.ask() } else { self.has_come }
    }

    /// The same after work so long that the caller is asked at once.
    pub fn ask(&mut self) -> bool {
        if !self.has_come {
            stop_if_asked();
            self.has_come = (self.should_stop)();
        }
        self.has_come
    }
}

/// Steps to take, and where their quotients go.
pub(crate) struct Request<'a, 'b> {
    pub cycle: &'a [Turn],
    /// Whether any turn looks at real numbers.
    pub is_aimed: bool,
    pub is_rational: bool,
    pub position: usize,
    pub remaining: u64,
    pub sink: &'a mut dyn Sink,
    pub interrupt: &'a mut Interrupt<'b>,
}

impl<'a> Request<'a, '_> {
    pub fn turn(&self) -> &'a Turn {
        &self.cycle[self.position]
    }

    #[inline(always)]
    pub fn deliver(&mut self, quotients: &[Small]) {
        self.sink.small(quotients);
        self.pass(quotients.len());
    }

    pub fn deliver_large(&mut self, term: Term) {
        self.sink.large(term);
        self.pass(1);
    }

    #[inline(always)]
    fn pass(&mut self, steps: usize) {
        self.position = ((self.position + steps) as u32 % self.cycle.len() as u32) as usize;
        self.remaining -= steps as u64;
    }

    #[inline]
    pub fn is_over(&mut self) -> bool {
        self.remaining == 0 || self.sink.is_satisfied() || self.interrupt.poll()
    }
}

#[inline(always)]
pub(crate) fn next_position(position: usize, cycle_length: usize) -> usize {
    let next = position.wrapping_add(1);
    if next == cycle_length { 0 } else { next }
}
