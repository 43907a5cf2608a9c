//! A formula with variables, read once and evaluated for many values.

use std::ops::Range;

use num_bigint::BigInt;

use super::syntax::{self, Program};
use super::{Kind, Number};
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};

/// A number in the syntax of [`Expression`](crate::Expression), with integer variables. `p` is the prime.
///
/// A member that fits machine words is made, and then searched, with no allocation.
///
/// ```
/// use padic_cf_core::{Family, Number, Prime};
/// let (family, prime) = (Family::parse("(1 + sqrt(k^2 + p))/c", &["c", "k"])?, Prime::new(5)?);
/// let values = [7.into(), 3.into()];
/// assert_eq!(family.member(&values, &prime)?, Some(Number::parse("(1+sqrt(14))/7", &prime)?));
/// assert_eq!(family.spell(&values, &prime), "(1+sqrt(3^2+5))/7");
/// assert_eq!(family.member(&[7.into(), 2.into()], &prime)?, None);
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Family {
    program: Program,
    /// The formula without needless spaces.
    text: String,
    /// Where each variable stands in the text, its index, and what must enclose a value there.
    places: Vec<(Range<usize>, usize, &'static str)>,
    variable_count: usize,
    has_root: bool,
}

impl Family {
    /// Reads a formula in these variables, each of which it must use.
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self> {
        variables.iter().try_for_each(|name| syntax::check_variable(name))?;
        let names = [variables, &["p"]].concat();
        let (program, _) = syntax::parse_formula(text, &names)?;
        let text = syntax::compact(text, |shorter| {
            syntax::parse_formula(shorter, &names).is_ok_and(|found| found.0 == program)
        });
        let (program, uses) = syntax::parse_formula(&text, &names)?;
        if let Some(unused) = (0..variables.len()).find(|&index| uses.iter().all(|(_, used)| *used != index)) {
            return Err(Error::BadVariable {
                name: variables[unused].into(),
                problem: "the formula does not use it; remove it",
            });
        }
        let place = |(range, index): (Range<usize>, usize)| {
            let (before, after) = (&text[..range.start], &text[range.end..]);
            let is_apart = (before.is_empty() || before.ends_with(['(', '+', '-', '*', '/', '^', ',']))
                && (after.is_empty() || after.starts_with([')', '+', '-', '*', '/', '^', ',']));
            // 0.1(6) would be a repeating decimal.
            let follows_decimal = before.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ').ends_with('.');
            (
                range,
                index,
                if is_apart {
                    ""
                } else if follows_decimal {
                    "*("
                } else {
                    "("
                },
            )
        };
        let places = uses.into_iter().map(place).collect();
        Ok(Self { has_root: program.has_root(), program, places, variable_count: variables.len(), text })
    }

    /// The formula, without needless spaces.
    pub fn formula(&self) -> &str {
        &self.text
    }

    /// The member with these values, in the order of the variables. The error says why there is none.
    #[inline]
    pub fn evaluate(&self, values: &[BigInt], prime: &Prime) -> Result<Number> {
        self.check_count(values)?;
        match syntax::evaluate_in_words(&self.program, values, prime) {
            Some(Some(short)) => Ok(Number::new(Kind::Short(short), prime)),
            _ => self.program.to_number(values, prime),
        }
    }

    /// The same, or `None` if it is undefined, is not in Q_p, or is a rational although the formula has a root.
    #[inline]
    pub fn member(&self, values: &[BigInt], prime: &Prime) -> Result<Option<Number>> {
        self.check_count(values)?;
        let number = match syntax::evaluate_in_words(&self.program, values, prime) {
            Some(short) => {
                let short = short.filter(|short| short.root.is_some() || !self.has_root);
                return Ok(short.map(|short| Number::new(Kind::Short(short), prime)));
            }
            None => self.program.to_number(values, prime),
        };
        match number {
            Err(error) if error.is_outside_field() || error == Error::DivisionByZero => Ok(None),
            number => Ok(Some(number?).filter(|number| self.is_member(number))),
        }
    }

    fn is_member(&self, number: &Number) -> bool {
        !self.has_root || number.degree() != 1
    }

    #[inline]
    fn check_count(&self, values: &[BigInt]) -> Result<()> {
        if values.len() == self.variable_count {
            Ok(())
        } else {
            Err(Error::Unsupported("give one value for each variable"))
        }
    }

    /// The members that each root in Q_p gives, as in [`Expression::all_roots`](crate::Expression::all_roots).
    pub fn all_roots(&self, values: &[BigInt], prime: &Prime) -> Result<Vec<Number>> {
        self.check_count(values)?;
        match self.program.all_roots(values, prime) {
            Err(Error::DivisionByZero) => Ok(Vec::new()),
            roots => Ok(roots?.into_iter().filter(|root| self.is_member(root)).collect()),
        }
    }

    /// A bound on the length of [`all_roots`](Self::all_roots).
    pub fn most_roots(&self) -> usize {
        self.program.most_roots()
    }

    /// The formula with the values put in, which [`Number::parse`] reads as the member.
    pub fn spell(&self, values: &[BigInt], prime: &Prime) -> String {
        let mut text = String::new();
        self.spell_into(&mut text, values, prime);
        text
    }

    /// Appends [`spell`](Self::spell) to a buffer.
    pub fn spell_into(&self, text: &mut String, values: &[BigInt], prime: &Prime) {
        let (mut start, mut digits) = (0, itoa::Buffer::new());
        for (range, index, open) in &self.places {
            let (before, value) = (&self.text[start..range.start], values.get(*index));
            let is_negative = value.is_some_and(|value| value.sign() == num_bigint::Sign::Minus);
            let may_be_signed =
                (range.start == 0 || before.ends_with('(')) && !self.text[range.end..].starts_with(['^', '*']);
            let open = if open.is_empty() && is_negative && !may_be_signed { "(" } else { open };
            push_short(text, before);
            push_short(text, open);
            match value.map(|value| i64::try_from(value).map_err(|_| value)) {
                Some(Ok(word)) => push_short(text, digits.format(word)),
                Some(Err(long)) => text.push_str(&long.to_string()),
                None => text.push_str(digits.format(prime.get())),
            }
            push_short(text, if open.is_empty() { "" } else { ")" });
            start = range.end;
        }
        push_short(text, &self.text[start..]);
    }
}

/// For a few characters, a loop is faster than a call to copy them.
#[inline(always)]
fn push_short(text: &mut String, piece: &str) {
    piece.chars().for_each(|character| text.push(character));
}
