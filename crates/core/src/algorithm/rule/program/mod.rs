//! A formula compiled to a flat program on machine words, which the kernels run at each step.
//!
//! **Idea.** Every floor of α is t + k for an integer k. The compiler keeps each value in the shape (a + bt + cx)/d,
//! where x is a real number such as the mean m, and works out the shapes in symbols. What is left for a step is a
//! little arithmetic on the integers a, b, c and d, and a few signs and roundings. So `t + round(m - t)` reads m, and
//! rounds once.
//!
//! **Invariant.** A program gives the k of the exact evaluation, or declines. It declines wherever that would fail, and
//! where the errors of an [`Estimate`] leave a sign or a rounding in doubt.
//!
//! **Overflow.** Arithmetic on registers is checked, and declines. Estimates give their own bounds.

mod compile;
mod estimate;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::ops::Range;

pub(crate) use self::estimate::Estimate;
use crate::algorithm::floor::Floor;

/// The prime, and t = sum/scale. The scale is a power of p, and the fraction may be in any terms.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    pub p: i64,
    pub sum: i64,
    pub scale: i64,
}

/// What else a kernel can tell of the complete quotient α. It may decline any question.
pub(crate) trait Glimpse {
    /// The balanced digit of p^place. For p = 2 the digits are 0 and 1.
    fn digit(&mut self, place: u32) -> Option<i64>;
    /// The integer k for which this floor of α is t + k.
    fn floor(&mut self, floor: Floor) -> Option<i64>;
    /// The mean of α's conjugates.
    fn mean(&mut self) -> Option<Estimate>;
    fn conjugates(&mut self) -> Option<Conjugates>;
}

/// What a norm is computed from.
pub(crate) enum Conjugates {
    /// α is its own mean.
    Rational,
    /// α is quadratic, and the errors of its mean cover each conjugate, as a complex number.
    Close,
    /// P, Q and R at one scale, and their errors.
    Form([i64; 3], [u64; 3]),
}

/// The index of a word. An estimate takes four words in a row.
type Register = u8;

/// The first registers hold the estimate 0/1, which never changes, and then what is [`Known`].
const EXACT_ZERO: Register = 0;
const PRIME: Register = 4;
const SUM: Register = 5;
const SCALE: Register = 6;

/// The most registers that a formula may have.
const MOST: usize = 1 << Register::BITS;

thread_local! {
    /// A program writes each register before it reads it, so they need no clearing. That would take a sixth of a step.
    static REGISTERS: RefCell<Registers> = const {
        let mut words = [0; MOST];
        words[EXACT_ZERO as usize + 1] = 1;
        RefCell::new(Registers(words))
    };
}

/// Digits further than this from that of p⁰ are left to the exact evaluation.
const FARTHEST_PLACE: u32 = 64;

/// What stands for v(0) in a comparison with a constant of smaller size.
const INFINITY: i64 = 1 << 32;

/// (a + bt + cx)/d, where d > 0 and x is an estimate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Linear<I = Register> {
    a: I,
    b: I,
    c: I,
    d: I,
    x: Register,
}

/// The first register of each is where its result goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instruction {
    Copy(Register, Register),
    Add(Register, Register, Register),
    Multiply(Register, Register, Register),
    Mod(Register, Register, Register),
    /// The numerator of (x/y)ⁿ, from x, y and n.
    Power(Register, [Register; 3]),

    Digit(Register, Register),
    /// The numerator of below(k), over the scale of t.
    Below(Register, Register),
    BuiltIn(Register, Floor),
    ValuationOfAlpha(Register),
    /// Of an integer. That of zero is [`INFINITY`] if the flag allows it.
    Valuation(Register, Register, bool),

    Sign(Register, Linear),
    Floor(Register, Linear),
    Round(Register, Linear),
    /// The value, which must be exactly an integer.
    Whole(Register, Linear),

    /// These give estimates.
    Mean(Register),
    Norm(Register, Linear),
    Sum(Register, Linear, Linear),
    Product(Register, Linear, Linear),
    Inverse(Register, Linear),
    /// The value, which must have no error.
    Exact(Register, Linear),

    /// Goes to the target if the register's sign is in the set, whose bits are for −1, 0 and 1.
    Jump {
        on: Register,
        signs: u8,
        target: u16,
    },
    Answer(Register),
    Decline,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Program {
    instructions: Box<[Instruction]>,
    /// Those beyond the first registers, with their places.
    constants: Box<[(i64, Register)]>,
}

impl Program {
    /// The integer k for which the formula's value is t + k, or `None` if this step needs the exact evaluation.
    #[inline(never)]
    pub fn choose(&self, t: Known, alpha: &mut dyn Glimpse) -> Option<i64> {
        REGISTERS.with_borrow_mut(|registers| self.run(registers, t, alpha))
    }

    #[inline(always)]
    fn run(&self, r: &mut Registers, t: Known, alpha: &mut dyn Glimpse) -> Option<i64> {
        let mut next = self.instructions.iter();
        self.constants.iter().for_each(|&(value, register)| r.set(register, value));
        r.set(PRIME, t.p);
        r.set(SUM, t.sum);
        r.set(SCALE, t.scale);
        loop {
            match *next.next()? {
                Instruction::Copy(to, x) => r.set(to, r.get(x)),
                Instruction::Add(to, x, y) => r.set(to, r.get(x).checked_add(r.get(y))?),
                Instruction::Multiply(to, x, y) => r.set(to, r.get(x).checked_mul(r.get(y))?),
                Instruction::Mod(to, x, n) => r.set(to, r.get(x).checked_rem_euclid(r.get(n).max(0))?),
                Instruction::Power(to, [x, y, n]) => r.set(to, power(r.get(x), r.get(y), r.get(n))?),
                Instruction::Digit(to, place) => r.set(to, t.digit(r.get(place), alpha)?),
                Instruction::Below(to, end) => r.set(to, t.below(r.get(end), alpha)?),
                Instruction::BuiltIn(to, floor) => r.set(to, alpha.floor(floor)?),
                Instruction::ValuationOfAlpha(to) => r.set(to, t.valuation(alpha)?),
                Instruction::Valuation(to, x, may_be_infinite) => {
                    r.set(to, valuation(r.get(x), t.p).or(may_be_infinite.then_some(INFINITY))?);
                }
                Instruction::Sign(to, ref x) => r.set(to, r.estimate(x)?.sign()?),
                Instruction::Floor(to, ref x) => r.set(to, r.estimate(x)?.floor()?),
                Instruction::Round(to, ref x) => r.set(to, r.estimate(x)?.round()?),
                Instruction::Whole(to, ref x) => r.set(to, r.estimate(x)?.whole()?),
                Instruction::Mean(to) => r.store(to, alpha.mean()?.bounded()),
                Instruction::Norm(to, ref x) => r.store(to, norm(r.estimate(x)?, alpha)?),
                Instruction::Sum(to, ref x, ref y) => r.store(to, r.estimate(x)?.add(r.estimate(y)?)),
                Instruction::Product(to, ref x, ref y) => r.store(to, r.estimate(x)?.mul(r.estimate(y)?)),
                Instruction::Inverse(to, ref x) => r.store(to, r.estimate(x)?.recip()?),
                Instruction::Exact(to, ref x) => r.store(to, r.estimate(x)?.exact()?),
                Instruction::Jump { on, signs, target } => {
                    if signs >> (r.get(on).signum() + 1) & 1 == 1 {
                        next = self.instructions[target.into()..].iter();
                    }
                }
                Instruction::Answer(k) => return Some(r.get(k)),
                Instruction::Decline => return None,
            }
        }
    }
}

struct Registers([i64; MOST]);

impl Registers {
    #[inline(always)]
    fn get(&self, register: Register) -> i64 {
        self.0[usize::from(register)]
    }

    #[inline(always)]
    fn set(&mut self, register: Register, value: i64) {
        self.0[usize::from(register)] = value;
    }

    /// The four words of an estimate.
    #[inline(always)]
    fn block(first: Register) -> Range<usize> {
        let first = usize::from(first).min(MOST - 4);
        first..first.wrapping_add(4)
    }

    #[inline(always)]
    fn store(&mut self, first: Register, Estimate { ratio: [x, y], errors: [x_error, y_error] }: Estimate) {
        self.0[Self::block(first)].copy_from_slice(&[x, y, x_error as i64, y_error as i64]);
    }

    #[inline(always)]
    fn estimate(&self, value: &Linear) -> Option<Estimate> {
        let (mut a, b, mut c, mut d) = (self.get(value.a), self.get(value.b), self.get(value.c), self.get(value.d));
        if b != 0 {
            let scale = self.get(SCALE);
            a = a.checked_mul(scale)?.checked_add(b.checked_mul(self.get(SUM))?)?;
            (c, d) = (c.checked_mul(scale)?, d.checked_mul(scale)?);
        }
        let [x, y, x_error, y_error] = self.0[Self::block(value.x)].try_into().ok()?;
        Some(Estimate { ratio: [x, y], errors: [x_error as u64, y_error as u64] }.moved(a, c, d))
    }
}

impl Known {
    #[inline(always)]
    fn digit(self, place: i64, alpha: &mut dyn Glimpse) -> Option<i64> {
        if place == 0 { alpha.digit(0) } else { self.other_digit(place, alpha) }
    }

    fn other_digit(self, place: i64, alpha: &mut dyn Glimpse) -> Option<i64> {
        if place > 0 {
            return alpha.digit(distance(place)?);
        }
        let (unit, upper, lower) = (self.unit(place)?, self.balanced(place + 1)?, self.balanced(place)?);
        Some((upper - lower).checked_div(unit).unwrap_or(0))
    }

    /// scale·p^place, or 0 if that is below 1, where t has no digits.
    fn unit(self, place: i64) -> Option<i64> {
        let power = self.p.checked_pow(distance(place)?);
        if place < 0 { Some(power.map_or(0, |power| self.scale / power)) } else { self.scale.checked_mul(power?) }
    }

    /// The numerator of the sum of the balanced digits below p^end, for end ≤ 0.
    fn balanced(self, end: i64) -> Option<i64> {
        let unit = self.unit(end)?.max(1);
        let residue = self.sum.rem_euclid(unit);
        Some(if self.p != 2 && residue > unit / 2 { residue - unit } else { residue })
    }

    fn below(self, end: i64, alpha: &mut dyn Glimpse) -> Option<i64> {
        let (unit, mut sum) = (self.unit(end)?, self.sum);
        for place in 0..end {
            // The sum stays below the unit in size.
            sum += alpha.digit(place as u32)? * self.unit(place)?;
        }
        Some(sum.rem_euclid(unit.max(1)))
    }

    fn valuation(self, alpha: &mut dyn Glimpse) -> Option<i64> {
        if self.sum != 0 {
            return Some(valuation(self.sum, self.p)? - i64::from(self.scale.ilog(self.p)));
        }
        for place in 0..FARTHEST_PLACE {
            if alpha.digit(place)? != 0 {
                return Some(place.into());
            }
        }
        None
    }
}

fn distance(place: i64) -> Option<u32> {
    u32::try_from(place.unsigned_abs()).ok().filter(|&distance| distance <= FARTHEST_PLACE)
}

/// `None` for zero.
fn valuation(mut n: i64, p: i64) -> Option<i64> {
    let mut count = (n != 0).then_some(0)?;
    while n % p == 0 {
        (n, count) = (n / p, count + 1);
    }
    Some(count)
}

fn power(x: i64, y: i64, n: i64) -> Option<i64> {
    if n < 0 { y } else { x }.checked_pow(n.unsigned_abs().try_into().ok()?)
}

/// The product of the conjugates of α − x.
fn norm(x: Estimate, alpha: &mut dyn Glimpse) -> Option<Estimate> {
    let conjugates = alpha.conjugates()?;
    if let Conjugates::Form([P, Q, R], [P_error, Q_error, R_error]) = conjugates {
        // x(x − 2P/Q) − R/Q.
        let over_Q =
            |top, error, factor| Estimate { ratio: [top, Q], errors: [error, Q_error] }.bounded().moved(0, factor, 1);
        return Some(x.mul(x.add(over_Q(P, P_error, -2))).add(over_Q(R, R_error, -1)));
    }
    let difference = alpha.mean()?.bounded().add(x.moved(0, -1, 1));
    Some(if matches!(conjugates, Conjugates::Close) { difference.mul(difference) } else { difference })
}
